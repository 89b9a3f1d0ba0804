package measure

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// search looks for a lower objective along lines, from the lowest point so far. It works in the method's units.
type search struct {
	// objective is NaN where the cost fails, and false once no more may be asked.
	objective func(z []float64) (float64, bool)
	// smooth is the part of the objective that the user's cost does not give.
	smooth  func(z []float64) float64
	project func(z []float64)
	// narrow is the first width, and clear a change in the objective that is neither noise nor too small to matter.
	narrow, clear, noise float64

	z        []float64
	value    float64
	cutShort bool
}

// line is what the search found along one direction.
type line struct {
	gain, moved float64
	// flat says that the narrow width showed no change, though a wider one found the gain.
	flat bool
	// idle says that no width showed any.
	idle bool
	// rise is how much higher the objective is at a distance of width, on the steeper side. It is 0 if it never rose.
	rise, width float64
}

// along tries widths a factor of ten apart: wider until both sides rise clearly or end, and narrower while both do.
// It then moves to the lowest point.
func (s *search) along(direction []float64) (found line) {
	const widest, narrowest = 1e12, 1e-14
	from, here, best := s.z, s.value, 0.0
	var answered, changed bool
	// try is the change at a distance. It is NaN at a wall: the cost fails, or the set lets the point get no further.
	try := func(distance float64) float64 {
		z := floats.AddScaledTo(make([]float64, len(from)), from, distance, direction)
		if s.project(z); floats.Distance(z, from, 2) <= math.Abs(distance)/11 || s.cutShort {
			return math.NaN()
		}
		value, asked := s.objective(z)
		if s.cutShort = !asked; value < s.value-s.noise {
			s.z, s.value, best = z, value, distance
		}
		own := math.Abs(value - here - s.smooth(z) + s.smooth(from))
		answered, changed = answered || !math.IsNaN(own), changed || own > 2*s.noise
		if math.Abs(distance) == s.narrow && own <= 1e-15*math.Abs(here) {
			found.flat = true
		}
		if value-here > s.clear && (found.rise == 0 || math.Abs(distance) < found.width) {
			found.rise, found.width = value-here, math.Abs(distance)
		}
		return value - here
	}
	steep := false
	for _, side := range []float64{1, -1} {
		for width := s.narrow; width < widest; width *= 10 {
			if change := try(side * width); !(change <= s.value-here+s.clear) {
				steep = steep || width == s.narrow && change > s.clear
				break
			}
		}
	}
	for width := s.narrow / 10; steep && width > narrowest; width /= 10 {
		ahead, behind := try(width), try(-width)
		steep = ahead > s.clear || behind > s.clear
	}
	if rough := best; rough != 0 && here-s.value > s.clear/30 {
		try(3 * rough)
		try(rough / 3)
	}
	found.gain, found.moved, found.idle = here-s.value, floats.Distance(s.z, from, 2), answered && !changed && !s.cutShort
	return found
}
