package measure

import (
	"context"
	"math"
	"slices"
)

// Status says how a trial ended, and is empty while it goes on.
type Status string

// The statuses that measuring can lead to, or must know of.
const (
	ReachedTarget Status = "target"
	SpentBudget   Status = "budget"
	ReachedTime   Status = "time"
	Finished      Status = "finished"
	Diverged      Status = "diverged"
	Interrupted   Status = "interrupted"
)

// Review charges the rounds since from, takes a sample if one is due, and says whether the trial is over.
// Its verdict depends only on the round.
func (o *Observer) Review(ctx context.Context, from int) (Status, error) {
	o.addRegret(from)
	s, round := &o.rules, o.agents.Snapshot().Round
	var status Status
	if s.Time > 0 && o.agents.Snapshot().Time >= s.Time {
		status = ReachedTime
	} else if round == s.Rounds {
		status = Finished
	} else if s.Budget > 0 && o.roundsOfBudget() < 1 {
		status = SpentBudget
	}
	due := status != "" || round == 0 || o.rules.nextSample(round-1) == round
	if !due && s.Target == nil {
		return "", nil
	}
	sample, err := o.measure(ctx)
	switch {
	case err != nil:
		return "", err
	case o.hasDiverged(sample):
		status, sample = Diverged, WithoutErrors(sample)
	case s.Target != nil && sample.Gap <= *s.Target:
		status = ReachedTarget
	}
	if due || status != "" {
		o.Trace = append(o.Trace, sample)
	}
	return status, nil
}

// NextReview is the latest round at which Review must next be called.
func (o *Observer) NextReview() int {
	round := o.agents.Snapshot().Round
	return min(o.rules.nextSample(round), round+o.roundsBeforeCheck())
}

// roundsBeforeCheck is how far the agents can run without passing a round at which the trial should stop.
func (o *Observer) roundsBeforeCheck() int {
	const margin = 16 // for rounds that cost more than the mean
	s, now := &o.rules, o.agents.Snapshot()
	if s.Target != nil || s.Time > 0 && o.actual.Mode.Waits() {
		return 1
	}
	rounds := float64(s.Rounds)
	if s.Budget > 0 {
		rounds = min(o.roundsOfBudget()/margin, float64(now.Round))
	}
	if s.Time > 0 {
		rounds = min(rounds, (s.Time-now.Time)/o.actual.RoundTime()-1)
	}
	return max(1, int(rounds))
}

// roundsOfBudget is how many more rounds the budget pays for.
func (o *Observer) roundsOfBudget() float64 {
	now := o.agents.Snapshot()
	spent := float64(now.Evaluations + now.GradientEvaluations)
	calls := float64(o.costs.Agents*o.rules.StepEvaluations) * slices.Max(o.run.Rates)
	if now.Round > 0 { // a user's method may ask more than once a round
		calls = max(calls, (spent-calls)/float64(now.Round))
	}
	return (float64(o.rules.Budget) - spent) / calls
}

// hasDiverged also counts growth that has not yet reached infinity, but would not come back.
func (o *Observer) hasDiverged(s Sample) bool {
	const growth = 1e50
	bound := math.MaxFloat64
	if len(o.Trace) > 0 {
		bound = min(bound, growth*max(1, math.Abs(o.Trace[0].Objective), o.Trace[0].ConsensusError))
	}
	return !(math.Abs(s.Objective) <= bound && s.ConsensusError <= bound)
}
