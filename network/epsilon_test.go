package network

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/starling/network/internal/eigen"
)

func denseGap(m *Mixing, epsilon float64) float64 {
	return judgeDensely(m.graph, m.static, epsilon).gap
}

func denseMixingGap(m *Mixing) float64 {
	ofRow, _ := eigen.DenseDeltas(m.static.rowMatrix(m.graph))
	ofColumn, _ := eigen.DenseDeltas(m.static.columnMatrix(m.graph))
	return spectrumOf(append(ofRow, ofColumn...)...).gap()
}

// acceptedAuto returns the automatic ε, having seen CheckEpsilon accept it.
func acceptedAuto(t *testing.T, name string, m *Mixing) Surplus {
	t.Helper()
	auto := m.AutoEpsilon()
	checked, err := m.CheckEpsilon(auto.Epsilon)
	if err != nil || !(auto.Gap >= 0) || checked != auto && !math.IsNaN(checked.Gap) {
		t.Errorf("%s: auto is %+v, but the check gives %+v, %v", name, auto, checked, err)
	}
	return auto
}

func statedLimit(t *testing.T, m *Mixing, epsilon float64) (limit float64) {
	t.Helper()
	_, err := m.CheckEpsilon(epsilon)
	_, rest, _ := strings.Cut(fmt.Sprint(err), "about ")
	if _, scanErr := fmt.Sscanf(rest, "%g", &limit); scanErr != nil {
		t.Fatalf("no limit in %v", err)
	}
	return limit
}

func TestStabilityLimitOfTheCycle(t *testing.T) {
	// The limits that NumPy gave, to one digit.
	for agents, want := range map[int]float64{4: 0.4, 10: 0.03, 20: 2e-3, 100: 1e-5} {
		m := mixingOf(t, generated(t, "cycle", agents), MixingOptions{})
		limit := statedLimit(t, m, 1)
		if limit < want/1.2 || limit > 1.7*want || denseGap(m, 0.99*limit) <= 0 || denseGap(m, 1.01*limit) >= 0 {
			t.Errorf("%d agents: limit %g, want about %g", agents, limit, want)
		}
	}
	// On a long cycle the gap tends to θ²/8 and the limit to θ³/16.
	const agents = 100_000
	m, theta := mixingOf(t, generated(t, "cycle", agents), MixingOptions{}), 2*math.Pi/agents
	if limit := statedLimit(t, m, 0.1); !within(limit, theta*theta*theta/16, 0.02) || !within(m.Gap(), theta*theta/8, 1e-6) {
		t.Errorf("limit %g and gap %g", limit, m.Gap())
	}
}

func TestAutoEpsilonIsTheFastestWithAMargin(t *testing.T) {
	for _, spec := range everyFamily {
		for _, weights := range []string{"", "uniform"} {
			m := mixingOf(t, generated(t, spec, 12), MixingOptions{Weights: weights})
			auto := acceptedAuto(t, spec, m)
			if !within(auto.Gap, denseGap(m, auto.Epsilon), 1e-6) || denseGap(m, 1.48*auto.Epsilon) <= 0 {
				t.Errorf("%s, %q: %+v, but the dense gap is %g", spec, weights, auto, denseGap(m, auto.Epsilon))
			}
			for epsilon := 1e-3; epsilon < 1; epsilon *= 1.4 {
				if gap := denseGap(m, epsilon); gap > 1.02*auto.Gap && denseGap(m, safetyMargin*epsilon) > 0 {
					t.Errorf("%s, %q: %+v, but %g has gap %g", spec, weights, auto, epsilon, gap)
				}
			}
		}
	}
}

func TestSparseMethodsAgreeWithDenseEigenvalues(t *testing.T) {
	if testing.Short() {
		t.Skip("long sums in one goroutine")
	}
	const agents = 48
	mixings := map[string]*Mixing{}
	for _, spec := range everyFamily {
		g := generated(t, spec, agents)
		mixings[spec+" uniform"] = mixingOf(t, g, MixingOptions{Weights: "uniform"})
		if !g.Directed() {
			mixings[spec] = mixingOf(t, g, MixingOptions{})
			mixings[spec+" optimal"] = mixingOf(t, g, MixingOptions{Weights: "optimal"})
		}
	}
	for seed, extras := range []int{2, 6, 30, 150} {
		mixings[fmt.Sprint(extras, " chords")] = mixingOf(t, circleWithExtras(t, seeded(seed), agents, extras, true), MixingOptions{})
	}
	for name, m := range mixings {
		if want := denseMixingGap(m); !within(m.Gap(), want, 1e-6) {
			t.Errorf("%s: gap %g, want %g", name, m.Gap(), want)
		}
		auto := acceptedAuto(t, name, m)
		for _, factor := range []float64{1, 5} {
			// An effort short of the full one keeps the dense method out.
			got, want := m.analysis().judge(factor*auto.Epsilon, fullEffort/2), denseGap(m, factor*auto.Epsilon)
			if factor == 1 && want <= 0 || got.sure && !within(got.gap, want, 0.15) || factor == 1 && !got.sure {
				t.Errorf("%s at %g times %g: %+v, want %g", name, factor, auto.Epsilon, got, want)
			}
		}
	}
}

func TestLargeDirectedGraphsAgreeWithDenseEigenvalues(t *testing.T) {
	if testing.Short() {
		t.Skip("long sums in one goroutine")
	}
	for seed, extras := range []int{1, 4, 300} {
		m := mixingOf(t, circleWithExtras(t, seeded(seed), denseAgents+4, extras, true), MixingOptions{})
		auto := acceptedAuto(t, fmt.Sprint(extras, " chords"), m)
		if gap, surplus := denseMixingGap(m), denseGap(m, auto.Epsilon); !within(m.Gap(), gap, 0.1) || !within(auto.Gap, surplus, 0.1) {
			t.Errorf("%d chords: gap %g and %+v, want gaps %g and %g", extras, m.Gap(), auto, gap, surplus)
		}
	}
}

func TestLongGraphs(t *testing.T) {
	// The chord halves the loop, and the path's slowest mode is half a cosine.
	const agents = 20_000
	theta := 2 * math.Pi / agents
	for spec, want := range map[string]float64{"chord": theta * theta / 2, "path": theta * theta / 12} {
		if got := mixingOf(t, generated(t, spec, agents), MixingOptions{}).Gap(); !within(got, want, 0.01) {
			t.Errorf("%s: gap %g, want %g", spec, got, want)
		}
	}
}

// simulatedLogLength runs the surplus law from one agent's disagreement, on rounds that the
// analysis did not see, and returns the logarithm of what is left.
func simulatedLogLength(m *Mixing, epsilon float64, rounds int) float64 {
	g, agents := m.graph, m.graph.Agents()
	x, y, mixed, shared := make([]float64, agents), make([]float64, agents), make([]float64, agents), make([]float64, agents)
	x[0], x[1] = 1, -1
	var w *Weights
	for k := 1; k <= rounds; k++ {
		w = m.Round(1, k, w)
		w.rowMatrix(g).Multiply(mixed, x)
		w.columnMatrix(g).Multiply(shared, y)
		for i := range x {
			x[i], y[i] = mixed[i]+epsilon*y[i], x[i]-mixed[i]+shared[i]-epsilon*y[i]
		}
	}
	return math.Log(math.Abs(x[0]) + math.Abs(x[1]) + math.Abs(y[0]))
}

func TestEpsilonUnderSwitching(t *testing.T) {
	if testing.Short() {
		t.Skip("long sums in one goroutine")
	}
	for _, c := range [][2]string{{"ring", "halves"}, {"cycle", "bernoulli:0.5"}, {"grid", "matching"}, {"chord", "one-peer"}, {"exponential", "one-peer"}} {
		m := mixingOf(t, generated(t, c[0], 10), MixingOptions{Switching: c[1]})
		auto := acceptedAuto(t, c[0], m)
		if left := simulatedLogLength(m, auto.Epsilon, int(20/auto.Gap)); left > -14 || left < -30 {
			t.Errorf("%v: %+v promised e^-20, and left e^%.1f", c, auto, left)
		}
		limit := statedLimit(t, m, 2)
		if simulatedLogLength(m, 0.7*limit, 4000) > -3 || simulatedLogLength(m, 1.4*limit, 2000) < 3 {
			t.Errorf("%v: %g is not the limit", c, limit)
		}
	}
}

func TestGapUnderSwitching(t *testing.T) {
	// Two one-peer rounds of a ring are one round of the lazy walk, whose eigenvalue is cos²(π/N).
	for _, agents := range []int{12, 2000} {
		got := mixingOf(t, generated(t, "ring", agents), MixingOptions{Switching: "one-peer"}).Gap()
		if want := 1 - math.Cos(math.Pi/float64(agents)); got < want/2.1 || got > 2.1*want {
			t.Errorf("%d agents: gap %g, want %g", agents, got, want)
		}
	}
	if got := mixingOf(t, generated(t, "exponential", 16), MixingOptions{Switching: "one-peer"}).Gap(); got != 1 {
		t.Errorf("gap %g, but four rounds average exactly", got)
	}
}

func TestExtremeCases(t *testing.T) {
	mixings := map[string]*Mixing{
		"one agent":       mixingOf(t, generated(t, "ring", 1), MixingOptions{Weights: "optimal"}),
		"one, switching":  mixingOf(t, generated(t, "cycle", 1), MixingOptions{Switching: "one-peer"}),
		"two agents":      mixingOf(t, generated(t, "chord", 2), MixingOptions{}),
		"links never on":  mixingOf(t, generated(t, "chord", 5), MixingOptions{Switching: "bernoulli:1e-300"}),
		"faint links":     mixingOfMatrix(t, [][]float64{{1, 1e-300, 0}, {1e-300, .5, .5}, {0, .5, .5}}),
		"faint one way":   mixingOfMatrix(t, [][]float64{{1, 0, 1e-30}, {1e-30, 1, 0}, {0, 1e-20, 1}}),
		"nearly periodic": mixingOfMatrix(t, [][]float64{{1e-20, 0, 1}, {1, 0, 0}, {0, 1, 0}}),
	}
	for name, m := range mixings {
		acceptedAuto(t, name, m)
		if gap := m.Gap(); !(gap >= 0 && gap <= 1) || m.graph.Agents() == 1 && gap != 1 {
			t.Errorf("%s: gap %g", name, gap)
		}
		if _, err := m.CheckEpsilon(math.SmallestNonzeroFloat64); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for _, epsilon := range []float64{0, -1, math.NaN(), math.Inf(1), 5, math.MaxFloat64} {
			_, err := m.CheckEpsilon(epsilon)
			wantError(t, err, "-epsilon auto")
		}
	}
}
