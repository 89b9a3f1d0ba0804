// Package geometry holds the feasible sets and the mirror steps over them.
// Its types are immutable values, safe for concurrent use, and their methods do not allocate.
package geometry

import (
	"fmt"
	"math"
	"slices"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// Shape is a kind of set.
type Shape int

// The shapes of set.
const (
	Everywhere Shape = iota
	Ball
	Box
	Simplex
)

// Set is a closed convex set. The zero value is the whole space.
type Set struct {
	Shape Shape
	// Radius is that of a ball about 0.
	Radius float64
	// Low and High bound every coordinate of a box. Bounds gives one coordinate's own, which may be tighter.
	Low, High float64

	sides  *sides  // nil if all are alike
	shrunk float64 // the share by which the sides have moved towards 0
}

type sides struct{ lower, upper []float64 }

// NewBox is the box with these bounds on each coordinate. They may be infinite, and equal ones fix their coordinate.
func NewBox(lower, upper []float64) Set {
	return Set{Shape: Box, Low: slices.Min(lower), High: slices.Max(upper), sides: &sides{slices.Clone(lower), slices.Clone(upper)}}
}

// Bounds are those of one coordinate of a box.
func (s *Set) Bounds(coordinate int) (low, high float64) {
	if s.sides == nil {
		return s.Low, s.High
	}
	kept := max(1-s.shrunk, math.SmallestNonzeroFloat64) // an infinite side stays so
	return kept * s.sides.lower[coordinate], kept * s.sides.upper[coordinate]
}

// ParseSet reads none, ball:R, box:LO:HI or simplex.
func ParseSet(text string) (Set, error) {
	name, numbers, err := syntax.Match("set", text, "none", "ball:R", "box:LO:HI", "simplex")
	switch name {
	case "ball":
		if numbers[0] <= 0 {
			return Set{}, fmt.Errorf("the radius in %q must be above 0", text)
		}
		return Set{Shape: Ball, Radius: numbers[0]}, nil
	case "box":
		if numbers[0] >= numbers[1] {
			return Set{}, fmt.Errorf("in %q the lower bound must be below the upper; write box:LO:HI", text)
		}
		return Set{Shape: Box, Low: numbers[0], High: numbers[1]}, nil
	case "simplex":
		return Set{Shape: Simplex}, nil
	}
	return Set{}, err
}

// Project moves x to the nearest point of the set. A NaN stays a NaN, so that divergence shows.
func (s *Set) Project(x []float64) {
	switch s.Shape {
	case Ball:
		projectOnBall(x, s.Radius)
	case Box:
		for i, v := range x {
			low, high := s.Bounds(i)
			x[i] = min(max(v, low), high)
		}
	case Simplex:
		projectOnSimplex(x)
	}
}

// Inradius is the radius of the largest ball about 0 in the set, or 0 if there is none.
func (s *Set) Inradius() float64 {
	switch s.Shape {
	case Everywhere:
		return math.Inf(1)
	case Ball:
		return s.Radius
	case Box:
		if s.sides != nil {
			return (1 - s.shrunk) * max(0, min(-slices.Max(s.sides.lower), slices.Min(s.sides.upper)))
		}
		return max(0, min(-s.Low, s.High))
	}
	return 0
}

// Scaled is a ball or box with every point multiplied by factor.
func (s *Set) Scaled(factor float64) Set {
	scaled := Set{Shape: s.Shape, Radius: factor * s.Radius, Low: factor * s.Low, High: factor * s.High, sides: s.sides}
	if s.sides != nil {
		scaled.shrunk = 1 - factor*(1-s.shrunk)
	}
	return scaled
}

func projectOnBall(x []float64, radius float64) {
	squares := numeric.Squares(x)
	if squares <= radius*radius && squares <= math.MaxFloat64 {
		return
	}
	norm := math.Sqrt(squares)
	if math.IsInf(norm, 1) {
		norm = 0
		for _, v := range x {
			norm = math.Hypot(norm, v)
		}
	}
	numeric.SetScaled(x, min(1, radius/norm), x)
}

// projectOnSimplex finds the level above which the coordinates sum to 1, by Michelot's method,
// which needs no sorting and so no scratch space.
func projectOnSimplex(x []float64) {
	// Measured from the largest coordinate, the level keeps its precision however far away x is.
	top := slices.Max(x)
	level, above := -1.0, len(x)+1
	for {
		sum, count := 0.0, 0
		for _, v := range x {
			if v-top > level {
				sum += v - top
				count++
			}
		}
		if count >= above || count == 0 {
			break
		}
		level, above = (sum-1)/float64(count), count
	}
	for i, v := range x {
		x[i] = max(v-top-level, 0)
	}
}
