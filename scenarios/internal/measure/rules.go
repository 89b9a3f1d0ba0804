package measure

import (
	"errors"
	"fmt"
	"math"

	"example.com/starling/actor"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/roster"
	"example.com/starling/scenarios/internal/problem"
)

// Rules say when a trial is sampled and when it stops. Each is the value of the flag of the same name.
type Rules struct {
	Rounds, Every, Budget int
	Target, Optimum       *float64
	// StepEvaluations is what a usual step takes from the Budget.
	StepEvaluations int
	Time, Tolerance float64
	// Patience is that of a user's own cost, and otherwise nil.
	Patience *actor.Patience
	// Metered says that the Budget also pays for the observer.
	Metered bool
	// Local is -optimum local.
	Local bool
	// Newton says that the method is the trust-region solver, which only goes down and ends by itself.
	Newton bool
	// Hasty leaves out the final check.
	Hasty bool
	// Stages are those that begin within the whole run. The rounds on both sides of a change are sampled.
	Stages roster.Stages
}

// Check refuses rules that cannot be followed on this problem, or whose trace over so many trials is too long.
func (r Rules) Check(costs *problem.Problem, trials int) error {
	switch samples := float64(trials) * float64(r.Samples()); {
	case r.Target != nil && !costs.Known() && costs.Market == nil && r.Optimum == nil && !r.Local:
		return errors.New("-target is a gap, and this cost's optimum is unknown; give -optimum local or its value, or stop by -budget or -rounds")
	case r.Local && costs.Known():
		return errors.New("-optimum local is for your own cost; the optimum of these costs is solved for and proven, so leave it out")
	case r.Local && costs.Varies:
		return errors.New("-optimum local needs a cost that stays the same, and this one changes with the round k; give the optimum's value")
	case r.Local && r.Metered && r.localBudget() < float64(len(r.Stages))*r.pointPrice(costs.Agents):
		return fmt.Errorf("-optimum local gets a fifth of -budget, and one point may take %g calls of the simulator; raise it", r.pointPrice(costs.Agents))
	case r.Target != nil && *r.Target < 0:
		return errors.New("-target is a gap above the optimum, so it cannot be negative")
	case r.Metered && float64(r.Budget) < 2*r.pointPrice(costs.Agents):
		return fmt.Errorf("-budget bounds every call of the simulator, and measuring the start and the end may take %g; raise it", 2*r.pointPrice(costs.Agents))
	case samples > limit.Samples:
		return fmt.Errorf("the trace would have %.3g rows, and the limit is %d; use a larger -every, or fewer -trials", samples, limit.Samples)
	}
	return nil
}

// defaultSamples is about how many samples a run takes without -every.
const defaultSamples = 220

// nextSample is the first sampled round after this one.
func (r Rules) nextSample(round int) int {
	if next := r.Stages.At(round) + 1; next < len(r.Stages) {
		return min(r.nextRegular(round), max(round+1, r.Stages[next].From-1))
	}
	return r.nextRegular(round)
}

// nextRegular follows -every. The default rounds grow as cubes, so are denser early.
func (r Rules) nextRegular(round int) int {
	last, every := r.Rounds, r.Every
	if every == 0 && last <= defaultSamples {
		every = 1
	}
	if every > 0 {
		return min(last, (round/every+1)*every)
	}
	at := func(n int) int {
		share := float64(n) / defaultSamples
		return max(n, int(math.Round(share*share*share*float64(last))))
	}
	n := 0
	for step := 128; step > 0; step /= 2 {
		if at(n+step) <= round {
			n += step
		}
	}
	return min(last, at(n+1))
}

// Samples is the most rows that one trial's trace can have.
func (r Rules) Samples() int {
	changes := 2 * max(0, len(r.Stages)-1)
	if r.Every > 0 {
		return r.Rounds/r.Every + 2 + changes
	}
	return min(r.Rounds, defaultSamples) + 1 + changes
}
