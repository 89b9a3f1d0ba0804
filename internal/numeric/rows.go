package numeric

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Rows is a matrix stored row by row. Row r is Value[Start[r]:Start[r+1]].
type Rows struct {
	Cols  int
	Start []int
	// Index gives each value's column, rising within a row. It is nil if every row is dense.
	Index []int32
	Value []float64
}

// Dense wraps values that lie row after row.
func Dense(cols int, values []float64) *Rows {
	start := make([]int, len(values)/cols+1)
	for r := range start {
		start[r] = r * cols
	}
	return &Rows{Cols: cols, Start: start, Value: values}
}

// Len is the number of rows.
func (m *Rows) Len() int { return len(m.Start) - 1 }

// Row is a view of row r.
func (m *Rows) Row(r int) Row {
	from, to := m.Start[r], m.Start[r+1]
	if m.Index == nil {
		return Row{Value: m.Value[from:to]}
	}
	return Row{Index: m.Index[from:to], Value: m.Value[from:to]}
}

// Select is a copy of the chosen rows.
func (m *Rows) Select(chosen func(r int) bool) *Rows {
	kept := &Rows{Cols: m.Cols, Start: []int{0}}
	for r := range m.Len() {
		if row := m.Row(r); chosen(r) {
			kept.Index, kept.Value = append(kept.Index, row.Index...), append(kept.Value, row.Value...)
			kept.Start = append(kept.Start, len(kept.Value))
		}
	}
	if len(kept.Value) == 0 {
		kept.Index = []int32{} // nil would mean that the rows are dense
	}
	return kept
}

// Dots fills z with the inner products of x and the rows from first on.
func (m *Rows) Dots(z []float64, first int, x []float64) {
	if Vectorised && len(z) >= 4 {
		m.PairDots(z, z, first, x, x) // reading the rows takes longer than the spare products
		return
	}
	for n := range z {
		z[n] = m.Row(first + n).Dot(x)
	}
}

// PairDots is Dots for two vectors, with one reading of the rows.
func (m *Rows) PairDots(zx, zy []float64, first int, x, y []float64) {
	count := len(zx)
	zy, x, y = zy[:count], x[:m.Cols], y[:m.Cols]
	switch {
	case Vectorised && m.Index != nil:
		sparseDotsVector(zx, zy, m.Start[first:][:count+1], m.Index, m.Value, x, y)
	case Vectorised && count >= 4:
		rows := m.Value[first*m.Cols:][:count*m.Cols]
		if dotsVector(zx[:count&^3], zy, rows, x, y); count%4 != 0 {
			last := count - 4
			dotsVector(zx[last:], zy[last:], rows[last*m.Cols:], x, y)
		}
	default:
		for n := range zx {
			row := m.Row(first + n)
			zx[n], zy[n] = row.Dot(x), row.Dot(y)
		}
	}
}

// Row is one row. Index is nil if it is dense.
type Row struct {
	Index []int32
	Value []float64
}

// Column is the column of Value[n].
func (r Row) Column(n int) int {
	if r.Index == nil {
		return n
	}
	return int(r.Index[n])
}

// At is the entry in a column.
func (r Row) At(column int) float64 {
	if r.Index == nil {
		return r.Value[column]
	}
	if n, stored := slices.BinarySearch(r.Index, int32(column)); stored {
		return r.Value[n]
	}
	return 0
}

// Dot is the inner product with x.
func (r Row) Dot(x []float64) float64 {
	if r.Index == nil {
		return floats.Dot(r.Value, x)
	}
	sum := 0.0
	for n, column := range r.Index {
		sum += r.Value[n] * x[column]
	}
	return sum
}

// AddTo adds scale times the row to dst.
func (r Row) AddTo(dst []float64, scale float64) {
	if r.Index == nil {
		floats.AddScaled(dst, scale, r.Value)
		return
	}
	for n, column := range r.Index {
		dst[column] += scale * r.Value[n]
	}
}
