package algorithms

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/internal/syntax"
)

// Compressor shortens a message. The zero value leaves it whole.
type Compressor struct {
	kind  string
	count int // of coordinates, or of levels
}

// ParseCompressor reads none, top:K, random:K or levels:S, for vectors of this length.
func ParseCompressor(text string, dim int) (Compressor, error) {
	const mostLevels = 1 << 30
	kind, numbers, err := syntax.Match("compression", text, "none", "top:K", "random:K", "levels:S")
	if err != nil || kind == "none" {
		return Compressor{}, err
	}
	switch count := numbers[0]; {
	case kind == "levels" && (count != math.Trunc(count) || count < 1 || count > mostLevels):
		return Compressor{}, fmt.Errorf("in %q, S must be a whole number from 1 to %d", text, mostLevels)
	case kind != "levels" && (count != math.Trunc(count) || count < 1 || count > float64(dim)):
		return Compressor{}, fmt.Errorf("in %q, K counts coordinates, so it must be a whole number from 1 to the dimension, %d", text, dim)
	}
	return Compressor{kind, int(numbers[0])}, nil
}

// Bits is the size of a compressed vector: values with their indices, or a norm with signs and levels.
func (c Compressor) Bits(dim int) int {
	switch c.kind {
	case "":
		return 64 * dim
	case "levels":
		return 64 + dim*(1+bits.Len(uint(c.count)))
	}
	return c.count * (64 + bits.Len(uint(dim-1)))
}

// Kept is the ω for which the mean of ‖Q(v) − v‖² is at most (1 − ω)‖v‖².
func (c Compressor) Kept(dim int) float64 {
	d, count := float64(dim), float64(c.count)
	switch c.kind {
	case "":
		return 1
	case "levels":
		return 1 / (1 + min(d/(count*count), math.Sqrt(d)/count))
	}
	return count / d
}

// Compress sets dst to Q(v), by the run's -compress. The two must not overlap.
func (a *Agent) Compress(dst, v []float64) {
	switch c := a.Settings.Compressor; c.kind {
	case "top":
		keepLargest(dst, v, c.count)
	case "random":
		keepRandom(dst, v, c.count, &a.draws)
	case "levels":
		quantise(dst, v, float64(c.count), c.Kept(len(v)), &a.draws)
	default:
		copy(dst, v)
	}
}

// keepLargest breaks a tie in favour of the first.
func keepLargest(dst, v []float64, count int) {
	for s := range v {
		dst[s] = math.Abs(v[s])
	}
	slices.Sort(dst)
	kept := dst[len(v)-count:]
	least, ties := kept[0], 0
	for ties < count && kept[ties] == least {
		ties++
	}
	for s, value := range v {
		if dst[s] = 0; math.Abs(value) > least {
			dst[s] = value
		} else if math.Abs(value) == least && ties > 0 {
			dst[s], ties = value, ties-1
		}
	}
}

func keepRandom(dst, v []float64, count int, draws *random.Stream) {
	for s, value := range v {
		if dst[s] = 0; draws.Float64()*float64(len(v)-s) < float64(count) {
			dst[s], count = value, count-1
		}
	}
}

func quantise(dst, v []float64, levels, omega float64, draws *random.Stream) {
	norm := math.Sqrt(numeric.Squares(v))
	for s, value := range v {
		if dst[s] = 0; norm > 0 {
			dst[s] = math.Copysign(omega*norm*math.Floor(levels*math.Abs(value)/norm+draws.Float64())/levels, value)
		}
	}
}
