package eigen

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// Range is the least and the greatest eigenvalue of I − P, leaving out the one at 0. Both are
// approached from inside; Drift is how far they moved in the last half of the work.
type Range struct{ Low, High, Drift float64 }

// Settled reports whether more steps would hardly move the ends.
func (r Range) Settled() bool { return r.Drift <= 1e-9*r.Low+1e-14*r.High }

// Lanczos needs a P whose rows sum to 1, and that is symmetric after scaling: mass_i·P_ij = mass_j·P_ji.
// It starts from v, and overwrites it. It keeps only three vectors: lost orthogonality then repeats
// eigenvalues, but does not move the outer ones.
func Lanczos(p *Sparse, mass, v []float64, steps int) Range {
	total := numeric.Sum(mass)
	// normalise takes out the constant vector, and returns the length of the rest.
	normalise := func(x []float64) float64 {
		mean, square := floats.Dot(mass, x)/total, 0.0
		for i := range x {
			x[i] -= mean
			square += mass[i] * x[i] * x[i]
		}
		length := math.Sqrt(square)
		floats.Scale(1/length, x)
		return length
	}
	normalise(v)
	var t tridiagonal
	previous, beta := make([]float64, len(v)), 0.0
	for check := 8; ; {
		alpha := 0.0
		for i, own := range v {
			columns, values := p.row(i)
			sum := 0.0
			for n, value := range values {
				sum += value * (own - v[columns[n]])
			}
			previous[i] = sum - beta*previous[i]
			alpha += mass[i] * own * previous[i]
		}
		t = append(t, tridiagonalRow{alpha, beta})
		floats.AddScaled(previous, -alpha, v)
		beta = normalise(previous)
		previous, v = v, previous

		exhausted := beta <= 1e-12*t[0].diagonal
		if !exhausted && len(t) < min(check, steps) {
			continue
		}
		check *= 2
		var r Range
		r.Low, r.High = t.extremes()
		if !exhausted {
			low, high := t[:(len(t)+1)/2].extremes()
			r.Drift = max(low-r.Low, r.High-high, 0)
		}
		if r.Settled() || len(t) >= steps {
			return r
		}
	}
}

// tridiagonal is a symmetric matrix with no negative eigenvalue.
type tridiagonal []tridiagonalRow

type tridiagonalRow struct{ diagonal, before float64 }

func (t tridiagonal) extremes() (low, high float64) { return t.eigenvalue(1), t.eigenvalue(len(t)) }

// eigenvalue returns the rank-th least, by bisection on the count of negative pivots (Sturm).
func (t tridiagonal) eigenvalue(rank int) float64 {
	low, high := 0.0, 0.0
	for _, row := range t {
		high = max(high, 2*row.diagonal+2*row.before)
	}
	for range 64 {
		middle, pivot, negative := (low+high)/2, 1.0, 0
		for _, row := range t {
			if pivot = row.diagonal - middle - row.before*row.before/pivot; pivot <= 0 {
				pivot = min(pivot, -1e-200)
				negative++
			}
		}
		if negative >= rank {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
