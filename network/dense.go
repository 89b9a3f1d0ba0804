package network

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Dense eigenvalues cost N³. These are the most agents for which they are taken.
const (
	denseSearchAgents     = 32  // for every ε that a search tries
	denseAgents           = 96  // once
	denseLastResortAgents = 160 // once, if nothing else could tell
)

// denseRounding is how far from the unit circle a dense eigenvalue must be to tell its side.
const denseRounding = 1e-13

// denseDeltas returns the eigenvalues of I − W, leaving out the one at 0.
func denseDeltas(g *Graph, onArc, self []float64) (deltas []complex128, ok bool) {
	a := mat.NewDense(g.Agents(), g.Agents(), nil)
	for i := range self {
		a.Set(i, i, 1-self[i])
		first, senders := g.In(i)
		for n, j := range senders {
			a.Set(i, int(j), -onArc[first+n])
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(a, mat.EigenNone) {
		return nil, false
	}
	deltas = eigen.Values(nil)
	zero := 0
	for n, delta := range deltas {
		if cmplx.Abs(delta) < cmplx.Abs(deltas[zero]) {
			zero = n
		}
	}
	return slices.Delete(deltas, zero, zero+1), true
}

// judgeDensely takes every eigenvalue of the surplus matrix.
func judgeDensely(g *Graph, w *Weights, epsilon float64) verdict {
	agents := g.Agents()
	a := mat.NewDense(2*agents, 2*agents, nil)
	for i := range agents {
		y := agents + i
		a.Set(i, i, w.RowSelf[i])
		a.Set(i, y, epsilon)
		a.Set(y, i, 1-w.RowSelf[i])
		a.Set(y, y, w.ColumnSelf[i]-epsilon)
		first, senders := g.In(i)
		for n, j := range senders {
			a.Set(i, int(j), w.Row[first+n])
			a.Set(y, int(j), -w.Row[first+n])
			a.Set(y, agents+int(j), w.Column[first+n])
		}
		// The mode at 1 is (1, 0) on the right and (1, 1) on the left. This moves it to 0.
		for j := range 2 * agents {
			a.Set(i, j, a.At(i, j)-1/float64(agents))
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(a, mat.EigenNone) {
		return verdict{}
	}
	gap := 1.0
	for _, value := range eigen.Values(nil) {
		gap = min(gap, 1-cmplx.Abs(value))
	}
	if math.Abs(gap) < denseRounding {
		gap = 0
	}
	return verdict{gap: gap, sure: true}
}
