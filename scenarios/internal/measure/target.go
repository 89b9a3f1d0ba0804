package measure

import "math"

// aims reports whether the target counts yet.
func (o *Observer) aims() bool { return o.rules.Target != nil && !o.changeToCome() }

// passes reports whether a round with no sample is short of the target and has not diverged. If so, it leaves the record as measuring would.
func (o *Observer) passes() bool {
	s, x := o.outline()
	if looks := !o.isCrowded(&s); looks || !o.provenFar(x) {
		if s.Objective = o.solution.Objective(x); s.Objective-o.Optimum <= *o.rules.Target {
			return false
		} else if !looks {
			o.renewTangent(x, s.Objective)
		}
	}
	if o.hasDiverged(s) {
		return false
	}
	o.Widest, o.ObserverEvaluations = max(o.Widest, s.ConsensusError), o.ObserverEvaluations+o.costs.Counted()
	o.follow(s)
	return true
}

// provenFar reports whether the tangent shows the objective to be above the target by more than rounding, and nowhere near divergence.
func (o *Observer) provenFar(x []float64) bool {
	const rounding, tame = 1e-11, 1e20
	if o.tangent == nil {
		return false
	}
	bound, squares := o.tangent(x)
	size := math.Abs(bound) + o.costs.Counted()*o.costs.Scale.Height + o.costOf(math.Sqrt(squares))
	return bound-rounding*size > o.Optimum+*o.rules.Target && size < tame
}

// renewTangent waits longer each time, since a tangent costs several objectives and is of no use while the answer jumps about.
func (o *Observer) renewTangent(x []float64, objective float64) {
	if o.unproven++; o.unproven > o.tangents && !o.costs.Varies {
		o.tangent, o.tangents, o.unproven = o.solution.TangentAt(x, objective), o.tangents+1, 0
	}
}
