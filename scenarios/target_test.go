package scenarios_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"example.com/starling/actor"
	"example.com/starling/scenarios"
	"example.com/starling/scenarios/internal/measure"
)

// With -every 1 each round has a barrier and a full sample. Without it, tangents settle most rounds, and the agents run past the target.
func TestTargetStopsWhereASampleOfEveryRoundWould(t *testing.T) {
	const logistic = "-problem synthetic -rows 2 -agents 64 -graph regular:4 -dim 3 -l2 0.01 "
	for _, flags := range []string{
		logistic + "-algorithm tracking -step 0.02",
		logistic + "-algorithm dgfp -model hinge -l1 0.01",
		logistic + "-algorithm rgf-dgd -model absolute -delay uniform:0:3 -loss 0.1",
		logistic + "-algorithm tracking -step 0.02 -mode async -compute exponential:1 -delay 0.5",
		logistic + "-algorithm dgd -step 0.01 -mode async -crash 1:100:150",
		logistic + "-algorithm tracking -step 0.02 -mode bounded:2",
		logistic + "-algorithm tracking -step 0.02 -mode bounded:2 -compute exponential:1 -crash 1:100:150",
		logistic + "-algorithm dgd -step 0.01 -mode barrier -compute exponential:1 -delay 0.5",
	} {
		flags += " -trials 1 -rounds 900"
		trace := run(t, flags+" -every 1").Trials[0].Trace
		for _, round := range []int{70, 333, 801} {
			aimed := fmt.Sprintf("%s -target %v", flags, trace[round].Gap)
			got, want := run(t, aimed+" -every 500").Trials[0], run(t, aimed+" -every 1").Trials[0]
			if got.Status != "target" || got.Round != want.Round || got.Time != want.Time || !slices.Equal(got.Estimates, want.Estimates) ||
				got.Evaluations != want.Evaluations || got.ObserverEvaluations != want.ObserverEvaluations || got.Trend != want.Trend {
				t.Errorf("%s ends with %+v, want %+v", aimed, got.Outcome, want.Outcome)
			}
		}
	}
}

func TestTargetDoesNotHideTheRoundOfDivergence(t *testing.T) {
	const flags = "-problem synthetic -model least-squares -rows 8 -agents 64 -dim 3 -algorithm dgd -oracle gradient -step k/300 -trials 1 -rounds 5000 -target 0"
	got, want := run(t, flags+" -every 5000").Trials[0], run(t, flags+" -every 1").Trials[0]
	if got.Status != "diverged" || got.Round != want.Round || got.Round < 100 {
		t.Errorf("%s in round %v, want divergence in round %v", got.Status, got.Round, want.Round)
	}
}

func TestATimeLimitBeforeTheTargetIsNotRunPast(t *testing.T) {
	const flags = "-problem synthetic -rows 2 -agents 64 -dim 3 -algorithm dgd -mode bounded:2 -compute exponential:1 -rates 1:0.2 -trials 1 -target 0 -time 900"
	got, want := run(t, flags+" -every 5000").Trials[0], run(t, flags+" -every 1").Trials[0]
	if got.Status != "time" || got.Round != want.Round || got.Time != want.Time || got.Round < 100 {
		t.Errorf("%s in round %v at time %v, want the time limit in round %v at %v", got.Status, got.Round, got.Time, want.Round, want.Time)
	}
}

// A swarm that the caller starts gives no glances, so each look has a barrier.
func TestGlancesSeeWhatBarriersDo(t *testing.T) {
	for _, flags := range []string{
		"", "-mode async", "-mode barrier -compute exponential:1", "-mode bounded:2 -compute exponential:1", "-delay uniform:0:3 -loss 0.2",
		"-crash 1:100:150", "-leave 2:200", "-budget 9000", "-mode async -compute 1 -time 550", "-dim 20000 -rounds 301",
	} {
		plan, err := scenarios.Prepare(parse(t, "-problem synthetic -rows 2 -agents 5 -dim 3 -l2 0.1 -algorithm dgd -oracle gaussian -rounds 601 -every 300 "+flags))
		if err != nil {
			t.Fatal(err)
		}
		course := func(options scenarios.TrialOptions) (text string, barriers int) {
			options.AtBarrier = func(p *scenarios.Progress) error {
				if barriers++; p.Save == nil || p.Round%300 != 0 {
					return nil
				}
				var record measure.Record
				state, err := p.Save()
				if err == nil {
					_, err = record.Decode(state)
				}
				text += fmt.Sprint(record.Course)
				return err
			}
			if trial := plan.RunTrial(t.Context(), 0, options); trial.Failure != "" {
				t.Fatal(trial.Failure)
			}
			return text, barriers
		}
		got, fewer := course(scenarios.TrialOptions{})
		want, all := course(scenarios.TrialOptions{Start: func(ctx context.Context, saved *actor.Saved) (scenarios.Swarm, error) {
			return plan.StartSwarm(ctx, 0, nil, saved)
		}})
		if got != want || len(want) < 1000 || flags == "" && fewer > all/4 {
			t.Errorf("%q: %d barriers saw\n%s\nand %d saw\n%s", flags, fewer, got, all, want)
		}
	}
}
