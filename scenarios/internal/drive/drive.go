// Package drive advances one trial from barrier to barrier, and keeps what it can of one that fails.
package drive

import (
	"cmp"
	"context"
	"slices"
	"time"

	"example.com/starling/actor"
	"example.com/starling/internal/limit"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/problem"
)

const (
	// legTime is the wall time to aim for between barriers.
	legTime = 400 * time.Millisecond
	// stopGrace is how long an interrupted trial may take to reach a barrier, before it is abandoned.
	stopGrace = 3 * time.Second
)

// Swarm is a trial's agents, here or on other machines.
type Swarm interface {
	measure.Agents
	Advance(ctx context.Context, to int) error
	Save(ctx context.Context) (*actor.Saved, error)
	Close() error
}

// Trial is a swarm with its observer.
type Trial struct {
	Swarm    Swarm
	Observer *measure.Observer
	Costs    *problem.Problem
	// External says that the method is in another process.
	External bool
	// AtBarrier, if not nil, is called while the agents wait. save is nil once the trial is over.
	AtBarrier func(now *actor.Snapshot, stopping bool, save func() ([]byte, error)) error
	// Restart starts the agents again from a saved state. It is needed only if they give glances.
	Restart func(*actor.Saved) (Swarm, error)

	fallback *actor.Saved // to go back to, if the agents run past the target; nil for the start
	good     *lastGood    // kept only for a cost or method that may fail
}

// Ending is how a trial ended.
type Ending struct {
	Status measure.Status
	measure.Verdict
	// Last is the last sample, or nil if there is none.
	Last               *measure.Sample
	X, Estimates, Best []float64
	Warnings           []string
}

// Patient is a context that ends a little after ctx, so that the agents can reach a barrier.
func Patient(ctx context.Context) (context.Context, func()) {
	patient, abandon := context.WithCancel(context.WithoutCancel(ctx))
	disarm := context.AfterFunc(ctx, func() { time.AfterFunc(stopGrace, abandon) })
	return patient, func() {
		disarm()
		abandon()
	}
}

// Stopped is the status of a trial whose ctx has ended.
func Stopped(ctx context.Context) measure.Status {
	if limit.TimedOut(ctx) {
		return measure.TimedOut
	}
	return measure.Interrupted
}

// Run takes the trial to its end, and closes the swarm. If ctx is cancelled, it stops at the next barrier.
func (t *Trial) Run(ctx, patient context.Context, hints measure.Hints) (end Ending, err error) {
	t.Observer.Watch(t.Swarm)
	if end.Status, err = t.advance(ctx, patient); err == nil {
		end.X, end.Warnings, err = t.Observer.Conclude(patient, end.Status, hints)
	}
	if end.X != nil && err != nil && patient.Err() != nil { // a resume makes the final check again
		end.Status, err = Stopped(ctx), nil
	}
	cutShort := end.Status.CutShort()
	if err == nil {
		end.Last, end.Best, end.Estimates = t.Observer.Last(), t.Observer.Best, slices.Clone(t.Swarm.Snapshot().Estimates)
		end.Verdict = t.Observer.Verdict(end.Status)
		if !cutShort && t.AtBarrier != nil {
			err = t.AtBarrier(t.Swarm.Snapshot(), false, nil)
		}
	}
	if closeErr := t.Swarm.Close(); err == nil && !cutShort {
		err = closeErr
	}
	return end, err
}

// advance runs leg after leg until there is a reason to stop.
func (t *Trial) advance(ctx, patient context.Context) (status measure.Status, err error) {
	stride := 1
	if len(t.Observer.Trace) == 0 { // and not resumed
		t.rememberStates()
		status, err = t.Observer.Review(patient, 0)
	}
	for status == "" && err == nil {
		if err := cmp.Or(t.remember(patient), t.tell(patient, false)); err != nil {
			return measure.Failed, err
		}
		if ctx.Err() != nil {
			return Stopped(ctx), t.tell(patient, true)
		}
		from, began := t.Swarm.Snapshot().Round, time.Now()
		if err := t.leg(patient, min(from+stride, t.Observer.NextReview())); err != nil {
			return measure.Failed, err
		}
		status, err = t.Observer.Review(patient, from)
		elapsed := time.Since(began) + 1
		t.Observer.Seconds += elapsed.Seconds()
		rounds := t.Swarm.Snapshot().Round - from
		stride = max(1, min(8*stride, 1<<20, int(float64(rounds)*float64(legTime)/float64(elapsed))))
	}
	return status, err
}

func (t *Trial) tell(ctx context.Context, stopping bool) error {
	if t.AtBarrier == nil {
		return nil
	}
	return t.AtBarrier(t.Swarm.Snapshot(), stopping, func() ([]byte, error) {
		saved, err := t.Swarm.Save(ctx)
		if err != nil {
			return nil, err
		}
		return t.Observer.Encode(saved)
	})
}
