package trial

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/pool"
	"example.com/starling/scenarios/internal/blueprint"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/steps/tuning"
)

// Tune searches along the run's axes, with so many attempts at once. The result always has Values.
func Tune(ctx context.Context, r blueprint.Run, parallel int, progress func(share float64)) (found tuning.Result, err error) {
	if _, err = r.Optimum.Of(ctx, r.Costs, r.Rounds); err == nil && r.Rules.Local { // with the whole run's budget, and not a candidate's
		_, err = localOptimum(ctx, &r)
	}
	if err != nil {
		return found, err
	}
	evaluations, paidRounds := r.Price()
	found = tuning.Search(ctx, tuning.Request{
		Axes: r.Axes, Rounds: int(paidRounds), Target: r.Rules.Target != nil,
		Allowance: tuning.Trials * evaluations, Parallel: parallel, Progress: progress,
		Price: func(values []string) float64 {
			evaluations, _ := r.With(values).Price()
			return evaluations
		},
		Run: func(a tuning.Attempt) tuning.Outcome { return attempt(pool.Own(ctx), r.With(a.Values), a) },
	})
	failure := ""
	for n, t := range found.Tried {
		found.Tried[n].Chosen = slices.Equal(t.Values, found.Values) && (t.Share == 1 || t.Reached) // on each of its trials
		failure = cmp.Or(t.Failure, failure)
	}
	switch {
	case ctx.Err() != nil || found.Values != nil:
	case failure != "" || len(found.Tried) == 0:
		return found, fmt.Errorf("tuning found no setting that works: %s", cmp.Or(failure, "it could afford none; allow more -budget"))
	default: // divergence is a result, and must not end a sweep
		found.Values = found.Tried[0].Values
		found.Notes.Addf("Every candidate diverged in tuning, so the run keeps the first. No step may suit this method under these faults.")
	}
	return found, ctx.Err()
}

var errDropped = errors.New("dropped")

func dropIfDiverging(_ *actor.Snapshot, trace []measure.Sample, _ bool, _ func() ([]byte, error)) error {
	if numeric.BlewUp(trace[0].Objective, trace[len(trace)-1].Objective) {
		return errDropped
	}
	return nil
}

// attempt runs for a share of the run's length. It drops a trial as soon as it is diverging,
// or at its end if it is growing or only passed through the target.
func attempt(ctx context.Context, r blueprint.Run, a tuning.Attempt) tuning.Outcome {
	o := tuning.Outcome{Status: string(measure.Failed), Score: math.NaN(), Gap: math.NaN(), Rounds: math.NaN()}
	r, err := r.Compiled()
	if err != nil {
		o.Failure = err.Error()
		return o
	}
	_, paidRounds := r.Price()
	r.Rules, r.Record, r.Audit = r.Rules.Shortened(a.Share, a.Deadline, paidRounds), actor.Nothing, privacy.Audit{}
	t := Run(ctx, r, a.Trial, Options{AtBarrier: dropIfDiverging})
	unsound := errors.Is(t.Err, errDropped) || t.Trend == measure.Growing || t.Status == measure.ReachedTarget && t.Apart
	if o.Status = string(t.Status); unsound {
		o.Status = string(measure.Diverged)
	} else if t.Status == measure.Failed {
		o.Failure = t.Err.Error()
	}
	last := t.Last
	if last == nil {
		return o
	}
	o.Rounds, o.LastK, o.Evaluations = last.Round, last.Round, r.Evaluations(*last)
	if r.Method.Needs.Token != algorithms.NoToken {
		o.LastK = (last.Evaluations + last.GradientEvaluations) / float64(r.Rules.StepEvaluations)
	}
	if t.Apart && a.Share == 1 { // in a shorter run they may only need time
		o.Spread = last.ConsensusError
	}
	if t.Status == measure.Failed {
		return o
	}
	if o.Gap, o.Reached = last.Gap, t.Status == measure.ReachedTarget && !unsound; o.Reached {
		o.Score = last.Time
	} else if !unsound {
		o.Score = measure.Level(t.Observer.Trace, last.Objective, r.Settings.Oracle)
	}
	return o
}
