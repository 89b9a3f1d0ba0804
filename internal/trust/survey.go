package trust

import (
	"math"

	"example.com/starling/internal/numeric"
)

const (
	sizeFactor  = 100 // by which a survey changes an unfit size
	mostSurveys = 8
)

// guessSize is a variable's size before anything is measured.
func (s *Solver) guessSize(i int) float64 {
	size := math.Abs(s.x[i])
	if s.region.Simplex {
		size = max(size, 1/float64(len(s.x)))
	} else if size == 0 {
		size = 1
	}
	return min(size, s.width(i))
}

// startSurvey forgets the model, and sets out to find a size at which each variable changes the cost, but not wildly.
func (s *Solver) startSurvey() {
	copy(s.kept, s.x)
	s.setBounds()
	for i := range s.x {
		s.size[i], s.step[i] = s.guessSize(i), 0
	}
	clear(s.curvature)
	s.keptValue, s.memory = s.value, nil
	s.radius, s.squeeze, s.reach, s.idle, s.attempt = 0.5, 1, 0, 0, 0
	s.askSurvey()
}

func (s *Solver) askSurvey() {
	length := firstStep
	if s.Noise() > 0 {
		length = min(max(length, math.Sqrt(1e3*s.noise/math.Abs(s.value))), widest)
	}
	r := s.open(surveying, shapeAxes, 0)
	for i := range s.x {
		r.rows[i], r.back[i] = s.alongAxis(i, length)
	}
}

// resize changes an unfit size, given the differences along its axis, and reports whether it is settled.
// During a survey s.step holds the factor of the last change, or 1 once the size is settled.
func (s *Solver) resize(i int, first, second float64) bool {
	last, change, level := s.step[i], math.Abs(first)+math.Abs(second), math.Abs(s.value)
	length := s.request.rows[i] / s.size[i]
	wild := !numeric.Finite(change) || math.Abs(second) > 1e3*length*length*level+30*s.blur() && (level > 0 || first != 0)
	factor := 1.0
	switch {
	case last == 1:
	case change < max(30*s.noise, 1e3*epsilon*level, 1e-300) && (last == 0 || last > 1):
		factor = min(sizeFactor, s.width(i)/s.size[i])
	case wild && last > 1: // the edge of a plateau, which says nothing of size
		s.size[i] = s.guessSize(i)
	case wild && s.size[i] > sizeFactor*math.Abs(s.x[i]):
		factor = 1.0 / sizeFactor
	}
	s.size[i] *= factor
	if factor != 1 && s.attempt > mostSurveys {
		s.size[i], factor = s.guessSize(i), 1
	}
	s.step[i] = factor
	return factor == 1
}

func (s *Solver) readSurvey(values []float64) {
	if math.IsNaN(s.value) {
		s.value, s.startValue, s.keptValue = values[0], values[0], values[0]
	}
	if !numeric.Finite(s.value) {
		s.finish(NoStart)
		return
	}
	if s.surprisedBy(values[0]) {
		return
	}
	s.attempt++
	settled := true
	var level []int // variables with no slope
	for i, pair := range s.request.pairs(values) {
		first, second := differences(s.value, pair, s.request.back[i])
		settled = s.resize(i, first, second) && settled
		if s.x[i] == 0 && math.Abs(first) <= s.blur() {
			level = append(level, i)
		}
	}
	if !settled {
		s.askSurvey()
		return
	}
	// A start of zeros is often a saddle that neither axes nor second derivatives show, so step off it.
	for _, i := range level {
		s.x[i], _ = s.alongAxis(i, firstStep*irregular(i))
		s.moves = -1
	}
	s.askModel()
}

// irregular is a number from 1 to 2 that follows no pattern which a cost might share.
func irregular(i int) float64 { return 1 + math.Mod(float64((i+1)*(i+1))*math.Phi, 1) }
