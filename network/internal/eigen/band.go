package eigen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// Band is the part of a reordered matrix that elimination fills in.
type Band struct {
	place       []int32 // of each of the matrix's rows, in the new order
	first, last []int32 // the columns that each row may fill
	start       []int   // of each row among the entries
}

// NewBand serves every matrix with p's pattern or its transpose, with rows and columns taken in the
// given order. It returns nil if elimination would take more than mostWork operations.
func NewBand(p *Sparse, order []int32, mostWork float64) *Band {
	size := p.size()
	b := &Band{place: make([]int32, size), first: make([]int32, size), last: make([]int32, size), start: make([]int, size+1)}
	for row := range int32(size) {
		b.place[order[row]], b.first[row], b.last[row] = row, row, row
	}
	for i := range size {
		columns, _ := p.row(i)
		for _, j := range columns {
			low, high := min(b.place[i], b.place[j]), max(b.place[i], b.place[j])
			b.first[high], b.last[low] = min(b.first[high], low), max(b.last[low], high)
		}
	}
	work, last := 0.0, int32(0)
	for row, first := range b.first {
		last = max(last, b.last[row]) // a row fills as far as those above it reach
		b.last[row] = last
		b.start[row+1] = b.start[row] + int(last-first) + 1
		work += float64(row-int(first)) * float64(int(last)-row)
	}
	const solves = 40 // each visits every entry
	if max(work/2, solves*float64(b.start[size])) > mostWork {
		return nil
	}
	return b
}

// Factors are the L and U of I − P, for a row-stochastic P. Vectors are in the band's order.
type Factors struct {
	*Band
	entries    []float64
	Stationary []float64 // πᵀP = πᵀ, and it sums to 1
}

// Factorise takes p as P, or with transpose a column-stochastic p as Pᵀ. It returns nil if solutions
// would not be accurate.
func (b *Band) Factorise(p *Sparse, transpose bool) *Factors {
	size := p.size()
	f := &Factors{Band: b, entries: make([]float64, b.start[size]), Stationary: make([]float64, size)}
	for i := range size {
		columns, values := p.row(i)
		for n, j := range columns {
			row, column := b.place[i], b.place[j]
			if transpose {
				row, column = column, row
			}
			f.entries[b.start[row]+int(column-b.first[row])] = -values[n]
		}
	}
	for i := range size {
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

	f.Stationary[size-1] = 1
	f.solveLowerTransposed(f.Stationary)
	// Solutions are pinned at the last entry, and lose as many digits as its share is small.
	if most := slices.Max(f.Stationary); math.IsNaN(most) || most > 1e6 {
		return nil
	}
	floats.Scale(1/numeric.Sum(f.Stationary), f.Stationary)
	return f
}

func (f *Factors) row(i int) (lower []float64, pivot *float64, upper []float64) {
	diagonal := f.start[i] + i - int(f.first[i])
	return f.entries[f.start[i]:diagonal], &f.entries[diagonal], f.entries[diagonal+1 : f.start[i+1]]
}

// Solve turns v, with πᵀv = 0, into an x with (I − P)x = v.
func (f *Factors) Solve(v []float64) {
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

// SolveTransposed turns v, which sums to 0, into a y with (I − P)ᵀy = v.
func (f *Factors) SolveTransposed(v []float64) {
	for i := range len(v) - 1 {
		_, pivot, upper := f.row(i)
		v[i] /= *pivot
		floats.AddScaled(v[i+1:f.last[i]+1], -v[i], upper)
	}
	v[len(v)-1] = 0
	f.solveLowerTransposed(v)
}

func (f *Factors) solveLowerTransposed(v []float64) {
	for i := len(v) - 1; i > 0; i-- {
		lower, _, _ := f.row(i)
		floats.AddScaled(v[f.first[i]:i], -v[i], lower)
	}
}
