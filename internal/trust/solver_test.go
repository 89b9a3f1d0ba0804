package trust

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/codec"
	"example.com/starling/internal/numeric"
)

type cost = func(x []float64) float64

type outcome struct {
	x, values    []float64
	value, noise float64
	stop         Stop
	trips        int
}

// solve allows 1,000 (d + 1) evaluations, and checks that every point lies in the region.
func solve(t testing.TB, f cost, start []float64, region Region) (run outcome) {
	dim, s := len(start), New(start, region)
	_, most := Sizes(dim)
	scratch, inside := make([]float64, dim), make([]float64, dim)
	for s.Stop() == Running {
		values := make([]float64, 0, most)
		Points(s.Request(), dim, region, scratch, func(_ int, x []float64) {
			copy(inside, x)
			region.enter(inside)
			if !floats.EqualApprox(inside, x, 1e-14) || region.Project == nil && !slices.Equal(inside, x) {
				t.Fatalf("%v is outside the region", x)
			}
			values = append(values, f(x))
		})
		if len(values) == 0 || len(values) > most {
			t.Fatalf("a request names %d points, of at most %d", len(values), most)
		}
		if len(run.values)+len(values) > 1000*(dim+1) {
			break
		}
		run.values, run.trips = append(run.values, values...), run.trips+1
		s.Tell(values)
	}
	run.x, run.value = s.Best()
	run.stop, run.noise = s.Stop(), s.Noise()
	return run
}

func sq(v float64) float64 { return v * v }

func rosenbrock(x []float64) (sum float64) {
	for i := 0; i+1 < len(x); i += 2 {
		sum += 100*sq(x[i+1]-x[i]*x[i]) + sq(1-x[i])
	}
	return sum
}

func rounded(value float64) float64 {
	value, _ = strconv.ParseFloat(fmt.Sprintf("%.6g", value), 64)
	return value
}

func failing(fails bool, value float64) float64 {
	if fails {
		return math.NaN()
	}
	return value
}

func ball(radius float64) Region {
	return Region{Radius: radius, Project: func(x []float64) { floats.Scale(min(1, radius/floats.Norm(x, 2)), x) }}
}

var simplex = Region{Simplex: true, Project: func(x []float64) {
	sorted := slices.Sorted(slices.Values(x))
	sum, shift := 0.0, math.Inf(-1)
	for n := range sorted {
		sum += sorted[len(x)-1-n]
		shift = max(shift, (sum-1)/float64(n+1))
	}
	for i := range x {
		x[i] = max(x[i]-shift, 0)
	}
}}

func TestHardCases(t *testing.T) {
	type v = []float64
	box := func(lower, upper v) Region { return Region{Lower: lower, Upper: upper} }
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name        string
		f           cost
		start, want v
		region      Region
		within      float64 // relative, or absolute where 0 is wanted
		stop        Stop
	}{
		{"corner", func(x v) float64 { return sq(x[0]-0.5) + sq(x[1]-0.5) }, v{1e-3, 1e-4}, v{2e-4, 2e-4}, box(v{1e-4, 1e-4}, v{2e-4, 2e-4}), 0, Minimum},
		{"narrow", func(x v) float64 { return sq(x[0]/1e-23 - 1.35) }, v{0}, v{1.35e-23}, box(v{1.3e-23}, v{1.4e-23}), 1e-9, Minimum},
		{"equal bounds", func(x v) float64 { return sq(x[0]-1) + sq(x[1]-x[0]) }, v{0, 0}, v{2, 2}, box(v{2, -5}, v{2, 5}), 1e-7, Minimum},
		{"all fixed", func(x v) float64 { return x[0] }, v{0}, v{2}, box(v{2}, v{2}), 0, Minimum},
		{"linear to a bound", func(x v) float64 { return -x[0] }, v{0}, v{0.7}, box(v{0}, v{0.7}), 0, Minimum},
		{"root at a bound", func(x v) float64 { return math.Sqrt(x[0]) + sq(x[1]-2) }, v{1, 1}, v{0, 2}, box(v{0, 0}, nil), 1e-6, Minimum},
		{"maximum at a bound", func(x v) float64 { return -sq(x[0]) }, v{0}, v{-1}, box(v{-1}, v{0}), 0, Minimum},
		{"wide box", rosenbrock, v{0, 0}, v{1, 1}, box(v{-1e30, -1e30}, v{1e30, 1e30}), 1e-7, Minimum},
		{"ball's surface", func(x v) float64 { return -3*x[0] - 4*x[1] }, v{0, 0}, v{1.2, 1.6}, ball(2), 1e-6, Minimum},
		{"ball from its surface", rosenbrock, v{-9, 0}, v{1, 1}, ball(2), 1e-6, Minimum},
		{"huge ball", rosenbrock, v{0, 0}, v{1, 1}, ball(1e9), 1e-6, Minimum},
		{"tiny ball", func(x v) float64 { return -3*x[0] - 4*x[1] }, v{0, 0}, v{6e-10, 8e-10}, ball(1e-9), 1e-6, Minimum},
		{"simplex's edge", func(x v) float64 { return sq(x[0]+1) + sq(x[1]-1) + sq(x[2]-0.5) }, v{1, 0, 0}, v{0, 0.75, 0.25}, simplex, 1e-6, Minimum},
		{"simplex's corner", func(x v) float64 { return x[0] + 2*x[1] - x[2] }, v{0, 0, 0}, v{0, 0, 1}, simplex, 1e-12, Minimum},
		{"saddle", func(x v) float64 { return sq(x[0]*x[1]-1) + sq(x[0]-x[1])/10 }, v{0, 0}, nil, Region{}, 1e-12, Minimum},
		{"maximum", func(x v) float64 { return 1 + math.Cos(x[0]) }, v{0}, nil, Region{}, 1e-12, Minimum},
		{"saddle of third order", func(x v) float64 { return sq(x[0]*x[1]*x[2]-1) + sq(sq(x[0]-x[1])) + sq(sq(x[2]-x[1])) }, v{0, 0, 0}, nil, Region{}, 1e-12, Minimum},
		{"inflection", func(x v) float64 { return x[0] * x[0] * x[0] * (1 + x[0]) }, v{0}, v{-0.75}, Region{}, 1e-6, Minimum},
		{"at the minimum", func(x v) float64 { return sq(x[0]) + sq(x[1]) }, v{0, 0}, v{0, 0}, Region{}, 0, Minimum},
		{"to the origin", func(x v) float64 { return sq(x[0]) + sq(x[0]+x[1]) }, v{1, 2}, v{0, 0}, Region{}, 1e-9, Minimum},
		{"quartic", func(x v) float64 { return sq(sq(x[0])) + sq(sq(x[1]-1)) }, v{1, 2}, v{0, 1}, Region{}, 1e-5, Minimum},
		{"singular at the origin", func(x v) float64 { return sq(x[0]+10*x[1]) + sq(sq(x[1]-x[0])) }, v{3, -1}, v{0, 0}, Region{}, 1e-6, Minimum},
		{"sizes", func(x v) float64 { return rosenbrock(v{x[0] / 1e-12, x[1] / 1e12}) }, v{0, 0}, v{1e-12, 1e12}, Region{}, 1e-6, Minimum},
		{"tiny bump", func(x v) float64 { return -math.Exp(-sq(x[0]/1e-12 - 1)) }, v{0}, v{1e-12}, Region{}, 1e-6, Minimum},
		{"tiny start", rosenbrock, v{1e-15, 1e-15}, v{1, 1}, Region{}, 1e-6, Minimum},
		{"far and narrow", func(x v) float64 { return math.Hypot(1, x[0]-1e9) }, v{1e9 + 50}, v{1e9}, Region{}, 1e-12, Minimum},
		{"offset", func(x v) float64 { return 1e12 + sq(x[0]-3) }, v{0}, v{3}, Region{}, 1e-3, Noise},
		{"wall", func(x v) float64 { return failing(math.Abs(x[0]) > 1, sq(x[0]-0.9)+sq(x[1]-1.5)+5) }, v{0.1, 0.1}, v{0.9, 1.5}, Region{}, 1e-6, Minimum},
		{"start at a wall", func(x v) float64 { return failing(x[0] < 0, sq(x[0]-1)+sq(x[1]-1)) }, v{0, 0}, v{1, 1}, Region{}, 1e-6, Minimum},
		{"along a wall", func(x v) float64 { return failing(x[0] > 1, sq(x[0]-3)+sq(x[1]-5)) }, v{0, 0}, v{1, 5}, Region{}, 1e-4, Wall},
		{"past a wall", func(x v) float64 { return failing(x[1] < -0.1, rosenbrock(x)) }, v{-1.2, 1}, v{1, 1}, Region{}, 1e-6, Minimum},
		{"stray failures", func(x v) float64 { return failing(x[0] != -1.2 && random.Float64() < 0.05, rosenbrock(x)) }, v{-1.2, 1}, v{1, 1}, Region{}, 1e-5, Minimum},
		{"random noise", func(x v) float64 { return rosenbrock(x) + 1e-5*random.NormFloat64() }, v{-1.2, 1}, v{1, 1}, Region{}, 2e-2, Noise},
		{"loud noise", func(x v) float64 { return sq(x[0]-3) + sq(x[1]+2) + 0.1*random.NormFloat64() }, v{0, 0}, v{3, -2}, Region{}, 0.1, Noise},
		{"six digits", func(x v) float64 { return rounded(1 + rosenbrock(x)) }, v{-1.2, 1}, v{1, 1}, Region{}, 2e-2, Noise},
		{"masks", func(x v) float64 { return (rosenbrock(x) + 1e9*(1+x[0])) - 1e9*(1+x[0]) }, v{-1.2, 1}, v{1, 1}, Region{}, 5e-3, Noise},
		{"single precision", func(x v) float64 { return 1 + rosenbrock(v{float64(float32(x[0])), float64(float32(x[1]))}) }, v{-1.2, 1}, v{1, 1}, Region{}, 1e-4, Minimum},
		{"kink", func(x v) float64 { return math.Abs(x[0]-1) + sq(x[1]-2) }, v{0, 0}, v{1, 2}, Region{}, 1e-3, Kink},
		{"kinked valley", func(x v) float64 { return 10*math.Abs(x[1]-x[0]*x[0]) + sq(1-x[0]) }, v{-1.2, 1}, nil, Region{}, 5, Kink},
		{"constant", func(v) float64 { return 7 }, v{0, 1}, v{0, 1}, Region{}, 0, Flat},
		{"unused variable", func(x v) float64 { return 1 + sq(x[0]-2) }, v{0, 1}, v{2, 1}, Region{}, 1e-6, Flat},
		{"plateau", func(x v) float64 { return 1 - math.Exp(-sq(x[0])) }, v{50}, nil, Region{}, 1, Flat},
		{"asymptote", func(x v) float64 { return 1 + 1/(1+sq(x[0])) }, v{1}, nil, Region{}, 1.0001, Flat},
		{"slope", func(x v) float64 { return x[0] + sq(x[1]) }, v{0, 1}, nil, Region{}, -1e9, Unbounded},
		{"logarithm", func(x v) float64 { return -math.Log(x[0]) }, v{1}, nil, Region{}, -math.Log(endless), Unbounded},
		{"one-sided plateau", func(x v) float64 { return 1 + math.Exp(-1e3*x[0]) + sq(x[1]-1) }, v{1, 0}, nil, Region{}, 1 + 1e-12, Flat},
		{"dome", func(x v) float64 { return -math.Exp(x[0]) }, v{0}, nil, Region{}, -1e9, Unbounded},
		{"no start", func(x v) float64 { return math.Log(x[0]) }, v{-1}, v{-1}, Region{}, 0, NoStart},
	} {
		run := solve(t, c.f, c.start, c.region)
		right := c.want != nil || run.value <= c.within
		for i, want := range c.want {
			right = right && (math.Abs(run.x[i]/want-1) <= c.within || want == 0 && math.Abs(run.x[i]) <= c.within)
		}
		if !right || run.stop != c.stop {
			t.Errorf("%s: %v at %v, value %g, noise %g, after %d trips; want %v at %v", c.name, run.stop, run.x, run.value, run.noise, run.trips, c.stop, c.want)
		}
	}
}

// logistic is a regression whose features are correlated and have sizes from 1e-2 to 1e2. It also gives its gradient.
func logistic(dim, rows int) func(x, gradient []float64) float64 {
	random := rand.New(rand.NewPCG(3, 4))
	features := make([][]float64, rows)
	for r := range features {
		common, label := random.NormFloat64(), float64(2*random.IntN(2)-1)
		for i := range dim {
			feature := 1 + common + 0.1*random.NormFloat64() + 0.02*label*float64(i%3)
			features[r] = append(features[r], label*feature*math.Pow(10, float64(i%5-2)))
		}
	}
	return func(x, gradient []float64) float64 {
		sum := 1e-4 * numeric.Squares(x)
		numeric.SetScaled(gradient, 2e-4, x[:len(gradient)])
		for _, row := range features {
			margin := floats.Dot(row, x)
			sum += (max(-margin, 0) + math.Log1p(math.Exp(-math.Abs(margin)))) / float64(rows)
			if gradient != nil {
				numeric.AddScaled(gradient, -1/(1+math.Exp(margin))/float64(rows), row)
			}
		}
		return sum
	}
}

func TestIllConditionedLogisticRegression(t *testing.T) {
	long(t)
	for _, dim := range []int{20, 100} {
		f, gradient := logistic(dim, 300), make([]float64, dim)
		run := solve(t, func(x []float64) float64 { return f(x, nil) }, make([]float64, dim), Region{})
		f(run.x, gradient)
		gap := numeric.Squares(gradient) / 4e-4 // at most, by strong convexity
		t.Logf("d = %d: %v after %d trips and %d (d + 1) evaluations, within %.1g", dim, run.stop, run.trips, len(run.values)/(dim+1), gap)
		if gap > 1e-6 || run.stop != Minimum {
			t.Fail()
		}
	}
}

func TestManyVariables(t *testing.T) {
	long(t)
	const dim = 100
	zero, half := make([]float64, dim), slices.Repeat([]float64{0.5}, dim)
	pairs := func(f func(a, b float64) float64) cost {
		return func(x []float64) (sum float64) {
			for i := 0; i < len(x); i += 2 {
				sum += f(x[i], x[i+1])
			}
			return sum
		}
	}
	random := rand.New(rand.NewPCG(5, 6))
	for _, c := range []struct {
		name          string
		f             cost
		start         []float64
		region        Region
		least, within float64
		stop          Stop
	}{
		{"thousand", rosenbrock, make([]float64, 1000), Region{}, 0, 1e-10, Minimum},
		{"bounds", rosenbrock, zero, Region{Lower: zero, Upper: half}, 12.5, 1e-9, Minimum},
		{"ball", floats.Sum, zero, ball(2), -20, 1e-8, Minimum},
		{"ball from its surface", pairs(func(a, b float64) float64 { return sq(a) + sq(b) }), half, ball(2), 0, 1e-12, Minimum},
		{"simplex", pairs(func(a, b float64) float64 { return sq(a) + b }), zero, simplex, 0.02, 1e-9, Minimum},
		{"saddle", pairs(func(a, b float64) float64 { return sq(a*b-1) + sq(a-b)/10 }), zero, Region{}, 0, 1e-10, Minimum},
		{"sizes", pairs(func(a, b float64) float64 { return rosenbrock([]float64{a * 1e9, b / 1e9}) }), zero, Region{}, 0, 1e-10, Minimum},
		{"noise", func(x []float64) float64 { return rosenbrock(x) + 1e-6*random.NormFloat64() }, zero, Region{}, 0, 1e-2, Noise},
		{"kinks", pairs(func(a, b float64) float64 { return math.Abs(a-1) + math.Abs(a-b) }), zero, Region{}, 0, 50, Kink},
	} {
		run := solve(t, c.f, c.start, c.region)
		t.Logf("%s: %v at %g after %d trips and %d (d + 1) evaluations", c.name, run.stop, run.value, run.trips, len(run.values)/(len(c.start)+1))
		if math.Abs(run.value-c.least) > c.within || run.stop != c.stop {
			t.Errorf("%s: want %v at %g", c.name, c.stop, c.least)
		}
	}
}

func TestCheckpointAtEveryTripChangesNoBit(t *testing.T) {
	f := func(x []float64) float64 { return failing(x[1] > 0.9, rounded(1+rosenbrock(x))) }
	for _, dim := range []int{4, 32} {
		for _, region := range []Region{{}, ball(1), simplex} {
			whole, values := solve(t, f, make([]float64, dim), region), []float64{}
			s := New(make([]float64, dim), region)
			for range whole.trips {
				saved, before := codec.Save(s.Walk), len(values)
				s = New(slices.Repeat([]float64{7}, dim), region)
				if err := codec.Restore(saved, s.Walk); err != nil {
					t.Fatal(err)
				}
				Points(s.Request(), dim, region, make([]float64, dim), func(_ int, x []float64) { values = append(values, f(x)) })
				s.Tell(values[before:])
			}
			if x, _ := s.Best(); !floats.Same(values, whole.values) || !slices.Equal(x, whole.x) || s.Stop() != whole.stop {
				t.Errorf("d = %d: the resumed search differs", dim)
			}
		}
	}
}

func TestPointsAllocatesNothing(t *testing.T) {
	x := make([]float64, 5)
	s, visit := New(x, Region{}), func(int, []float64) {}
	if count := testing.AllocsPerRun(10, func() { Points(s.Request(), 5, Region{}, x, visit) }); count != 0 {
		t.Errorf("%g allocations", count)
	}
}

func TestMinimiseStopsWhenTold(t *testing.T) {
	for _, allowed := range []int{1, 5, 6, 100} {
		calls := 0
		s := Minimise(func(x []float64) (float64, bool) { calls++; return rosenbrock(x), calls < allowed }, []float64{-1.2, 1}, Region{})
		if x, value := s.Best(); calls != allowed || value != rosenbrock(x) || value > 24.2 || s.Stop() != Running {
			t.Errorf("%d calls of %d: %v at %v, value %g", calls, allowed, s.Stop(), x, value)
		}
	}
}

// Whatever it is told, a solver names finite points of the region, and stops.
func TestSurvivesAnyValues(t *testing.T) {
	long(t)
	odd := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, 1, 1e308, -1e150, 5e-324}
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 7))
		dim, share := []int{1, 2, 3, 6, 31}[seed%5], math.Pow(10, -3*random.Float64())
		region := []Region{{}, ball(3), simplex, {Lower: make([]float64, dim), Upper: slices.Repeat([]float64{0.5}, dim)}}[seed%4]
		f := func(x []float64) float64 {
			if !numeric.Finite(numeric.Sum(x)) {
				t.Fatalf("seed %d: asked for %v", seed, x)
			}
			if random.Float64() < share {
				return odd[random.IntN(len(odd))]
			}
			return sq(x[0]-1) + numeric.Squares(x)
		}
		if run := solve(t, f, make([]float64, dim), region); run.stop == Running {
			t.Errorf("seed %d: still running after %d trips", seed, run.trips)
		}
	}
}

// long skips numerical work on one goroutine, which the race detector would slow for nothing.
func long(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long run")
	}
}
