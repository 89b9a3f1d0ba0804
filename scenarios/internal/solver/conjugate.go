package solver

import (
	"gonum.org/v1/gonum/floats"

	"example.com/starling/scenarios/internal/linear"
)

// conjugateGradients is the matrix-free linearSolver, preconditioned by the diagonal.
type conjugateGradients struct {
	m                   *model
	tolerance           float64 // on the residual, relative to the right-hand side
	curvature, diagonal []float64

	inverse, residual, scaled, direction, product []float64
	dt, bend                                      []float64 // of each argument
}

func newConjugateGradients(m *model, tolerance float64) *conjugateGradients {
	return &conjugateGradients{
		m: m, tolerance: tolerance, inverse: m.perColumn(), residual: m.perColumn(),
		scaled: m.perColumn(), direction: m.perColumn(), product: m.perColumn(), dt: m.perRow(), bend: m.perRow(),
	}
}

func (c *conjugateGradients) prepare(curvature, diagonal []float64) {
	c.curvature, c.diagonal = curvature, diagonal
	c.m.normalDiagonal(c.inverse, curvature, diagonal)
	for j, entry := range c.inverse {
		if entry > 0 {
			c.inverse[j] = 1 / entry
		}
	}
}

func (c *conjugateGradients) multiply(product, x []float64) {
	if c.m.work.spend(float64(6 * len(x))); c.m.loss == linear.Softmax {
		c.m.changes(c.dt, x)
		clear(c.bend)
		c.m.addBend(c.bend, c.curvature, c.dt)
		c.m.prices(product, c.bend)
		for j, v := range x {
			product[j] += c.diagonal[j] * v
		}
		return
	}
	c.m.work.spend(2 * c.m.passCost())
	floats.MulTo(product, c.diagonal, x)
	for r, scale := range c.curvature {
		row := c.m.rows.Row(r)
		row.AddTo(product, scale*c.m.slope[r]*c.m.slope[r]*row.Dot(x))
	}
}

func (c *conjugateGradients) solve(x, b []float64) {
	clear(x)
	copy(c.residual, b)
	floats.MulTo(c.direction, c.inverse, b)
	energy := floats.Dot(b, c.direction)
	goal := energy * c.tolerance * c.tolerance
	for range min(2000, 4*len(x)+10) {
		if energy <= goal || c.m.work.exhausted() {
			return
		}
		c.multiply(c.product, c.direction)
		bend := floats.Dot(c.direction, c.product)
		// Only rounding error points along the null space of a singular matrix.
		if !(bend > 16*epsilon*c.squaredLength(c.direction)) {
			return
		}
		floats.AddScaled(x, energy/bend, c.direction)
		floats.AddScaled(c.residual, -energy/bend, c.product)
		floats.MulTo(c.scaled, c.inverse, c.residual)
		next := floats.Dot(c.residual, c.scaled)
		floats.AddScaledTo(c.direction, c.scaled, next/energy, c.direction)
		energy = next
	}
}

// squaredLength is in the norm of the matrix's diagonal.
func (c *conjugateGradients) squaredLength(x []float64) float64 {
	total := 0.0
	for j, v := range x {
		if v != 0 {
			total += v * v / c.inverse[j]
		}
	}
	return total
}
