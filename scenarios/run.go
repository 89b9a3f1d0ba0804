package scenarios

import (
	"context"
	"errors"

	"example.com/starling/actor"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/pool"
	"example.com/starling/scenarios/internal/measure"
)

// Run checks a spec, tunes what it asks for, and runs its trials across the cores. It writes no files.
//
// Bad input gives only an error. A run that fails or is cancelled gives the result so far as well.
// Divergence is a result and no error: look at Status.
func Run(ctx context.Context, spec Spec) (*Result, error) {
	plan, err := PrepareContext(ctx, spec)
	if err != nil {
		return nil, err
	}
	ctx, cancel := limit.WithTimeout(ctx, spec.Timeout, nil)
	defer cancel()
	if tuned, err := plan.Tune(ctx, nil); err == nil {
		plan = tuned
	} else if !limit.TimedOut(ctx) {
		return nil, err
	}
	trials, err := plan.runTrials(ctx)
	for next := plan.Restart(trials); next != nil; next = plan.Restart(trials) {
		plan = next
		trials, err = plan.runTrials(ctx)
	}
	result := plan.Combine(trials)
	if measure.Status(result.Status).CutShort() && limit.TimedOut(ctx) {
		result.Status, err = TimedOut, nil
	} else if result.Status == Interrupted {
		err = ctx.Err()
	}
	return result, err
}

func (p *Plan) runTrials(ctx context.Context) ([]*Trial, error) {
	trials := make([]*Trial, p.spec.Trials)
	return trials, pool.Each(ctx, len(trials), p.Parallel(), func(n int) error {
		if trials[n] = p.RunTrial(pool.Own(ctx), n, TrialOptions{}); trials[n].Status == Failed {
			return errors.New(trials[n].Failure)
		}
		return nil
	})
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
	return p.run.Launch(ctx, trial, part, saved)
}
