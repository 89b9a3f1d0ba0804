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
		func(x []float64) float64 { return math.Pow(x[0]-1, 2) },
		func(x []float64) float64 { return math.Pow(x[0]-3, 2) + math.Cosh(x[1]+1) },
		func(x []float64) float64 { return math.Pow(x[1]+1, 2) },
	}
	result, err := scenarios.Run(context.Background(), scenarios.Spec{Costs: costs, Dim: 2, Algorithm: "tracking", Rounds: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.4f, f = %.4f\n", result.X, result.Objective)
}
