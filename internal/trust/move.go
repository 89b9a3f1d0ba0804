package trust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

const (
	endless     = 1e80            // short of where a run counts a value as diverged
	mostIdle    = 3               // moves that gain nothing, after which the search has stalled
	listenEvery = 12              // moves
	pollEvery   = 3 * listenEvery // since a search can creep along a kink for ever
)

// askTries asks for the model's steps, unless they promise nothing.
func (s *Solver) askTries() {
	var gain float64
	if s.dense() {
		gain = s.newtonTries()
	} else {
		gain = s.quasiNewtonTries()
	}
	// The model sees a little further than single values do, so one step below the noise is still taken.
	worthwhile := gain > s.blur() || gain > s.blur()/1e3 && s.attempt == 0 && s.idle == 0
	if !worthwhile || !numeric.Finite(gain) || s.attempt > 4 {
		s.idle = mostIdle
		s.askNoise()
	}
}

func (s *Solver) readTries(values []float64) {
	x, value := s.lowest(values)
	// The first try is the model's own choice. Where values cannot tell it from the best, the model knows better.
	if values[0] <= min(value, s.value)+2*s.blur() && s.attempt == 0 {
		s.request.header[atCount] = 1
		if own, ownValue := s.lowest(values); own != nil && s.distance(own) < widest {
			s.moveTo(own, ownValue)
			return
		}
	}
	if value < s.value {
		s.moveTo(x, value)
		return
	}
	s.attempt++
	s.radius /= 256
	s.askTries()
}

// lowest returns the lowest point of the request, or nil if all failed.
func (s *Solver) lowest(values []float64) (best []float64, value float64) {
	x, n := make([]float64, len(s.x)), 0
	value = math.Inf(1)
	s.request.each(x, func() {
		if numeric.Finite(values[n]) && values[n] < value {
			best, value = append(best[:0], x...), values[n]
		}
		n++
	})
	if best != nil {
		s.region.confine(best)
	}
	return best, value
}

// distance is how far a point lies from x, in sizes.
func (s *Solver) distance(to []float64) (length float64) {
	for i, size := range s.size {
		length = math.Hypot(length, (to[i]-s.x[i])/size)
	}
	return length
}

// moveTo takes a new point, lets the sizes follow it, and asks what comes next.
func (s *Solver) moveTo(x []float64, value float64) {
	s.radius = s.distance(x)
	s.moves++
	s.idle++
	if s.value-value > max(3*s.blur(), 1e-13*math.Abs(value)) && s.radius > 10*shortest {
		s.idle = 0
	}
	// Towards a zero at the origin, sizes shrink with x, and no move would ever look small.
	vanished := s.idle == 0 && math.Abs(value) < 1e-30*math.Abs(s.startValue) &&
		floats.Distance(x, s.x, 2) < 1e-9*floats.Norm(s.kept, 2) && floats.Norm(x, 2) < 1e-6*floats.Norm(s.kept, 2)
	copy(s.x, x)
	s.value = value
	for i, size := range s.size {
		s.lower[i], s.upper[i] = min(s.lower[i], x[i]), max(s.upper[i], x[i]) // a fence that was passed gives way
		// A size shrinks only while the variable matters at that size, or one that rests at 0 would be lost.
		if math.Abs(s.slope[i])*size+math.Abs(s.diagonal(i))*size*size > max(1e-2*math.Abs(value), 1e5*s.blur()) {
			size *= 0.7
		}
		s.size[i] = min(max(math.Abs(x[i]), size), s.width(i))
	}
	switch {
	case value < -endless || slices.Max(s.size) > endless:
		s.finish(Unbounded)
	case vanished:
		s.finish(Minimum)
	case s.outgrown():
		s.startSurvey()
	case s.idle >= mostIdle || s.moves%listenEvery == 0:
		s.askNoise()
	default:
		s.askModel()
	}
}
