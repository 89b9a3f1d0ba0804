package network

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// eigenRange is the least and the greatest eigenvalue of I − R, leaving out the one at 0. Both are
// approached from inside; drift is how far they moved in the last half of the work.
type eigenRange struct{ low, high, drift float64 }

// symmetricRange needs an R that is symmetric after scaling: mass_i·R_ij = mass_j·R_ji. A nil mass
// is 1 for all.
func symmetricRange(g *Graph, w *Weights, mass []float64, e effort) eigenRange {
	if deltas, ok := circulantDeltas(g, w); ok {
		r := eigenRange{low: math.Inf(1)}
		for _, delta := range deltas {
			r.low, r.high = min(r.low, real(delta)), max(r.high, real(delta))
		}
		return r
	}
	if mass == nil {
		mass = slices.Repeat([]float64{1}, g.Agents())
	}
	steps := e.products(g) / 2
	r := lanczos(g, w, mass, roughVector(g.Agents()), steps)
	if !r.settled() {
		// On a long graph, noise takes too many steps to smooth into the slowest mode.
		smooth, _ := smoothVector(g)
		r.low = min(r.low, lanczos(g, w, mass, smooth, steps).low)
	}
	return r
}

func (r eigenRange) settled() bool { return r.drift <= 1e-9*r.low+1e-14*r.high }

// lanczos keeps only three vectors. Lost orthogonality then repeats eigenvalues, but does not move
// the outer ones. It overwrites v.
func lanczos(g *Graph, w *Weights, mass, v []float64, steps int) eigenRange {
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
			first, senders := g.In(i)
			sum := 0.0
			for n, weight := range w.Row[first : first+len(senders)] {
				sum += weight * (own - v[senders[n]])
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
		var r eigenRange
		r.low, r.high = t.extremes()
		if !exhausted {
			low, high := t[:(len(t)+1)/2].extremes()
			r.drift = max(low-r.low, r.high-high, 0)
		}
		if r.settled() || len(t) >= steps {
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
