package eavesdropper

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/starling/internal/numeric"
)

const (
	// degree is the highest of the polynomial that stands in for a mask.
	degree = 16
	// mostOrder and mostMonomials bound the polynomial in all of x that stands in for a cost that is not quadratic.
	mostOrder, mostMonomials = 4, 60
)

// richest is the order of that polynomial in d dimensions, and its number of terms.
func richest(d int) (order, monomials int) {
	order, monomials = 1, d+1
	for order < mostOrder && monomials*(d+order+1)/(order+1) <= mostMonomials {
		order, monomials = order+1, monomials*(d+order+1)/(order+1)
	}
	return order, monomials
}

// FewestAnswers is how many the regression needs in d dimensions.
func FewestAnswers(d int) int { return 2 * (d + degree) }

// Work is about the multiplications of Mixed for each answer.
func Work(d int) float64 {
	_, monomials := richest(d)
	return 4 * float64(monomials+degree) * float64(monomials+degree*d)
}

// Mixed estimates a cost's Hessian below the diagonal, row by row, at the mean of some points. It is given those and the
// gradients there, one to a row. It regresses each g_s on a polynomial in arctan x_s, which takes up any separable mask,
// and on x or a polynomial in x. Schwarz's criterion chooses between the fits.
func Mixed(points, gradients *mat.Dense) (mixed []float64) {
	rows, d := points.Dims()
	sp := space{rows, d}
	bases, fits := sp.bases(points), make([]fit, d)
	for s := range fits {
		fits[s] = fit{slopes: make([]float64, d), variances: make([]float64, d), score: math.Inf(1)}
		for _, basis := range bases {
			sp.improve(&fits[s], basis, mat.Col(nil, s, points), sp.column(mat.Col(nil, s, gradients)))
		}
		for t := range s { // each is estimated twice, so lean on the surer
			trust := fits[t].variances[s] / (fits[s].variances[t] + fits[t].variances[s])
			if math.IsNaN(trust) {
				trust = 0.5
			}
			mixed = append(mixed, trust*fits[s].slopes[t]+(1-trust)*fits[t].slopes[s])
		}
	}
	return mixed
}

// fit is the regression of one g_s. The variances are of its slopes in x, and a lower score is better.
type fit struct {
	slopes, variances []float64
	score             float64
}

// space is the functions on the points.
type space struct{ rows, dim int }

// column is a function's value at each point, and then how much of each x_s has been added to make it.
// So Gram and Schmidt's process leaves a residual followed by the slopes, negated.
type column []float64

func (sp space) column(values []float64) column {
	c := make(column, sp.rows+sp.dim)
	copy(c, values)
	return c
}

// bases returns an orthonormal basis of the affine functions, and if there are points enough, one of the richest polynomials.
func (sp space) bases(points *mat.Dense) [][]column {
	ones, centred := slices.Repeat([]float64{1}, sp.rows), make([][]float64, sp.dim)
	affine := sp.extend(nil, sp.column(ones))
	for s := range centred {
		centred[s] = mat.Col(nil, s, points)
		floats.AddConst(-numeric.Mean(centred[s]), centred[s])
		c := sp.column(centred[s])
		c[sp.rows+s] = 1
		affine = sp.extend(affine, c)
	}
	order, monomials := richest(sp.dim)
	if order == 1 || sp.rows < FewestAnswers(monomials) {
		return [][]column{affine}
	}
	rich := slices.Clone(affine)
	var multiply func(monomial []float64, from, factors int)
	multiply = func(monomial []float64, from, factors int) {
		if factors > 1 {
			rich = sp.extend(rich, sp.column(monomial))
		}
		for s := from; s < sp.dim && factors < order; s++ {
			multiply(floats.MulTo(make([]float64, sp.rows), monomial, centred[s]), s, factors+1)
		}
	}
	multiply(ones, 0, 0)
	return [][]column{affine, rich}
}

// remove takes from c its part along some orthonormal columns, and returns the norm of the rest.
func (sp space) remove(c column, basis []column) float64 {
	for range 2 { // once leaves too much rounding
		for _, b := range basis {
			floats.AddScaled(c, -floats.Dot(b[:sp.rows], c[:sp.rows]), b)
		}
	}
	return math.Sqrt(floats.Dot(c[:sp.rows], c[:sp.rows]))
}

// extend adds what is new in c to an orthonormal basis, unless that is only rounding.
func (sp space) extend(basis []column, c column) []column {
	const negligible = 1e-11
	whole := sp.remove(c, nil)
	rest := sp.remove(c, basis)
	if !(rest > negligible*whole) {
		return basis
	}
	floats.Scale(1/rest, c)
	return append(basis, c)
}

// improve regresses g on a basis and ever more powers of arctan own, and keeps any fit that beats the best.
func (sp space) improve(best *fit, basis []column, own []float64, g column) {
	for n, v := range own {
		own[n] = math.Atan(v) // a mask flattens out in the same way, so few terms fit it
	}
	low, high := floats.Min(own), floats.Max(own)
	floats.AddConst(-(low+high)/2, own)
	floats.Scale(2/(high-low), own)

	basis, rows := slices.Clip(basis), float64(sp.rows)
	spread, used := make([]float64, sp.dim), 0
	term, before := slices.Clone(own), slices.Repeat([]float64{1}, sp.rows)
	for power := 0; power <= degree; power++ {
		if power > 0 {
			basis = sp.extend(basis, sp.column(term))
			for n, u := range own { // Chebyshev's recurrence
				term[n], before[n] = 2*u*term[n]-before[n], term[n]
			}
		}
		residual := sp.remove(g, basis[used:])
		for ; used < len(basis); used++ {
			for t, slope := range basis[used][sp.rows:] {
				spread[t] += slope * slope
			}
		}
		if score := 2*rows*math.Log(residual) + float64(used)*math.Log(rows); score < best.score {
			best.score = score
			floats.ScaleTo(best.slopes, -1, g[sp.rows:])
			floats.ScaleTo(best.variances, residual*residual, spread)
		}
	}
}
