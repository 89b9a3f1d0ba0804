package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
)

// penalty is the part of the objective that does not involve the data: the regularisers and the set.
type penalty struct {
	l1, l2    float64
	kind      geometry.Shape
	radius    float64
	low, high float64 // on each coordinate, and infinite where there is no such bound
}

func newPenalty(p Problem) penalty {
	g := penalty{l1: p.L1, l2: p.L2, kind: p.Set.Shape, radius: p.Set.Radius, low: math.Inf(-1), high: math.Inf(1)}
	switch g.kind {
	case geometry.Box:
		g.low, g.high = p.Set.Low, p.Set.High
	case geometry.Simplex:
		g.low = 0
	}
	return g
}

func (g penalty) absent() bool { return g.kind == geometry.Everywhere && g.l1 == 0 && g.l2 == 0 }

// coupled says that the set ties the coordinates to one another.
func (g penalty) coupled() bool { return g.kind == geometry.Ball || g.kind == geometry.Simplex }

func (g penalty) value(x []float64) float64 {
	var total sum
	for _, v := range x {
		total.add(g.l1*math.Abs(v) + g.l2/2*v*v)
	}
	return total.total()
}

// project moves x to the nearest point of the set.
func (g penalty) project(x []float64) {
	switch g.kind {
	case geometry.Ball:
		if norm := floats.Norm(x, 2); norm > g.radius {
			floats.Scale(g.radius/norm, x)
		}
	case geometry.Box:
		for j, v := range x {
			x[j] = clamp(v, g.low, g.high)
		}
	case geometry.Simplex:
		projectOnSimplex(x)
	}
}

func projectOnSimplex(x []float64) {
	// Far from the simplex, the 1 that is shared out would be lost to rounding.
	if top := floats.Max(x); math.Abs(top) > 2 {
		floats.AddConst(-top, x)
	}
	sorted := slices.Clone(x)
	slices.Sort(sorted)
	excess, level := sum{rounded: -1}, math.Inf(-1)
	for n, v := range slices.Backward(sorted) {
		if v <= level {
			break
		}
		excess.add(v)
		level = excess.total() / float64(len(x)-n)
	}
	for j, v := range x {
		x[j] = max(v-level, 0)
	}
}

// respond sets x to a minimiser of price·x + penalty(x). Where there is none, x is infinite.
func (g penalty) respond(x, price []float64) {
	for j, v := range price {
		x[j] = -v
		if g.kind != geometry.Simplex { // on which ‖x‖₁ is constant
			x[j] = shrink(-v, g.l1)
		}
	}
	switch {
	case g.l2 > 0:
		for j := range x {
			x[j] /= g.l2
		}
		g.project(x)
	case g.kind == geometry.Simplex:
		cheapest := floats.MaxIdx(x)
		clear(x)
		x[cheapest] = 1
	case g.kind == geometry.Ball:
		if norm := floats.Norm(x, 2); norm > 0 {
			for j, v := range x {
				x[j] = v / norm * g.radius
			}
		}
	default:
		for j, v := range x {
			if v != 0 {
				v = math.Copysign(math.Inf(1), v)
			}
			x[j] = clamp(v, g.low, g.high)
		}
	}
}

// gain is how fast price·x falls as a coordinate leaves 0 in the best direction open to it.
func (g penalty) gain(price float64) float64 {
	switch {
	case g.low >= 0:
		return -price
	case g.high <= 0:
		return price
	default:
		return math.Abs(price)
	}
}

func clamp(v, low, high float64) float64 {
	if v < low {
		return low
	}
	if v > high {
		return high
	}
	return v
}

// shrink moves v towards 0, and stops there.
func shrink(v, by float64) float64 { return v - clamp(v, -by, by) }
