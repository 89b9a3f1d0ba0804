// Package trial carries out a blueprint: one trial to its end, or the many that tuning takes.
package trial

import (
	"context"
	"errors"
	"fmt"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/scenarios/internal/blueprint"
	"example.com/starling/scenarios/internal/drive"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/problem"
)

// Options let a caller follow, resume and place a trial. Each may be nil.
type Options struct {
	AtBarrier func(now *actor.Snapshot, trace []measure.Sample, stopping bool, save func() ([]byte, error)) error
	Resume    []byte
	Start     func(context.Context, *actor.Saved) (drive.Swarm, error)
}

// Result is a trial that is over.
type Result struct {
	drive.Trial
	drive.Ending
	Leaks privacy.Leaks
	// Err is why it failed or was abandoned. The Ending is then what could be saved, and Leaks is not set.
	Err error
}

// Run takes a trial to its end. If ctx is cancelled, it stops at the next barrier.
func Run(ctx context.Context, r blueprint.Run, number int, options Options) *Result {
	patient, release := drive.Patient(ctx)
	defer release()
	t := &Result{Trial: drive.Trial{Costs: r.Costs, External: r.Method.External, Observer: new(measure.Observer)}}
	if options.AtBarrier != nil {
		t.AtBarrier = func(now *actor.Snapshot, stopping bool, save func() ([]byte, error)) error {
			return options.AtBarrier(now, t.Observer.Trace, stopping, save)
		}
	}
	if t.Err = t.begin(ctx, patient, r, number, options); t.Err == nil {
		formulas := r.Steps.Formulas
		t.Ending, t.Err = t.Run(ctx, patient, measure.Hints{Step: formulas.Step, Epsilon: formulas.Epsilon, Width: r.Steps.Width, RawData: r.RawData})
	}
	if t.Err == nil {
		end := privacy.Ending{Round: int(t.Last.Round), Answers: t.Swarm.Snapshot().MostAnswers, CutShort: t.Status.CutShort(), Diverged: t.Status == measure.Diverged}
		t.Leaks, t.Err = r.Audit.Measure(patient, r.Trial(number), r.Felt, r.Costs, end)
		if t.Err != nil && patient.Err() != nil { // the rounds stand, and a resume listens again
			t.Status, t.Err = drive.Stopped(ctx), nil
		}
	}
	if t.Err != nil {
		t.Ending = t.Salvage(ctx, t.Err)
	}
	return t
}

// begin gives a trial its observer and its swarm.
func (t *Result) begin(ctx, patient context.Context, r blueprint.Run, number int, options Options) error {
	if len(r.Axes) > 0 {
		return errors.New("a setting is \"tune\"; run the plan that Plan.Tune returns")
	}
	solution, err := r.Optimum.Of(ctx, r.Costs, r.Rounds)
	if err != nil {
		return err
	}
	observer, err := measure.NewObserver(&r.Config, r.Felt, r.Rules, r.Costs, solution)
	if err != nil {
		return err
	}
	if t.Observer = observer; options.Start == nil && mayGlance(&r) {
		r.Glance = observer.Wants
	}
	var saved *actor.Saved
	if options.Resume != nil {
		if saved, err = observer.Decode(options.Resume); err != nil {
			return fmt.Errorf("the checkpoint cannot be read: %w", err)
		}
		r.Upgrade(observer.Trace)
	}
	if r.Rules.Local {
		if err := observer.MeasureFrom(func() (*problem.Local, error) { return localOptimum(ctx, &r) }); err != nil {
			return err
		}
	}
	t.Restart = func(saved *actor.Saved) (drive.Swarm, error) {
		if options.Start != nil {
			return options.Start(patient, saved)
		}
		return r.Launch(patient, number, nil, saved)
	}
	t.Swarm, err = t.Restart(saved)
	return err
}

// mayGlance reports whether rounds can be looked at afterwards, and taken back with no trace.
func mayGlance(r *blueprint.Run) bool {
	plain := r.Mode != actor.Realtime && r.Method.Needs.Token == algorithms.NoToken && !r.Rules.Newton && r.Record == actor.Nothing
	return plain && r.Costs.Known() && !r.OwnMethods
}

// localOptimum starts where agent 0 does in trial 0.
func localOptimum(ctx context.Context, r *blueprint.Run) (*problem.Local, error) {
	start := make([]float64, r.Costs.Dim)
	r.Start.Place(&r.Settings, 0, start)
	return r.Optimum.Near(ctx, r.Costs, r.Rules.LocalSearch(r.Costs, start))
}
