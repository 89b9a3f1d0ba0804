package problem

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// AutoScale, as the value of -scale, asks for each variable's size to be found.
const AutoScale = "auto"

// A search for a size goes by this factor, for at most so many strides.
const sizeStride, sizeStrides = 4, 30

// width is the room between a variable's bounds.
func (u *Units) width(variable int) float64 {
	if u.Set.Shape != geometry.Box {
		return math.Inf(1)
	}
	low, high := u.Set.Bounds(variable)
	return high - low
}

// NarrowScale is the value of -scale for a box that is narrow all round, and otherwise empty.
// One narrow side among wide ones says too little: scaling by it may only slow that variable down.
func (u *Units) NarrowScale(dim int) string {
	const narrow = 0.1
	widths := make([]float64, dim)
	for s := range widths {
		widths[s] = u.width(s)
	}
	if widest := slices.Max(widths); widest >= narrow || widest == 0 {
		return ""
	}
	return ScaleText(widths)
}

// ScaleText writes sizes as the value of -scale, each to one digit. A fixed variable has none, and gets 1.
func ScaleText(sizes []float64) string {
	parts := make([]string, len(sizes))
	for s, size := range sizes {
		if parts[s] = "1"; size > 0 {
			rounded, _ := strconv.ParseFloat(strconv.FormatFloat(min(max(size, 1e-50), 1e50), 'g', 1, 64), 64)
			parts[s] = syntax.Format(rounded)
		}
	}
	return strings.Join(parts, ":")
}

// axisLine is the cost along one variable, relative to its value at the start.
type axisLine func(length float64) (fall, change float64)

// sizes gives each variable the length over which it changes the cost by as much as any one alone can lower it.
// In those units all bend about alike, and the one with most to gain has about 1 to go.
func (b *prober) sizes(x []float64) []float64 {
	p, here := b.problem, b.mean(x)
	guesses, sizes, lines, gain := make([]float64, len(x)), make([]float64, len(x)), make([]axisLine, len(x)), 0.0
	for s := range x {
		if guesses[s] = min(math.Abs(x[s]), p.Units.width(s)); guesses[s] == 0 {
			guesses[s] = min(1, p.Units.width(s))
		}
		var fall float64
		lines[s] = b.line(x, s, here)
		sizes[s], fall = lines[s].deepest(guesses[s], p.Units.width(s), 1e-12*math.Abs(here))
		gain = max(gain, fall)
	}
	for s := 0; s < len(x) && gain > 0; s++ {
		sizes[s] = min(lines[s].lengthFor(gain, sizes[s], p.Units.width(s)), p.Units.width(s))
	}
	if b.spent() || math.IsNaN(here) {
		p.Notes = append(p.Notes, "-scale auto could not finish its probe, for failures or want of calls, so the sizes come from -start and the bounds alone.")
		return guesses
	}
	return sizes
}

// line looks both ways from x. A failure counts as an endless rise.
func (b *prober) line(x []float64, axis int, here float64) axisLine {
	return func(length float64) (fall, change float64) {
		for _, way := range []float64{-1, 1} {
			moved := slices.Clone(x)
			moved[axis] += way * length
			if b.problem.Set.Project(moved); moved[axis] == x[axis] {
				continue
			}
			rise := b.mean(moved) - here
			if !numeric.Finite(rise) {
				rise = math.Inf(1)
			}
			fall, change = max(fall, -rise), max(change, math.Abs(rise))
		}
		return fall, change
	}
}

// deepest is the length at which the cost has fallen most. If it never falls, or falls for ever, that is the guess.
func (line axisLine) deepest(guess, room, rounding float64) (length, fall float64) {
	length = guess
	fall, change := line(length)
	for n := 0; n < sizeStrides && change <= rounding && length < room; n++ { // too short to feel
		length *= sizeStride
		fall, change = line(length)
	}
	for n := 0; n < sizeStrides && fall <= rounding && change > rounding; n++ { // it overshoots
		length /= sizeStride
		fall, change = line(length)
	}
	for n := 0; n < sizeStrides && fall > rounding; n++ {
		further, _ := line(length * sizeStride)
		if further <= 1.01*fall {
			return length, fall
		}
		length, fall = length*sizeStride, further
	}
	return guess, 0
}

// lengthFor is where the change reaches a goal. If it never does, that is the room, or else the guess.
func (line axisLine) lengthFor(goal, guess, room float64) float64 {
	length, stride := guess, float64(sizeStride)
	_, change := line(length)
	if change > goal {
		stride = 1 / stride
	}
	for range sizeStrides {
		_, next := line(length * stride)
		if (next > goal) != (change > goal) {
			share := math.Log(goal/change) / math.Log(next/change) // as if the change were a power of the length
			if !(share >= 0 && share <= 1) {
				share = 0.5
			}
			return length * math.Pow(stride, share)
		}
		if length, change = length*stride, next; stride > 1 && length >= room {
			return room
		}
	}
	return guess
}
