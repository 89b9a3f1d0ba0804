package network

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
	case a.blocks:
		return a.spectrum.judge(epsilon)
	case m.Static() && (agents <= denseSearchAgents || agents <= denseAgents && e >= fullEffort):
		return judgeDensely(m.graph, m.static, epsilon)
	}

	slow := a.judgeSlowModes(epsilon, e)
	// The slow modes speak for all only while the spectrum shows the others to be safe.
	if slow.stable() && a.spectrum.judge(a.gain*epsilon).stable() || slow.unstable() && e < fullEffort {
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
