package network

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"example.com/starling/internal/syntax"
)

// Entry is one value of a matrix: the weight that agent Row gives to the message of agent Col.
type Entry struct {
	Row, Col int
	Value    float64
}

// MixingOptions choose the weights. The zero value gives the usual ones, on every link in every round.
type MixingOptions struct {
	// Weights names the rule:
	//   - "metropolis": 1/(1 + the larger degree) on a link, and the rest on the diagonal.
	//   - "uniform": R_ij = 1/(1 + in-degree of i) and C_ij = 1/(1 + out-degree of j).
	//   - "optimal": 2/(λ₂ + λ_max) of the Laplacian on every link. The diagonal may be negative.
	//   - "": metropolis if the rounds are undirected, else uniform.
	Weights string
	// Matrix, if not nil, is used in place of a rule; entries left out are 0. If doubly stochastic
	// it is both R and C. If only its rows sum to 1 it is R, if only its columns it is C, and the
	// other is uniform. Sums that are off by rounding to six decimals are repaired.
	Matrix []Entry
	// Switching says which links are on in a round. The rule then counts only those.
	//   - "" or "none": all.
	//   - "halves": a random half in round 2t−1 and the other half in round 2t.
	//   - "bernoulli:P": each with probability P.
	//   - "matching": a random maximal matching of an undirected graph.
	//   - "one-peer": agent i sends to one receiver j, taking them in order of (j − i) mod N.
	Switching string
	// Seed drives the switching.
	Seed uint64
	// Contacts, if not nil, take the place of Weights and Switching on an undirected graph: each round has the
	// Metropolis weights of its own links, and they repeat after the last. The graph need not be connected.
	Contacts []Contact
}

const (
	metropolisRule = "metropolis"
	uniformRule    = "uniform"
	optimalRule    = "optimal"
)

var ruleNames = []string{metropolisRule, uniformRule, optimalRule}

// Mixing gives the weights of every round. It is immutable, and safe for concurrent use.
type Mixing struct {
	graph     *Graph
	ruleName  string // "" for a user's matrix
	fill      rule   // nil for a user's matrix and for optimal
	switching switching
	static    *Weights // nil if the rounds differ

	// Worked out on first use, since most methods need neither.
	analysis    func() *analysis
	autoEpsilon func() Surplus
}

// NewMixing puts weights on a graph. It refuses a graph that fails [Graph.CheckConnected], since
// no weights would mix it.
func NewMixing(g *Graph, o MixingOptions) (*Mixing, error) {
	if g == nil || g.Agents() < 1 {
		return nil, errors.New("weights need a graph from New or Generate")
	}
	s, err := parseSwitching(o.Switching, o.Seed)
	if err != nil {
		return nil, err
	}
	m := &Mixing{graph: g, switching: s}
	if m.ruleName, err = chooseRule(g, o, s.kind); err != nil {
		return nil, err
	}
	if o.Contacts != nil {
		if m.ruleName != metropolisRule || s.kind != noSwitching {
			return nil, errors.New("contacts need an undirected graph, Metropolis weights and no other switching")
		}
		m.switching.trace = newTrace(g, o.Contacts)
	} else if err := g.CheckConnected(); err != nil {
		return nil, err
	}

	var known *spectrum
	switch m.ruleName {
	case metropolisRule:
		m.fill = metropolis
	case uniformRule:
		m.fill = uniform
	case optimalRule:
		m.static, known, err = optimalWeights(g)
	default:
		m.static, err = matrixWeights(g, o.Matrix)
	}
	if err != nil {
		return nil, err
	}
	if m.fill != nil && !m.switching.changes(g) {
		m.static = m.fill.onEveryArc(g)
	}
	if w := m.static; w != nil {
		m.static = &Weights{Row: w.Row, Column: w.Column, RowSelf: w.RowSelf, ColumnSelf: w.ColumnSelf, shared: true}
	}
	m.analysis = sync.OnceValue(func() *analysis { return analyse(m, known) })
	m.autoEpsilon = sync.OnceValue(func() Surplus { return m.analysis().fastestEpsilon() })
	return m, nil
}

// chooseRule returns the name of the rule, or "" for a matrix, if it suits the graph and the switching.
func chooseRule(g *Graph, o MixingOptions, kind switchingKind) (string, error) {
	switch {
	case o.Matrix != nil && kind != noSwitching:
		return "", fmt.Errorf("a weight matrix needs every link in every round, so it cannot go with -switching %s; leave out one of the two", o.Switching)
	case o.Matrix != nil:
		return "", nil
	case kind == matching && g.directed:
		return "", errors.New("-switching matching needs an undirected graph; on a directed one use one-peer, halves or bernoulli:P")
	case o.Weights == "" && (g.directed || kind == onePeer), o.Weights == uniformRule:
		return uniformRule, nil
	case o.Weights == "":
		return metropolisRule, nil
	case !slices.Contains(ruleNames, o.Weights):
		return "", syntax.Unknown("weights", o.Weights, ruleNames)
	case g.directed:
		return "", fmt.Errorf("-weights %s needs an undirected graph, and this one is directed; use -weights uniform", o.Weights)
	case kind == onePeer:
		return "", fmt.Errorf("-weights %s needs two-way links, and -switching one-peer makes them one-way; use -weights uniform, or -switching matching", o.Weights)
	case o.Weights == optimalRule && kind != noSwitching:
		return "", fmt.Errorf("-weights optimal needs every link in every round, so it cannot go with -switching %s; use -weights metropolis", o.Switching)
	}
	return o.Weights, nil
}

// Graph returns the graph of all links, whether on or off.
func (m *Mixing) Graph() *Graph { return m.graph }

// Static reports whether every round has the same weights.
func (m *Mixing) Static() bool { return m.static != nil }

// Round returns the weights of round k, from 1, as a pure function of the seed, trial and k.
// If the mixing is static they are shared, and must not be changed. Otherwise Round fills and
// returns reuse, and allocates only if reuse is nil or new.
func (m *Mixing) Round(trial, k int, reuse *Weights) *Weights {
	if m.static != nil {
		return m.static
	}
	if reuse == nil || reuse.shared {
		reuse = new(Weights)
	}
	if trace := m.switching.trace; trace != nil {
		trace.fill(reuse, m.graph, k)
		return reuse
	}
	reuse.trace = nil
	reuse.resize(m.graph)
	m.switching.choose(reuse, m.graph, trial, k)
	m.fill(reuse, m.graph)
	return reuse
}

// Without applies the rule again to a round's weights, with the links of some agents off. It fills and returns w
// unless that is shared. The rule must be metropolis or uniform.
func (m *Mixing) Without(away []int, w *Weights) *Weights {
	if len(away) == 0 {
		return w
	}
	row := w.Row
	if w.shared {
		w = &Weights{shared: true}
		w.resize(m.graph)
	}
	for a := range m.graph.allArcs() {
		w.on[a.number] = row[a.number] != 0 && !among(away, a.from) && !among(away, a.to)
	}
	m.fill(w, m.graph)
	return w
}

// Rule is the name of the weights' rule, or "" for a user's matrix.
func (m *Mixing) Rule() string { return m.ruleName }
