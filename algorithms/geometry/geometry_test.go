package geometry

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func normals(r *rand.Rand, d int, scale float64) []float64 {
	x := make([]float64, d)
	for s := range x {
		x[s] = scale * r.NormFloat64()
	}
	return x
}

func contains(set Set, x []float64) bool {
	const slack = 1e-12
	switch set.Shape {
	case Ball:
		return floats.Norm(x, 2) <= set.Radius*(1+slack)
	case Box:
		return slices.Min(x) >= set.Low && slices.Max(x) <= set.High
	case Simplex:
		return slices.Min(x) >= 0 && math.Abs(floats.Sum(x)-1) <= slack
	}
	return true
}

// member draws a point of the set without Project.
func member(r *rand.Rand, set Set, d int) []float64 {
	x := normals(r, d, 2)
	for s := range x {
		switch set.Shape {
		case Box:
			x[s] = min(max(set.Low+(set.High-set.Low)*(1.4*r.Float64()-0.2), set.Low), set.High)
		case Simplex:
			x[s] = math.Pow(r.ExpFloat64(), 3) + 1e-9
		}
	}
	switch set.Shape {
	case Ball:
		floats.Scale(set.Radius*min(1, 2*r.Float64())/floats.Norm(x, 2), x)
	case Simplex:
		floats.Scale(1/floats.Sum(x), x)
	}
	return x
}

var sets = []Set{{}, {Shape: Ball, Radius: 1.5}, {Shape: Box, Low: -0.5, High: 1}, {Shape: Box, Low: 0.2, High: 0.9}, {Shape: Simplex}}

func TestProjectionMakesAnObtuseAngleWithTheSet(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		set, d := sets[r.IntN(len(sets))], 1+r.IntN(12)
		x := normals(r, d, math.Pow(10, 4*r.Float64()-2))
		p := slices.Clone(x)
		set.Project(p)
		if !contains(set, p) {
			t.Fatalf("%+v: P(%v) = %v is outside", set, x, p)
		}
		floats.Sub(x, p)
		for range 20 {
			y := member(r, set, d)
			if floats.Sub(y, p); floats.Dot(x, y) > 1e-9 {
				t.Fatalf("%+v: %v is not the nearest point", set, p)
			}
		}
	}
}

// divergence is the Bregman divergence from its definition.
func divergence(m Mirror, v, x []float64) (sum float64) {
	if m.entropy {
		for s := range v {
			sum += v[s]*math.Log(v[s]/x[s]) - v[s] + x[s]
		}
		return sum
	}
	p := m.p
	if p == 0 {
		p = 2
	}
	normV, normX := floats.Norm(v, p), floats.Norm(x, p)
	for s := range v {
		sum -= math.Copysign(math.Pow(math.Abs(x[s]), p-1), x[s]) * math.Pow(normX, 2-p) * (v[s] - x[s])
	}
	return sum + (normV*normV-normX*normX)/2
}

// The step's objective is convex, so it is minimal if no move towards a point of the set lowers it.
func TestMirrorStepMinimisesItsObjective(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for tried := 0; tried < 2000; {
		set, m := sets[r.IntN(len(sets))], []Mirror{{}, {entropy: true}, {p: 1.1}, {p: 1.5}, {p: 2}}[r.IntN(5)]
		if m.Check(set) != nil {
			continue
		}
		tried++
		d := 1 + r.IntN(6)
		x, g, step, l1 := member(r, set, d), normals(r, d, 2), r.Float64(), float64(r.IntN(2))*r.Float64()
		objective := func(v []float64) float64 { return step*(floats.Dot(g, v)+l1*floats.Norm(v, 1)) + divergence(m, v, x) }
		v := slices.Clone(x)
		if m.Step(&set, v, g, step, l1); !contains(set, v) {
			t.Fatalf("%+v over %+v left the set: %v", m, set, v)
		}
		for range 40 {
			y, share := member(r, set, d), math.Pow(10, -4*r.Float64())
			for s := range y {
				y[s] = v[s] + share*(y[s]-v[s])
			}
			if !(objective(y) >= objective(v)-1e-11) {
				t.Fatalf("%+v over %+v with l1 = %v: %v beats %v", m, set, l1, y, v)
			}
		}
	}
}

func TestEntropicStepSurvivesOverflowAndComesBack(t *testing.T) {
	x, simplex, m := []float64{0.5, 0.5}, Set{Shape: Simplex}, Mirror{entropy: true}
	m.Step(&simplex, x, []float64{-1e6, 1e6}, 1, 0)
	if x[0] != 1 || !(x[1] > 0) {
		t.Fatalf("after a huge step x = %v, want (1, tiny)", x)
	}
	if m.Step(&simplex, x, []float64{1e6, -1e6}, 1, 0); x[1] < 0.5 {
		t.Errorf("after the reverse step x = %v, want the weight back on the second coordinate", x)
	}
}

func TestProjectionOfExtremePoints(t *testing.T) {
	far := []float64{3e200, 4e200}
	if (&Set{Shape: Ball, Radius: 5}).Project(far); !floats.EqualApprox(far, []float64{3, 4}, 1e-12) {
		t.Errorf("ball: got %v, want (3, 4)", far)
	}
	far = []float64{1e18, 1e18, -1e18}
	if (&Set{Shape: Simplex}).Project(far); !slices.Equal(far, []float64{0.5, 0.5, 0}) {
		t.Errorf("simplex: got %v, want (½, ½, 0)", far)
	}
	for _, set := range sets {
		x := []float64{math.NaN(), 1}
		if set.Project(x); !math.IsNaN(x[0]) {
			t.Errorf("%+v hid a NaN: %v", set, x)
		}
	}
}
