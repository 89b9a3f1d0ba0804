package eigen

// Sparse is a square matrix in compressed rows, with its diagonal apart. This package never changes one.
type Sparse struct {
	// Row i has Values[Start[i]:Start[i+1]] off the diagonal, in the same stretch of Columns.
	Start, Columns   []int32
	Values, Diagonal []float64
}

func (p *Sparse) size() int { return len(p.Diagonal) }

func (p *Sparse) row(i int) (columns []int32, values []float64) {
	from, to := p.Start[i], p.Start[i+1]
	return p.Columns[from:to], p.Values[from:to]
}

// Multiply sets dst to the matrix times src.
func (p *Sparse) Multiply(dst, src []float64) {
	for i := range dst {
		columns, values := p.row(i)
		sum := p.Diagonal[i] * src[i]
		for n, value := range values {
			sum += value * src[columns[n]]
		}
		dst[i] = sum
	}
}
