package algorithms

import "example.com/starling/algorithms/oracle"

// rgfDGD is the method of Pang and Hu, "A Gradient-Free Distributed Optimization Method for Convex
// Sum of Non-Convex Cost Functions". It needs a row-stochastic R and a column-stochastic C.
// From the old values, with the surplus y starting at 0:
//
//	m = Σ R_ij x_j
//	x ← P[m + ε y − α g(x)]
//	y ← x − m + Σ C_ij y_j − ε y
//
// Our copy of the paper lacks its formulas, so the law is that of the same authors' dDPPGD.
func rgfDGD() Method {
	return Method{
		Name:    "rgf-dgd",
		Summary: "randomised gradient-free descent with a surplus, for directed graphs (Pang and Hu)",
		Oracle:  oracle.Gaussian,
		Needs:   Needs{Epsilon: true},
		Sizes:   func(d int) Sizes { return Sizes{State: d, Share: d, Memory: d} },
		Send: func(a *Agent, out Message) {
			copy(out.State, a.X)
			copy(out.Share, a.Vector(0))
		},
		Update: func(a *Agent, in Message) {
			x, y, g := a.X, a.Vector(0), a.Gradient(a.X)
			epsilon, step, share := a.Settings.Epsilon, a.Step, in.Share
			for s, m := range in.State {
				x[s], y[s] = m+epsilon*y[s]-step*g[s], x[s]-m+share[s]-epsilon*y[s]
			}
			a.Project(x)
		},
	}
}

// dDPPGD is the method of Pang and Hu, "Exact Convergence of Gradient-Free Distributed Optimization
// Method in a Multi-Agent System": the law of rgfDGD, with an oracle whose smoothing vanishes.
func dDPPGD() Method {
	m := rgfDGD()
	m.Name = "d-dppgd"
	m.Summary = "the surplus law with vanishing smoothing, for exact convergence (Pang and Hu)"
	m.Oracle = oracle.TwoScale
	return m
}
