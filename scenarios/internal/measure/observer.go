// Package measure watches a trial: it takes the samples, sums the regret, says when to stop, and checks the result.
package measure

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/actor"
	"example.com/starling/internal/numeric"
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

	agents   Agents
	run      *actor.Config
	felt     timing.Felt
	rules    Rules
	costs    *problem.Problem
	solved   *problem.Solution // of all stages; nil for a cost with no formula
	solution *problem.Solution // of the stage that is measured, as costs is
	measured int
	mean     []float64
	total    func(k int, x []float64) float64 // if regret is measured

	// Wary turns Skims off.
	Wary    bool
	wanted  int // the round of the next look, if that is to be a glance
	tangent problem.Tangent
	// tangents counts those taken, and unproven the rounds that the latest could not settle.
	tangents, unproven int
}

// NewObserver prepares to measure a trial, and its regret if run records the states.
// solution is nil for a cost with no formula.
func NewObserver(run *actor.Config, felt timing.Felt, rules Rules, costs *problem.Problem, solution *problem.Solution) (*Observer, error) {
	o := &Observer{run: run, felt: felt, rules: rules, costs: costs.Without(rules.Stages.In(1).Omitted), solved: solution, mean: make([]float64, costs.Dim)}
	o.ObserverEvaluations = float64(costs.Scale.Evaluations)
	if o.findOptimum(); solution == nil {
		return o, nil
	}
	if run.Record == actor.States && solution.X != nil {
		o.total = o.costs.Total()
	}
	if n := len(solution.Later); n > 0 {
		solution = solution.Later[n-1]
	}
	if rules.Target != nil && rules.Optimum == nil && math.IsNaN(solution.Value) {
		return nil, errors.New("-target needs the optimum. " + solution.Note)
	}
	return o, nil
}

// Watch names the agents. It comes before any measuring.
func (o *Observer) Watch(agents Agents) { o.agents = agents }

// Conclude makes the trace end where the trial did. It returns the answer, which is nil after divergence, and advice for the user.
// If only the final check fails, the answer comes with the error.
func (o *Observer) Conclude(ctx context.Context, status Status, hints Hints) (x []float64, advice []string, err error) {
	if o.enterStage(); len(o.Trace) == 0 || o.Last().Round != float64(o.agents.Snapshot().Round) {
		sample, x := o.counted()
		if status != Failed && !o.rules.Metered { // a resumed run would not know of these calls
			if sample, x, err = o.measure(ctx); err != nil && !o.bears(err) {
				return nil, nil, err
			}
		}
		o.keep(sample, x)
	}
	if status != Diverged {
		if err := o.settleRegret(ctx, o.Last()); err != nil {
			return nil, nil, err
		}
		x = slices.Clone(o.answer())
	}
	if status == Failed {
		return x, nil, nil
	}
	var doubt string
	if o.needsCheck(status) {
		doubt, err = o.check(ctx, x, hints)
		if o.Last().ObserverEvaluations = o.spent(); err != nil {
			return x, nil, err
		}
	}
	return x, append(o.advice(status, hints, doubt), o.stopAdvice(status)...), nil
}

// bears reports whether an error is only a failure of the cost that the user asked to skip.
func (o *Observer) bears(err error) bool {
	_, ofCost := errors.AsType[*actor.AgentError](err)
	return ofCost && o.rules.Patience != nil && o.rules.Patience.Skip
}

// answer is the token or the server's estimate, or else the mean of those that count. It also sets o.mean.
func (o *Observer) answer() []float64 {
	now := o.agents.Snapshot()
	clear(o.mean)
	for estimate := range o.estimates {
		numeric.AddScaled(o.mean, 1, estimate)
	}
	for s := range o.mean {
		o.mean[s] /= o.costs.Counted()
	}
	x := o.mean
	if now.Token != nil {
		x = now.Token
	} else if o.run.Method.Needs.Server {
		x = now.Estimates[:len(x)]
	}
	if o.solution == nil { // rounding, or a negative weight, may have left it outside
		x = slices.Clone(x)
		o.costs.Units.Confine(x)
	}
	return x
}

// counted is a sample with all that takes no evaluation, and the answer.
func (o *Observer) counted() (Sample, []float64) {
	now, x := o.agents.Snapshot(), o.answer()
	s := Sample{
		Round: float64(now.Round), Evaluations: float64(now.Evaluations), GradientEvaluations: float64(now.GradientEvaluations),
		MessagesSent: float64(now.Sent), MessagesDelivered: float64(now.Delivered), MessagesDropped: float64(now.Dropped),
		MessagesInFlight: float64(now.Sent - now.Delivered - now.Dropped),
		MeanDelay:        now.Delay.Mean(), MeanStaleness: now.Staleness.Mean(), LostSurplus: o.lostSurplus(),
		Time: now.Time, Bits: now.Bits, Waiting: now.Waiting, Present: float64(o.present()),
	}
	s.ConsensusError = o.consensusError()
	s.Objective, s.Gap, s.ObserverEvaluations = math.NaN(), math.NaN(), o.spent()
	s.TestAccuracy, s.TestRMSE = o.costs.TestFit(x)
	s.RegretMax, s.RegretMin = o.Regret.extremes(o.Regret.Best, now.Round)
	return s, x
}

// measure gives a NaN objective with its error.
func (o *Observer) measure(ctx context.Context) (Sample, []float64, error) {
	s, x := o.counted()
	objective, err := o.objective(ctx, x)
	s.Objective, s.Gap, s.ObserverEvaluations = objective, objective-o.Optimum, o.spent()
	return s, x, err
}

func (o *Observer) objective(ctx context.Context, x []float64) (float64, error) {
	if o.costs.Market != nil {
		return o.costOfAmounts(ctx, x)
	}
	o.ObserverEvaluations += o.costs.Counted()
	if o.solution != nil {
		return o.solution.Objective(x), nil
	}
	values, err := o.agents.Evaluate(ctx, o.costs.Units.ToMethod(x))
	if err != nil {
		return math.NaN(), err
	}
	return floats.SumCompensated(values), nil
}

// keep adds a sample to the trace. What it holds of x is never changed, since an earlier Record may share it.
func (o *Observer) keep(s Sample, x []float64) {
	if !o.costs.Varies && !math.IsNaN(s.Objective) && (o.Best == nil || s.Objective < o.BestObjective) {
		o.Best, o.BestObjective = slices.Clone(x), s.Objective
	}
	if math.IsNaN(o.Optimum) && o.Halfway == nil && o.done() >= 0.5 {
		o.Halfway = slices.Clone(x)
	}
	o.Trace = append(o.Trace, s)
	o.follow(s)
}

// consensusError comes after answer, which finds the mean.
func (o *Observer) consensusError() (sum float64) {
	for estimate := range o.estimates {
		sum += o.FromMean(estimate)
	}
	return sum / o.costs.Counted()
}

// FromMean is an estimate's distance from the mean estimate of the latest sample.
func (o *Observer) FromMean(estimate []float64) float64 {
	squares, mean := 0.0, o.mean[:len(estimate)]
	for n, v := range estimate {
		squares += (v - mean[n]) * (v - mean[n])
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
