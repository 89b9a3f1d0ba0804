package solver

// typicalSteps is about how many factorisations an interior-point solve takes.
const typicalSteps = 25

// minimise tries the methods that suit the problem, cheapest first, until one closes the gap.
// It reports whether the iterates were heading for infinity.
func minimise(c *certificate) (receding bool) {
	m := c.m
	n, d := len(m.weight), m.rows.Cols
	stepCost := newCholesky(m).cost
	switch {
	case m.loss == Softmax:
		return minimiseWhole(c)
	case !m.loss.smooth() && n > 10_000 && 5*m.bandSize() < n && d <= 100:
		m.work.lend(0.3, func() { narrowToBand(c, func(part *certificate) { minimiseWhole(part) }) })
	case m.favoursZeros() && d > 500 && stepCost > 20*m.passCost() && (d > n || typicalSteps*stepCost > m.work.left):
		// With L2, dual ascent on all the columns does better, unless the rows are few.
		if m.loss.smooth() || m.l2 == 0 || m.kind == Simplex || n <= 500 {
			growWorkingSet(c, minimisePart)
		}
	default:
		return minimiseWhole(c)
	}
	return !c.closed() && minimiseWhole(c)
}

// minimisePart declines a linear programme that is too big to factorise, on which it would gain nothing.
func minimisePart(part *certificate) bool {
	m := part.m
	if !m.loss.smooth() && typicalSteps*newCholesky(m).cost > m.work.left {
		return false
	}
	minimiseWhole(part)
	return true
}

func minimiseWhole(c *certificate) (receding bool) {
	m := c.m
	matrixFree := func() {
		switch {
		case m.loss == Softmax: // its Hessian changes too much between steps for a closer solve to pay
			receding = interiorPoint(c, newConjugateGradients(m, 0.03), 1)
		case m.loss.smooth():
			receding = interiorPoint(c, newConjugateGradients(m, 1e-3), 1)
		default:
			ascendDual(c)
		}
	}
	direct := newCholesky(m)
	// The transposed data is stored densely, which rules out data that is both large and sparse.
	if cost := woodburyCost(m); direct.cost > 1e6 && 3*cost < direct.cost && cost < 1e8 && !m.absent() && m.loss != Softmax {
		if receding = interiorPoint(c, newWoodbury(m), 6); c.closed() {
			return receding
		}
	}
	spare := m.work.left - typicalSteps*direct.cost
	if spare < 0 && direct.cost > 20*m.passCost() {
		matrixFree()
		return receding
	}
	if direct.cost > max(1e7, 100*m.passCost()) && (m.loss.smooth() || m.l2 > 0) {
		if m.work.lend(min(15*direct.cost, spare)/m.work.left, matrixFree) && c.closed() {
			return receding
		}
	}
	receding = interiorPoint(c, direct, 1)
	if careful := (givens{direct}); !c.closed() && m.loss != Softmax && 5*careful.work() < m.work.left {
		receding = interiorPoint(c, careful, 3)
	}
	return receding
}
