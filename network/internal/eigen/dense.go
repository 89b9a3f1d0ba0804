package eigen

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// denseRounding is how far from the unit circle a dense eigenvalue must be to tell its side.
const denseRounding = 1e-13

// DenseDeltas returns the eigenvalues of I − P, leaving out the one at 0.
func DenseDeltas(p *Sparse) (deltas []complex128, ok bool) {
	a := mat.NewDense(p.size(), p.size(), nil)
	for i, diagonal := range p.Diagonal {
		a.Set(i, i, 1-diagonal)
		columns, values := p.row(i)
		for n, j := range columns {
			a.Set(i, int(j), -values[n])
		}
	}
	var solver mat.Eigen
	if !solver.Factorize(a, mat.EigenNone) {
		return nil, false
	}
	deltas = solver.Values(nil)
	zero := 0
	for n, delta := range deltas {
		if cmplx.Abs(delta) < cmplx.Abs(deltas[zero]) {
			zero = n
		}
	}
	return slices.Delete(deltas, zero, zero+1), true
}

// DenseGap returns the least gap among all of a's eigenvalues, negative if one lies outside the unit circle.
func DenseGap(a mat.Matrix) (gap float64, ok bool) {
	var solver mat.Eigen
	if !solver.Factorize(a, mat.EigenNone) {
		return 0, false
	}
	gap = 1
	for _, value := range solver.Values(nil) {
		gap = min(gap, 1-cmplx.Abs(value))
	}
	if math.Abs(gap) < denseRounding {
		gap = 0
	}
	return gap, true
}
