package algorithms

import "example.com/starling/algorithms/oracle"

// dgd is the method of Nedić and Ozdaglar, "Distributed Subgradient Methods for Multi-Agent
// Optimization" (2009). It needs a doubly stochastic W.
//
//	x ← P[Σ W_ij x_j − α g(x)]
//
// With -local τ, there follow τ − 1 more steps x ← P[x − α g(x)].
func dgd() Method {
	return Method{
		Name:       "dgd",
		Summary:    "distributed (sub)gradient descent (Nedić and Ozdaglar)",
		Oracle:     oracle.Gradient,
		Needs:      Needs{DoublyStochastic: true},
		Parameters: []Parameter{localSteps},
		Update: func(a *Agent, in Message) {
			a.descend(a.X, in.State, a.Gradient(a.X))
			for range int(a.Parameter("local")) - 1 {
				a.descend(a.X, a.X, a.Gradient(a.X))
			}
		},
	}
}

// extra is the method of Shi, Ling, Wu and Yin, "EXTRA: An Exact First-Order Algorithm for
// Decentralized Consensus Optimization" (2015), in a form that keeps a running correction y in
// place of two past states. It needs a fixed, symmetric W. From the old values:
//
//	m = Σ W_ij x_j
//	x ← m − α g(x) − y
//	y ← y + (x − m)/2
func extra() Method {
	return Method{
		Name:    "extra",
		Summary: "exact first-order method with a constant step (Shi et al.)",
		Oracle:  oracle.Gradient,
		Steps:   Constant,
		Needs:   Needs{DoublyStochastic: true, FixedSymmetric: true, Unconstrained: true},
		Sizes:   func(d int) Sizes { return Sizes{State: d, Memory: d} },
		Update: func(a *Agent, in Message) {
			x, y, g := a.X, a.Vector(0), a.Gradient(a.X)
			for s, m := range in.State {
				x[s], y[s] = m-a.Step*g[s]-y[s], y[s]+(x[s]-m)/2
			}
		},
	}
}

// pushSum is the method of Nedić and Olshevsky, "Distributed Optimization over Time-Varying Directed
// Graphs" (2015). It needs only a column-stochastic C. With u starting at x, and w at 1:
//
//	u ← Σ C_ij u_j,  w ← Σ C_ij w_j
//	x = u/w
//	u ← u − α g(x)
//
// The step moves x by α/w, and w drains geometrically while no message comes. So with Settings.Robust
// we depart from the paper: the agent takes only the part min(1, w) of the step that it owes, and the rest later.
// Nor does x move more than twice as far as in the first round, or as at the usual weight Σw²/Σw, which a silence does not lower.
func pushSum() Method {
	return Method{
		Name:    "push-sum",
		Summary: "subgradient-push, for directed and changing graphs (Nedić and Olshevsky)",
		Oracle:  oracle.Gradient,
		Needs:   Needs{Unconstrained: true},
		Sizes:   func(d int) Sizes { return Sizes{Share: d + 1, Memory: d + 5} }, // u, w, then what deferStep keeps
		Start: func(a *Agent) {
			copy(a.Memory, a.X)
			a.Memory[len(a.X)] = 1
		},
		Send: func(a *Agent, out Message) { copy(out.Share, a.Memory) },
		Update: func(a *Agent, in Message) {
			copy(a.Memory, in.Share)
			u, w := a.Vector(0), a.Memory[len(a.X)]
			step := a.Step
			if a.Settings.Robust {
				step = deferStep(a, w)
			}
			if !a.Settings.Robust || w > 1e-200 { // below that, u is about to underflow
				for s := range u {
					a.X[s] = u[s] / w
				}
			}
			for s, slope := range a.Gradient(a.X) {
				u[s] -= step * slope
			}
		},
	}
}

func deferStep(a *Agent, w float64) float64 {
	kept := a.Memory[len(a.X)+1:]
	owed, longest, weights, squares := &kept[0], &kept[1], &kept[2], &kept[3]
	*owed, *longest, *weights, *squares = *owed+a.Step, max(*longest, a.NextStep), *weights+w, *squares+w*w
	usual := (1 + *squares) / (1 + *weights)
	step := min(*owed*min(1, w), 2*w*max(*longest, a.Step/usual))
	*owed -= step
	return step
}

// tracking is push-pull gradient tracking. It needs a row-stochastic R and a column-stochastic C.
// With y starting at g(x):
//
//	x ← Σ R_ij (x_j − α y_j)
//	y ← Σ C_ij y_j + g(new x) − previous g
func tracking() Method {
	return Method{
		Name:    "tracking",
		Summary: "push-pull gradient tracking: exact with a constant step, under faults too",
		Oracle:  oracle.Coordinate,
		Steps:   Constant,
		Needs:   Needs{Unconstrained: true, Tracks: true},
		Sizes:   func(d int) Sizes { return Sizes{State: d, Share: d, Memory: 2 * d} }, // y, then the previous g
		Start: func(a *Agent) {
			g := a.Gradient(a.X)
			copy(a.Vector(0), g)
			copy(a.Vector(1), g)
		},
		Send: func(a *Agent, out Message) {
			for s, y := range a.Vector(0) {
				out.State[s], out.Share[s] = a.X[s]-a.Step*y, y
			}
		},
		Update: func(a *Agent, in Message) {
			copy(a.X, in.State)
			y, previous := a.Vector(0), a.Vector(1)
			for s, g := range a.Gradient(a.X) {
				y[s], previous[s] = in.Share[s]+g-previous[s], g
			}
		},
	}
}
