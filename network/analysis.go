package network

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
	"example.com/starling/network/internal/eigen"
)

// Gap estimates how much of the agents' disagreement a round removes: 1 − |second eigenvalue| of
// the slower of R and C, or under switching the mean contraction. It is 1 for one agent. On a huge
// graph it is good to a factor of about 2.
func (m *Mixing) Gap() float64 { return m.analysis().gap }

// analysis is what is known of a Mixing's eigenvalues.
type analysis struct {
	mixing *Mixing
	gap    float64
	// spectrum is that of R and C. Under switching it stands for the mean round.
	spectrum *spectrum
	// spectrumDecides is set if the spectrum alone decides stability. Otherwise it is only a guide.
	spectrumDecides bool
	// hubGain is how many times harder ε acts than the spectrum suggests, since a hub gathers the
	// surplus of all its neighbours.
	hubGain float64
	// inverses returns nil unless the weights are static, slow to mix and cheap to factorise.
	inverses func() *inverses
}

// analyse takes the spectrum, if it is already known, or nil.
func analyse(m *Mixing, known *spectrum) *analysis {
	switch {
	case known != nil:
		return &analysis{mixing: m, gap: known.gap(), spectrum: known, spectrumDecides: true, hubGain: 1, inverses: noInverses}
	case m.Static():
		return analyseStatic(m)
	default:
		return analyseSwitching(m)
	}
}

func noInverses() *inverses { return nil }

func analyseStatic(m *Mixing) *analysis {
	g, w := m.graph, m.static
	a := &analysis{mixing: m, hubGain: hubGainOf(g, w), inverses: noInverses}
	same := w.sameMatrix()
	a.spectrum = completeSpectrum(m, same)
	a.spectrumDecides = same && a.spectrum != nil
	if !a.spectrumDecides {
		a.inverses = sync.OnceValue(func() *inverses { return newInverses(g, w) })
	}
	if a.spectrum == nil {
		a.spectrum = a.partialSpectrum()
	}
	a.gap = a.spectrum.gap()
	// Iteration decides every ε worth having on a graph that mixes this fast.
	if a.gap*float64(affordableRounds(m, searchEffort)) > 200*a.hubGain {
		a.inverses = noInverses
	}
	return a
}

// completeSpectrum returns nil if there is no cheap way to all the modes that matter.
func completeSpectrum(m *Mixing, sameMatrix bool) *spectrum {
	g, w := m.graph, m.static
	switch {
	case g.Agents() == 1:
		return spectrumOf()
	case sameMatrix && asymmetry(g, w.Row, 0) == nil:
		return realSpectrum(w, symmetricRange(g, w, nil, fullEffort))
	case m.ruleName == uniformRule && !g.directed: // C = Rᵀ, and R is symmetric once scaled by degree
		return realSpectrum(w, symmetricRange(g, w, degreeMass(g), fullEffort))
	case sameMatrix:
		if deltas, ok := eigen.CirculantDeltas(w.rowMatrix(g), g.torusColumns); ok {
			return spectrumOf(deltas...)
		}
	}
	if g.Agents() <= denseAgents {
		ofRow, rowOK := eigen.DenseDeltas(w.rowMatrix(g))
		ofColumn, columnOK := eigen.DenseDeltas(w.columnMatrix(g))
		if rowOK && columnOK {
			return spectrumOf(append(ofRow, ofColumn...)...)
		}
	}
	return nil
}

// degreeMass is the Perron vector of uniform weights on an undirected graph, unscaled.
func degreeMass(g *Graph) []float64 {
	mass := make([]float64, g.Agents())
	for i := range mass {
		mass[i] = float64(1 + g.inDegree(i))
	}
	return mass
}

// drainRate is the gap over ε, for a small ε: N times the product of the Perron vectors, or 1 if
// those are not at hand.
func (a *analysis) drainRate() float64 {
	m := a.mixing
	agents := float64(m.graph.Agents())
	if m.Static() && m.ruleName == uniformRule && !m.graph.directed {
		mass := degreeMass(m.graph)
		total := numeric.Sum(mass)
		return agents * floats.Dot(mass, mass) / (total * total)
	}
	if in := a.inverses(); in != nil {
		return agents * in.overlap()
	}
	return 1
}

// partialSpectrum finds the slow modes of large weights that have no symmetry to use.
func (a *analysis) partialSpectrum() *spectrum {
	g, w := a.mixing.graph, a.mixing.static
	start, span := smoothVector(g)
	floats.AddScaled(start, 0.1, eigen.RandomVector(g.Agents()))
	t := disagreementTrend(a.mixing, start, max(affordableRounds(a.mixing, fullEffort/3), eigen.FewestSteps))
	gap := t.Gap()
	if t.Change > -0.5 {
		// The decay is too slow to measure, so expect no better than diffusion from end to end.
		diffusion := 1 / (span * span)
		if gap <= 0 || gap > diffusion {
			gap = diffusion
		}
	}
	s := spectrumOf(complex(gap, 0))
	measured := t.Sure()
	if !measured || gap < 0.05 {
		// A measured decay slower than all the modes found means that the slowest was missed.
		if found := a.slowSpectrum(); found != nil && (!measured || found.gap() < 1.2*gap) {
			if s = found; keepsOwnShare(g, w) {
				return s
			}
		}
	}
	// The slowest mode may lie anywhere on its circle, and the negative axis is the worst place.
	s.possible = []mode{newMode(complex(2-s.gap(), 0))}
	return s
}

// smoothVector falls from one end of the graph to the other, as the slowest mode tends to.
// It also returns the hops between the ends.
func smoothVector(g *Graph) (v []float64, span float64) {
	walk := g.endToEnd()
	v, span = make([]float64, g.Agents()), float64(walk.Depth())
	for i, hops := range walk.Hops {
		v[i] = math.Cos(math.Pi * (float64(hops) + 0.5) / (span + 1))
	}
	return v, span
}

// slowSpectrum holds the modes of R and C nearest 1, or is nil if none can be found.
func (a *analysis) slowSpectrum() *spectrum {
	in := a.inverses()
	if in == nil {
		return nil
	}
	work := fullEffort.work(a.mixing.graph)
	deltas := append(in.row.SmallestDeltas(work), in.column.SmallestDeltas(work)...)
	if len(deltas) == 0 {
		return nil
	}
	return spectrumOf(deltas...)
}

// keepsOwnShare reports whether every diagonal entry is near an even share, which keeps the modes
// far from 1 well inside the unit circle.
func keepsOwnShare(g *Graph, w *Weights) bool {
	for i := range g.Agents() {
		if min(w.RowSelf[i]*float64(1+g.inDegree(i)), w.ColumnSelf[i]*float64(1+g.outDegree(i))) < 0.2 {
			return false
		}
	}
	return true
}

func hubGainOf(g *Graph, w *Weights) float64 {
	return max(1, slices.Max(columnSums(g, w.Row, w.RowSelf)), slices.Max(rowSums(g, w.Column, w.ColumnSelf)))
}

// analyseSwitching measures the rounds themselves. If they mix too slowly for that, they act as the
// weights of the whole graph do, slowed by the share of weight that is on the links in a round.
func analyseSwitching(m *Mixing) *analysis {
	g := m.graph
	whole := &Mixing{graph: g, ruleName: m.ruleName, static: m.fill.onEveryArc(g)}
	a := &analysis{mixing: m, hubGain: hubGainOf(g, whole.static), inverses: noInverses}

	var w *Weights
	rounds, moved := min(max(affordableRounds(m, searchEffort), 2), 64), 0.0
	for k := 1; k <= rounds; k++ {
		w = m.Round(0, k, w)
		moved += numeric.Sum(w.Row) / float64(rounds)
		a.hubGain = max(a.hubGain, hubGainOf(g, w))
	}
	trace := m.switching.trace
	if trace != nil { // its first rounds say little of the rest
		moved = trace.meanWeight()
	}
	// A rare link may not have come up in those rounds; it moves at least its probability.
	share := min(max(moved/numeric.Sum(whole.static.Row), m.switching.probability), 1)
	a.spectrum = analyseStatic(whole).spectrum.scaled(share)

	if a.gap = a.spectrum.gap(); trace != nil {
		return a
	}
	if t := disagreementTrend(m, eigen.RandomVector(g.Agents()), affordableRounds(m, fullEffort/2)); t.Sure() && t.Gap() > 0 {
		a.gap = t.Gap()
	}
	return a
}
