package algorithms

import "example.com/starling/algorithms/oracle"

// nids is the method of Li, Shi and Yan, "A Decentralized Proximal-Gradient Method with Network Independent
// Step-sizes and Separated Convergence Rates" (2019), without its proximal term, and so also exact diffusion.
// It needs a fixed, symmetric W, and is stable for α < 2/L on any graph. With ψ starting at x:
//
//	φ = (x − α g(x)) + x − ψ
//	ψ ← x − α g(x)
//	x ← (φ + Σ W_ij φ_j)/2
func nids() Method {
	return Method{
		Name:    "nids",
		Summary: "exact with a constant step that does not depend on the graph (Li, Shi and Yan)",
		Oracle:  oracle.Gradient,
		Steps:   Steady,
		Needs:   Needs{DoublyStochastic: true, FixedSymmetric: true, Unconstrained: true, Fresh: true},
		Sizes:   func(d int) Sizes { return Sizes{State: d, Memory: 2 * d} }, // ψ, then φ
		Start:   func(a *Agent) { copy(a.Vector(0), a.X) },
		Send: func(a *Agent, out Message) {
			psi, phi := a.Vector(0), a.Vector(1)
			for s, g := range a.Gradient(a.X) {
				next := a.X[s] - a.Step*g
				phi[s], psi[s] = next+a.X[s]-psi[s], next
			}
			copy(out.State, phi)
		},
		Update: func(a *Agent, in Message) {
			for s, phi := range a.Vector(1) {
				a.X[s] = (phi + in.State[s]) / 2
			}
		},
	}
}
