package oracle

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// plane has the slope s + 1 along axis s.
type plane struct{}

func (plane) Value(_ int, x []float64) (sum float64) {
	for s, v := range x {
		sum += float64(s+1) * v
	}
	return sum
}

func (plane) Gradient(int, []float64, []float64) {}

func TestSegaIsUnbiasedAndThenExact(t *testing.T) {
	const dim, probes = 5, 20000
	slopes, x := []float64{1, 2, 3, 4, 5}, make([]float64, dim)
	for _, axes := range []int{1, 3, 5} {
		mean := make([]float64, dim)
		var p Probe
		for agent := range probes {
			p = NewProbe(&Oracle{Kind: Sega, Axes: axes}, plane{}, nil, make([]float64, 2*dim), 1, 0, agent)
			g := p.Estimate(1, x, Widths{Mu: 1})
			if floats.Count(func(v float64) bool { return v != 0 }, g) != axes {
				t.Fatalf("%d axes gave %v", axes, g)
			}
			floats.AddScaled(mean, 1.0/probes, g)
		}
		for range 98 {
			p.Estimate(1, x, Widths{Mu: 1})
		}
		if last := p.Estimate(1, x, Widths{Mu: 1}); !floats.EqualApprox(mean, slopes, 0.05) || !slices.Equal(last, slopes) || p.Evaluations != int64(200*axes) {
			t.Errorf("%d axes: a first mean of %v, then %v, after %d evaluations", axes, mean, last, p.Evaluations)
		}
	}
}
