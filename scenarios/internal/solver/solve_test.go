package solver

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// evaluate is the objective written out from its definition.
func evaluate(p Problem, x []float64) float64 {
	total := p.L1*floats.Norm(x, 1) + p.L2/2*floats.Dot(x, x)
	for r, y := range p.Labels {
		if p.Loss == linear.Softmax {
			var scores []float64
			for vector := range slices.Chunk(x, p.Rows.Cols) {
				scores = append(scores, p.Rows.Row(r).Dot(vector))
			}
			floats.AddConst(-scores[int(y)], scores)
			total += p.Weights[r] * floats.LogSumExp(scores)
			continue
		}
		z := p.Rows.Row(r).Dot(x)
		total += p.Weights[r] * [...]float64{
			linear.Logistic:     max(-y*z, 0) + math.Log(1+math.Exp(-math.Abs(y*z))),
			linear.LeastSquares: (z - y) * (z - y) / 2,
			linear.Absolute:     math.Abs(z - y),
			linear.Hinge:        max(0, 1-y*z),
		}[p.Loss]
	}
	return total
}

func feasible(set geometry.Set, x []float64) bool {
	switch set.Shape {
	case geometry.Ball:
		return floats.Norm(x, 2) <= set.Radius*(1+1e-15)
	case geometry.Box:
		return floats.Min(x) >= set.Low && floats.Max(x) <= set.High
	case geometry.Simplex:
		return floats.Min(x) >= 0 && math.Abs(floats.SumCompensated(x)-1) <= 1e-14
	default:
		return true
	}
}

// certified solves p, and checks the promises that every solution makes.
func certified(t *testing.T, p Problem) Solution {
	t.Helper()
	s := mustSolve(t, p)
	scale := max(1, s.Value)
	if !(s.Bound >= 0 && s.Bound <= 1e-10*scale) {
		t.Errorf("%s: value %g has bound %g", describe(p), s.Value, s.Bound)
	}
	if !feasible(p.Set, s.X) {
		t.Errorf("%s: x is outside the set", describe(p))
	}
	if value := evaluate(p, s.X); math.Abs(value-s.Value) > 1e-11*scale {
		t.Errorf("%s: value %g, but the objective at x is %g", describe(p), s.Value, value)
	}
	return s
}

func TestNoFeasiblePointBeatsTheBound(t *testing.T) {
	for seed := range uint64(3000) {
		p, rng := awkward(seed), seeded(seed)
		s := certified(t, p)
		for size := 10.0; size > 1e-9; size /= 5 {
			x := slices.Clone(s.X)
			floats.AddScaled(x, size, normals(rng, len(x)))
			newPenalty(p).project(x)
			if value := evaluate(p, x); !feasible(p.Set, x) || value < s.Value-s.Bound-1e-12*max(1, s.Value) {
				t.Fatalf("seed %d, %s: found %g below %g", seed, describe(p), value, s.Value)
			}
		}
	}
}

func TestBoundIsHonestWhenWorkRunsOut(t *testing.T) {
	unfinished := 0
	for seed := range uint64(600) {
		p := awkward(seed)
		best := mustSolve(t, p).Value
		for _, work := range []float64{1e3, 3e4, 3e5} {
			c := newCertificate(newModel(p, &budget{t.Context(), work}))
			if minimise(c); c.lower > best+1e-13*max(1, best) || !feasible(p.Set, c.x) {
				t.Fatalf("seed %d, %s: lower bound %g, optimum %g", seed, describe(p), c.lower, best)
			}
			if !c.closed() {
				unfinished++
			}
		}
	}
	if unfinished < 300 {
		t.Errorf("only %d solves were cut short", unfinished)
	}
}

func TestShortcutsAgreeWithTheDirectMethod(t *testing.T) {
	if testing.Short() {
		t.Skip("long sums in one goroutine")
	}
	methods := []struct {
		name   string
		n, d   int
		l1, l2 float64
		losses []linear.Loss
		run    func(*certificate)
	}{
		{"conjugate gradients", 60, 30, 0.01, 0.01, losses[:2], func(c *certificate) {
			interiorPoint(c, newConjugateGradients(c.m, 1e-3), 1)
		}},
		{"givens", 60, 30, 0.01, 0, losses, func(c *certificate) { interiorPoint(c, givens{newCholesky(c.m)}, 3) }},
		{"woodbury", 10, 40, 0.01, 0.01, losses, func(c *certificate) { interiorPoint(c, newWoodbury(c.m), 6) }},
		{"dual ascent", 20, 60, 0, 0.5, losses[2:], ascendDual},
		{"dual ascent with l1", 20, 60, 0.05, 0.5, losses[2:], ascendDual},
		{"anchored dual ascent", 10, 60, 0.05, 0, losses[2:], ascendDual},
		{"working set", 15, 450, 0.05, 0, losses, growWorkingSet},
		{"band", 2000, 3, 0.001, 0, losses[2:], narrowToBand},
	}
	sets := []geometry.Set{{}, {Shape: geometry.Ball, Radius: 0.5}, {Shape: geometry.Box, Low: -0.1, High: 0.3}, {Shape: geometry.Simplex}}
	for _, method := range methods {
		for _, loss := range method.losses {
			for i, set := range sets {
				if method.d > 100 && i != int(loss) {
					continue // the direct method is slow here
				}
				rng := seeded(uint64(i))
				p := with(planted(rng, gaussianRows(rng, method.n, method.d), loss, 1), method.l1, method.l2, set)
				got := newCertificate(newModel(p, &budget{t.Context(), 1e9}))
				want := newCertificate(newModel(p, &budget{t.Context(), workLimit}))
				method.run(got)
				interiorPoint(want, newCholesky(want.m), 1)
				if !got.closed() || math.Abs(got.upper-want.upper) > 1e-10 {
					t.Errorf("%s, %s: %g with gap %g, want %g", method.name, describe(p), got.upper, got.gap(), want.upper)
				}
			}
		}
	}
}

func TestWideSparseData(t *testing.T) {
	for _, loss := range []linear.Loss{linear.Logistic, linear.Hinge} {
		p := planted(seeded(1), textRows(seeded(2), 500, 50_000, 20), loss, 0.3)
		certified(t, with(p, 0, 1e-3, geometry.Set{}))
		certified(t, with(p, 1e-3, 0, geometry.Set{}))
	}
}

func TestNearlyDependentColumns(t *testing.T) {
	for _, loss := range losses {
		rng := seeded(3)
		rows := gaussianRows(rng, 200, 3)
		for r := range rows.Len() {
			row := rows.Row(r).Value
			row[0], row[1] = 1, math.Round(8*row[1])/8
		}
		p := planted(rng, rows, loss, 1)
		want := certified(t, p).Value
		// Beside an intercept, shifting a column leaves the optimum as it was.
		for _, shift := range []float64{1e3, 1e6, 1e9, 1e12} {
			shifted := p
			shifted.Rows = numeric.Dense(3, slices.Clone(rows.Value))
			for r := range rows.Len() {
				shifted.Rows.Row(r).Value[1] += shift
			}
			if s := mustSolve(t, shifted); math.Abs(s.Value-want) > s.Bound+1e-14 || shift <= 1e6 && s.Bound > 1e-8 {
				t.Errorf("%s, shift %g: %g with bound %g, want %g", describe(p), shift, s.Value, s.Bound, want)
			}
		}
	}
}

func TestExtremeNumbersGiveAnErrorOrASoundAnswer(t *testing.T) {
	for seed := range uint64(1000) {
		p, rng := awkward(seed), seeded(seed)
		scale := pick(rng, 1e-300, 1e-100, 1e-20, 1e20, 1e100, 1e300)
		switch rng.IntN(5) {
		case 0:
			floats.Scale(scale, p.Rows.Value)
		case 1:
			floats.Scale(scale, p.Labels)
		case 2:
			floats.Scale(scale, p.Weights)
		case 3:
			p.L1, p.L2 = p.L1*scale, p.L2*scale
		default:
			p.Set.Radius, p.Set.Low, p.Set.High = p.Set.Radius*scale, p.Set.Low*scale, p.Set.High*scale
		}
		s, err := Solve(t.Context(), p)
		if !errors.Is(err, errOverflow) && !(s.Bound >= 0 && s.Value >= 0 && feasible(p.Set, s.X)) {
			t.Errorf("seed %d, %s: %+v, %v", seed, describe(p), s, err)
		}
	}
}

func TestOverflowIsAnError(t *testing.T) {
	p := Problem{Rows: numeric.Dense(1, []float64{1}), Labels: []float64{1e200}, Weights: []float64{1}, Loss: linear.LeastSquares}
	if _, err := Solve(t.Context(), p); !errors.Is(err, errOverflow) {
		t.Errorf("got %v", err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, nesterov(50)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSolveRepeatsAndLeavesItsInputAlone(t *testing.T) {
	build := func() Problem {
		return with(planted(seeded(1), textRows(seeded(2), 200, 5000, 20), linear.Hinge, 1), 0, 0.01, geometry.Set{})
	}
	p := build()
	if !reflect.DeepEqual(mustSolve(t, p), mustSolve(t, p)) {
		t.Error("two solves differ")
	}
	if !reflect.DeepEqual(p, build()) {
		t.Error("the problem was changed")
	}
}
