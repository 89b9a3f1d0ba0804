package geometry

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// Enclose moves two points by the same short way, so that both lie in the set but for rounding. If the set is too
// narrow it also draws them together, and returns the share of their distance that is left.
// On a simplex, they first lose the part of their difference that leaves its plane, and in a box that along a fixed coordinate.
func (s *Set) Enclose(a, b []float64) (shrink float64) {
	if s.holds(a) && s.holds(b) {
		return 1
	}
	centre, half, mean := a, b, 0.0
	for i := range a {
		centre[i], half[i] = (a[i]+b[i])/2, (a[i]-b[i])/2
		if s.Shape == Simplex {
			mean += half[i] / float64(len(a))
		} else if low, high := s.Bounds(i); s.Shape == Box && low == high {
			half[i] = 0
		}
	}
	floats.AddConst(-mean, half)
	shrink = s.inset(centre, math.Sqrt(numeric.Squares(half)), func(i int) float64 { return math.Abs(half[i]) })
	for i := range a {
		a[i], b[i] = centre[i]+shrink*half[i], centre[i]-shrink*half[i]
	}
	return shrink
}

// Inset moves x until the set holds the ball of this radius about it, or a smaller one, whose radius it returns.
// On a simplex the ball lies in its plane.
func (s *Set) Inset(x []float64, radius float64) float64 {
	return radius * s.inset(x, radius, func(int) float64 { return radius })
}

// inset makes room about x for a share, which it returns, of any move of this norm and this reach along each axis.
func (s *Set) inset(x []float64, norm float64, reach func(axis int) float64) (share float64) {
	share = 1
	switch s.Shape {
	case Ball:
		share = min(1, s.Radius/2/norm)
		projectOnBall(x, s.Radius-share*norm)
	case Box:
		for i := range x {
			if low, high := s.Bounds(i); low < high {
				share = min(share, (high-low)/4/reach(i))
			}
		}
		for i, v := range x {
			low, high := s.Bounds(i)
			x[i] = max(low, min(max(v, low+share*reach(i)), high-share*reach(i)))
		}
	case Simplex:
		taken := 0.0
		for i := range x {
			taken += reach(i)
		}
		share = min(1, 0.5/taken)
		left := 1 - share*taken
		for i, v := range x {
			x[i] = (v - share*reach(i)) / left
		}
		projectOnSimplex(x)
		for i, v := range x {
			x[i] = left*v + share*reach(i)
		}
	}
	return share
}

// holds is false on a simplex, where rounding leaves no point for certain.
func (s *Set) holds(x []float64) bool {
	switch s.Shape {
	case Ball:
		return numeric.Squares(x) <= s.Radius*s.Radius
	case Box:
		for i, v := range x {
			if low, high := s.Bounds(i); v < low || v > high {
				return false
			}
		}
	}
	return s.Shape != Simplex
}
