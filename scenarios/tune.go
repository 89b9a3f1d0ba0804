package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/steps"
	"example.com/starling/scenarios/internal/steps/tuning"
	"example.com/starling/scenarios/internal/timing"
)

// Candidate is one run that tuning made.
type Candidate struct {
	// Settings are the values that it tried.
	Settings []Parameter
	// Shape and Size, its first value, describe the step. They are empty and NaN if it is not tuned.
	Shape string
	Size  float64
	// Trial is negative, so that no reported trial has its draws.
	Trial int
	// Share is the part of the run's length that it was given. Scores compare only at one share.
	Share float64
	// Score is the time if the Status is ReachedTarget, and otherwise the final objective, or with a noisy oracle its mean over the last fifth of the run.
	// It is NaN if the run was dropped.
	Score, Gap          float64
	Status              Status
	Rounds, Evaluations float64
	Chosen              bool
}

// tuningSamples is how often a candidate is looked at.
const tuningSamples = 20

// TuningPrice is the most evaluations that Tune may take. It is 0 if no setting is "tune".
func (p *Plan) TuningPrice() float64 {
	if len(p.axes) == 0 {
		return 0
	}
	return tuning.Trials * p.trialPrice()
}

// Tuning is what Tune tried on the way to this plan, and the evaluations that it took.
func (p *Plan) Tuning() (tried []Candidate, evaluations float64) {
	for _, c := range p.tried {
		evaluations += c.Evaluations
	}
	return p.tried, evaluations
}

// Tune searches for each setting that is "tune", and returns the plan with plain values in their place.
// It returns p itself if there are none. The choice depends only on the spec. progress may be nil.
func (p *Plan) Tune(ctx context.Context, progress func(share float64)) (*Plan, error) {
	if len(p.axes) == 0 {
		return p, nil
	}
	if _, err := p.solve(ctx); err != nil {
		return nil, err
	}
	if progress == nil {
		progress = func(float64) {}
	}
	var trials sync.Map // of *Trial, by order
	found := tuning.Search(ctx, tuning.Request{
		Axes: p.axes, Rounds: int(p.trialPrice() / p.roundPrice()), Target: p.spec.Target != nil,
		Allowance: p.TuningPrice(), Parallel: p.Parallel(), Progress: progress,
		Price: func(values []string) float64 { return p.with(values).trialPrice() },
		Run: func(order int, a tuning.Attempt) tuning.Outcome {
			trial, outcome := p.with(a.Values).attempt(ctx, a)
			trials.Store(order, trial)
			return outcome
		},
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	values, failure := found.Values, ""
	if values == nil && len(found.Tried) > 0 { // divergence is a result, and must not end a sweep
		values = found.Tried[0].Values
		found.Notes.Addf("Every candidate diverged in tuning, so the run keeps the first. No step may suit this method under these faults.")
	}
	tuned := p.with(values)
	for _, t := range found.Tried {
		stored, _ := trials.Load(t.Order)
		trial := stored.(*Trial)
		c := Candidate{
			Shape: t.Shape, Size: t.Size, Trial: t.Trial, Share: t.Share, Score: t.Score, Gap: trial.Gap, Status: trial.Status,
			Rounds: trial.Round, Evaluations: t.Evaluations, Chosen: slices.Equal(t.Values, found.Values) && (t.Share == 1 || t.Reached), // on each of its trials
		}
		for n, axis := range p.axes {
			c.Settings = append(c.Settings, Parameter{axis.Key, t.Values[n]})
		}
		tuned.tried, failure = append(tuned.tried, c), cmp.Or(trial.Failure, failure)
	}
	if values == nil || found.Values == nil && failure != "" {
		return nil, fmt.Errorf("tuning found no setting that works: %s", cmp.Or(failure, "it could afford none; allow more -budget"))
	}
	tuned.warnings = slices.Concat(p.warnings, found.Notes)
	choice, err := steps.Choose(tuned.run, tuned.costs, tuned.steps.Formulas)
	tuned.steps = choice
	return tuned, err
}

// with is the plan with these values for its axes, but not yet their schedules.
func (p *Plan) with(values []string) *Plan {
	own := *p
	own.axes, own.run.Method.Parameters = nil, slices.Clone(p.run.Method.Parameters)
	for n, text := range values {
		key := p.axes[n].Key
		own.spec.put(key, text)
		if place := slices.IndexFunc(own.run.Method.Parameters, func(p algorithms.Parameter) bool { return p.Name == key }); place >= 0 {
			own.run.Method.Parameters[place].Value, _ = syntax.Number(text)
		}
	}
	own.steps.Formulas.Step, own.steps.Formulas.Mu = own.spec.Step, own.spec.Mu
	own.countEvaluations()
	return &own
}

// roundPrice is the evaluations of one round.
func (p *Plan) roundPrice() float64 {
	rates := timing.InRounds(p.run).Rates
	return float64(p.costs.Agents*p.rules.StepEvaluations) * slices.Max(rates)
}

// trialPrice is the most evaluations that a trial should take. For a user's program or functions, the samples count too.
func (p *Plan) trialPrice() float64 {
	rounds := float64(p.rules.Rounds)
	price := min(p.roundPrice()*(rounds+1), float64(cmp.Or(p.rules.Budget, math.MaxInt)))
	if p.costs.UserCode && p.rules.Target != nil {
		return price + float64(p.costs.Agents)*(rounds+3)
	} else if p.costs.UserCode {
		return price + float64(p.costs.Agents)*(2*tuningSamples+3)
	}
	return price
}

var errDropped = errors.New("dropped")

// attempt runs a plan of its own for a share of its length, and drops it as soon as it is diverging.
func (p *Plan) attempt(ctx context.Context, a tuning.Attempt) (*Trial, tuning.Outcome) {
	var err error
	if p.steps.Schedules, err = steps.Compile(p.run, p.costs, p.steps.Formulas); err != nil {
		failed := &Trial{Outcome: unknownOutcome(Failed)}
		failed.Failure = err.Error()
		return failed, tuning.Outcome{Score: math.NaN()}
	}
	length := min(float64(p.rules.Rounds), p.trialPrice()/p.roundPrice())
	p.rules = p.rules.Shortened(a.Share, a.Deadline)
	p.rules.Every, p.run.Record, p.spec.Eavesdrop = max(1, int(a.Share*length/tuningSamples)), actor.Nothing, false
	trial := p.RunTrial(ctx, a.Trial, TrialOptions{AtBarrier: func(now *Progress) error {
		if measure.BlewUp(now.Trace[0].Objective, now.Trace[len(now.Trace)-1].Objective) {
			return errDropped
		}
		return nil
	}})
	if trial.Status == Failed {
		trial.Objective, trial.Gap = math.NaN(), math.NaN()
	}
	if trial.Failure == errDropped.Error() {
		trial.Status, trial.Failure = Diverged, ""
	}
	passing := slices.Contains(trial.Warnings, measure.PassingThrough)
	outcome := tuning.Outcome{Score: trial.Time, Reached: trial.Status == ReachedTarget && !passing, LastK: trial.Round}
	if len(trial.Trace) > 0 {
		outcome.Evaluations = trial.Evaluations + trial.GradientEvaluations
	}
	if p.run.Method.Needs.Token != algorithms.NoToken {
		outcome.LastK = outcome.Evaluations / float64(p.rules.StepEvaluations)
	}
	if p.costs.UserCode && len(trial.Trace) > 0 {
		outcome.Evaluations += trial.ObserverEvaluations - float64(p.costs.Scale.Evaluations)
	}
	if passing {
		trial.Status, outcome.Score = Diverged, math.NaN()
	} else if !outcome.Reached {
		outcome.Score = trial.Objective
	}
	// One sample says little if the oracle keeps the states jumping about.
	if o := p.run.Settings.Oracle; !outcome.Reached && (o.Noise > 0 || !slices.Contains([]oracle.Kind{oracle.Gradient, oracle.Coordinate, oracle.Sega}, o.Kind)) {
		end := trial.Trace[len(trial.Trace)-len(trial.Trace)/5:]
		for _, s := range end {
			if !math.IsNaN(s.Objective) { // skipped
				outcome.Score += (s.Objective - trial.Objective) / float64(len(end))
			}
		}
	}
	trial.Trace, trial.Estimates, trial.Activity = nil, nil, nil
	return trial, outcome
}
