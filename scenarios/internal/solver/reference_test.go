package solver

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func expectOptimum(t *testing.T, p Problem, x []float64) {
	t.Helper()
	s, want := certified(t, p), evaluate(p, x)
	if floats.Distance(s.X, x, math.Inf(1)) > 1e-9 || math.Abs(s.Value-want) > 1e-14*max(1, want) {
		t.Errorf("%s: got %v at %v, want %v at %v", describe(p), s.Value, s.X, want, x)
	}
}

func TestRidgeMatchesQR(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {1, 5}, {50, 8}, {8, 50}} {
		n, d := shape[0], shape[1]
		p := with(planted(seeded(1), gaussianRows(seeded(2), n, d), linear.LeastSquares, 1), 0, 0.04, geometry.Set{})
		p.Weights = ones(n)
		stacked := mat.NewDense(n+d, d, slices.Concat(p.Rows.Value, make([]float64, d*d)))
		for j := range d {
			stacked.Set(n+j, j, math.Sqrt(p.L2))
		}
		var x mat.VecDense
		if err := x.SolveVec(stacked, mat.NewVecDense(n+d, slices.Concat(p.Labels, make([]float64, d)))); err != nil {
			t.Fatal(err)
		}
		expectOptimum(t, p, x.RawVector().Data)
	}
}

func TestClosedFormsWithIdentityRows(t *testing.T) {
	identity := numeric.Dense(3, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1})
	// The last label equals L1 below, so that coordinate is only just held at 0.
	p := Problem{Rows: identity, Labels: []float64{4, -5, 1}, Weights: ones(3), Loss: linear.LeastSquares}
	expectOptimum(t, with(p, 1, 0, geometry.Set{}), []float64{3, -4, 0})
	expectOptimum(t, with(p, 1, 1, geometry.Set{}), []float64{1.5, -2, 0})
	expectOptimum(t, with(p, 1, 0, geometry.Set{Shape: geometry.Ball, Radius: 1}), []float64{0.6, -0.8, 0})
	expectOptimum(t, with(p, 1, 0, geometry.Set{Shape: geometry.Ball, Radius: 5}), []float64{3, -4, 0})
	expectOptimum(t, with(p, 0, 0, geometry.Set{Shape: geometry.Ball, Radius: 1e200}), p.Labels)
	expectOptimum(t, with(p, 0, 0, geometry.Set{Shape: geometry.Ball}), []float64{0, 0, 0})
	expectOptimum(t, with(p, 1, 0, geometry.Set{Shape: geometry.Box, Low: 2, High: 9}), []float64{3, 2, 2})
	expectOptimum(t, with(p, 1, 0, geometry.Set{Shape: geometry.Box, Low: -9, High: -2}), []float64{-2, -4, -2})
	expectOptimum(t, with(p, 1, 0, geometry.Set{Shape: geometry.Box, Low: 2, High: 2}), []float64{2, 2, 2})
	expectOptimum(t, with(p, 0, 0, geometry.Set{Shape: geometry.Box, Low: 0, High: math.Inf(1)}), []float64{4, 0, 1})
	expectOptimum(t, with(p, 0, 0, geometry.Set{Shape: geometry.Box, Low: -1e18, High: 1e18}), p.Labels)
	expectOptimum(t, with(p, 7, 5, geometry.Set{Shape: geometry.Simplex}), []float64{0.75, 0, 0.25})
	p.Weights = make([]float64, 3)
	expectOptimum(t, with(p, 1, 1, geometry.Set{Shape: geometry.Box, Low: 2, High: 9}), []float64{2, 2, 2})
}

func TestWeightedMedian(t *testing.T) {
	expectOptimum(t, Problem{
		Rows: numeric.Dense(1, ones(5)), Loss: linear.Absolute,
		Labels: []float64{-3, 1, 2, 7, 50}, Weights: []float64{1, 1, 0, 2, 1.5},
	}, []float64{7})
}

func TestLogisticInterceptIsTheLogOdds(t *testing.T) {
	p := Problem{Rows: numeric.Dense(1, ones(2)), Labels: []float64{1, -1}, Weights: []float64{5, 2}}
	expectOptimum(t, p, []float64{math.Log(2.5)})
}

func TestNesterovOnTheSimplex(t *testing.T) {
	for d, want := range map[int]float64{1: 0, 2: 1.0 / 3, 3: 2.0 / 3, 6: 11.0 / 3, 1000: 997 + 2.0/3} {
		if s := certified(t, nesterov(d)); math.Abs(s.Value-want) > 1e-13*max(1, want) {
			t.Errorf("d = %d: got %v, want %v", d, s.Value, want)
		}
	}
}

// simplexMethod solves an unconstrained p with no L2 as a linear programme, whose variables are the
// positive and negative parts of x and of each row's shortfall.
func simplexMethod(t *testing.T, p Problem) float64 {
	n, d := p.Rows.Len(), p.Rows.Cols
	a, b := mat.NewDense(n, 2*d+2*n, nil), slices.Clone(p.Labels)
	cost := slices.Concat(slices.Repeat([]float64{p.L1}, 2*d), p.Weights, p.Weights)
	for r := range n {
		sign := 1.0
		if p.Loss == linear.Hinge {
			sign, b[r], cost[2*d+n+r] = p.Labels[r], 1, 0
		}
		for j, v := range p.Rows.Row(r).Value {
			a.Set(r, j, sign*v)
			a.Set(r, d+j, -sign*v)
		}
		a.Set(r, 2*d+r, 1)
		a.Set(r, 2*d+n+r, -1)
	}
	value, _, err := lp.Simplex(cost, a, b, 1e-12, nil)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestLinearProgrammesMatchTheSimplexMethod(t *testing.T) {
	for seed := range uint64(60) {
		rng := seeded(seed)
		p := planted(rng, gaussianRows(rng, pick(rng, 3, 20), pick(rng, 1, 5)), pick(rng, linear.Absolute, linear.Hinge), 2)
		p.L1 = pick(rng, 0, 0.05)
		if got, want := certified(t, p).Value, simplexMethod(t, p); math.Abs(got-want) > 1e-11 {
			t.Errorf("seed %d, %s: got %v, want %v", seed, describe(p), got, want)
		}
	}
}

func TestUnattained(t *testing.T) {
	for _, c := range []struct {
		name         string
		rows, labels []float64
		l2, want     float64
		unattained   bool
	}{
		{"separable", []float64{1, 0, -1, 1, 2, 2}, []float64{1, -1, 1}, 0, 0, true},
		{"one row separable", []float64{1, 0, 1, 0, 1, 1}, []float64{1, -1, 1}, 0, 2 * math.Ln2, true},
		{"separable along a diagonal", []float64{1, 1, 1, 1, 1, 2}, []float64{1, -1, 1}, 0, 2 * math.Ln2, true},
		{"overlapping", []float64{1, 0, 1, 0, 1, 0}, []float64{1, -1, 1}, 0, math.Log(27.0 / 4), false},
		{"one row far away", []float64{1, 0, 1, 0, 1, 0, 1e4, 0}, []float64{1, -1, 1, 1}, 0, math.Log(27.0 / 4), false},
		{"regularised", []float64{1, 0}, []float64{1}, 1 / (4 * math.Log(3)), math.Log(4.0/3) + math.Log(3)/8, false},
	} {
		s := certified(t, Problem{Rows: numeric.Dense(2, c.rows), Labels: c.labels, Weights: ones(len(c.labels)), L2: c.l2})
		if s.Unattained != c.unattained || math.Abs(s.Value-c.want) > s.Bound+1e-15 {
			t.Errorf("%s: got %+v, want %v", c.name, s, c.want)
		}
	}
}
