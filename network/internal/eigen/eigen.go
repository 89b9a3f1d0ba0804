// Package eigen finds the few eigenvalues that decide how fast the powers of a matrix settle.
//
// P is a stochastic matrix. An eigenvalue λ of P is mostly held as its delta, δ = 1 − λ, which keeps
// the digits of a λ close to 1. Its gap is 1 − |λ|. Work is bounded by counts that the caller gives,
// never by the clock, so every answer repeats.
package eigen

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
)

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

// Gap returns 1 − |1 − δ| without cancellation, and 0 for a value on the unit circle.
func Gap(delta complex128) float64 {
	re, im := real(delta), imag(delta)
	gap := (re*(2-re) - im*im) / (1 + math.Hypot(1-re, im))
	if math.Abs(gap) < 1e-14*(math.Abs(re)+math.Abs(im)) {
		return 0
	}
	return gap
}

// RandomVector has a part in every mode. It is the same on every call.
func RandomVector(length int) []float64 {
	v := make([]float64, length)
	stream := random.New(0, 0, random.Graph, -1)
	stream.FillNormal(v)
	return v
}

// Centre takes the constant vector out of v.
func Centre(v []float64) { floats.AddConst(-numeric.Sum(v)/float64(len(v)), v) }
