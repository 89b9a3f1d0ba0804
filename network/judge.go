package network

import (
	"gonum.org/v1/gonum/mat"

	"example.com/starling/network/internal/eigen"
)

// Dense eigenvalues cost N³. These are the most agents for which they are taken.
const (
	denseSearchAgents     = 32  // for every ε that a search tries
	denseAgents           = 96  // once
	denseLastResortAgents = 160 // once, if nothing else could tell
)

// verdict is the gap at one ε, negative if unstable. Unless sure, it is a hint at most.
type verdict struct {
	gap  float64
	sure bool
}

func (v verdict) stable() bool   { return v.sure && v.gap > 0 }
func (v verdict) unstable() bool { return v.sure && v.gap < 0 }

func (v verdict) beats(other verdict) bool { return v.stable() && (!other.sure || v.gap > other.gap) }

// judge picks the most exact method that the effort pays for.
func (a *analysis) judge(epsilon float64, e effort) verdict {
	m := a.mixing
	agents := m.graph.Agents()
	switch {
	case epsilon > 1e6: // the mode near −ε dwarfs the rest, and squares could overflow
		return verdict{gap: 1 - epsilon, sure: true}
	case a.spectrumDecides:
		return a.spectrum.judge(epsilon)
	case m.Static() && (agents <= denseSearchAgents || agents <= denseAgents && e >= fullEffort):
		return judgeDensely(m.graph, m.static, epsilon)
	}

	slow := a.judgeSlowModes(epsilon, e)
	// The slow modes speak for all only while the spectrum shows the others to be safe.
	if slow.stable() && a.spectrum.judge(a.hubGain*epsilon).stable() || slow.unstable() && e < fullEffort {
		return slow
	}
	all := judgeByGrowth(m, epsilon, e)
	switch {
	case slow.sure && all.sure:
		return verdict{gap: min(slow.gap, all.gap), sure: true}
	case slow.unstable():
		return slow
	case !all.sure && m.Static() && agents <= denseLastResortAgents && e >= fullEffort:
		return judgeDensely(m.graph, m.static, epsilon)
	case !all.sure && epsilon >= neverStable:
		return verdict{gap: min(a.spectrum.judge(epsilon).gap, 2-epsilon), sure: true}
	}
	return all
}

func (a *analysis) judgeSlowModes(epsilon float64, e effort) verdict {
	const steps = 30
	g := a.mixing.graph
	if float64(steps*steps*g.Agents()) > e.work(g) {
		return verdict{}
	}
	in := a.inverses()
	if in == nil {
		return verdict{}
	}
	return in.judgeSlowModes(epsilon, steps)
}

// judgeDensely takes every eigenvalue of the surplus matrix.
func judgeDensely(g *Graph, w *Weights, epsilon float64) verdict {
	agents := g.Agents()
	a := mat.NewDense(2*agents, 2*agents, nil)
	for i := range agents {
		y := agents + i
		a.Set(i, i, w.RowSelf[i])
		a.Set(i, y, epsilon)
		a.Set(y, i, 1-w.RowSelf[i])
		a.Set(y, y, w.ColumnSelf[i]-epsilon)
		first, senders := g.In(i)
		for n, j := range senders {
			a.Set(i, int(j), w.Row[first+n])
			a.Set(y, int(j), -w.Row[first+n])
			a.Set(y, agents+int(j), w.Column[first+n])
		}
		// The mode at 1 is (1, 0) on the right and (1, 1) on the left. This moves it to 0.
		for j := range 2 * agents {
			a.Set(i, j, a.At(i, j)-1/float64(agents))
		}
	}
	gap, ok := eigen.DenseGap(a)
	return verdict{gap: gap, sure: ok}
}
