package solver

import "gonum.org/v1/gonum/floats"

// progress decides when an interior-point solve is over. Its methods take the objective's value,
// and the method's own estimate of how much of that remains to be gained.
type progress struct {
	negligible float64 // an objective this small is 0 to within rounding
	least      float64 // the smallest estimate so far
	stalls     int     // steps since that estimate
	flatSteps  int     // steps that widened a margin for next to no gain
}

func (p *progress) record(s *newtonSystem, remaining, value float64) {
	if p.stalls++; remaining < 0.7*p.least {
		p.least, p.stalls = remaining, 0
	}
	// Along a direction that separates rows, every Newton step adds at least 1 to some margin.
	if s.m.loss.Saturates() && s.m.absent() && remaining < 1e-10*value && floats.Min(s.dt) < -0.9 {
		p.flatSteps++
	}
}

func (p *progress) receding() bool { return p.flatSteps >= 3 }

func (p *progress) done(c *certificate, remaining, value float64) bool {
	scale := max(value, p.negligible)
	switch {
	case p.stalls >= 8, p.stalls >= 2 && c.gap() <= 1e-13*scale:
		return true
	case !c.m.loss.Smooth():
		return c.upper <= p.negligible || remaining <= 1e-15*scale || c.gap() <= 1e-14*value
	case c.m.absent() && c.upper <= p.negligible:
		return true
	case p.receding():
		return remaining <= 1e-13*value
	default:
		// Go on until x is right, which takes the square of the value's accuracy.
		return remaining <= 1e-22*scale
	}
}
