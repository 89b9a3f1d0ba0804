package network

import (
	"fmt"
	"math"
	"strconv"
)

// Surplus is a value of ε for the surplus methods, whose states and surpluses are multiplied in
// each round by [[R, εI], [I−R, C−εI]].
type Surplus struct {
	Epsilon float64
	// Gap is 1 − the modulus of that matrix's slowest mode, other than the one at 1. Under
	// switching it is the mean contraction in a round.
	Gap float64
}

const (
	// safetyMargin is how many times larger than the automatic ε a value must still be stable.
	safetyMargin = 1.5
	// neverStable is an ε at which the trace alone puts an eigenvalue outside the unit circle.
	neverStable = 4.0
	// leastEpsilon ends every search downwards.
	leastEpsilon = 1e-200
)

// verdict is the gap at one ε, negative if unstable. It means nothing unless it is sure.
type verdict struct {
	gap  float64
	sure bool
}

func (v verdict) stable() bool   { return v.sure && v.gap > 0 }
func (v verdict) unstable() bool { return v.sure && v.gap < 0 }

func (v verdict) beats(other verdict) bool { return v.stable() && (!other.sure || v.gap > other.gap) }

// AutoEpsilon returns the ε that mixes fastest among those that would still be stable if half as
// large again, to 3 significant digits. It assumes no delay or loss. Where the graph is too large
// to tell, it returns a cautious ε and an estimate of its gap.
func (m *Mixing) AutoEpsilon() Surplus { return m.autoEpsilon() }

// CheckEpsilon refuses an ε that is not positive, or that is shown to be unstable. Where bounded
// work cannot tell, it returns a Gap of NaN and no error.
func (m *Mixing) CheckEpsilon(epsilon float64) (Surplus, error) {
	if !finite(epsilon) || epsilon <= 0 {
		return Surplus{}, fmt.Errorf("epsilon must be a finite number above 0, not %g; -epsilon auto picks one", epsilon)
	}
	a := m.analysis()
	v := a.judge(epsilon, fullEffort)
	if !v.sure {
		return Surplus{Epsilon: epsilon, Gap: math.NaN()}, nil
	}
	if !v.unstable() {
		return Surplus{Epsilon: epsilon, Gap: v.gap}, nil
	}
	modulus := fmt.Sprintf("%.4g", 1-v.gap)
	if v.gap > -0.01 {
		modulus = fmt.Sprintf("1 + %.2g", -v.gap)
	}
	auto := m.AutoEpsilon().Epsilon
	return Surplus{Epsilon: epsilon, Gap: v.gap}, fmt.Errorf(
		"epsilon %g is unstable on this graph: a mode of modulus %s grows in every round; the largest stable value is about %.3g, and -epsilon auto picks %g",
		epsilon, modulus, a.largestStable(min(auto, epsilon/2), epsilon), auto)
}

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

func (a *analysis) fastestEpsilon() Surplus {
	guide := a.cautiousEpsilon()
	epsilon := guide.Epsilon
	if !a.blocks {
		// A fast ε is easier to judge than a cautious one, so the search starts high.
		judge := func(epsilon float64) verdict { return a.judge(epsilon, searchEffort) }
		if start, ok := firstStable(judge, max(a.gap/(2*a.gain), epsilon), epsilon); ok {
			refinements := 3
			if a.mixing.Static() && a.mixing.graph.Agents() <= denseSearchAgents {
				refinements = 10
			}
			epsilon = fastest(judge, start, refinements)
		}
	}
	// This is the test that CheckEpsilon applies, so it accepts the result.
	for {
		epsilon = threeDigits(epsilon)
		v := a.judge(epsilon, fullEffort)
		if !v.sure {
			return Surplus{Epsilon: epsilon, Gap: max(min(a.spectrum.judge(epsilon).gap, a.gap), guide.Gap*min(epsilon/guide.Epsilon, 1))}
		}
		if !v.unstable() || epsilon < leastEpsilon {
			return Surplus{Epsilon: epsilon, Gap: v.gap}
		}
		epsilon /= 4
	}
}

// cautiousEpsilon goes by the spectrum alone. If that is only a guide, it keeps further from the limit.
func (a *analysis) cautiousEpsilon() Surplus {
	start, ok := firstStable(a.spectrum.judge, max(a.spectrum.gap()/2, leastEpsilon), leastEpsilon)
	if !ok { // a mode is on the unit circle, to within rounding
		return Surplus{Epsilon: 1e-30}
	}
	epsilon := fastest(a.spectrum.judge, start, 16)
	if !a.blocks {
		limit := boundary(func(epsilon float64) bool { return a.spectrum.judge(epsilon).stable() }, epsilon, neverStable)
		epsilon = min(epsilon, limit/(2*safetyMargin*a.gain))
	}
	return Surplus{Epsilon: epsilon, Gap: a.spectrum.judge(epsilon).gap}
}

// firstStable tries ever smaller values. Below floor it goes on only while they are surely unstable.
func firstStable(judge func(float64) verdict, epsilon, floor float64) (stable float64, ok bool) {
	const mostUnsure = 3
	for unsure := 0; epsilon >= leastEpsilon; epsilon /= 3 {
		v := judge(epsilon)
		if v.stable() {
			return epsilon, true
		}
		if !v.unstable() && floor > leastEpsilon {
			if unsure++; epsilon <= floor {
				break
			}
			if unsure == mostUnsure {
				epsilon = 3 * floor
			}
		}
	}
	return 0, false
}

// fastest climbs from a stable ε to the peak of the gap, then backs away from the stability limit.
func fastest(judge func(float64) verdict, epsilon float64, refinements int) float64 {
	best := judge(epsilon)
	try := func(factor float64) bool {
		v := judge(epsilon * factor)
		if !v.beats(best) {
			return false
		}
		epsilon, best = epsilon*factor, v
		return true
	}
	factor := 2.0
	if !try(factor) {
		factor = 0.5
	}
	for moved := true; moved; {
		moved = try(factor)
	}
	for range refinements {
		if factor = math.Sqrt(factor); !try(factor) {
			try(1 / factor)
		}
	}
	if judge(safetyMargin * epsilon).stable() {
		return epsilon
	}
	low, high := epsilon, safetyMargin*epsilon
	for range refinements {
		if middle := math.Sqrt(low) * math.Sqrt(high); judge(middle).stable() {
			low = middle
		} else {
			high = middle
		}
	}
	return low / safetyMargin
}

// largestStable estimates the stability limit, which lies between the two values.
func (a *analysis) largestStable(stable, unstable float64) float64 {
	return boundary(func(epsilon float64) bool {
		if v := a.judge(epsilon, searchEffort); v.sure {
			return v.gap >= 0
		}
		return a.spectrum.judge(a.gain * epsilon).stable()
	}, stable, min(unstable, neverStable))
}

// boundary returns a value, within 0.1%, at which holds stops being true on the way from low to high.
func boundary(holds func(float64) bool, low, high float64) float64 {
	for high > 1.001*low {
		if middle := math.Sqrt(low) * math.Sqrt(high); holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// threeDigits rounds through decimal text, so that the value printed is the value used.
func threeDigits(x float64) float64 {
	return number(strconv.FormatFloat(x, 'e', 2, 64))
}
