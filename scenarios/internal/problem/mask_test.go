package problem

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/starling/internal/random"
	"example.com/starling/scenarios/internal/linear"
)

func TestCoupledMasksCancelAndHaveTheirGradient(t *testing.T) {
	for _, d := range []int{1, 2, 7} {
		p := Synthetic(Setup{Agents: 4, Dim: d, L2: 0.1, Mask: 3, Coupled: true, Seed: uint64(d)}, linear.Logistic, 5, false)
		draws, x, g, sum := random.New(1, 0, random.Start, d), make([]float64, d), make([]float64, d), 0.0
		draws.FillNormal(x)
		for agent, cost := range costsOf(t, p) {
			mask := cost.Value(1, x) - p.TrueCost(agent).Value(1, x)
			cost.Gradient(1, g, x)
			want := fd.Gradient(nil, func(x []float64) float64 { return cost.Value(1, x) }, x, &fd.Settings{Formula: fd.Central})
			if sum += mask; math.Abs(mask) < 1e-3 || !floats.EqualApprox(g, want, 1e-7) {
				t.Errorf("d = %d: agent %d has a mask of %v, and the gradient %v, want %v", d, agent, mask, g, want)
			}
		}
		if math.Abs(sum) > 1e-12 {
			t.Errorf("d = %d: the masks sum to %v", d, sum)
		}
	}
}

// M = s (G + Gᵀ)/√(2d) has variance s²/d off the diagonal, and twice that on it.
func TestACoupledMasksMatrixHasItsStatedSize(t *testing.T) {
	const d, scale = 600, 3.0
	m := (&Problem{Setup: Setup{Dim: d, Mask: scale, Coupled: true}}).newMask(0, 0)
	m.Greeting(1)
	m.terms = nil
	var on, off []float64
	for s := range d {
		axis, column := make([]float64, d), make([]float64, d)
		axis[s] = 1
		m.AddGradient(column, axis)
		on, off = append(on, column[s]), append(off, column[:s]...)
	}
	unit := scale * scale / d
	if a, b := stat.Variance(on, nil)/unit, stat.Variance(off, nil)/unit; math.Abs(a-2) > 0.4 || math.Abs(b-1) > 0.02 {
		t.Errorf("the variances are %v and %v times s²/d, want 2 and 1", a, b)
	}
}
