package measure

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/trust"
)

// stop is why newton has ended, once every agent present has heard so, and no change is to come.
func (o *Observer) stop() trust.Stop {
	if now := o.agents.Snapshot(); now.Stopped == o.present() && !o.changeToCome() {
		return o.atPrice(trust.Stop(now.Stop))
	}
	return trust.Running
}

// endedByItself is the status of a method that has nothing left to try.
func (o *Observer) endedByItself() Status {
	switch o.stop() {
	case trust.Running:
		return ""
	case trust.Minimum, trust.Noise:
		return Converged
	}
	return Finished
}

// stopAdvice says what kept newton from a clean minimum. A proven gap that is next to nothing outweighs its doubts.
func (o *Observer) stopAdvice(status Status) []string {
	first, last := o.first(), o.Last()
	if !o.rules.Newton || status == ReachedTarget || o.solution != nil && last.Gap < 1e-9*first.Gap {
		return nil
	}
	stop := o.stop()
	if stop == trust.Wall && floats.Norm(o.answer(), math.Inf(1)) > 1e50 { // where no cost is asked any more
		stop = trust.Unbounded
	}
	switch stop {
	case trust.Running:
		if status == Finished || status == SpentBudget || status == ReachedTime {
			return []string{"The run ended before newton had found a minimum. Allow more -rounds, -time or -budget, whichever ran out."}
		}
	case trust.Kink:
		return []string{"newton stalled at a kink, where the cost has no curvature to follow, so x may not be a minimum. The methods rgf-dgd, d-dppgd and drgfmd are made for kinks."}
	case trust.Wall:
		return []string{"newton stalled beside points where the cost fails, so x may not be a minimum. If the cost is undefined there, say where with -lower and -upper."}
	case trust.Noise:
		return []string{"The cost's values are noisy or rounded, and newton came only as near to a minimum as that allows."}
	case trust.Flat:
		return []string{"The cost is flat along some direction at x, so x is not pinned down: it may lie on a plateau, or a variable may have no effect. Another -start would tell."}
	case trust.Unbounded:
		return []string{"The cost falls without end, so it has no minimum. Bound x with -lower and -upper."}
	case trust.NoStart:
		return []string{"newton got no number at the start. Choose another -start."}
	}
	return nil
}
