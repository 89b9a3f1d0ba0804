package problem

import (
	"math"

	"example.com/starling/algorithms/oracle"
)

// penalised is a loss with the regularisers added.
type penalised struct {
	loss   oracle.Cost
	l1, l2 float64
}

func penalise(loss oracle.Cost, l1, l2 float64) oracle.Cost {
	if l1 == 0 && l2 == 0 {
		return loss
	}
	return &penalised{loss, l1, l2}
}

func (p *penalised) Value(k int, x []float64) float64 {
	return p.loss.Value(k, x) + penalty(x, p.l1, p.l2)
}

func (p *penalised) Gradient(k int, g, x []float64) {
	p.loss.Gradient(k, g, x)
	for s, v := range x {
		g[s] += p.l2*v + p.l1*sign(v)
	}
}

func penalty(x []float64, l1, l2 float64) float64 {
	if l1 == 0 && l2 == 0 {
		return 0
	}
	sum, squares := 0.0, 0.0
	for _, v := range x {
		sum += math.Abs(v)
		squares += v * v
	}
	return l1*sum + l2/2*squares
}
