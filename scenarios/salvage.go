package scenarios

import (
	"context"
	"slices"
	"strings"

	"example.com/starling/actor"
	"example.com/starling/internal/limit"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/process"
)

// lastGood is a trial at the last barrier before a failure. It stands in for the agents, which can no longer be asked.
type lastGood struct {
	measure.Agents
	snapshot actor.Snapshot
	record   measure.Record
	saved    *actor.Saved
}

func (g *lastGood) Snapshot() *actor.Snapshot { return &g.snapshot }

func (r *trialRun) rememberStates() {
	if r.plan.costs.Known() {
		return
	}
	if r.good == nil {
		r.good = new(lastGood)
	}
	g, now, room := r.good, r.swarm.Snapshot(), r.good.snapshot.Estimates[:0]
	g.snapshot, g.record = *now, r.observer.Record
	g.snapshot.Estimates, g.snapshot.Token, g.snapshot.LostShares = append(room, now.Estimates...), slices.Clone(now.Token), slices.Clone(now.LostShares)
}

// remember also saves the agents of a program or function. A formula would only fail again in the same place.
func (r *trialRun) remember(ctx context.Context) (err error) {
	if r.rememberStates(); r.plan.costs.UserCode && r.options.AtBarrier != nil {
		r.good.saved, err = r.swarm.Save(ctx)
	}
	return err
}

// stopped is the status of a trial whose ctx has ended.
func stopped(ctx context.Context) Status {
	if limit.TimedOut(ctx) {
		return TimedOut
	}
	return Interrupted
}

func (s Status) cutShort() bool { return s == Interrupted || s == TimedOut }

// salvage fills in a trial that failed or was abandoned, with the last that is known.
func (r *trialRun) salvage(ctx context.Context, trial *Trial, cause error) {
	trial.Outcome, trial.Estimates = unknownOutcome(stopped(ctx)), nil
	if ctx.Err() == nil {
		trial.Status, trial.Failure = Failed, cause.Error()
	}
	o, g, sound := r.observer, r.good, !strings.Contains(trial.Failure, process.OutOfStep)
	if g == nil || !sound {
		if len(o.Trace) > 0 {
			trial.Sample, trial.Optimum = Sample(*o.Last()), o.Optimum
		}
		if !sound {
			trial.Sample = Sample(measure.WithoutErrors(measure.Sample(trial.Sample)))
		}
		return
	}
	now, observed := r.swarm.Snapshot(), o.ObserverEvaluations
	o.Record = g.record
	if g.saved != nil { // the error is the one to tell
		_ = r.options.AtBarrier(&Progress{Trial: r.number, Snapshot: &g.snapshot, Trace: traceOf(o), Stopping: true, Save: func() ([]byte, error) { return o.Encode(g.saved) }})
	}
	o.Watch(g)
	trial.X, _, _ = o.Conclude(ctx, measure.Failed, measure.Hints{}) // which asks for nothing
	trial.Sample, trial.Optimum, trial.Estimates = Sample(*o.Last()), o.Optimum, g.snapshot.Estimates
	trial.Evaluations, trial.ObserverEvaluations = float64(now.Evaluations), observed+float64(now.ObserverRetries)
	r.noteBest(trial)
}
