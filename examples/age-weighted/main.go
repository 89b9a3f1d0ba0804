// Age-weighted adds a method that trusts a neighbour less, the older its news. Try:
//
//	go run ./examples/age-weighted sweep -scenario delay -delay exponential:20 -vary half-life=5,20,1000
package main

import (
	"math"

	"example.com/starling/algorithms"
	"example.com/starling/command"
	"example.com/starling/scenarios"
)

// ageWeighted is x ← P[x + Σ 2^(−age/h) W_ij (x_j − x) − α g(x)].
var ageWeighted = algorithms.Method{
	Name:       "age-weighted",
	Summary:    "distributed descent that discounts old news",
	Needs:      algorithms.Needs{DoublyStochastic: true, Neighbours: true},
	Parameters: []algorithms.Parameter{{Name: "half-life", Help: "age in rounds at which news counts half", Value: 20, Min: 0.01, Max: 1e9}},
	Update: func(a *algorithms.Agent, in algorithms.Message) {
		next := in.State // the usual mix, which this method writes over
		for s, slope := range a.Gradient(a.X) {
			next[s] = a.X[s] - a.Step*slope
		}
		for _, j := range a.Neighbours {
			trust := j.Weight * math.Exp2(-j.Age/a.Parameter("half-life"))
			for s := range next {
				next[s] += trust * (j.State[s] - a.X[s])
			}
		}
		copy(a.X, next)
		a.Project(a.X)
	},
}

func main() { command.Main(scenarios.Spec{Methods: []algorithms.Method{ageWeighted}}) }
