// Package measure watches a trial: it takes the samples, sums the regret, says when to stop, and checks the result.
package measure

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/actor"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/timing"
)

// Agents is what the observer sees of a trial.
type Agents interface {
	Snapshot() *actor.Snapshot
	Evaluate(ctx context.Context, x []float64) ([]float64, error)
}

// Observer turns one trial's snapshots into samples.
type Observer struct {
	Record
	// Optimum is NaN if it is unknown.
	Optimum float64

	agents      Agents
	run, actual actor.Config // in rounds, and as it is
	rules       Rules
	costs       *problem.Problem
	solution    *problem.Solution // nil for a cost with no formula
	mean        []float64
	values      []float64                        // of each agent's cost at the latest sample, if there is no solution
	total       func(k int, x []float64) float64 // if regret is measured
}

// NewObserver prepares to measure a trial, and its regret if run records the states.
// solution is nil for a cost with no formula.
func NewObserver(run actor.Config, rules Rules, costs *problem.Problem, solution *problem.Solution) (*Observer, error) {
	o := &Observer{Optimum: math.NaN(), run: timing.InRounds(run), actual: run, rules: rules, costs: costs, solution: solution, mean: make([]float64, costs.Dim)}
	o.ObserverEvaluations = float64(costs.Scale.Evaluations)
	if solution != nil {
		o.Optimum = solution.Value
		if run.Record == actor.States && solution.X != nil {
			o.total = costs.Total()
		}
	}
	if rules.Optimum != nil {
		o.Optimum = *rules.Optimum
	}
	if rules.Target != nil && math.IsNaN(o.Optimum) {
		return nil, errors.New("-target needs the optimum. " + solution.Note)
	}
	return o, nil
}

// Watch names the agents. It comes before any measuring.
func (o *Observer) Watch(agents Agents) { o.agents = agents }

// Conclude makes the trace end where the trial did. It returns the answer, which is nil after divergence, and advice for the user.
func (o *Observer) Conclude(ctx context.Context, status Status, hints Hints) (x []float64, advice []string, err error) {
	if status == Interrupted && o.Last().Round != float64(o.agents.Snapshot().Round) {
		sample, err := o.measure(ctx)
		if err != nil {
			return nil, nil, err
		}
		o.Trace = append(o.Trace, sample)
	}
	if status != Diverged {
		if err := o.settleRegret(ctx, o.Last()); err != nil {
			return nil, nil, err
		}
		x = slices.Clone(o.answer())
	}
	if o.costs.UserCode && (status == Finished || status == SpentBudget || status == ReachedTime) {
		if advice, err = o.inspectValues(ctx, x, hints.Width); err != nil {
			return nil, nil, err
		}
	}
	return x, append(advice, o.advice(status, hints)...), nil
}

// answer is the token, or else the mean of the estimates. It also sets o.mean.
func (o *Observer) answer() []float64 {
	now := o.agents.Snapshot()
	clear(o.mean)
	for estimate := range slices.Chunk(now.Estimates, len(o.mean)) {
		for s, v := range estimate {
			o.mean[s] += v
		}
	}
	for s := range o.mean {
		o.mean[s] /= float64(o.costs.Agents)
	}
	if now.Token != nil {
		return now.Token
	}
	return o.mean
}

func (o *Observer) measure(ctx context.Context) (Sample, error) {
	now, x, agents := o.agents.Snapshot(), o.answer(), float64(o.costs.Agents)
	s := Sample{
		Round: float64(now.Round), Evaluations: float64(now.Evaluations), GradientEvaluations: float64(now.GradientEvaluations),
		MessagesSent: float64(now.Sent), MessagesDelivered: float64(now.Delivered), MessagesDropped: float64(now.Dropped),
		MessagesInFlight: float64(now.Sent - now.Delivered - now.Dropped),
		MeanDelay:        now.Delay.Mean(), MeanStaleness: now.Staleness.Mean(), LostSurplus: o.lostSurplus(),
		Time: now.Time, Bits: now.Bits, Waiting: now.Waiting,
	}
	for estimate := range slices.Chunk(now.Estimates, len(o.mean)) {
		s.ConsensusError += o.FromMean(estimate)
	}
	s.ConsensusError /= agents
	if o.solution != nil {
		s.Objective = o.solution.Objective(x)
	} else {
		var err error
		if o.values, err = o.agents.Evaluate(ctx, x); err != nil {
			return Sample{}, err
		}
		s.Objective = floats.SumCompensated(o.values)
	}
	o.ObserverEvaluations += agents
	s.Gap, s.ObserverEvaluations = s.Objective-o.Optimum, o.ObserverEvaluations
	s.TestAccuracy, s.TestRMSE = o.costs.TestFit(x)
	s.RegretMax, s.RegretMin = o.Regret.extremes(o.Regret.Best, now.Round)
	return s, nil
}

// FromMean is an estimate's distance from the mean estimate of the latest sample.
func (o *Observer) FromMean(estimate []float64) float64 {
	squares := 0.0
	for n, v := range estimate {
		squares += (v - o.mean[n]) * (v - o.mean[n])
	}
	return math.Sqrt(squares)
}

func (o *Observer) lostSurplus() float64 {
	width := o.run.Method.Sizes(o.costs.Dim).Share
	if width == 0 {
		return math.NaN()
	}
	if o.agents.Snapshot().LostShares == nil {
		return 0
	}
	sum := make([]float64, width)
	for lost := range slices.Chunk(o.agents.Snapshot().LostShares, width) {
		floats.Add(sum, lost)
	}
	return floats.Norm(sum, 2)
}
