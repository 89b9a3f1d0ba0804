package algorithms

import (
	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
)

// odcmd is the method of Yuan et al., "Distributed Mirror Descent for Online Composite Optimization".
// It needs a doubly stochastic W. With r the l1 term, which the oracle leaves out:
//
//	v = argmin over X of ⟨g(x), v⟩ + r(v) + D(v, x)/α
//	x ← Σ W_ij v_j
//
// An inexact step adds ρ to each coordinate of v. Unlike the paper's experiment, it then projects
// again, because the analysis needs v in X.
func odcmd() Method {
	return Method{
		Name:    "odcmd",
		Summary: "online composite mirror descent (Yuan et al.)",
		Oracle:  oracle.Gradient,
		Steps:   Online,
		Needs:   Needs{DoublyStochastic: true, Proximal: true, Mirror: true, Inexact: true},
		Send:    func(a *Agent, out Message) { compositeStep(a, &a.Settings.Set, out.State) },
		Update:  func(a *Agent, in Message) { copy(a.X, in.State) },
	}
}

// banODCMD is odcmd over (1 − ξ)X, with ξ = μ over the radius of the largest ball about 0 in X,
// so that every query lies in X.
func banODCMD() Method {
	shrunk := func(a *Agent) geometry.Set {
		return a.Settings.Set.Scaled(max(0, 1-a.Mu/a.Settings.Set.Inradius()))
	}
	m := odcmd()
	m.Name = "banodcmd"
	m.Summary = "odcmd from two function values, never querying outside the set (Yuan et al.)"
	m.Oracle = oracle.Sphere
	m.Needs.Interior = true
	m.Start = func(a *Agent) {
		set := shrunk(a)
		set.Project(a.X)
	}
	m.Send = func(a *Agent, out Message) {
		set := shrunk(a)
		set.Project(a.X) // moves x only if μ has grown or a weight is negative
		compositeStep(a, &set, out.State)
	}
	return m
}

// odsg is that paper's baseline: v = P[x − α g(x)] with r inside g, then x ← Σ W_ij v_j.
func odsg() Method {
	m := odcmd()
	m.Name = "odsg"
	m.Summary = "online projected subgradient (baseline of Yuan et al.)"
	m.Needs.Proximal, m.Needs.Mirror = false, false
	return m
}

func compositeStep(a *Agent, set *geometry.Set, v []float64) {
	copy(v, a.X)
	a.Settings.Mirror.Step(set, v, a.Gradient(a.X), a.Step, a.Settings.L1)
	if a.Inexact != 0 {
		for s := range v {
			v[s] += a.Inexact
		}
		set.Project(v)
	}
}
