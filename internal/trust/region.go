package trust

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// Region is where the points may lie: a box, a ball about the origin or a simplex. The solver knows only bounds,
// so it works in coordinates z that map a box smoothly onto the region.
type Region struct {
	// Lower and Upper are nil or infinite where there is no bound. Equal bounds fix a variable.
	Lower, Upper []float64
	// Radius R is 0 unless it is a ball. Its point is R sin(|z|/R) z/|z|, so a minimum on its surface is an ordinary one in z.
	Radius float64
	// A Simplex's point is z/Σz with z ≥ 0, where a large coordinate is held still.
	Simplex bool
	// Project is nil, or the projection onto the ball or simplex.
	Project func(x []float64)
}

// enter moves a point into the region.
func (r Region) enter(x []float64) {
	if r.Project != nil {
		r.Project(x)
	} else {
		r.confine(x)
	}
}

// confine moves z into its box.
func (r Region) confine(z []float64) {
	for i, lower := range r.Lower {
		z[i] = max(z[i], lower)
	}
	for i, upper := range r.Upper {
		z[i] = min(z[i], upper)
	}
	for i := 0; r.Simplex && i < len(z); i++ {
		z[i] = max(z[i], 0)
	}
}

// toPoint turns z into a point of the region.
func (r Region) toPoint(z []float64) {
	if r.Simplex {
		r.confine(z)
		floats.Scale(1/numeric.Sum(z), z)
	} else if r.Radius > 0 {
		if angle := math.Sqrt(numeric.Squares(z)) / r.Radius; angle > 0 {
			floats.Scale(math.Sin(angle)/angle, z)
		}
	}
	r.enter(z)
}

// fromPoint turns any point into z.
func (r Region) fromPoint(x []float64) {
	r.enter(x)
	if sine := math.Sqrt(numeric.Squares(x)) / r.Radius; r.Radius > 0 && sine > 0 {
		floats.Scale(math.Asin(min(sine, 1))/sine, x)
	}
}

// setBounds gives the solver the box of z, which lifts any fences.
func (s *Solver) setBounds() {
	for i := range s.x {
		s.lower[i], s.upper[i] = math.Inf(-1), math.Inf(1)
	}
	copy(s.lower, s.region.Lower)
	copy(s.upper, s.region.Upper)
	if s.region.Simplex {
		clear(s.lower)
		held := floats.MaxIdx(s.kept)
		s.lower[held], s.upper[held] = s.x[held], s.x[held]
	}
}

// outgrown reports whether a simplex's held coordinate has become too small to stand for the rest.
func (s *Solver) outgrown() bool { return s.region.Simplex && floats.Max(s.x) > 4*floats.Max(s.kept) }

// width is the most that a variable's size can be.
func (s *Solver) width(i int) float64 {
	switch {
	case s.region.Radius > 0:
		return s.region.Radius
	case s.region.Lower == nil || s.region.Upper == nil || s.region.Lower[i] == s.region.Upper[i]:
		return math.Inf(1)
	}
	return s.region.Upper[i] - s.region.Lower[i]
}

func (s *Solver) clamp(x []float64) {
	for i := range x {
		x[i] = min(max(x[i], s.lower[i]), s.upper[i])
	}
}

// resting reports whether variable i is fixed, or lies on a bound that its slope presses it against.
func (s *Solver) resting(i int) bool {
	return s.x[i] <= s.lower[i] && s.slope[i] > 0 || s.x[i] >= s.upper[i] && s.slope[i] < 0 || s.lower[i] == s.upper[i]
}
