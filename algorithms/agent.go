package algorithms

import (
	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/codec"
	"example.com/starling/internal/random"
	"example.com/starling/internal/tree"
	"example.com/starling/internal/trust"
)

// Round holds the schedules' values in one round.
type Round struct {
	// K is the round, from 1.
	K int
	// Step is α(k). Under -robust it is multiplied by the time since the agent's last step.
	Step float64
	// NextStep is α(k+1), never multiplied.
	NextStep float64
	// Inexact is the error ρ(k) added to a proximal step.
	Inexact float64
	oracle.Widths
}

// Settings are the choices that all agents of a trial share.
type Settings struct {
	Dim    int
	Oracle oracle.Oracle
	Set    geometry.Set
	Mirror geometry.Mirror
	// L1 is the weight of the l1 term for a Proximal method, and 0 for the others.
	L1      float64
	Epsilon float64
	// QueryOwn asks for the oracle at the agent's own state, and not at the mixed one.
	QueryOwn bool
	// Robust says that the user asked for repairs against faults.
	Robust     bool
	Seed       uint64
	Trial      int
	Compressor Compressor
	// Tree is what a method with Needs.Tree works on. It is for the project's own use, and not promised.
	Tree *tree.Search
	// Pace is set by package actor.
	Pace Pace
}

// Pace is what a method that waits for answers must know of the clock and the links.
type Pace struct {
	// Resend is the rounds after which an answer is overdue. It is 0 if no message can be lost.
	Resend float64
	// Lagged says that each step takes the time of the evaluations of the step before.
	Lagged bool
	// Switching says that links come and go. Otherwise one is off only while an agent has left.
	Switching bool
}

// Agent is all that one agent knows. Only its own goroutine touches it.
type Agent struct {
	// X is the state. Change its numbers, and not the slice.
	X []float64
	// Memory holds whatever else the method keeps between rounds.
	Memory []float64
	Round
	// Settings are shared and read-only.
	Settings *Settings

	probe oracle.Probe
	draws random.Stream

	// Neighbours are the agents that send to this one, and Receivers those that it sends to, both by
	// rising number. They are empty unless the method has Needs.Neighbours.
	Neighbours []Neighbour
	Receivers  []Link
	method     *Method
	id         int
	stage      int           // how often agents have left or joined
	solver     *trust.Solver // at the root of a tree
}

// NewAgent returns agent number id of a complete method, at the origin.
func NewAgent(m *Method, s *Settings, id int, cost oracle.Cost) Agent {
	d, memory := s.Dim, m.Sizes(s.Dim).Memory
	numbers := make([]float64, 3*d+memory) // one block, to stay together in the cache
	var within *geometry.Set
	if m.Needs.Interior || s.Oracle.Confined {
		within = &s.Set
	}
	return Agent{
		X: numbers[:d:d], Memory: numbers[3*d:], Settings: s, method: m, id: id,
		probe: oracle.NewProbe(&s.Oracle, cost, within, numbers[d:3*d], s.Seed, s.Trial, id),
		draws: random.New(s.Seed, s.Trial, random.Method, id),
	}
}

// Vector is the n-th run of len(X) numbers in Memory, from 0.
func (a *Agent) Vector(n int) []float64 { return a.Memory[n*len(a.X) : (n+1)*len(a.X)] }

// Parameter is the value of one of the method's Parameters.
func (a *Agent) Parameter(name string) float64 { return a.method.Parameter(name) }

// Gradient is the oracle's estimate at x, valid until the next call.
func (a *Agent) Gradient(x []float64) []float64 { return a.probe.Estimate(a.K, x, a.Widths) }

// Value is one counted evaluation of the agent's cost, for a method that needs no gradient.
func (a *Agent) Value(x []float64) float64 { return a.probe.Value(a.K, x) }

// Normal fills dst with standard normal draws that replay from the seed.
func (a *Agent) Normal(dst []float64) { a.draws.FillNormal(dst) }

// Project moves x to the nearest point of the set.
func (a *Agent) Project(x []float64) { a.Settings.Set.Project(x) }

// MirrorStep replaces x by the point v of the set that minimises α⟨g, v⟩ + α r(v) + D(v, x).
func (a *Agent) MirrorStep(x, g []float64) {
	a.Settings.Mirror.Step(&a.Settings.Set, x, g, a.Step, a.Settings.L1)
}

// Usage counts the evaluations so far.
func (a *Agent) Usage() oracle.Usage { return a.probe.Usage }

// Walk shows a checkpoint the agent's state.
func (a *Agent) Walk(c *codec.Codec) {
	c.Floats(a.X)
	c.Floats(a.Memory)
	c.Stream(&a.draws)
	a.probe.Walk(c)
	a.walkLinks(c)
	a.walkSolver(c)
}

// descend sets dst to P[from − α g].
func (a *Agent) descend(dst, from, g []float64) {
	from, g = from[:len(dst)], g[:len(dst)]
	for i := range dst {
		dst[i] = from[i] - a.Step*g[i]
	}
	a.Project(dst)
}
