package scenarios

import (
	"context"
	"errors"
	"math"
	"time"

	"example.com/starling/actor"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/pool"
	"example.com/starling/internal/random"
	"example.com/starling/scenarios/internal/problem"
)

// Run checks a spec and runs its trials across the cores. It writes no files.
//
// Bad input gives only an error. A run that fails or is cancelled gives the result so far as well.
// Divergence is a result and no error: look at Status.
func Run(ctx context.Context, spec Spec) (*Result, error) {
	plan, err := Prepare(spec)
	if err != nil {
		return nil, err
	}
	trials := make([]*Trial, plan.spec.Trials)
	err = pool.Each(ctx, len(trials), plan.Parallel(), func(n int) error {
		if trials[n] = plan.RunTrial(ctx, n, TrialOptions{}); trials[n].Status == Failed {
			return errors.New(trials[n].Failure)
		}
		return nil
	})
	result := plan.Combine(trials)
	if result.Status == Interrupted {
		err = ctx.Err()
	}
	return result, err
}

// Swarm is a trial's agents, here or on other machines. Its methods are those of actor.Swarm.
type Swarm interface {
	Advance(ctx context.Context, to int) error
	Snapshot() *actor.Snapshot
	Evaluate(ctx context.Context, x []float64) ([]float64, error)
	Save(ctx context.Context) (*actor.Saved, error)
	// Close stops the agents. An error means that their results are not sound.
	Close() error
}

// StartSwarm starts a trial's agents in this process: all of them, or those of part. saved may be nil.
// Cancelling ctx kills any simulators.
func (p *Plan) StartSwarm(ctx context.Context, trial int, part *actor.Part, saved *actor.Saved) (Swarm, error) {
	cfg := p.config(trial)
	cfg.Part, cfg.Saved = part, saved
	return startLocal(ctx, cfg, p.problem)
}

func (p *Plan) config(trial int) actor.Config {
	schedules := p.schedules
	cfg := actor.Config{
		Method: p.method, Settings: p.settings, Mixing: p.mixing, Faults: p.faults,
		Mode: p.mode, Rates: p.rates, Tick: p.spec.Tick, Robust: p.spec.Robust, Rounds: p.spec.Rounds,
		StepTime: p.stepTime(),
		Schedule: schedules.at,
		StartAt:  func(agent int, x []float64) { p.startAt(trial, agent, x) },
	}
	cfg.Settings.Trial, cfg.Settings.Robust = trial, p.spec.Robust
	if p.regret {
		cfg.Record = actor.States
	}
	return cfg
}

// stepTime is a rough guess, or 0 for a user's program or function, which may wait.
func (p *Plan) stepTime() time.Duration {
	if p.callsUserCode() {
		return 0
	}
	evaluations := float64(p.settings.Oracle.Kind.Calls(p.spec.Dim))
	return time.Duration(50 + 8*float64(p.spec.Dim) + evaluations*p.problem.Scale.Work/2)
}

// startAt writes an agent's start. A random one is standard normal, or uniform on a simplex.
func (p *Plan) startAt(trial, agent int, x []float64) {
	if p.start != nil {
		copy(x, p.start)
		return
	}
	draws := random.New(p.spec.Seed, trial, random.Start, agent)
	if p.settings.Set.Shape != geometry.Simplex {
		draws.FillNormal(x)
		return
	}
	sum := 0.0
	for s := range x {
		x[s] = max(draws.Exponential(), math.SmallestNonzeroFloat64)
		sum += x[s]
	}
	for s := range x {
		x[s] /= sum
	}
}

type localSwarm struct {
	*actor.Swarm
	costs *problem.Costs
}

func startLocal(ctx context.Context, cfg actor.Config, p *problem.Problem) (Swarm, error) {
	costs := p.Open(ctx, cfg.Settings.Trial, cfg.Method.Needs.Proximal)
	cfg.Cost, cfg.Truth, cfg.Greet = costs.Of, costs.Truth, p.Mask > 0
	swarm, err := actor.Start(ctx, cfg)
	if err != nil {
		_ = costs.Close() // the first fault is the one to tell
		return nil, err
	}
	return localSwarm{swarm, costs}, nil
}

func (s localSwarm) Close() error {
	s.Swarm.Close()
	return s.costs.Close()
}

// solve finds the optimum once for all trials. It is nil for a cost with no formula.
func (p *Plan) solve(ctx context.Context) (_ *problem.Solution, err error) {
	p.solving.Lock()
	defer p.solving.Unlock()
	if p.solution == nil && p.problem.Known() {
		p.solution, err = p.problem.Solve(ctx, p.spec.Rounds)
	}
	return p.solution, err
}
