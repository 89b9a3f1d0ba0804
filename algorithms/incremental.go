package algorithms

import "example.com/starling/algorithms/oracle"

// incremental is the law of Li et al., "Incremental Gradient-Free Method for Nonsmooth Distributed
// Optimization". One token x travels; the agent that holds it sets
//
//	x ← P[x − α g(x)]
//
// and passes it on. It needs no weights. An agent's estimate is the last token it made.
func incremental(name, summary string, route Route, kind oracle.Kind) Method {
	return Method{
		Name: name, Summary: summary, Oracle: kind,
		Needs:  Needs{Token: route},
		Update: func(a *Agent, token Message) { a.descend(a.X, token.State, a.Gradient(token.State)) },
	}
}

func cigf() Method {
	return incremental("cigf", "one token visits the agents in turn, gradient-free (Li et al.)", InTurn, oracle.Gaussian)
}

func rigf() Method {
	return incremental("rigf", "one token visits random agents, gradient-free (Li et al.)", AtRandom, oracle.Gaussian)
}

func cisg() Method {
	return incremental("cisg", "cigf with subgradients (baseline of Li et al.)", InTurn, oracle.Gradient)
}

func risg() Method {
	return incremental("risg", "rigf with subgradients (baseline of Li et al.)", AtRandom, oracle.Gradient)
}
