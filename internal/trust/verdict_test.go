package trust

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

var puzzles = flag.Int("puzzles", 40, "random problems of each kind")

// A puzzle is a random cost with one minimum, whose height above it is known.
type puzzle struct {
	gap, f cost
	start  []float64
	region Region
}

// newPuzzle hides a bowl of some kind behind a mixing of the variables, uneven sizes, a factor and an offset.
func newPuzzle(kind string, dim int, random *rand.Rand) (p puzzle) {
	power := func(from, to float64) float64 { return math.Pow(10, from+(to-from)*random.Float64()) }
	centre, sizes, press := make([]float64, dim), make([]float64, dim), make([]float64, dim)
	mix, zeros, spread := make([][]float64, dim), random.IntN(3) == 0, 6*random.Float64()
	for i := range dim {
		sizes[i] = power(-spread, spread)
		centre[i] = sizes[i] * random.NormFloat64()
		if p.start = append(p.start, 0); !zeros {
			p.start[i] = centre[i] + 2*sizes[i]*random.NormFloat64()
		}
		weight := power(-1.5, 0)
		for range dim {
			mix[i] = append(mix[i], weight*random.NormFloat64()/math.Sqrt(float64(dim)))
		}
		mix[i][i] += 2 * weight
		if kind == "bounds" {
			lower, upper := min(centre[i], p.start[i])-sizes[i]*random.Float64(), math.Inf(1)
			if random.IntN(2) == 0 {
				lower, upper, press[i] = centre[i], centre[i]+3*sizes[i], power(-2, 0)
			}
			p.region.Lower, p.region.Upper = append(p.region.Lower, lower), append(p.region.Upper, upper)
		}
	}
	p.region.enter(p.start)
	z := make([]float64, dim)
	p.gap = func(x []float64) float64 {
		floats.Div(floats.SubTo(z, x, centre), sizes)
		sum, last := floats.Dot(press, z), 0.0
		for _, row := range mix {
			u := floats.Dot(row, z)
			switch kind {
			case "valley":
				sum, last = sum+sq(u+3*math.Sin(last)*last), u
			case "exponential":
				sum += math.Expm1(3*u) - 3*u
			case "saturating":
				sum += math.Log1p(9 * u * u)
			case "quartic":
				sum += sq(u * u)
			case "absolute":
				sum += math.Abs(u)
			case "largest":
				sum = max(sum, u*u)
			default:
				sum += u * u
			}
		}
		return sum
	}
	first, factor := p.gap(p.start), power(-8, 8)
	offset, noise, wall := float64(random.IntN(3)-1)*first*power(-3, 3), first*power(-10, -5), unitVector(dim, random)
	height := func(x []float64) float64 { return floats.Dot(wall, floats.DivTo(z, x, sizes)) }
	limit := max(height(centre), height(p.start)) + 0.1
	if kind == "cut off" {
		if height(centre) < height(p.start) {
			floats.Scale(-1, wall)
		}
		limit = (height(centre) + height(p.start)) / 2
	}
	p.f = func(x []float64) float64 {
		value := offset + p.gap(x)
		switch kind {
		case "noisy":
			value += noise * random.NormFloat64()
		case "rounded":
			return rounded(factor * (p.gap(x) + first/100))
		case "walled", "cut off":
			value = failing(height(x) > limit, value)
		}
		return factor * value
	}
	return p
}

func unitVector(dim int, random *rand.Rand) []float64 {
	values := make([]float64, dim)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	numeric.SetScaled(values, 1/floats.Norm(values, 2), values)
	return values
}

// The worst verdict is Minimum far from one. Kink, Flat or Wall at a smooth minimum is a false alarm.
// With -puzzles 200 this gives the table in docs/newton.md.
func TestVerdictsOnRandomProblems(t *testing.T) {
	long(t)
	for seed, c := range []struct {
		kind   string
		solved float64 // the least share
		smooth bool
	}{
		{"quadratic", 1, true}, {"exponential", 1, true}, {"saturating", 1, true}, {"quartic", 1, true}, {"bounds", 1, true},
		{"noisy", 0.95, true}, {"rounded", 0.95, true}, {"walled", 0.9, true}, {"valley", 0.6, true},
		{"cut off", 0, false}, {"absolute", 0, false}, {"largest", 0, false},
	} {
		var solved, falseMinima, falseAlarms int
		stops := map[Stop]int{}
		for n := range *puzzles {
			dim := 1 + n%10
			if n%20 == 19 {
				dim = 32
			}
			p := newPuzzle(c.kind, dim, rand.New(rand.NewPCG(uint64(100+seed), uint64(n))))
			run := solve(t, p.f, p.start, p.region)
			stops[run.stop]++
			if p.gap(run.x) <= 1e-5*p.gap(p.start) {
				solved++
				if c.smooth && (run.stop == Kink || run.stop == Flat || run.stop == Wall) {
					falseAlarms++
				}
			} else if run.stop == Minimum {
				falseMinima++
			}
		}
		t.Logf("%s: %d of %d solved, %d false minima, %d false alarms; %v", c.kind, solved, *puzzles, falseMinima, falseAlarms, stops)
		if float64(solved) < c.solved*float64(*puzzles) || 40*falseMinima > *puzzles || 40*falseAlarms > *puzzles {
			t.Errorf("%s: want a share of %g solved, and at most 1 in 40 of each wrong verdict", c.kind, c.solved)
		}
	}
}

// On a convex cost, slope·(x − y) over the region's points y bounds the gap (Frank and Wolfe), and has a closed form.
func TestMinimumOnBallAndSimplex(t *testing.T) {
	for n := range *puzzles {
		random, dim := rand.New(rand.NewPCG(8, uint64(n))), []int{2, 3, 5, 12, 35}[n%5]
		var rows [][]float64
		for range dim {
			rows = append(rows, unitVector(dim, random))
		}
		centre, start := unitVector(dim, random), unitVector(dim, random)
		f := func(x, slope []float64) (sum float64) {
			for _, row := range rows {
				u := floats.Dot(row, x) - floats.Dot(row, centre)
				sum += math.Cosh(u)
				numeric.AddScaled(slope, math.Sinh(u), row[:len(slope)])
			}
			return sum
		}
		radius := 0.2 + random.Float64()
		for shape, region := range []Region{ball(radius), simplex} {
			run, slope := solve(t, func(x []float64) float64 { return f(x, nil) }, start, region), make([]float64, dim)
			f(run.x, slope)
			gap := floats.Dot(slope, run.x) + []float64{radius * floats.Norm(slope, 2), -floats.Min(slope)}[shape]
			if gap > 1e-5 || run.stop != Minimum {
				t.Errorf("problem %d, shape %d: %v within %g after %d trips", n, shape, run.stop, gap, run.trips)
			}
		}
	}
}
