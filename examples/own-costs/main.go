// Own-costs minimises the sum of three Go functions.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"example.com/starling/scenarios"
)

func main() {
	costs := []func([]float64) float64{
		func(x []float64) float64 { return (x[0] - 1) * (x[0] - 1) },
		func(x []float64) float64 { return (x[0]-3)*(x[0]-3) + math.Cosh(x[1]+1) },
		func(x []float64) float64 { return (x[1] + 1) * (x[1] + 1) },
	}
	result, err := scenarios.Run(context.Background(), scenarios.Spec{Costs: costs, Dim: 2, Algorithm: "tracking", Rounds: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.4f, f = %.4f\n", result.X, result.Objective)
}
