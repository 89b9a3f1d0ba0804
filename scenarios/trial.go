package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/starling/actor"
	"example.com/starling/scenarios/internal/measure"
)

// TrialOptions let a caller follow, save and place a trial. The zero value just runs it.
type TrialOptions struct {
	// AtBarrier is called while the agents wait: before round 1, at every sample, and otherwise about
	// twice a second. It may sleep to pace the run. An error fails the trial.
	AtBarrier func(*Progress) error
	// Resume is a result of Progress.Save, to carry on from.
	Resume []byte
	// Start replaces Plan.StartSwarm.
	Start func(ctx context.Context, saved *actor.Saved) (Swarm, error)
}

// Progress is a trial at a barrier. It is read-only, and valid only during the call.
type Progress struct {
	Trial int
	*actor.Snapshot
	// Trace is the samples so far. The last may be from an earlier round.
	Trace []Sample
	// Stopping says that this is the last call of a trial that was cut short. After a failure, it shows the last good barrier.
	Stopping bool
	// Save returns all that TrialOptions.Resume needs to end with the same bits. It is nil once the trial is over.
	Save func() ([]byte, error)
}

const (
	// legTime is the wall time to aim for between barriers.
	legTime = 400 * time.Millisecond
	// stopGrace is how long an interrupted trial may take to reach a barrier, before it is abandoned.
	stopGrace = 3 * time.Second
)

type trialRun struct {
	plan     *Plan
	number   int
	options  TrialOptions
	swarm    Swarm
	over     bool
	observer *measure.Observer
	good     *lastGood // kept only for a cost that may fail
}

// RunTrial runs one trial to its end. If ctx is cancelled, it stops at the next barrier and keeps the trace so far.
func (p *Plan) RunTrial(ctx context.Context, number int, options TrialOptions) *Trial {
	patient, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(stopGrace, abandon) })()

	r := &trialRun{plan: p, number: number, options: options, observer: new(measure.Observer)}
	trial := &Trial{Number: number, Outcome: unknownOutcome(Failed)}
	err := r.begin(ctx, patient)
	if err == nil {
		if trial.Status, err = r.advance(ctx, patient); err == nil {
			err = r.conclude(patient, trial)
		}
		trial.Delays, trial.Ages = r.swarm.Snapshot().Delay, r.swarm.Snapshot().Staleness
		if closeErr := r.swarm.Close(); err == nil && !trial.Status.cutShort() {
			err = closeErr
		}
	}
	if err == nil {
		err = p.measurePrivacy(patient, trial, r.swarm.Snapshot().MostAnswers)
	}
	if err != nil {
		r.salvage(ctx, trial, err)
	}
	if r.swarm != nil {
		trial.FailedEvaluations = float64(r.swarm.Snapshot().Failures) + float64(p.costs.Scale.Failures)
	}
	trial.Trace, trial.Seconds = traceOf(r.observer), r.observer.Seconds
	return trial
}

func (r *trialRun) begin(ctx, patient context.Context) error {
	p := r.plan
	if len(p.axes) > 0 {
		return errors.New("a setting is \"tune\"; run the plan that Plan.Tune returns")
	}
	solution, err := p.solve(ctx)
	if err != nil {
		return err
	}
	observer, err := measure.NewObserver(p.run, p.rules, p.costs, solution)
	if err != nil {
		return err
	}
	r.observer = observer
	var saved *actor.Saved
	if r.options.Resume != nil {
		if saved, err = observer.Decode(r.options.Resume); err != nil {
			return fmt.Errorf("the checkpoint cannot be read: %w", err)
		}
		p.upgrade(traceOf(observer))
	}
	if r.options.Start != nil {
		r.swarm, err = r.options.Start(patient, saved)
	} else {
		r.swarm, err = p.StartSwarm(patient, r.number, nil, saved)
	}
	observer.Watch(r.swarm)
	return err
}

// advance runs leg after leg until there is a reason to stop.
func (r *trialRun) advance(ctx, patient context.Context) (Status, error) {
	stride := 1
	var status measure.Status
	var err error
	if r.options.Resume == nil {
		r.rememberStates()
		status, err = r.observer.Review(patient, 0)
	}
	for status == "" && err == nil {
		if err := cmp.Or(r.remember(patient), r.tell(patient, false)); err != nil {
			return Failed, err
		}
		if ctx.Err() != nil {
			return stopped(ctx), r.tell(patient, true)
		}
		from, began := r.swarm.Snapshot().Round, time.Now()
		if err := r.swarm.Advance(patient, min(from+stride, r.observer.NextReview())); err != nil {
			return Failed, err
		}
		status, err = r.observer.Review(patient, from)
		elapsed := time.Since(began) + 1
		r.observer.Seconds += elapsed.Seconds()
		rounds := r.swarm.Snapshot().Round - from
		stride = max(1, min(8*stride, 1<<20, int(float64(rounds)*float64(legTime)/float64(elapsed))))
	}
	return Status(status), err
}

func (r *trialRun) tell(ctx context.Context, stopping bool) error {
	if r.options.AtBarrier == nil {
		return nil
	}
	save := func() ([]byte, error) {
		saved, err := r.swarm.Save(ctx)
		if err != nil {
			return nil, err
		}
		return r.observer.Encode(saved)
	}
	if r.over {
		save = nil
	}
	return r.options.AtBarrier(&Progress{Trial: r.number, Snapshot: r.swarm.Snapshot(), Trace: traceOf(r.observer), Stopping: stopping, Save: save})
}

// conclude fills in the trial from the last barrier.
func (r *trialRun) conclude(ctx context.Context, trial *Trial) (err error) {
	p, s := r.plan, &r.plan.spec
	hints := measure.Hints{Step: s.Step, Epsilon: s.Epsilon, Width: p.steps.Width, RawData: s.Data != "" && !s.Standardize}
	if trial.X, trial.Warnings, err = r.observer.Conclude(ctx, measure.Status(trial.Status), hints); err != nil {
		return err
	}
	if trial.X != nil {
		trial.Accuracy, trial.RMSE = p.costs.Fit(trial.X)
	}
	trial.Sample, trial.Optimum, trial.Estimates = Sample(*r.observer.Last()), r.observer.Optimum, slices.Clone(r.swarm.Snapshot().Estimates)
	r.noteBest(trial)
	if p.run.Timed() {
		r.account(trial)
	}
	if trial.Status.cutShort() {
		return nil
	}
	r.over = true
	return r.tell(ctx, false)
}

func (r *trialRun) noteBest(trial *Trial) {
	if r.observer.Best != nil {
		trial.BestX, trial.BestObjective = r.observer.Best, r.observer.BestObjective
	}
}

// account tells how each agent spent its time.
func (r *trialRun) account(trial *Trial) {
	dim := r.plan.spec.Dim
	for agent, a := range r.swarm.Snapshot().Accounts {
		trial.Timeline = append(trial.Timeline, a.Timeline...)
		trial.Activity = append(trial.Activity, Activity{
			Steps: int(a.Steps), Waiting: a.WaitingShare(), Staleness: a.Staleness / float64(a.Used),
			Distance: r.observer.FromMean(trial.Estimates[agent*dim:][:dim]),
		})
	}
}
