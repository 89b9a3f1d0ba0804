package eigen

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	batches = 8 // the second half of a run is cut into these, to measure its noise
	// FewestSteps is the shortest run that shows a trend.
	FewestSteps = 2 * batches
)

// Trend is what a vector's length did in the second half of a run, once transients had passed.
type Trend struct {
	Steps  int
	Change float64 // of the logarithm of the length
	noise  float64 // the standard error of Change
	// deep is set if the vector shrank so far that a hidden, slower mode would have come to light.
	deep bool
}

// Gap is the share of the length that a step removes, negative if the vector grows.
func (t Trend) Gap() float64 {
	if t.Steps == 0 {
		return 0
	}
	return -math.Expm1(t.Change / float64(t.Steps))
}

// Sure tells geometric change from the polynomial kind, from chance, and from decay that may hide a slower mode.
func (t Trend) Sure() bool { return math.Abs(t.Change) > 2+4*t.noise && (t.Change > 0 || t.deep) }

// PowerIteration multiplies v by the k-th matrix, for k from 1, until the trend is plain or the steps
// are spent. The product must remove the mode at 1. It overwrites v.
func PowerIteration(v []float64, steps int, multiply func(k int, dst, src []float64)) Trend {
	if steps < FewestSteps {
		return Trend{}
	}
	floats.Scale(1/math.Sqrt(floats.Dot(v, v)), v)
	next, logLength := make([]float64, len(v)), []float64{0}
	for k, check := 1, 2*FewestSteps; ; k++ {
		multiply(k, next, v)
		v, next = next, v
		length := math.Sqrt(floats.Dot(v, v))
		if length < 1e-14 { // exact averaging: only rounding is left
			return Trend{Steps: k, Change: math.Inf(-1), deep: true}
		}
		floats.Scale(1/length, v)
		logLength = append(logLength, logLength[k-1]+math.Log(length))
		if k < min(check, steps) {
			continue
		}
		check += check / 2
		t := trendOf(logLength, len(v))
		if k == steps || math.Abs(t.Change) > 15+20*t.noise && t.Sure() {
			return t
		}
	}
}

func trendOf(logLength []float64, entries int) Trend {
	last := len(logLength) - 1
	batch := last / FewestSteps
	t := Trend{Steps: batch * batches}
	t.Change = logLength[last] - logLength[last-t.Steps]
	for n := range batches {
		off := logLength[last-n*batch] - logLength[last-(n+1)*batch] - t.Change/batches
		t.noise += off * off
	}
	t.noise = math.Sqrt(t.noise * batches / (batches - 1))
	// A random vector starts with about 1/√entries in each mode, and seldom under e⁻⁵ of that.
	t.deep = logLength[last] < -math.Log(float64(entries))/2-5
	return t
}
