// Package geometry holds the feasible sets and the mirror steps over them.
// Its types are immutable values, safe for concurrent use, and their methods do not allocate.
package geometry

import (
	"fmt"
	"math"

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
	// Low and High bound every coordinate of a box.
	Low, High float64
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
			x[i] = min(max(v, s.Low), s.High)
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
		return max(0, min(-s.Low, s.High))
	}
	return 0
}

// Scaled is a ball or box with every point multiplied by factor.
func (s *Set) Scaled(factor float64) Set {
	return Set{Shape: s.Shape, Radius: factor * s.Radius, Low: factor * s.Low, High: factor * s.High}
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
	shrink := min(1, radius/norm)
	for i := range x {
		x[i] *= shrink
	}
}

// projectOnSimplex finds the level above which the coordinates sum to 1, by Michelot's method,
// which needs no sorting and so no scratch space.
func projectOnSimplex(x []float64) {
	// Measured from the largest coordinate, the level keeps its precision however far away x is.
	top := math.Inf(-1)
	for _, v := range x {
		top = max(top, v)
	}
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
