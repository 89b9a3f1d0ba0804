package algorithms

import "example.com/starling/algorithms/oracle"

// drgfmd is the method of Yu, Ho and Yuan, "Distributed Randomized Gradient-Free Mirror Descent
// Algorithm for Constrained Optimization". It needs a doubly stochastic W.
//
//	m = Σ W_ij x_j
//	x ← argmin over X of α⟨g(z), x⟩ + D(x, m),  z = m, or the old x with -query own
//
// The estimate is the plain mean of the states after rounds 1…k.
func drgfmd() Method {
	return averagedMirrorDescent("drgfmd", "gradient-free mirror descent, answering with the mean state (Yu, Ho and Yuan)",
		func(*Agent) float64 { return 1 })
}

// drgfmdWA is drgfmd with weight 1/α(k+1) on the state after round k, which favours late states.
func drgfmdWA() Method {
	return averagedMirrorDescent("drgfmd-wa", "drgfmd with late states weighted up (Yu, Ho and Yuan)",
		func(a *Agent) float64 { return 1 / a.NextStep })
}

// dgfp is that paper's baseline: Euclidean D, and weight α(k+1).
func dgfp() Method {
	m := averagedMirrorDescent("dgfp", "gradient-free projection with early states weighted up (baseline of Yu, Ho and Yuan)",
		func(a *Agent) float64 { return a.NextStep })
	m.Needs.Mirror = false
	return m
}

// averagedMirrorDescent keeps the weighted sum of the states in memory, followed by the sum of the weights.
func averagedMirrorDescent(name, summary string, weight func(*Agent) float64) Method {
	return Method{
		Name: name, Summary: summary,
		Oracle: oracle.Gaussian,
		Steps:  Averaged,
		Needs:  Needs{DoublyStochastic: true, Mirror: true, Query: true},
		Sizes:  func(d int) Sizes { return Sizes{State: d, Memory: d + 1} },
		Update: func(a *Agent, in Message) {
			m, z := in.State, in.State
			if a.Settings.QueryOwn {
				z = a.X
			}
			a.MirrorStep(m, a.Gradient(z))
			w, x, sum := weight(a), a.X[:len(m)], a.Memory[:len(m)]
			for s, v := range m {
				x[s] = v
				sum[s] += w * v
			}
			a.Memory[len(m)] += w
		},
		Estimate: func(a *Agent, dst []float64) {
			total := a.Memory[len(dst)]
			if total == 0 {
				copy(dst, a.X)
				return
			}
			for s := range dst {
				dst[s] = a.Memory[s] / total
			}
		},
	}
}
