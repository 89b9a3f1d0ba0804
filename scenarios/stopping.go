package scenarios

import (
	"context"
	"math"
	"slices"
)

// review takes a sample if one is due, and says whether the trial is over. Its verdict depends only on the round.
func (r *trialRun) review(ctx context.Context) (Status, error) {
	s, round := &r.plan.spec, r.swarm.Snapshot().Round
	var status Status
	if round == s.Rounds {
		status = Finished
	} else if s.Budget > 0 && r.roundsOfBudget() < 1 {
		status = SpentBudget
	}
	due := status != "" || round == 0 || r.plan.nextSample(round-1) == round
	if !due && s.Target == nil {
		return "", nil
	}
	sample, err := r.measure(ctx)
	switch {
	case err != nil:
		return Failed, err
	case r.hasDiverged(sample):
		status, sample = Diverged, withoutErrors(sample)
	case s.Target != nil && sample.Gap <= *s.Target:
		status = ReachedTarget
	}
	if due || status != "" {
		r.Trace = append(r.Trace, sample)
	}
	return status, nil
}

// roundsBeforeCheck is how far the agents can run without passing a round at which the trial should stop.
func (r *trialRun) roundsBeforeCheck() int {
	const margin = 16 // for rounds that cost more than the mean
	switch s := &r.plan.spec; {
	case s.Target != nil:
		return 1
	case s.Budget > 0:
		return max(1, int(min(r.roundsOfBudget()/margin, float64(r.swarm.Snapshot().Round))))
	}
	return r.plan.spec.Rounds
}

// roundsOfBudget is how many more rounds the budget pays for.
func (r *trialRun) roundsOfBudget() float64 {
	p, now := r.plan, r.swarm.Snapshot()
	spent := float64(now.Evaluations + now.GradientEvaluations)
	calls := float64(p.graph.Agents()*p.settings.Oracle.Kind.Calls(p.spec.Dim)) * slices.Max(p.rates)
	if now.Round > 0 { // a user's method may ask more than once a round
		calls = max(calls, (spent-calls)/float64(now.Round))
	}
	return (float64(p.spec.Budget) - spent) / calls
}

// hasDiverged also counts growth that has not yet reached infinity, but would not come back.
func (r *trialRun) hasDiverged(s Sample) bool {
	const growth = 1e50
	bound := math.MaxFloat64
	if len(r.Trace) > 0 {
		bound = min(bound, growth*max(1, math.Abs(r.Trace[0].Objective), r.Trace[0].ConsensusError))
	}
	return !(math.Abs(s.Objective) <= bound && s.ConsensusError <= bound)
}

// withoutErrors keeps only the counts of a sample whose states are not sound.
func withoutErrors(s Sample) Sample {
	nan := math.NaN()
	s.Objective, s.Gap, s.ConsensusError, s.LostSurplus, s.RegretMax, s.RegretMin = nan, nan, nan, nan, nan, nan
	return s
}
