package network

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// band numbers the agents from one end of the graph to the other, so that elimination fills in
// only a band. Graphs that mix too slowly for iteration are mostly long and thin, and so cheap here.
type band struct {
	place       []int32 // by agent
	first, last []int32 // the columns that each row may fill
	start       []int   // of each row among the entries
}

// newBand returns nil if elimination would take more than the effort.
func newBand(g *Graph, e effort) *band {
	agents := g.Agents()
	order, _ := g.endToEnd()
	slices.Reverse(order)
	b := &band{place: make([]int32, agents), first: make([]int32, agents), last: make([]int32, agents), start: make([]int, agents+1)}
	for row, agent := range order {
		b.place[agent] = int32(row)
	}
	work, last := 0.0, int32(0)
	for row, agent := range order {
		first := int32(row)
		_, senders := g.In(int(agent))
		_, receivers := g.Out(int(agent))
		for _, neighbours := range [][]int32{senders, receivers} {
			for _, other := range neighbours {
				first, last = min(first, b.place[other]), max(last, b.place[other])
			}
		}
		last = max(last, int32(row))
		b.first[row], b.last[row] = first, last
		b.start[row+1] = b.start[row] + int(last-first) + 1
		work += float64(row-int(first)) * float64(int(last)-row)
	}
	const solves = 40 // each visits every entry
	if max(work/2, solves*float64(b.start[agents])) > e.work(g) {
		return nil
	}
	return b
}

// factors are the L and U of I − P, for a row-stochastic P. Vectors are in the band's order.
type factors struct {
	*band
	entries    []float64
	stationary []float64 // πᵀP = πᵀ, and it sums to 1
}

// factorise takes R, or the transpose of C. It returns nil if solutions would not be accurate.
func (b *band) factorise(g *Graph, onArc []float64, transpose bool) *factors {
	agents := g.Agents()
	f := &factors{band: b, entries: make([]float64, b.start[agents]), stationary: make([]float64, agents)}
	for i := range agents {
		first, senders := g.In(i)
		for n, j := range senders {
			row, column := b.place[i], b.place[j]
			if transpose {
				row, column = column, row
			}
			f.entries[b.start[row]+int(column-b.first[row])] = -onArc[first+n]
		}
	}
	for i := range agents {
		row := f.entries[b.start[i]:b.start[i+1]]
		lower, pivot, upper := f.row(i)
		for n := range lower {
			if lower[n] != 0 {
				_, earlierPivot, earlierUpper := f.row(int(b.first[i]) + n)
				lower[n] /= *earlierPivot
				floats.AddScaled(row[n+1:n+1+len(earlierUpper)], -lower[n], earlierUpper)
			}
		}
		// Rows keep summing to 0, which gives the pivot without subtraction (Grassmann, Taksar and Heyman).
		*pivot = -numeric.Sum(upper)
	}

	f.stationary[agents-1] = 1
	f.solveLowerTransposed(f.stationary)
	// Solutions are pinned at the last agent, and lose as many digits as its share is small.
	if most := slices.Max(f.stationary); !finite(most) || most > 1e6 {
		return nil
	}
	floats.Scale(1/numeric.Sum(f.stationary), f.stationary)
	return f
}

func (f *factors) row(i int) (lower []float64, pivot *float64, upper []float64) {
	diagonal := f.start[i] + i - int(f.first[i])
	return f.entries[f.start[i]:diagonal], &f.entries[diagonal], f.entries[diagonal+1 : f.start[i+1]]
}

// solve turns v, with πᵀv = 0, into an x with (I − P)x = v.
func (f *factors) solve(v []float64) {
	for i := range v {
		lower, _, _ := f.row(i)
		v[i] -= floats.Dot(lower, v[f.first[i]:i])
	}
	v[len(v)-1] = 0
	for i := len(v) - 2; i >= 0; i-- {
		_, pivot, upper := f.row(i)
		v[i] = (v[i] - floats.Dot(upper, v[i+1:f.last[i]+1])) / *pivot
	}
}

// solveTransposed turns v, which sums to 0, into a y with (I − P)ᵀy = v.
func (f *factors) solveTransposed(v []float64) {
	for i := range len(v) - 1 {
		_, pivot, upper := f.row(i)
		v[i] /= *pivot
		floats.AddScaled(v[i+1:f.last[i]+1], -v[i], upper)
	}
	v[len(v)-1] = 0
	f.solveLowerTransposed(v)
}

func (f *factors) solveLowerTransposed(v []float64) {
	for i := len(v) - 1; i > 0; i-- {
		lower, _, _ := f.row(i)
		floats.AddScaled(v[f.first[i]:i], -v[i], lower)
	}
}
