package oracle

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// quadratic is Σ (s+1) x_s²/2 + x₀x₁ − x₂, which counts its calls.
type quadratic struct{ calls int64 }

func (q *quadratic) Value(_ int, x []float64) float64 {
	q.calls++
	return x[0]*x[0]/2 + x[1]*x[1] + 3*x[2]*x[2]/2 + x[0]*x[1] - x[2]
}

func (q *quadratic) Gradient(_ int, g, x []float64) {
	q.calls++
	g[0], g[1], g[2] = x[0]+x[1], 2*x[1]+x[0], 3*x[2]-1
}

var (
	point    = []float64{0.5, -1, 0.8}
	gradient = []float64{-0.5, -1.5, 1.4}
)

func probeOf(o Oracle, cost Cost) Probe { return NewProbe(&o, cost, nil, make([]float64, 6), 1, 0, 0) }

func TestMeanIsTheGradientOfAQuadratic(t *testing.T) {
	const draws = 200_000
	for _, o := range []Oracle{
		{Kind: Gaussian}, {Kind: Gaussian, Variance: 0.5}, {Kind: Gaussian, Noise: 0.3}, {Kind: Sphere}, {Kind: OnePoint},
		{Kind: TwoScale}, {Kind: TwoScale, Directions: "ball"}, {Kind: TwoScale, Directions: "ball-sphere"}, {Kind: Coordinate}, {Kind: Gradient},
	} {
		cost := new(quadratic)
		probe := probeOf(o, cost)
		samples := [3][]float64{}
		for range draws {
			for s, slope := range probe.Estimate(1, point, Widths{Mu: 0.7, Beta1: 0.5, Beta2: 0.1}) {
				samples[s] = append(samples[s], slope)
			}
		}
		for s, want := range gradient {
			if o.Variance != 0 {
				want *= o.Variance
			}
			mean, deviation := stat.MeanStdDev(samples[s], nil)
			if tolerance := 4*deviation/math.Sqrt(draws) + 1e-9; math.Abs(mean-want) > tolerance || tolerance > 0.06 {
				t.Errorf("%+v: coordinate %d has mean %v ± %v, want %v", o, s, mean, tolerance, want)
			}
		}
		if counted, want := probe.Evaluations+probe.GradientEvaluations, int64(draws*o.Kind.Calls(3)); counted != want || cost.calls != want {
			t.Errorf("%+v: counted %d and made %d calls, want %d", o, counted, cost.calls, want)
		}
	}
}

func TestNoiseHasItsDeviation(t *testing.T) {
	probe := probeOf(Oracle{Kind: Gaussian, Noise: 0.25}, new(quadratic))
	values := make([]float64, 50_000)
	for n := range values {
		values[n] = probe.Value(1, point)
	}
	if deviation := stat.StdDev(values, nil); math.Abs(deviation-0.25) > 0.005 {
		t.Errorf("deviation = %v, want 0.25", deviation)
	}
}

func TestAWidthThatUnderflowsIsWidened(t *testing.T) {
	for _, kind := range []Kind{Gaussian, Sphere, TwoScale, Coordinate} {
		narrow, wide := probeOf(Oracle{Kind: kind}, new(quadratic)), probeOf(Oracle{Kind: kind}, new(quadratic))
		got, want := narrow.Estimate(1, point, Widths{}), wide.Estimate(1, point, Widths{Mu: 1e-6, Beta2: 1e-6})
		if !floats.EqualApprox(got, want, 1e-3) || narrow.Widened != 1 || wide.Widened != 0 {
			t.Errorf("%s: width 0 gave %v (widened %d times), width 1e-6 gave %v (%d times)", kind, got, narrow.Widened, want, wide.Widened)
		}
	}
}
