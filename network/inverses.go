package network

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
	"example.com/starling/network/internal/eigen"
)

// inverses are the LU factors of R and of the transpose of C.
type inverses struct{ row, column *eigen.Factors }

// newInverses returns nil if they cannot be had.
func newInverses(g *Graph, w *Weights) *inverses {
	// Graphs that mix too slowly for iteration are mostly long and thin, and so have a narrow band.
	order := g.endToEnd().Order
	slices.Reverse(order)
	b := eigen.NewBand(w.rowMatrix(g), order, fullEffort.work(g))
	if b == nil {
		return nil
	}
	in := &inverses{row: b.Factorise(w.rowMatrix(g), false), column: b.Factorise(w.columnMatrix(g), true)}
	if in.row == nil || in.column == nil {
		return nil
	}
	return in
}

// overlap is the product of the Perron vectors. Times N·ε, it is the rate at which surplus drains.
func (in *inverses) overlap() float64 { return floats.Dot(in.row.Stationary, in.column.Stationary) }

// judgeSlowModes looks only at the modes of the surplus matrix M near 1. Adding the two halves of
// (I − M)(x, y) = (a, b) gives (I − C)y = a + b and (I − R)x = a + εy, so one pair of factors
// serves every ε.
func (in *inverses) judgeSlowModes(epsilon float64, steps int) verdict {
	left, right, overlap := in.row.Stationary, in.column.Stationary, in.overlap()
	agents := len(left)
	deltas := eigen.SmallestDeltas(2*agents, min(steps, 2*agents-1), func(v []float64) {
		x, y := v[:agents], v[agents:]
		floats.AddConst(-numeric.Sum(v)/float64(agents), x)
		floats.Add(y, x)
		in.column.SolveTransposed(y)
		// Of all the solutions y, only one lets the second system be solved.
		floats.AddScaled(y, -(floats.Dot(left, x)/epsilon+floats.Dot(left, y))/overlap, right)
		floats.AddScaled(x, epsilon, y)
		in.row.Solve(x)
		floats.AddConst(-numeric.Sum(v)/float64(agents), x)
	})
	if len(deltas) == 0 {
		return verdict{}
	}
	gap := 1.0
	for _, delta := range deltas {
		gap = min(gap, eigen.Gap(delta))
	}
	return verdict{gap: gap, sure: true}
}
