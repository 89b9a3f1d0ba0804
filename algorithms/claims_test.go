package algorithms

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
)

// spring is ½‖x − rest‖². It keeps the points that it was asked about.
type spring struct {
	rest  []float64
	asked [][]float64
}

func (s *spring) Value(_ int, x []float64) float64 {
	s.asked = append(s.asked, slices.Clone(x))
	return math.Pow(floats.Distance(x, s.rest, 2), 2) / 2
}

func (s *spring) Gradient(_ int, g, x []float64) { floats.SubTo(g, x, s.rest) }

// bench runs three agents in a plain loop.
type bench struct {
	method      Method
	agents      []Agent
	costs       []*spring
	row, column [3][3]float64
}

const third = 1.0 / 3

// newBench uses the directed graph 0→1, 1→2, 2→0, 0→2, or a complete one if the method needs it.
func newBench(m Method, s Settings) *bench {
	b := &bench{
		method: m.Complete(),
		row:    [3][3]float64{{0.5, 0, 0.5}, {0.5, 0.5, 0}, {third, third, third}},
		column: [3][3]float64{{third, 0, 0.5}, {third, 0.5, 0}, {third, 0.5, 0.5}},
	}
	if m.Needs.DoublyStochastic {
		b.row = [3][3]float64{{0.5, 0.25, 0.25}, {0.25, 0.5, 0.25}, {0.25, 0.25, 0.5}}
	}
	s.Dim = 2
	for id, rest := range [][]float64{{3, 0}, {0, 6}, {6, 3}} {
		b.costs = append(b.costs, &spring{rest: rest})
		b.agents = append(b.agents, NewAgent(&b.method, &s, id, b.costs[id]))
		b.method.Start(&b.agents[id])
	}
	return b
}

func (b *bench) round(r Round) {
	sizes := b.method.Sizes(2)
	blank := func() Message { return Message{make([]float64, sizes.State), make([]float64, sizes.Share)} }
	var sent []Message
	for i := range b.agents {
		b.agents[i].Round, sent = r, append(sent, blank())
		b.method.Send(&b.agents[i], sent[i])
	}
	for i := range b.agents {
		in := blank()
		for j, message := range sent {
			floats.AddScaled(in.State, b.row[i][j], message.State)
			floats.AddScaled(in.Share, b.column[i][j], message.Share)
		}
		b.method.Update(&b.agents[i], in)
	}
}

func (b *bench) sum(of func(i int, a *Agent) []float64) []float64 {
	sum := make([]float64, 2)
	for i := range b.agents {
		floats.Add(sum, of(i, &b.agents[i]))
	}
	return sum
}

func (b *bench) gradients() []float64 {
	return b.sum(func(i int, a *Agent) []float64 { return floats.SubTo(make([]float64, 2), a.X, b.costs[i].rest) })
}

func TestStatesAndSurplusesChangeOnlyByTheSteps(t *testing.T) {
	const mu = 0.01
	b := newBench(rgfDGD(), Settings{Epsilon: 0.1, Oracle: oracle.Oracle{Kind: oracle.Gaussian}})
	want := make([]float64, 2)
	for k := 1; k <= 200; k++ {
		step := 0.2 / float64(k)
		b.round(Round{K: k, Step: step, Widths: oracle.Widths{Mu: mu}})
		for _, cost := range b.costs { // the step, worked out from the two points that the cost saw
			there, here := cost.asked[0], cost.asked[1]
			difference := (cost.Value(k, there) - cost.Value(k, here)) / mu
			floats.AddScaled(want, -step*difference/mu, floats.SubTo(make([]float64, 2), there, here))
			cost.asked = nil
		}
		got := b.sum(func(_ int, a *Agent) []float64 { return floats.AddTo(make([]float64, 2), a.X, a.Vector(0)) })
		if !floats.EqualApprox(got, want, 1e-9) {
			t.Fatalf("round %d: Σ(x + y) = %v, but the steps sum to %v", k, got, want)
		}
	}
}

func TestTrackersSumToTheGradients(t *testing.T) {
	b := newBench(tracking(), Settings{Oracle: oracle.Oracle{Kind: oracle.Gradient}})
	for k := 1; k <= 50; k++ {
		b.round(Round{K: k, Step: 0.1})
		if got := b.sum(func(_ int, a *Agent) []float64 { return a.Vector(0) }); !floats.EqualApprox(got, b.gradients(), 1e-12) {
			t.Fatalf("round %d: Σy = %v, but Σg = %v", k, got, b.gradients())
		}
	}
}

func TestOnlyCorrectedMethodsAreExactWithAConstantStep(t *testing.T) {
	for _, m := range []Method{extra(), tracking(), dgd()} {
		b := newBench(m, Settings{Oracle: oracle.Oracle{Kind: oracle.Gradient}})
		for k := 1; k <= 500; k++ {
			b.round(Round{K: k, Step: 0.1})
		}
		miss := floats.Distance(b.agents[0].X, []float64{3, 3}, 2)
		if exact := miss < 1e-10; exact != (m.Steps == Constant) {
			t.Errorf("%s ends %g from the optimum", m.Name, miss)
		}
	}
}

func TestBanditQueriesStayInTheSet(t *testing.T) {
	for _, set := range []geometry.Set{{Shape: geometry.Ball, Radius: 1}, {Shape: geometry.Box, Low: -0.5, High: 2}} {
		for _, kind := range oracle.Kinds()[:5] {
			b := newBench(banODCMD(), Settings{Set: set, Oracle: oracle.Oracle{Kind: kind}})
			for k := 1; k <= 200; k++ {
				mu := 0.2 + 0.1*math.Sin(float64(k))
				b.round(Round{K: k, Step: 0.5, Inexact: 0.3, Widths: oracle.Widths{Mu: mu, Beta1: mu, Beta2: mu}})
				for _, cost := range b.costs {
					for _, query := range cost.asked {
						nearest := slices.Clone(query)
						if set.Project(nearest); !floats.EqualApprox(query, nearest, 1e-15) {
							t.Fatalf("%s over %+v: round %d asked about %v", kind, set, k, query)
						}
					}
					// The shrunken set alone must do it for the method's own oracle, with no query moved.
					if kind == oracle.Sphere && math.Abs(floats.Distance(cost.asked[0], cost.asked[1], 2)-2*mu) > 1e-12 {
						t.Fatalf("over %+v: round %d had to move a query", set, k)
					}
					cost.asked = nil
				}
			}
		}
	}
}

func TestInexactStepAddsItsErrorAndProjects(t *testing.T) {
	b := newBench(odcmd(), Settings{Set: geometry.Set{Shape: geometry.Box, Low: -1, High: 1}, Oracle: oracle.Oracle{Kind: oracle.Gradient}})
	v := make([]float64, 2)
	b.agents[0].Round = Round{K: 1, Step: 0.3, Inexact: 0.25}
	if b.method.Send(&b.agents[0], Message{State: v}); !slices.Equal(v, []float64{1, 0.25}) {
		t.Errorf("v = %v, want P[(0.9, 0) + 0.25] = (1, 0.25)", v)
	}
}
