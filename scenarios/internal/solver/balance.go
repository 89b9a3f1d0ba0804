package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/scenarios/internal/linear"
)

// balance offers nearby multipliers whose prices are 0 to within rounding. The dual accepts nothing
// less when no penalty holds x back.
func balance(c *certificate, normal linearSolver, estimate []float64) {
	m := c.m
	low, high := m.loss.Slopes()
	room, change := m.perRow(), m.perRow()
	price, size, shift, noDiagonal := m.perColumn(), m.perColumn(), m.perColumn(), m.perColumn()
	steepest := 0.0
	for r, u := range estimate {
		steepest = max(steepest, math.Abs(u)/m.weight[r])
	}
	// Rows that can be fitted without affecting the rest need multipliers of exactly 0.
	for _, cutoff := range []float64{1e-14, 1e-11, 1e-8} {
		if c.closed() || m.work.exhausted() {
			return
		}
		multiplier := slices.Clone(estimate)
		for r, weight := range m.weight {
			u := clamp(multiplier[r], low*weight, high*weight)
			multiplier[r], room[r] = u, min(u-low*weight, high*weight-u)
			if math.IsInf(room[r], 1) {
				room[r] = weight
			} else if m.loss == linear.Softmax {
				room[r] = u // the Hessian at u keeps a small change within the multipliers' simplex
			}
			if math.Abs(u) < cutoff*steepest*weight {
				multiplier[r], room[r] = 0, 0
			}
		}
		normal.prepare(room, noDiagonal)
		for range 4 {
			m.exactPrices(price, size, multiplier)
			normal.solve(shift, price)
			m.changes(change, shift)
			floats.Scale(-1, change)
			m.addBend(multiplier, room, change)
			if c.offerMultipliers(multiplier); c.closed() {
				return
			}
		}
	}
}
