package network

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/internal/syntax"
)

// Delay is the law of a length of time: a message's delay, or a step's. The zero value is always 0.
type Delay struct {
	law      delayLaw
	a, b     float64
	least    float64 // added to each draw
	measured *[]float64
}

type delayLaw int

const (
	constantDelay    delayLaw = iota // a
	uniformDelay                     // from a to b
	exponentialDelay                 // mean a
	paretoDelay                      // minimum a, shape b
	measuredDelay                    // mean a, variance b
)

// ParseDelay reads D, uniform:LO:HI, exponential:MEAN or pareto:MIN:SHAPE.
func ParseDelay(text string) (Delay, error) {
	full := text
	if syntax.IsNumeric(text) {
		if strings.Contains(text, ":") {
			return Delay{}, fmt.Errorf("a fixed time is one number; for a range write uniform:%s", text)
		}
		if _, err := syntax.Number(text); err != nil {
			return Delay{}, fmt.Errorf("%w; a time has no unit: it is in rounds, or in the unit of -compute", err)
		}
		full = "constant:" + text
	}
	name, numbers, err := syntax.Match("law of time", full, "constant:D", "uniform:LO:HI", "exponential:MEAN", "pareto:MIN:SHAPE")
	if err != nil {
		return Delay{}, err
	}
	laws := map[string]delayLaw{"constant": constantDelay, "uniform": uniformDelay, "exponential": exponentialDelay, "pareto": paretoDelay}
	d := Delay{law: laws[name], a: numbers[0], b: numbers[len(numbers)-1]}
	switch {
	case d.a < 0:
		return Delay{}, fmt.Errorf("the time %q is negative; write 0 or more", text)
	case d.law == uniformDelay && d.b < d.a:
		return Delay{}, fmt.Errorf("in %q the bounds are reversed; write uniform:LO:HI", text)
	case d.law == paretoDelay && (d.a <= 0 || d.b <= 0):
		return Delay{}, fmt.Errorf("in %q, MIN and SHAPE must be above 0", text)
	}
	return d, nil
}

// MeasuredDelay draws from these times, of which there must be some and none negative. It keeps the slice.
func MeasuredDelay(times []float64) Delay {
	d := Delay{law: measuredDelay, a: numeric.Mean(times), measured: &times}
	for _, time := range times {
		d.b += (time - d.a) * (time - d.a) / float64(len(times))
	}
	return d
}

// Scaled is the law of times that are so many times as long.
func (d Delay) Scaled(factor float64) Delay {
	if d.law == measuredDelay {
		times := make([]float64, len(*d.measured))
		numeric.SetScaled(times, factor, *d.measured)
		return MeasuredDelay(times).Plus(factor * d.least)
	}
	d.least *= factor
	if d.a *= factor; d.law != paretoDelay {
		d.b *= factor
	}
	return d
}

// Plus is the law of times that are longer by this much.
func (d Delay) Plus(time float64) Delay {
	if d.law == constantDelay || d.law == uniformDelay { // whose bounds say whether draws are whole rounds
		d.a, d.b = d.a+time, d.b+time
	} else {
		d.least += time
	}
	return d
}

// Draw draws one time.
func (d *Delay) Draw(from *random.Stream) float64 {
	const longest = 1e100 // keeps a heavy tail's sums finite
	switch d.law {
	case uniformDelay:
		return d.a + from.Float64()*(d.b-d.a)
	case exponentialDelay:
		return d.least + d.a*from.Exponential()
	case paretoDelay:
		return d.least + min(d.a*math.Exp(from.Exponential()/d.b), longest)
	case measuredDelay:
		return d.least + (*d.measured)[int(from.Float64()*float64(len(*d.measured)))]
	}
	return d.a
}

func (d Delay) longest() float64 {
	switch d.law {
	case constantDelay:
		return d.a
	case uniformDelay:
		return d.b
	case measuredDelay:
		return d.least + slices.Max(*d.measured)
	}
	return math.Inf(1)
}

// Mean is infinite for a Pareto law of shape 1 or less.
func (d Delay) Mean() float64 {
	if d.law == paretoDelay && d.b > 1 {
		return d.least + d.a*d.b/(d.b-1)
	}
	return d.mean(math.Inf(1))
}

// Variance leaves out the tail of a Pareto law, where it may be infinite.
func (d Delay) Variance() float64 {
	switch d.law {
	case measuredDelay:
		return d.b
	case uniformDelay:
		return (d.b - d.a) * (d.b - d.a) / 12
	case exponentialDelay:
		return d.a * d.a
	case paretoDelay:
		return d.a * d.a / (d.b * d.b)
	}
	return 0
}

// mean is the mean delay, with the tail cut off at horizon since a Pareto mean may be infinite.
func (d Delay) mean(horizon float64) float64 {
	switch least := d.least; {
	case least > 0:
		d.least = 0
		return min(least+d.mean(max(horizon-least, 0)), horizon)
	case d.law == uniformDelay:
		return min((d.a+d.b)/2, horizon)
	case d.law != paretoDelay || d.a >= horizon:
		return min(d.a, horizon)
	case d.b == 1:
		return d.a * (1 + math.Log(horizon/d.a))
	}
	return d.a * (1 + (math.Pow(horizon/d.a, 1-d.b)-1)/(1-d.b))
}
