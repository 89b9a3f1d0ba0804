package network

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/starling/internal/numeric"
)

// smallestDeltas returns eigenvalues near 0 of a matrix, given its inverse, which works in place.
// It keeps those whose error is small beside their distance from the unit circle.
func smallestDeltas(length, steps int, invert func(v []float64)) []complex128 {
	start := roughVector(length)
	invert(start)
	floats.Scale(1/floats.Norm(start, 2), start)
	basis, hessenberg := [][]float64{start}, mat.NewDense(steps+1, steps, nil)
	for k := range steps {
		v := append([]float64(nil), basis[k]...)
		invert(v)
		before := math.Sqrt(floats.Dot(v, v))
		after := orthogonalise(v, basis, hessenberg)
		if after < 1e-3*before { // what cancellation left is not yet orthogonal
			after = orthogonalise(v, basis, hessenberg)
		}
		if !finite(after) {
			return nil
		}
		hessenberg.Set(k+1, k, after)
		if after <= 1e-14*before {
			steps = k + 1
			break
		}
		floats.Scale(1/after, v)
		basis = append(basis, v)
	}

	var eigen mat.Eigen
	if !eigen.Factorize(hessenberg.Slice(0, steps, 0, steps), mat.EigenRight) {
		return nil
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	rounding := 1e-14 * mat.Norm(hessenberg, 1)
	var deltas []complex128
	for n, value := range eigen.Values(nil) {
		residual := hessenberg.At(steps, steps-1)*cmplx.Abs(vectors.At(steps-1, n)) + rounding
		delta, relative := 1/value, residual/cmplx.Abs(value)
		if relative < 1e-4 && relative*cmplx.Abs(delta) < 0.02*math.Abs(gapOf(delta)) {
			deltas = append(deltas, delta)
		}
	}
	return deltas
}

// orthogonalise adds v's parts along the basis to the newest column of hessenberg, and returns the length left.
func orthogonalise(v []float64, basis [][]float64, hessenberg *mat.Dense) float64 {
	column := len(basis) - 1
	for n, b := range basis {
		part := floats.Dot(b, v)
		floats.AddScaled(v, -part, b)
		hessenberg.Set(n, column, hessenberg.At(n, column)+part)
	}
	return math.Sqrt(floats.Dot(v, v))
}

// slowDeltas returns the eigenvalues of I − P nearest 0, leaving out 0 itself.
func (f *factors) slowDeltas(work float64) []complex128 {
	agents := len(f.stationary)
	steps := min(max(int(math.Sqrt(work/4/float64(agents))), 20), 80, agents-1)
	return smallestDeltas(agents, steps, func(v []float64) {
		floats.AddConst(-floats.Dot(f.stationary, v), v)
		f.solve(v)
		centre(v)
	})
}

// inverses are the factors of R and of the transpose of C.
type inverses struct{ row, column *factors }

// newInverses returns nil if they cannot be had.
func newInverses(g *Graph, w *Weights) *inverses {
	b := newBand(g, fullEffort)
	if b == nil {
		return nil
	}
	in := &inverses{row: b.factorise(g, w.Row, false), column: b.factorise(g, w.Column, true)}
	if in.row == nil || in.column == nil {
		return nil
	}
	return in
}

// overlap is the product of the Perron vectors. Times N·ε, it is the rate at which surplus drains.
func (in *inverses) overlap() float64 { return floats.Dot(in.row.stationary, in.column.stationary) }

// judgeSlowModes looks only at the modes of the surplus matrix M near 1. Adding the two halves of
// (I − M)(x, y) = (a, b) gives (I − C)y = a + b and (I − R)x = a + εy, so one pair of factors
// serves every ε.
func (in *inverses) judgeSlowModes(epsilon float64, steps int) verdict {
	left, right, overlap := in.row.stationary, in.column.stationary, in.overlap()
	agents := len(left)
	deltas := smallestDeltas(2*agents, min(steps, 2*agents-1), func(v []float64) {
		x, y := v[:agents], v[agents:]
		floats.AddConst(-numeric.Sum(v)/float64(agents), x)
		floats.Add(y, x)
		in.column.solveTransposed(y)
		// Of all the solutions y, only one lets the second system be solved.
		floats.AddScaled(y, -(floats.Dot(left, x)/epsilon+floats.Dot(left, y))/overlap, right)
		floats.AddScaled(x, epsilon, y)
		in.row.solve(x)
		floats.AddConst(-numeric.Sum(v)/float64(agents), x)
	})
	if len(deltas) == 0 {
		return verdict{}
	}
	gap := 1.0
	for _, delta := range deltas {
		gap = min(gap, gapOf(delta))
	}
	return verdict{gap: gap, sure: true}
}
