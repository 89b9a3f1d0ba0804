package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// linearSolver solves the normal equations (Σ_r curvature_r·∇t_r·∇t_rᵀ + diag(diagonal))·x = b.
type linearSolver interface {
	// prepare may keep its arguments until the next call.
	prepare(curvature, diagonal []float64)
	solve(x, b []float64)
}

// cholesky is the direct linearSolver. It stores each row of the factor from its first non-zero to
// the diagonal, so banded problems cost little, and it accepts a singular matrix.
type cholesky struct {
	m      *model
	first  []int
	factor [][]float64 // factor[j] holds columns first[j] to j
	cost   float64     // of one call to prepare
	stored int
}

// newCholesky takes no more than O(d) memory until it is used.
func newCholesky(m *model) *cholesky {
	c := &cholesky{m: m, first: numeric.Indices(m.dim())}
	if m.loss == linear.Softmax {
		clear(c.first)
		c.cost = m.softmaxRowsCost()
	} else if m.rows.Index == nil {
		clear(c.first)
		d := float64(m.rows.Cols)
		c.cost = float64(len(m.weight)) * d * (0.17*d + 3)
	} else {
		for r := range m.weight {
			index := m.rows.Row(r).Index
			for _, j := range index {
				c.first[j] = min(c.first[j], int(index[0]))
			}
			c.cost += float64(len(index)) * float64(len(index)+4)
		}
	}
	for j, first := range c.first {
		width := j - first + 1
		c.stored += width
		c.cost += float64(width) * (0.15*float64(width) + 10)
	}
	return c
}

func (c *cholesky) prepare(curvature, diagonal []float64) {
	c.m.work.spend(c.cost)
	c.reset(diagonal)
	switch {
	case c.m.loss == linear.Softmax:
		c.addSoftmaxRows(curvature)
	case c.m.rows.Index == nil:
		c.addDenseRows(curvature)
	default:
		c.addSparseRows(curvature)
	}
	c.decompose()
}

func (c *cholesky) reset(diagonal []float64) {
	if c.factor == nil {
		storage := make([]float64, c.stored)
		c.factor = make([][]float64, len(c.first))
		for j, first := range c.first {
			c.factor[j], storage = storage[:j-first+1], storage[j-first+1:]
		}
	}
	for j, row := range c.factor {
		clear(row)
		row[len(row)-1] = diagonal[j]
	}
}

// addDenseRows transposes a block of rows at a time, which turns the work into long dot products.
func (c *cholesky) addDenseRows(curvature []float64) {
	const blockRows = 128
	d := len(c.first)
	block := make([]float64, d*min(blockRows, len(curvature)))
	for from := 0; from < len(curvature) && c.m.work.ctx.Err() == nil; from += blockRows {
		n := min(blockRows, len(curvature)-from)
		for r := range n {
			scale := math.Sqrt(curvature[from+r]) * c.m.slope[from+r]
			for j, a := range c.m.rows.Row(from + r).Value {
				block[j*n+r] = scale * a
			}
		}
		for j, row := range c.factor {
			column := block[j*n : (j+1)*n]
			for k := range row {
				row[k] += floats.Dot(column, block[k*n:(k+1)*n])
			}
		}
	}
}

func (c *cholesky) addSparseRows(curvature []float64) {
	for r, scale := range curvature {
		row := c.m.rows.Row(r)
		scale *= c.m.slope[r] * c.m.slope[r]
		for n, j := range row.Index {
			target, first, a := c.factor[j], c.first[j], scale*row.Value[n]
			for i, k := range row.Index[:n+1] {
				target[int(k)-first] += a * row.Value[i]
			}
		}
	}
}

func (c *cholesky) decompose() {
	for j, row := range c.factor {
		first, last := c.first[j], len(row)-1
		for k := first; k < j; k++ {
			above, from := c.factor[k], max(first, c.first[k])
			known := floats.Dot(row[from-first:k-first], above[from-c.first[k]:len(above)-1])
			row[k-first] = (row[k-first] - known) / above[len(above)-1]
		}
		row[last] *= 1 + 4*epsilon // keeps a singular matrix positive despite rounding
		pivot := row[last] - floats.Dot(row[:last], row[:last])
		if pivot <= epsilon*row[last] {
			pivot = math.Inf(1) // the column depends on earlier ones, so its unknown is held at 0
		}
		row[last] = math.Sqrt(pivot)
	}
}

func (c *cholesky) solve(x, b []float64) {
	c.m.work.spend(float64(c.stored + 20*len(x)))
	for j, row := range c.factor {
		last := len(row) - 1
		x[j] = (b[j] - floats.Dot(row[:last], x[c.first[j]:j])) / row[last]
	}
	for j := len(x) - 1; j >= 0; j-- {
		row := c.factor[j]
		last := len(row) - 1
		x[j] /= row[last]
		floats.AddScaled(x[c.first[j]:j], -x[j], row[:last])
	}
}
