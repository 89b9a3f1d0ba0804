package problem

import (
	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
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

// Penalty is what the regularisers add to one agent's cost.
func (p *Problem) Penalty(x []float64) float64 { return penalty(x, p.L1, p.L2) }

func penalty(x []float64, l1, l2 float64) float64 {
	sum := 0.0
	if l1 > 0 {
		sum = l1 * floats.Norm(x, 1)
	}
	if l2 > 0 {
		sum += l2 / 2 * numeric.Squares(x)
	}
	return sum
}
