package algorithms

import (
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
)

// choco is the method of Koloskova, Stich and Jaggi, "Decentralized Stochastic Optimization and Gossip Algorithms
// with Compressed Communication" (2019). It needs a fixed, symmetric W and links that lose nothing.
// Each agent has a public copy x̂, starting at 0:
//
//	send q = Q(x − x̂), which everyone adds to their x̂ of this agent
//	x ← P[x + γ Σ W_ij (x̂_j − x̂) − α g(x)]
//
// Only the sum Σ W_ij x̂_j is ever read, so q travels as a share and the agent keeps that sum in place of each x̂_j.
func choco() Method {
	return Method{
		Name:    "choco",
		Summary: "gradient descent on compressed messages (Koloskova, Stich and Jaggi)",
		Oracle:  oracle.Gradient,
		Needs:   Needs{DoublyStochastic: true, FixedSymmetric: true, Lossless: true, Compress: true},
		Parameters: []Parameter{{
			Name: "gamma", Value: 1, Min: 1e-100, Max: 1,
			Default: func(s *Settings, _ Scale) float64 { return s.Compressor.Kept(s.Dim) },
		}},
		Sizes: func(d int) Sizes { return Sizes{Share: d, Memory: 3 * d} }, // x̂, Σ W_ij x̂_j, and room for x − x̂
		Bits:  func(s *Settings, _ func(string) float64) int { return s.Compressor.Bits(s.Dim) },
		Send: func(a *Agent, out Message) {
			public, change, q := a.Vector(0), a.Vector(2), out.Share
			numeric.AddScaledTo(change, a.X, -1, public)
			a.Compress(q, change)
			numeric.AddScaled(public, 1, q)
		},
		Update: func(a *Agent, in Message) {
			public, mixed, gamma := a.Vector(0), a.Vector(1), a.Parameter("gamma")
			for s, g := range a.Gradient(a.X) {
				mixed[s] += in.Share[s]
				a.X[s] += gamma*(mixed[s]-public[s]) - a.Step*g
			}
			a.Project(a.X)
		},
	}
}
