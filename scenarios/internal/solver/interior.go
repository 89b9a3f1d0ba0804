package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/scenarios/internal/linear"
)

// interiorPoint is Mehrotra's predictor-corrector method, and on a problem with no corners Newton's
// method with a line search. Each step is solved for in the given number of rounds of refinement.
// It reports whether the iterates were heading for infinity.
func interiorPoint(c *certificate, normal linearSolver, rounds int) (receding bool) {
	const maxSteps = 300
	m := c.m
	s := newNewtonSystem(m, normal, rounds)
	p := progress{negligible: epsilon * min(1, c.upper), least: math.Inf(1)}
	for step := 0; step < maxSteps && !m.work.exhausted(); step++ {
		s.linearise()
		length := s.predictAndCorrect()
		remaining := complementarity(s.pairs, length) + s.energy(m.l2, m.loss.Smooth())
		if !(length > 0 && remaining < math.Inf(1)) {
			break
		}
		s.advance(length)
		value := m.objective(s.x, s.t)
		if remaining > 1e-7*max(value, 1) {
			continue // too far off to be worth certifying
		}
		c.offerPoint(s.x)
		c.offerMultipliers(s.multiplier)
		p.record(s, remaining, value)
		if p.done(c, remaining, value) {
			break
		}
	}
	s.finish(c)
	return p.receding()
}

// finish offers the last iterate, however the method came to stop.
func (s *newtonSystem) finish(c *certificate) {
	c.offerPoint(s.x)
	if !c.closed() {
		c.offerMultipliers(s.multiplier)
	}
	if !c.closed() && s.m.l2 == 0 {
		balance(c, s.normal, s.multiplier)
	}
}

// predictAndCorrect finds the step and returns its length.
func (s *newtonSystem) predictAndCorrect() float64 {
	for i := range s.pairs {
		s.pairs[i].target = 0
	}
	s.findStep()
	if len(s.pairs) == 0 {
		return s.backtrack(1)
	}
	now, reach := complementarity(s.pairs, 0), longestStep(s.pairs, 1)
	ratio := min(1, complementarity(s.pairs, reach)/now)
	// The barrier must not vanish while the curved terms are still far from their linear models.
	total := max(now*ratio*ratio*ratio, min(now/2, 0.1*s.energy(0, s.m.loss.Saturates())))
	for i := range s.pairs {
		p := &s.pairs[i]
		p.target = total/float64(len(s.pairs)) - reach*p.dSlack*p.dForce
	}
	s.findStep()
	fraction := clamp(1-ratio, 0.9, 0.999)
	return s.backtrack(fraction * longestStep(s.pairs, 1/fraction))
}

// energy is the squared length of the step, measured by a ridge and the ball's curvature, and by that of the losses if they count.
func (s *newtonSystem) energy(ridge float64, ofLosses bool) float64 {
	energy := (ridge + s.sphereCurvature()) * floats.Dot(s.dx, s.dx)
	if ofLosses {
		energy += s.m.energy(s.curvature, s.dt)
	}
	return energy
}

func weightedSquares(weights, values []float64) float64 {
	total := 0.0
	for i, v := range values {
		total += weights[i] * v * v
	}
	return total
}

// backtrack shortens the step until a saturating loss bends no more than the Newton model allows
// for. This is Armijo's rule, in a form that does not subtract nearly equal objectives.
func (s *newtonSystem) backtrack(length float64) float64 {
	if !s.m.loss.Saturates() {
		return length
	}
	decrement := s.m.energy(s.curvature, s.dt) + weightedSquares(s.diagonal, s.dx)
	for range 60 {
		s.m.work.spend(2 * s.m.lossCost())
		if s.excess(length) <= 0.9*length*decrement {
			return length
		}
		length /= 2
	}
	return 0
}

// excess is how far the losses rise above their tangents over a step of the given length.
func (s *newtonSystem) excess(length float64) (excess float64) {
	if s.m.loss == linear.Softmax {
		return s.softmaxExcess(length)
	}
	for r, t := range s.t {
		if dt := length * s.dt[r]; math.Abs(dt) < 0.1 {
			excess += s.curvature[r] * dt * dt / 2
		} else {
			excess += s.m.weight[r]*(linear.Logistic.Value(t+dt)-linear.Logistic.Value(t)) - s.multiplier[r]*dt
		}
	}
	return excess
}
