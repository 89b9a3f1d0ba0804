package solver

import "math"

// givens is a linearSolver that finds the Cholesky factor by rotating the rows into it one at a
// time. It is several times slower, but never forms the normal equations, which lose half the digits.
type givens struct{ *cholesky }

func (g givens) work() float64 { return float64(len(g.m.weight)) * float64(3*g.stored+25*len(g.first)) }

func (g givens) prepare(curvature, diagonal []float64) {
	// What is left of a column once the earlier ones are taken out is rounding error below this.
	const noise = 1e-13
	m := g.m
	m.work.spend(g.work())
	g.reset(diagonal)
	floor := m.perColumn()
	m.normalDiagonal(floor, curvature, diagonal)
	for j, row := range g.factor {
		floor[j] = noise * math.Sqrt(floor[j])
		row[len(row)-1] = math.Sqrt(diagonal[j])
	}
	entries, cos, sin := m.perColumn(), m.perColumn(), m.perColumn()
	for r := 0; r < len(curvature) && m.work.ctx.Err() == nil; r++ {
		clear(entries)
		m.rows.Row(r).AddTo(entries, math.Sqrt(curvature[r])*m.slope[r])
		for j, row := range g.factor {
			a, last := entries[j], len(row)-1
			for i, v := range row[:last] {
				k := g.first[j] + i
				row[i], a = cos[k]*v+sin[k]*a, cos[k]*a-sin[k]*v
			}
			cos[j], sin[j] = 1, 0
			if length := math.Hypot(row[last], a); length > floor[j] {
				cos[j], sin[j], row[last] = row[last]/length, a/length, length
			}
		}
	}
	for j, row := range g.factor {
		if last := len(row) - 1; row[last] <= floor[j] {
			row[last] = math.Inf(1)
		}
	}
}
