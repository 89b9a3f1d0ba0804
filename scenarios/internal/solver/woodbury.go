package solver

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// woodbury is the direct linearSolver for fewer rows than columns. By Woodbury's identity it needs
// only the normal equations of the transposed data. It is inexact, so its steps need refining.
type woodbury struct {
	m                        *model
	transposed               *cholesky
	inverse, price           []float64 // of each column
	compliance, dt, reaction []float64 // of each row
}

// woodburyCost is the work of one call to prepare.
func woodburyCost(m *model) float64 {
	n := float64(len(m.weight))
	return n*(0.17*n+10)*float64(m.rows.Cols) + 0.05*n*n*n
}

func newWoodbury(m *model) *woodbury {
	n, d := len(m.weight), m.rows.Cols
	values := make([]float64, d*n)
	for r := range n {
		row := m.rows.Row(r)
		for i, a := range row.Value {
			values[row.Column(i)*n+r] = m.slope[r] * a
		}
	}
	ones := slices.Repeat([]float64{1}, d)
	return &woodbury{
		m: m, transposed: newCholesky(&model{rows: numeric.Dense(n, values), weight: ones, slope: ones, work: m.work}),
		inverse: m.perColumn(), price: m.perColumn(), compliance: m.perRow(), dt: m.perRow(), reaction: m.perRow(),
	}
}

func (w *woodbury) prepare(curvature, diagonal []float64) {
	// The identity divides by the diagonal, which must therefore not vanish beside the rest.
	const floor = 1e-12
	w.m.normalDiagonal(w.inverse, curvature, diagonal)
	for j, whole := range w.inverse {
		if whole > 0 {
			w.inverse[j] = 1 / max(diagonal[j], floor*whole)
		}
	}
	for r, v := range curvature {
		w.compliance[r] = 1 / v
	}
	w.transposed.prepare(w.inverse, w.compliance)
}

func (w *woodbury) solve(x, b []float64) {
	floats.MulTo(x, w.inverse, b)
	w.m.changes(w.dt, x)
	w.transposed.solve(w.reaction, w.dt)
	w.m.prices(w.price, w.reaction)
	floats.SubTo(x, b, w.price)
	floats.Mul(x, w.inverse)
}
