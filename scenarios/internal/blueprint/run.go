// Package blueprint holds the run: all that its trials have in common, as one typed value.
package blueprint

import (
	"context"
	"math"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/demand"
	"example.com/starling/scenarios/internal/drive"
	"example.com/starling/scenarios/internal/footprint"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/method"
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/steps"
	"example.com/starling/scenarios/internal/steps/tuning"
	"example.com/starling/scenarios/internal/timing"
	"example.com/starling/scenarios/internal/topology"
)

// Run never changes once it is built. Its methods return new ones.
type Run struct {
	actor.Config
	Trials   int
	Topology topology.Topology
	Felt     timing.Felt
	Rules    measure.Rules
	Setup    problem.Setup
	// Mirror names the map in use, if the method has a choice.
	Mirror string
	Start  method.Start
	// Demand says that x is a price, so that each value of a cost takes an inner search.
	Demand bool
	// RawData says that the costs are data without -standardize, Tested that there are test rows, and OwnMethods that the user brought any.
	RawData, Tested, OwnMethods bool

	// The rest comes after the draft.
	Costs     *problem.Problem
	Optimum   *problem.Optimum // shared with the runs that derive from this one
	Steps     steps.Choice
	Axes      []tuning.Axis // still to be tuned
	Audit     privacy.Audit
	Footprint footprint.Trial
}

// Lasting is the run with so many rounds, and what follows from that and its clock.
func (r Run) Lasting(rounds int) Run {
	r.Rounds, r.Rules.Rounds, r.Faults.RoundTime = rounds, rounds, r.RoundTime()
	r.Felt, r.Rules.Stages = timing.Feel(&r.Config), r.Setup.Stages.Until(rounds)
	return r
}

// Counted is the run with the evaluations of a step, which the clock, a budget or tuning may need.
func (r Run) Counted() Run {
	most := 1
	if r.Demand {
		most = demand.MostCalls
	}
	if r.Settings.Tree != nil { // most of its steps only pass messages on, so a round on the clock stays one evaluation
		r.Rules.StepEvaluations = most * r.points()
		return r
	}
	r.Rules.StepEvaluations = method.Evaluations(r.Method, r.Settings)
	if r.Timing.Evaluations > 0 {
		r.Timing.Evaluations = r.Rules.StepEvaluations
	}
	r.Rules.StepEvaluations *= most
	return r.Lasting(r.Rounds)
}

// With is the run with these values for its axes, but not yet their schedules.
func (r Run) With(values []string) Run {
	r.Method.Parameters = slices.Clone(r.Method.Parameters)
	for n, axis := range r.Axes {
		switch place := slices.IndexFunc(r.Method.Parameters, func(p algorithms.Parameter) bool { return p.Name == axis.Key }); axis.Key {
		case "step":
			r.Steps.Formulas.Step = values[n]
		case "mu":
			r.Steps.Formulas.Mu = values[n]
		default:
			r.Method.Parameters[place].Value, _ = syntax.Number(values[n])
		}
	}
	r.Axes = nil
	return r.Counted()
}

// Compiled is the run with the schedules of formulas that have changed.
func (r Run) Compiled() (_ Run, err error) {
	r.Steps, err = steps.Compile(r.Config, r.Felt, r.Costs, r.Steps)
	return r, err
}

// Price is the most evaluations that a trial should take, and so many rounds as those pay for.
func (r Run) Price() (evaluations, paidRounds float64) { return r.Rules.Price(r.Costs, r.Felt.Fastest) }

// Evaluations of a trial include the observer's if they call the user's code. The probe is made once for all trials, and is left out.
func (r Run) Evaluations(last measure.Sample) float64 {
	evaluations := last.Evaluations + last.GradientEvaluations
	if r.Costs.UserCode {
		evaluations += last.ObserverEvaluations - float64(r.Costs.Scale.Evaluations)
	}
	return evaluations
}

// Upgrade fills in the samples that a release saved. Its runs had no steps that take time, no test rows, and nobody who left.
func (r Run) Upgrade(trace []measure.Sample) {
	for n := range trace {
		s := &trace[n]
		if !r.Timed() && s.Time != s.Round {
			s.Time, s.Bits = s.Round, s.MessagesSent*r.MessageBits()
		}
		if !(s.Present > 0) {
			s.Present = float64(r.Costs.Agents)
		}
		if !r.Tested {
			s.TestAccuracy, s.TestRMSE = math.NaN(), math.NaN()
		}
	}
}

// Launch starts a trial's agents in this process: all of them, or those of part. saved may be nil.
func (r Run) Launch(ctx context.Context, number int, part *actor.Part, saved *actor.Saved) (drive.Swarm, error) {
	cfg := r.Trial(number)
	cfg.Part, cfg.Saved = part, saved
	swarm, err := r.Costs.Start(ctx, cfg)
	if err != nil {
		return nil, err
	}
	return swarm, nil
}

// Trial is one trial's own configuration, but for its costs.
func (r Run) Trial(number int) actor.Config {
	cfg, schedules := r.Config, r.Steps.Schedules
	cfg.Settings.Trial, cfg.Schedule, cfg.Patience = number, schedules.At, r.Rules.PatienceFor(&cfg, r.Felt)
	cfg.StartAt = func(agent int, x []float64) { r.Start.Place(&cfg.Settings, agent, x) }
	if r.Setup.Units.Scale != nil || r.Settings.Oracle.Confined {
		cfg.Method.Estimate = func(a *algorithms.Agent, dst []float64) {
			r.Method.Estimate(a, dst)
			r.Setup.Units.ToUser(dst)
		}
	}
	return cfg
}
