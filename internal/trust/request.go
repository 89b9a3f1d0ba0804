package trust

import (
	"iter"

	"example.com/starling/internal/numeric"
)

const (
	denseLimit = 30 // the most variables for which a whole Hessian is measured
	listed     = 8  // the most points of a list or a line
)

// The shapes in which a request names its points.
const (
	shapeList    = iota // the rows themselves
	shapeLine           // the centre plus multiples of the first row
	shapeAxes           // the centre, then two points on each axis, whose step is in the first row
	shapeStar           // the centre, then two points along each row
	shapeStencil        // a star, then one point for each pair of rows
)

// The places of a request's header.
const (
	atShape = iota
	atCount
	atMultiples
	headerLength = atMultiples + listed
)

// A request is a view of the numbers that travel.
type request struct {
	header, centre []float64
	// Direction i is sampled at 1 and at back[i] times its step: −1, or ½ beside a bound. It is left out if that is 0.
	back []float64
	rows []float64
}

// Sizes returns the fixed length of a request, and the most points that one names.
func Sizes(dim int) (request, values int) {
	if dim > denseLimit {
		return headerLength + 3*dim, 2*dim + 1
	}
	return headerLength + (2+max(dim, listed))*dim, max(dim*(dim+3)/2+1, listed)
}

func view(numbers []float64, dim int) request {
	body := numbers[headerLength:]
	return request{numbers[:headerLength], body[:dim], body[dim : 2*dim], body[2*dim:]}
}

func (r request) row(i int) []float64 { return r.rows[i*len(r.centre):][:len(r.centre)] }

// direction is the part of the rows that holds direction i.
func (r request) direction(i int) []float64 {
	if r.header[atShape] == shapeAxes {
		return r.rows[i : i+1]
	}
	return r.row(i)
}

// add moves x by a multiple of direction i.
func (r request) add(x []float64, i int, multiple float64) {
	if r.header[atShape] == shapeAxes {
		x[i] += multiple * r.rows[i]
	} else {
		numeric.AddScaled(x, multiple, r.row(i))
	}
}

// each writes every point into x in turn, in the solver's own coordinates, and calls visit.
func (r request) each(x []float64, visit func()) {
	shape := r.header[atShape]
	if shape <= shapeLine {
		for n := range int(r.header[atCount]) {
			if shape == shapeList {
				copy(x, r.row(n))
			} else {
				numeric.AddScaledTo(x, r.centre, r.header[atMultiples+n], r.row(0))
			}
			visit()
		}
		return
	}
	sample := func(i int, a float64, j int, b float64) {
		copy(x, r.centre)
		r.add(x, i, a)
		r.add(x, j, b)
		visit()
	}
	copy(x, r.centre)
	visit()
	for i, back := range r.back {
		if back != 0 {
			sample(i, 1, i, 0)
			sample(i, back, i, 0)
		}
	}
	for i := 0; shape == shapeStencil && i < len(x); i++ {
		for j := range i {
			if r.back[i] != 0 && r.back[j] != 0 {
				sample(i, 1, j, 1)
			}
		}
	}
}

// pairs gives each direction of axes, a star or a stencil with its two values.
func (r request) pairs(values []float64) iter.Seq2[int, [2]float64] {
	return func(yield func(int, [2]float64) bool) {
		n := 1
		for i, back := range r.back {
			if back != 0 {
				if !yield(i, [2]float64(values[n:])) {
					return
				}
				n += 2
			}
		}
	}
}

// Points calls visit with each point that a request names, in order. All lie inside the region.
// The point is held in scratch, which has length dim. Nothing is allocated.
func Points(request []float64, dim int, region Region, scratch []float64, visit func(n int, x []float64)) {
	r, n := view(request, dim), 0
	r.each(scratch, func() {
		region.toPoint(scratch)
		visit(n, scratch)
		n++
	})
}
