package network

import (
	"math"
	"slices"

	"example.com/starling/network/internal/eigen"
)

// symmetricRange bounds the eigenvalues of I − R, for an R that is symmetric after scaling:
// mass_i·R_ij = mass_j·R_ji. A nil mass is 1 for all.
func symmetricRange(g *Graph, w *Weights, mass []float64, e effort) eigen.Range {
	p := w.rowMatrix(g)
	if deltas, ok := eigen.CirculantDeltas(p, g.torusColumns); ok {
		r := eigen.Range{Low: math.Inf(1)}
		for _, delta := range deltas {
			r.Low, r.High = min(r.Low, real(delta)), max(r.High, real(delta))
		}
		return r
	}
	if mass == nil {
		mass = slices.Repeat([]float64{1}, g.Agents())
	}
	steps := e.products(g) / 2
	r := eigen.Lanczos(p, mass, eigen.RandomVector(g.Agents()), steps)
	if !r.Settled() {
		// On a long graph, noise takes too many steps to smooth into the slowest mode.
		smooth, _ := smoothVector(g)
		r.Low = min(r.Low, eigen.Lanczos(p, mass, smooth, steps).Low)
	}
	return r
}

// realSpectrum keeps the two ends, since no mode between them is slower for any ε.
func realSpectrum(w *Weights, r eigen.Range) *spectrum {
	s := spectrumOf(complex(r.Low, 0), complex(r.High, 0))
	if !r.Settled() {
		gershgorin := 2 * (1 - slices.Min(w.RowSelf))
		s.possible = []mode{newMode(complex(min(r.High+2*r.Drift, gershgorin, 2-s.gap()/2), 0))}
	}
	return s
}
