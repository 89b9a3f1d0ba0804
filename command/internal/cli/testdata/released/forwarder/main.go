// A user's program, written against 662f601. It must go on working as it is.
package main

import (
	"example.com/starling/scenarios"
	"example.com/starling/scenarios/command"
)

func main() {
	command.Main(scenarios.Spec{Dim: 1, Costs: []func([]float64) float64{
		func(x []float64) float64 { return (x[0] - 1) * (x[0] - 1) },
		func(x []float64) float64 { return (x[0] - 3) * (x[0] - 3) },
	}})
}
