package scenarios_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"example.com/starling/algorithms"
	"example.com/starling/network"
	"example.com/starling/scenarios"
)

// Three agents each know one point, and together find the median of the three.
func Example_ownCosts() {
	var costs []func([]float64) float64
	for _, point := range []float64{1, 2, 10} {
		costs = append(costs, func(x []float64) float64 { return math.Abs(x[0] - point) })
	}
	result, err := scenarios.Run(context.Background(), scenarios.Spec{Costs: costs, Dim: 1, Rounds: 50_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: x = %.1f after %.0f evaluations\n", result.Status, result.X[0], result.Evaluations)
	// Output: finished: x = 2.0 after 300000 evaluations
}

// A method is its update, as one agent sees it. Oracles, modes, faults and checkpoints come with the runtime.
func Example_ownMethod() {
	momentum := algorithms.Method{
		Name:  "momentum",
		Needs: algorithms.Needs{DoublyStochastic: true},
		Sizes: func(dim int) algorithms.Sizes { return algorithms.Sizes{State: dim, Memory: dim} },
		Update: func(a *algorithms.Agent, in algorithms.Message) {
			velocity := a.Vector(0)
			for s, slope := range a.Gradient(a.X) {
				velocity[s] = 0.9*velocity[s] + 0.1*slope
				a.X[s] = in.State[s] - a.Step*velocity[s]
			}
			a.Project(a.X)
		},
	}
	spec, err := scenarios.Load("delay")
	if err != nil {
		log.Fatal(err)
	}
	spec.Methods, spec.Oracle, spec.Mode, spec.Loss = []algorithms.Method{momentum}, "sphere", "async", "0.1"
	result, err := scenarios.Run(context.Background(), spec)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Spec.Algorithm, "reaches a gap under 1e-3:", result.Gap < 1e-3)
	// Output: momentum reaches a gap under 1e-3: true
}

func Example_ownGraph() {
	graph, err := network.New(3, true, [][2]int{{0, 1}, {1, 2}, {2, 0}, {0, 2}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := scenarios.Run(context.Background(), scenarios.Spec{Network: graph, Cost: "(x[0]-i)^2", Algorithm: "tracking", Rounds: 500})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d links, x = %.6f\n", result.Links, result.X[0])
	// Output: 4 links, x = 1.000000
}
