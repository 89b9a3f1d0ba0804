package solver

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// withClasses relabels p by a random linear rule with noise.
func withClasses(p Problem, seed uint64, classes int, noise float64) Problem {
	rng := seeded(seed + 1)
	truth := normals(rng, classes*p.Rows.Cols)
	p.Loss, p.Classes, p.Labels = linear.Softmax, classes, slices.Clone(p.Labels)
	for r := range p.Labels {
		scores := normals(rng, classes)
		for c := range scores {
			scores[c] = noise*scores[c] + p.Rows.Row(r).Dot(truth[c*p.Rows.Cols:][:p.Rows.Cols])
		}
		p.Labels[r] = float64(floats.MaxIdx(scores))
	}
	return p
}

func awkwardSoftmax(seed uint64) Problem {
	rng := seeded(seed + 2)
	return withClasses(awkward(seed), seed, pick(rng, 2, 3, 3, 5), pick(rng, 0, 0.3, 5))
}

func TestNoFeasiblePointBeatsTheSoftmaxBound(t *testing.T) {
	count := uint64(400)
	if testing.Short() {
		count = 50
	}
	for seed := range count {
		p, rng := awkwardSoftmax(seed), seeded(seed)
		s := certified(t, p)
		for size := 10.0; size > 1e-9; size /= 5 {
			x := slices.Clone(s.X)
			floats.AddScaled(x, size, normals(rng, len(x)))
			newPenalty(p).project(x)
			if value := evaluate(p, x); value < s.Value-s.Bound-1e-12*max(1, s.Value) {
				t.Fatalf("seed %d, %s: found %g below %g", seed, describe(p), value, s.Value)
			}
		}
		for _, work := range []float64{3e3, 1e5} {
			c := newCertificate(newModel(p, &budget{t.Context(), work}))
			if minimise(c); c.lower > s.Value+1e-13*max(1, s.Value) {
				t.Fatalf("seed %d, %s: cut short, the lower bound is %g, above the optimum %g", seed, describe(p), c.lower, s.Value)
			}
		}
	}
}

// With two classes only x₁ − x₀ enters the loss, and splitting it evenly halves the l2 term and keeps the l1 term.
func TestSoftmaxOfTwoClassesIsLogistic(t *testing.T) {
	for _, penalty := range [][2]float64{{0, 0}, {0.02, 0}, {0, 0.1}, {0.02, 0.1}} {
		logistic := with(planted(seeded(1), gaussianRows(seeded(2), 80, 6), linear.Logistic, 3), penalty[0], penalty[1]/2, geometry.Set{})
		two := with(logistic, penalty[0], penalty[1], geometry.Set{})
		two.Loss, two.Classes, two.Labels = linear.Softmax, 2, nil
		for _, y := range logistic.Labels {
			two.Labels = append(two.Labels, max(0, y))
		}
		if got, want := certified(t, two).Value, certified(t, logistic).Value; math.Abs(got-want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", describe(two), got, want)
		}
	}
}

func TestSoftmaxInterceptsGiveTheEntropy(t *testing.T) {
	p := Problem{Rows: numeric.Dense(1, ones(3)), Labels: []float64{0, 1, 2}, Weights: []float64{0.5, 0.25, 0.25}, Loss: linear.Softmax, Classes: 3}
	for classes, unattained := range map[int]bool{3: false, 4: true} { // the score of a class with no rows falls for ever
		p.Classes = classes
		if s := certified(t, p); math.Abs(s.Value-1.5*math.Ln2) > s.Bound+1e-15 || s.Unattained != unattained {
			t.Errorf("%d classes: got %+v, want %v", classes, s, 1.5*math.Ln2)
		}
	}
}

func TestSoftmaxByConjugateGradients(t *testing.T) {
	for n, set := range []geometry.Set{{}, {}, {Shape: geometry.Ball, Radius: 0.5}, {Shape: geometry.Box, Low: -0.1, High: 0.3}, {Shape: geometry.Simplex}} {
		rows, classes := textRows(seeded(2), 80, 30, 6), 4
		if n == 0 { // long dense rows, with one row and one class left over from the pairs
			rows, classes = gaussianRows(seeded(2), 77, 35), 3
		}
		p := with(withClasses(planted(seeded(1), rows, linear.Logistic, 1), 1, classes, 1), 0.002, 0.01, set)
		got := newCertificate(newModel(p, &budget{t.Context(), 1e9}))
		interiorPoint(got, newConjugateGradients(got.m, 0.03), 1)
		if want := certified(t, p).Value; !got.closed() || math.Abs(got.upper-want) > 1e-10 {
			t.Errorf("%s: %g with gap %g, want %g", describe(p), got.upper, got.gap(), want)
		}
	}
}

// The values are from SciPy's SLSQP, with the l1 term split into two bounded parts.
func TestSoftmaxMatchesSciPy(t *testing.T) {
	p := Problem{Rows: numeric.Dense(4, make([]float64, 240)), Weights: slices.Repeat([]float64{1.0 / 60}, 60), Loss: linear.Softmax, Classes: 3}
	for r := range 60 {
		row := p.Rows.Row(r).Value
		for j := range row {
			row[j] = math.Sin(float64((r + 1) * (j + 1) * (j + 1)))
		}
		row[r%3]++
		p.Labels = append(p.Labels, float64(r%3))
	}
	for want, q := range map[float64]Problem{
		0.6203569632457: p, 0.6242549281864: with(p, 0, 1e-3, geometry.Set{}), 0.6267844210421: with(p, 1e-3, 0, geometry.Set{}),
		0.6425501194234: with(p, 0, 0, geometry.Set{Shape: geometry.Ball, Radius: 2}), 0.6209874819975: with(p, 0, 0, geometry.Set{Shape: geometry.Box, Low: -1, High: 1}),
		0.9109421736568: with(p, 0, 0, geometry.Set{Shape: geometry.Simplex}),
	} {
		if got := certified(t, q).Value; math.Abs(got-want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", describe(q), got, want)
		}
	}
}

func TestTooManyClassesAreAnError(t *testing.T) {
	p := Problem{Rows: numeric.Dense(1, ones(10_000)), Labels: ones(10_000), Weights: ones(10_000), Loss: linear.Softmax, Classes: 10_000}
	if _, err := Solve(t.Context(), p); !errors.Is(err, errTooLarge) {
		t.Errorf("got %v", err)
	}
}
