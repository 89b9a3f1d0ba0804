package solver

import (
	"example.com/starling/algorithms/geometry"
	"example.com/starling/scenarios/internal/linear"
)

// typicalSteps is about how many factorisations an interior-point solve takes.
const typicalSteps = 25

// minimise tries the methods that suit the problem, cheapest first, until one closes the gap.
// It reports whether the iterates were heading for infinity.
func minimise(c *certificate) (receding bool) {
	m := c.m
	n, d := len(m.weight), m.rows.Cols
	stepCost := newCholesky(m).cost
	switch {
	case m.loss == linear.Softmax:
		return minimiseWhole(c)
	case !m.loss.Smooth() && n > 10_000 && 5*m.bandSize() < n && d <= 100:
		m.work.lend(0.3, func() { narrowToBand(c) })
	case m.favoursZeros() && d > 500 && stepCost > 20*m.passCost() && (d > n || typicalSteps*stepCost > m.work.left):
		// With L2, dual ascent on all the columns does better, unless the rows are few.
		if m.loss.Smooth() || m.l2 == 0 || m.kind == geometry.Simplex || n <= 500 {
			growWorkingSet(c)
		}
	default:
		return minimiseWhole(c)
	}
	return !c.closed() && minimiseWhole(c)
}

func minimiseWhole(c *certificate) (receding bool) {
	m := c.m
	matrixFree := func() {
		switch {
		case m.loss == linear.Softmax: // its Hessian changes too much between steps for a closer solve to pay
			receding = interiorPoint(c, newConjugateGradients(m, 0.03), 1)
		case m.loss.Smooth():
			receding = interiorPoint(c, newConjugateGradients(m, 1e-3), 1)
		default:
			ascendDual(c)
		}
	}
	direct := newCholesky(m)
	// The transposed data is stored densely, which rules out data that is both large and sparse.
	if cost := woodburyCost(m); direct.cost > 1e6 && 3*cost < direct.cost && cost < 1e8 && !m.absent() && m.loss != linear.Softmax {
		if receding = interiorPoint(c, newWoodbury(m), 6); c.closed() {
			return receding
		}
	}
	spare := m.work.left - typicalSteps*direct.cost
	if spare < 0 && direct.cost > 20*m.passCost() {
		matrixFree()
		return receding
	}
	if direct.cost > max(1e7, 100*m.passCost()) && (m.loss.Smooth() || m.l2 > 0) {
		if m.work.lend(min(15*direct.cost, spare)/m.work.left, matrixFree) && c.closed() {
			return receding
		}
	}
	receding = interiorPoint(c, direct, 1)
	if careful := (givens{direct}); !c.closed() && m.loss != linear.Softmax && 5*careful.work() < m.work.left {
		receding = interiorPoint(c, careful, 3)
	}
	return receding
}
