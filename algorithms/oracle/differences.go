package oracle

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
)

// resolution is the narrowest difference, relative to the size of x, that keeps about six digits.
const resolution = 1e-10

// difference is f(x + first·u) − f(x + second·u). x may be the query, if first is 0.
func (p *Probe) difference(k int, x []float64, first, second float64, u []float64) float64 {
	switch {
	case p.pair != nil:
		p.Evaluations += 2
		here, there := p.pair.Pair(k, moved(p.query, x, first, u), moved(p.other, x, second, u))
		return p.noisy(here) - p.noisy(there)
	case p.oracle.Confined:
		numeric.AddScaledTo(p.other, x, second, u)
		numeric.AddScaledTo(p.query, x, first, u)
		return p.confinedDifference(k)
	}
	return p.along(k, x, first, u) - p.along(k, x, second, u)
}

// along is f(x + distance·u).
func (p *Probe) along(k int, x []float64, distance float64, u []float64) float64 {
	return p.value(k, moved(p.query, x, distance, u))
}

// moved is x + distance·u, made in room unless it is x itself.
func moved(room, x []float64, distance float64, u []float64) []float64 {
	if distance == 0 {
		return x
	}
	numeric.AddScaledTo(room, x, distance, u)
	return room
}

// alongAxes is (f(x + μe) − f(x − μe))/(2μ) along each axis e of p.axes.
func (p *Probe) alongAxes(k int, x []float64, mu float64) []float64 {
	if p.axial != nil {
		p.Evaluations += 2 * int64(len(p.axes))
		p.axial.Axes(k, x, p.axes, mu, p.slopes, p.behind)
		for n := 0; p.oracle.Noise > 0 && n < len(p.axes); n++ {
			p.slopes[n], p.behind[n] = p.noisy(p.slopes[n]), p.noisy(p.behind[n])
		}
		numeric.AddScaled(p.slopes, -1, p.behind)
		scale(p.slopes, 1/(2*mu))
		return p.slopes
	}
	copy(p.query, x)
	at := func(axis int, value float64) float64 {
		if p.within != nil {
			copy(p.query, x) // the last query may have been projected
		}
		p.query[axis] = value
		return p.value(k, p.query)
	}
	for n, axis := range p.axes {
		if p.oracle.Confined {
			copy(p.query, x)
			copy(p.other, x)
			p.query[axis], p.other[axis] = x[axis]+mu, x[axis]-mu
			p.slopes[n] = p.confinedDifference(k) / (2 * mu)
		} else {
			p.slopes[n] = (at(axis, x[axis]+mu) - at(axis, x[axis]-mu)) / (2 * mu)
			p.query[axis] = x[axis]
		}
	}
	return p.slopes
}

// confinedDifference is f(query) − f(other), or the same slope's worth at the nearest place inside the set.
// Projecting each point would bend the direction, and on a simplex that can hold a coordinate at 0 for ever.
func (p *Probe) confinedDifference(k int) float64 {
	shrink := p.within.Enclose(p.query, p.other)
	return (p.value(k, p.query) - p.value(k, p.other)) / shrink
}

// makeRoom returns a centre and a width with room in the set for every direction, since one value has no other to
// cancel a move that depends on u. On a simplex it also turns u, of norm 1, into the simplex's plane.
func (p *Probe) makeRoom(x []float64, mu float64, u []float64) ([]float64, float64) {
	if p.within.Shape == geometry.Simplex {
		floats.AddConst(-floats.SumCompensated(u)/float64(len(u)), u)
	}
	copy(p.other, x)
	return p.other, p.within.Inset(p.other, mu)
}

// resolvable widens a difference that rounding at x would turn into noise or zero.
func (p *Probe) resolvable(width float64, x []float64) float64 {
	if width*width > 2*resolution*resolution*(1+numeric.Squares(x)) { // the usual case, by a quicker bound
		return width
	}
	size := 1.0
	for _, v := range x {
		if v = math.Abs(v); v > size {
			size = v
		}
	}
	if width < resolution*size {
		p.Widened++
		return resolution * size
	}
	return width
}
