// Own-method is the starling command line with one more method. Try:
//
//	go run ./examples/own-method sweep -scenario delay -vary algorithm=momentum,dgd -vary delay=0,8
package main

import (
	"example.com/starling/algorithms"
	"example.com/starling/command"
	"example.com/starling/scenarios"
)

// momentum is v ← 0.9 v + 0.1 g(x); x ← P[Σ W_ij x_j − α v].
var momentum = algorithms.Method{
	Name:    "momentum",
	Summary: "distributed descent along a running mean of the gradients",
	Needs:   algorithms.Needs{DoublyStochastic: true},
	Sizes:   func(dim int) algorithms.Sizes { return algorithms.Sizes{State: dim, Memory: dim} },
	Update: func(a *algorithms.Agent, in algorithms.Message) {
		velocity := a.Vector(0)
		for s, slope := range a.Gradient(a.X) {
			velocity[s] = 0.9*velocity[s] + 0.1*slope
			a.X[s] = in.State[s] - a.Step*velocity[s]
		}
		a.Project(a.X)
	},
}

func main() { command.Main(scenarios.Spec{Methods: []algorithms.Method{momentum}}) }
