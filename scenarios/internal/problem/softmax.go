package problem

import "math"

// logSumExp is ln Σ exp z.
func logSumExp(z []float64) float64 {
	top, sum := z[0], 0.0
	for _, v := range z {
		top = max(top, v)
	}
	for _, v := range z {
		sum += math.Exp(v - top)
	}
	return top + math.Log(sum)
}
