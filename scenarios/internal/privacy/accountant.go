package privacy

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios/internal/method"
)

// Epsilon is the least ε for which so many answers, each clipped to a norm C and given normal noise of deviation
// noise·C, are (ε, δ)-differentially private against a change of the whole cost. Together they are one Gaussian
// mechanism with m = 2√answers/noise (Dong, Roth and Su, "Gaussian Differential Privacy", 2022), for which
//
//	δ = Φ(m/2 − ε/m) − e^ε Φ(−m/2 − ε/m)
//
// (Balle and Wang, "Improving the Gaussian Mechanism for Differential Privacy", 2018).
func Epsilon(answers, noise, delta float64) float64 {
	const farTail = 40 // beyond it Φ is 0 or 1
	m := 2 * math.Sqrt(answers) / noise
	// With a = m/2 − ε/m the last term is φ(a) times a Mills ratio, and nothing overflows.
	holds := func(a float64) bool {
		return distuv.UnitNormal.CDF(a)-distuv.UnitNormal.Prob(a)*mills(m-a) <= delta
	}
	if holds(m / 2) {
		return 0
	}
	safe, unsafe := -float64(farTail), min(m/2, farTail)
	for range 100 {
		if middle := (safe + unsafe) / 2; holds(middle) {
			safe = middle
		} else {
			unsafe = middle
		}
	}
	return m * (m/2 - safe)
}

// mills is Φ(−x)/φ(x), for x ≥ 0.
func mills(x float64) float64 {
	if x < 20 {
		return distuv.UnitNormal.CDF(-x) / distuv.UnitNormal.Prob(x)
	}
	below := x // Laplace's continued fraction, where both would underflow
	for n := 12.0; n > 0; n-- {
		below = x + n/below
	}
	return 1 / below
}

// ReadsValues reports whether a method calls Agent.Value in a short rehearsal. The oracle stops one that only does so later.
func ReadsValues(m algorithms.Method, shared algorithms.Settings) (reads bool) {
	update := m.Update
	m.Update = func(a *algorithms.Agent, in algorithms.Message) {
		update(a, in)
		reads = a.Usage().Evaluations > 0
	}
	shared.Oracle = oracle.Oracle{Kind: oracle.Gradient} // which reads none itself
	method.Evaluations(m, shared)
	return reads
}
