package network

import (
	"math"
	"slices"
	"testing"
)

func TestRulesOnAPathOfThree(t *testing.T) {
	g := generated(t, "path", 3)
	const third = 1.0 / 3
	for name, want := range map[string][][]float64{ // Row, Column, RowSelf
		"metropolis": {{third, third, third, third}, {third, third, third, third}, {2 * third, third, 2 * third}},
		"uniform":    {{0.5, third, third, 0.5}, {third, 0.5, 0.5, third}, {0.5, third, 0.5}},
		"optimal":    {{0.5, 0.5, 0.5, 0.5}, {0.5, 0.5, 0.5, 0.5}, {0.5, 0, 0.5}},
	} {
		w := mixingOf(t, g, MixingOptions{Weights: name}).Round(0, 1, nil)
		for n, got := range [][]float64{w.Row, w.Column, w.RowSelf} {
			if !slices.EqualFunc(got, want[n], func(a, b float64) bool { return math.Abs(a-b) < 1e-14 }) {
				t.Errorf("%s: got %v, want %v", name, got, want[n])
			}
		}
	}
}

func TestOptimalWeightMatchesClosedForms(t *testing.T) {
	for _, c := range []struct {
		spec   string
		agents int
		want   float64
	}{
		{"star", 50, 2.0 / 51},
		{"complete", 9, 1.0 / 9},
		{"path", 500, 0.5},
		{"ring", 10, 2 / (6 - 2*math.Cos(math.Pi/5))},
		{"grid", 400, 2 / (6 + 2*math.Cos(math.Pi/20))},
	} {
		w := mixingOf(t, generated(t, c.spec, c.agents), MixingOptions{Weights: "optimal"}).Round(0, 1, nil)
		if !within(w.Row[0], c.want, 1e-11) {
			t.Errorf("%s: weight %v, want %v", c.spec, w.Row[0], c.want)
		}
	}
}

// The checks must hold exactly when the rounds do.
func TestRoundsConserveMassAndTheChecksTellTheTruth(t *testing.T) {
	graphs := []*Graph{generated(t, "exponential", 11), generated(t, "path", 3), generated(t, "torus", 12), generated(t, "complete", 5)}
	for seed := range 40 {
		r := seeded(seed)
		graphs = append(graphs, circleWithExtras(t, r, 1+seed/2%8, r.IntN(6), seed%2 == 0))
	}
	for n, g := range graphs {
		for _, switching := range []string{"none", "halves", "bernoulli:0.6", "bernoulli:1", "matching", "one-peer"} {
			for _, weights := range []string{"", "uniform"} {
				if switching == "matching" && g.Directed() {
					continue
				}
				m := mixingOf(t, g, MixingOptions{Weights: weights, Switching: switching, Seed: uint64(n)})
				doubly, symmetric := true, true
				var w *Weights
				for k := 1; k <= 60; k++ {
					w = m.Round(1, k, w)
					if !conserving(g, w) || !slices.EqualFunc(w.Row, w.Column, func(r, c float64) bool { return r > 0 && c > 0 || r == 0 && c == 0 }) {
						t.Fatalf("graph %d, %q, %s, round %d: %+v", n, weights, switching, k, w)
					}
					doubly = doubly && w.sameMatrix()
					symmetric = symmetric && doubly && asymmetry(g, w.Row, 0) == nil
				}
				if (m.CheckDoublyStochastic() == nil) != doubly || (m.CheckSymmetric() == nil) != symmetric {
					t.Errorf("graph %d, %q, %s: doubly %v and symmetric %v, but the checks say %v and %v",
						n, weights, switching, doubly, symmetric, m.CheckDoublyStochastic(), m.CheckSymmetric())
				}
			}
		}
	}
}

func TestChecksNameTheFault(t *testing.T) {
	wantError(t, mixingOf(t, generated(t, "chord", 4), MixingOptions{}).CheckDoublyStochastic(), "column 0", "1.333333333")
	wantError(t, mixingOf(t, generated(t, "star", 4), MixingOptions{Switching: "one-peer"}).CheckDoublyStochastic(), "in round 1, column 0", "0.75")
	wantError(t, mixingOf(t, generated(t, "cycle", 4), MixingOptions{}).CheckSymmetric(), "row 0, column 3", "is 0.5")
}

func TestRoundIsPureAndDoesNotAllocate(t *testing.T) {
	g := generated(t, "torus", 36)
	static := mixingOf(t, generated(t, "ring", 5), MixingOptions{}).Round(0, 1, nil)
	for _, switching := range []string{"halves", "bernoulli:0.5", "matching", "one-peer"} {
		m := mixingOf(t, g, MixingOptions{Switching: switching, Seed: 3})
		reused := m.Round(5, 2, static)
		if len(static.Row) != 10 {
			t.Fatal("another mixing's shared weights were overwritten")
		}
		if allocations := testing.AllocsPerRun(5, func() { m.Round(0, 7, reused) }); allocations > 0 {
			t.Errorf("%s: %g allocations", switching, allocations)
		}
		if !slices.Equal(reused.Row, m.Round(0, 7, nil).Row) || slices.Equal(reused.Row, m.Round(0, 9, nil).Row) {
			t.Errorf("%s: the weights are not a function of the round", switching)
		}
		if slices.Equal(reused.Row, m.Round(1, 7, nil).Row) != (switching == "one-peer") {
			t.Errorf("%s: wrong dependence on the trial", switching)
		}
	}
}

func countOn(w *Weights) (on int) {
	for _, weight := range w.Row {
		if weight > 0 {
			on++
		}
	}
	return on
}

func TestHalvesSplitTheLinks(t *testing.T) {
	m := mixingOf(t, generated(t, "ring", 11), MixingOptions{Switching: "halves"})
	for k := 1; k < 20; k += 2 {
		odd, even := m.Round(0, k, nil), m.Round(0, k+1, nil)
		if countOn(odd) != 12 || !slices.EqualFunc(odd.Row, even.Row, func(a, b float64) bool { return (a > 0) != (b > 0) }) {
			t.Errorf("rounds %d and %d: %v and %v", k, k+1, odd.Row, even.Row)
		}
	}
}

func TestBernoulliKeepsItsShare(t *testing.T) {
	g := generated(t, "complete", 200)
	on := countOn(mixingOf(t, g, MixingOptions{Switching: "bernoulli:0.3"}).Round(0, 1, nil))
	if !within(float64(on), 0.3*float64(g.Arcs()), 0.04) {
		t.Errorf("%d of %d arcs are on", on, g.Arcs())
	}
}

func TestMatchingIsMaximal(t *testing.T) {
	g := generated(t, "scale-free:2", 30)
	m := mixingOf(t, g, MixingOptions{Switching: "matching"})
	for k := 1; k <= 20; k++ {
		self := m.Round(0, k, nil).RowSelf
		for _, arc := range arcsOf(g) {
			if min(self[arc[0]], self[arc[1]]) != 0.5 {
				t.Fatalf("round %d: link %v has ends that keep %g and %g", k, arc, self[arc[0]], self[arc[1]])
			}
		}
	}
}

func TestOnePeerRotatesByPowersOfTwo(t *testing.T) {
	const agents = 13
	g := generated(t, "exponential", agents)
	m := mixingOf(t, g, MixingOptions{Switching: "one-peer"})
	for k := 1; k <= 9; k++ {
		w := m.Round(0, k, nil)
		for i := range agents {
			if arc, _ := g.Arc(i, (i+1<<((k-1)%4))%agents); w.Row[arc] != 0.5 || w.Column[arc] != 0.5 {
				t.Fatalf("round %d, agent %d: weights %g and %g", k, i, w.Row[arc], w.Column[arc])
			}
		}
	}
}

func TestOptionsThatDoNotFitAreRefused(t *testing.T) {
	for _, c := range []struct {
		spec    string
		options MixingOptions
		want    string
	}{
		{"cycle", MixingOptions{Weights: "metropolis"}, "use -weights uniform"},
		{"cycle", MixingOptions{Weights: "optimal"}, "use -weights uniform"},
		{"cycle", MixingOptions{Switching: "matching"}, "undirected"},
		{"ring", MixingOptions{Weights: "metroplis"}, `did you mean "metropolis"`},
		{"ring", MixingOptions{Switching: "halfs"}, `did you mean "halves"`},
		{"ring", MixingOptions{Switching: "bernoulli"}, "bernoulli:P"},
		{"ring", MixingOptions{Switching: "bernoulli:0"}, "above 0"},
		{"ring", MixingOptions{Switching: "halves:2"}, "no parameter"},
		{"ring", MixingOptions{Weights: "optimal", Switching: "halves"}, "every round"},
		{"ring", MixingOptions{Weights: "metropolis", Switching: "one-peer"}, "one-way"},
		{"ring", MixingOptions{Matrix: []Entry{}, Switching: "halves"}, "every round"},
	} {
		_, err := NewMixing(generated(t, c.spec, 5), c.options)
		wantError(t, err, c.want)
	}
}
