package measure

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Status says how a trial ended, and is empty while it goes on.
type Status string

// The statuses, from best to worst.
const (
	ReachedTarget Status = "target"
	Converged     Status = "converged"
	SpentBudget   Status = "budget"
	ReachedTime   Status = "time"
	Finished      Status = "finished"
	Diverged      Status = "diverged"
	TimedOut      Status = "timeout"
	Interrupted   Status = "interrupted"
	Failed        Status = "failed"
)

// CutShort reports whether the trial was stopped from outside, and can be resumed.
func (s Status) CutShort() bool { return s == Interrupted || s == TimedOut }

// Review charges the rounds since from, takes a sample if one is due, and says whether the trial is over.
// Its verdict depends only on the round.
func (o *Observer) Review(ctx context.Context, from int) (Status, error) {
	o.enterStage()
	o.addRegret(from)
	s, round := &o.rules, o.agents.Snapshot().Round
	var status Status
	if o.outOfTime() {
		status = ReachedTime
	} else if round == s.Rounds {
		status = Finished
	} else if s.Budget > 0 && o.roundsOfBudget() < 1 {
		status = SpentBudget
	}
	status = cmp.Or(o.endedByItself(), status)
	due := status != "" || round == 0 || o.rules.nextSample(round-1) == round
	if due && s.Tolerance > 0 && !o.changeToCome() && o.hasSettled() {
		status = Converged
	}
	if !due && o.aims() && o.solution != nil && o.passes() {
		return "", nil
	}
	if !due && !o.aims() || status == "" && round > 0 && !o.affordsSample() {
		if round >= o.nextLook() {
			o.glance()
		}
		return "", nil
	}
	sample, x, err := o.measure(ctx)
	o.Widest = max(o.Widest, sample.ConsensusError)
	switch {
	case o.bears(err) && round > 0: // the objective stays unknown
	case err != nil:
		return "", err
	case o.hasDiverged(sample):
		status, sample = Diverged, WithoutErrors(sample)
	case o.aims() && sample.Gap <= *s.Target:
		status = ReachedTarget
	}
	if due || status != "" {
		o.keep(sample, x)
	} else {
		o.follow(sample)
	}
	return status, nil
}

func (o *Observer) outOfTime() bool {
	return o.rules.Time > 0 && o.agents.Snapshot().Time >= o.rules.Time
}

// hasSettled reports whether each agent is within the tolerance of the answer, and that has stayed as near to one
// point for the last third of the run. A shorter wait would take a falling step for arrival.
func (o *Observer) hasSettled() bool {
	const leastRounds = 10
	x, now, units := o.answer(), o.agents.Snapshot(), &o.costs.Units
	near := func(other []float64) bool {
		squares := 0.0
		for s, v := range other {
			apart := (v - x[s]) / units.Size(s)
			squares += apart * apart
		}
		return other != nil && math.Sqrt(squares) <= o.rules.Tolerance
	}
	if !near(o.Anchor) {
		o.Anchor, o.AnchorRound = slices.Clone(x), now.Round
	}
	for estimate := range o.estimates {
		if !near(estimate) {
			return false
		}
	}
	return now.Round-o.AnchorRound >= max(leastRounds, o.AnchorRound/2)
}

// done is the share of the run that has passed, by the rule that is nearest to ending it.
func (o *Observer) done() float64 {
	s, now := &o.rules, o.agents.Snapshot()
	done := max(float64(now.Round)/float64(s.Rounds), now.MostSpent)
	if s.Budget > 0 {
		done = max(done, float64(now.Evaluations+now.GradientEvaluations)/float64(s.Budget))
	}
	if s.Time > 0 {
		done = max(done, now.Time/s.Time)
	}
	return done
}

// NextReview is the latest round at which Review must next be called.
func (o *Observer) NextReview() int {
	round := o.agents.Snapshot().Round
	next := min(o.rules.nextSample(round), round+o.roundsBeforeCheck())
	look := max(round+1, o.nextLook())
	switch o.wanted = 0; {
	case o.Skims():
		if o.isCautious() { // the gap seldom falls from distant to the target in so few rounds
			next = min(next, round+1+round/8)
		}
	case o.foresees():
		o.wanted = look
	default:
		next = min(next, look)
	}
	return next
}

// roundsBeforeCheck is how far the agents can run without passing a round at which the trial should stop.
func (o *Observer) roundsBeforeCheck() int {
	const margin = 16 // for rounds that cost more than the mean
	s, now := &o.rules, o.agents.Snapshot()
	if !o.Skims() && (o.aims() || s.Time > 0 && o.run.Mode.Waits()) || o.rules.Newton && !o.changeToCome() {
		return 1
	}
	rounds := float64(s.Rounds)
	if s.Budget > 0 {
		rounds = min(o.roundsOfBudget()/margin, float64(now.Round))
	}
	if s.Time > 0 {
		rounds = min(rounds, (s.Time-now.Time)/o.run.RoundTime()-1)
	}
	return max(1, int(rounds))
}

// roundsOfBudget is how many more rounds the budget pays for.
func (o *Observer) roundsOfBudget() float64 {
	now := o.agents.Snapshot()
	spent := float64(now.Evaluations + now.GradientEvaluations)
	calls := float64(o.costs.Agents*o.rules.StepEvaluations) * o.felt.Fastest
	if now.Round > 0 { // a user's method may ask more than once a round
		calls = max(calls, (spent-calls)/float64(now.Round))
	}
	budget := o.rules.methodBudget(o.costs.Agents)
	return (budget - max(spent, math.Floor(now.MostSpent*budget))) / calls
}

// hasDiverged also counts growth that has not yet reached infinity, but would not come back.
func (o *Observer) hasDiverged(s Sample) bool {
	const growth = 1e50
	bound := math.MaxFloat64
	if len(o.Trace) > 0 && !o.rules.Newton { // newton only goes down, and says itself if there is no end to that
		bound = min(bound, growth*max(1, math.Abs(o.Trace[0].Objective), o.Trace[0].ConsensusError))
	}
	return !(math.Abs(s.Objective) <= bound && s.ConsensusError <= bound)
}
