package scenarios_test

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"testing"

	"example.com/starling/scenarios"
)

// replayable has a run for each family of methods and each of the runtime's loops.
var replayable = []string{
	"-scenario privacy -start random -noise 0.01",
	"-scenario privacy -delay pareto:0.5:1.1 -loss burst:0.2:3 -duplicate 0.2 -crash 1:20:60",
	allFaults + " -robust",
	allFaults + " -algorithm tracking -split 30:50",
	"-scenario nesterov -trials 3 -switching matching -mode async",
	"-scenario l1-regression -agents 7 -algorithm rigf",
	"-scenario l1-regression -agents 7 -delay exponential:0.3",
	"-scenario l1-regression -agents 7 -mode async -rates 3:9 -algorithm risg -stream -rows 3",
	"-scenario online-regression -agents 6 -graph ring -algorithm banodcmd -inexact 1/k^2",
	"-scenario online-regression -agents 6 -graph ring -mode async -delay 1",
	"-scenario delay -algorithm push-sum -graph erdos-renyi:0.3 -largest-component -delay 1",
	"-scenario privacy -mode barrier -compute exponential:2 -loss 0.2 -delay uniform:0:3 -crash 1:20:60 -bandwidth 300",
	"-scenario delay -mode bounded:3 -algorithm tracking -rates 1:0.3 -loss burst:0.3:4 -duplicate 0.2 -bandwidth 500 -resend 2 -split 9:20",
	"-scenario online-regression -agents 6 -graph ring -mode async -compute pareto:0.1:1.5 -compute-per evaluation -delay 1 -crash 2:1:9",
	allFaults + " -robust -compute uniform:0:0.3 -bandwidth 5000",
	"-scenario delay -algorithm admm -local 2 -loss 0.2 -switching halves",
	"-scenario delay -algorithm admm -oracle sega:2 -mode async -compute exponential:1 -set ball:0.2",
	"-scenario delay -algorithm choco -compress levels:2 -mode bounded:2 -loss 0.2 -bandwidth 50",
	"-scenario delay -graph complete -algorithm dgd -liars 0:3 -lie noise:2 -defence clip:2 -loss 0.2 -leave 1:20:50",
	"-scenario delay -graph complete -algorithm drgfmd -liars 2 -lie alie:1 -defence trim:1 -mode async -compute exponential:1",
	"-scenario delay -algorithm tracking -liars 2 -lie dissensus:0.5 -mode async -leave 4:20:50",
	"-scenario delay -algorithm admm -liars 2 -lie alie:1 -mode bounded:2 -rates 1:0.5",
	"-scenario delay -algorithm adpsgd -mode async -rates 1:0.3 -delay 1 -loss 0.3 -duplicate 0.2",
	"-scenario delay -algorithm adpsgd -mode bounded:3 -delay exponential:2 -loss 0.2",
	"-scenario delay -algorithm nids -oracle sega -mode barrier",
	"-scenario privacy -mask-kind coupled -collude 1 -clip 2 -dp-noise 0.5 -oracle sega -mode bounded:1 -rates 1:0.5",
	"-scenario delay -algorithm tracking -leave 1:20:50,4:1:9 -available 0.8:6 -mode async -compute exponential:1",
	"-scenario delay -algorithm newton -noise 1e-6 -leave 0:20:50,1:30 -mode bounded:2 -loss 0.2 -available 0.9",
	"-cost '(x[0]-i)^2' -algorithm admm -optimum local -leave 0:20:50 -available 0.7 -delay 2",
	"-scenario privacy -algorithm newton -loss 0.2 -noise 1e-6",
	"-scenario delay -algorithm newton -dim 31 -mode async -compute exponential:1",
	"-cost 'abs(x[0]-i)+x[1]^2' -mask 0.5 -algorithm d-dppgd",
	"-data testdata/vectors/classes.csv -model softmax -l2 0.1 -batch 2 -algorithm admm -graph ring -mode async",
	"-data testdata/vectors/labels.csv -l2 0.1 -batch 3 -mask 0.1 -algorithm tracking -oracle sphere -delay 1",
}

func TestSameBitsForAnyCoresAndSampling(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, flags := range replayable {
		flags += fmt.Sprint(" -rounds ", extent(300, 90))
		first := run(t, flags)
		for cores, every := range map[int]string{1: "1", 2: "7", 8: "1000"} {
			runtime.GOMAXPROCS(cores)
			if !sameBits(fingerprint(run(t, flags+" -every "+every)), fingerprint(first)) {
				t.Errorf("%s: %d cores and -every %s gave other bits", flags, cores, every)
			}
		}
		stored, err := scenarios.Parse(first.Spec.YAML(), "scenario.yaml")
		if err != nil {
			t.Fatal(err)
		}
		if again := runSpec(t, stored); !sameBits(fingerprint(again), fingerprint(first)) || warns(again.Warnings, "no effect") {
			t.Errorf("%s: its own scenario gave other bits, or %q:\n%s", flags, again.Warnings, stored.YAML())
		}
		if sameBits(fingerprint(run(t, flags+" -seed 2")), fingerprint(first)) {
			t.Errorf("%s: the seed changes nothing", flags)
		}
	}
}

func TestResumingAtAnyRoundGivesTheSameBits(t *testing.T) {
	for _, flags := range replayable {
		plan, err := scenarios.Prepare(parse(t, flags+" -rounds 90 -trials 1 -every 9"))
		if err != nil {
			t.Fatal(err)
		}
		var states [][]byte
		whole := plan.RunTrial(t.Context(), 0, scenarios.TrialOptions{AtBarrier: func(p *scenarios.Progress) (err error) {
			if p.Save != nil {
				states = append(states, nil)
				states[len(states)-1], err = p.Save()
			}
			return err
		}})
		if len(states) < 10 {
			t.Fatalf("%s: only %d barriers, and %+v", flags, len(states), whole.Outcome)
		}
		for n, state := range states {
			if n%extent(1, len(states)/4) != 0 {
				continue
			}
			resumed := plan.RunTrial(t.Context(), 0, scenarios.TrialOptions{Resume: state})
			got, want := plan.Combine([]*scenarios.Trial{resumed}), plan.Combine([]*scenarios.Trial{whole})
			if !sameBits(fingerprint(got), fingerprint(want)) || got.Privacy != want.Privacy || len(resumed.Trace) != len(whole.Trace) || got.ObserverEvaluations != want.ObserverEvaluations {
				t.Errorf("%s: resuming at barrier %d gave %+v, want %+v", flags, n, got.Outcome, want.Outcome)
			}
		}
	}
}

func TestFaultsOfSizeZeroChangeNoBit(t *testing.T) {
	for _, method := range []string{"rgf-dgd", "tracking", "cigf"} {
		flags := "-scenario privacy -rounds 300 -algorithm " + method
		if !sameBits(fingerprint(run(t, flags)), fingerprint(run(t, flags+" -delay 0 -loss 0 -duplicate 0"))) {
			t.Errorf("%s: -delay 0 -loss 0 changed the result", method)
		}
	}
}

func TestDelayLeavesTheDataAndDirectionsAlone(t *testing.T) {
	// In round 1 all states are 0, so a late one changes nothing unless a random stream has moved.
	const flags = "-scenario privacy -rounds 1 -step 0.1 -epsilon 0.1"
	if prompt, late := run(t, flags), run(t, flags+" -delay exponential:3 -loss 0.5"); !sameBits(prompt.Trials[0].Estimates, late.Trials[0].Estimates) {
		t.Errorf("the first step moved from %v to %v", prompt.Trials[0].Estimates, late.Trials[0].Estimates)
	}
}

func TestTrialsShareTheProblemButNotTheDraws(t *testing.T) {
	r, alone := run(t, "-scenario privacy -rounds 200 -trials 3"), run(t, "-scenario privacy -rounds 200")
	a, b, c := r.Trials[0], r.Trials[1], r.Trials[2]
	if a.Gap != alone.Gap || a.Optimum != c.Optimum || a.Gap == b.Gap || math.Abs(r.Gap-(a.Gap+b.Gap+c.Gap)/3) > 1e-15 || r.Evaluations != 1600 {
		t.Errorf("the gaps are %v, %v and %v with mean %v; one trial gave %v", a.Gap, b.Gap, c.Gap, r.Gap, alone.Gap)
	}
}

func TestTargetStopsAtTheFirstRoundThatMeetsIt(t *testing.T) {
	const flags = "-scenario privacy -rounds 3000"
	stopped := run(t, flags+" -target 0.004")
	for _, s := range run(t, flags+" -every 1").Trials[0].Trace {
		if s.Gap <= 0.004 {
			if stopped.Status != scenarios.ReachedTarget || stopped.Round != s.Round || stopped.Gap != s.Gap {
				t.Errorf("stopped with %+v, want round %v", stopped.Outcome, s.Round)
			}
			return
		}
	}
	t.Fatal("the full run never met the target")
}

func TestBudgetIsSpentButNotPassed(t *testing.T) {
	for flags, want := range map[string]float64{"": 1000, "-budget 7": 0, "-algorithm tracking": 992, "-algorithm cisg": 1004, "-every 1000": 1000} {
		r := run(t, "-scenario privacy -budget 1005 "+flags)
		if spent := r.Evaluations + r.GradientEvaluations; r.Status != scenarios.SpentBudget || spent != want {
			t.Errorf("%q: %s after %v evaluations, want %v", flags, r.Status, spent, want)
		}
	}
}

func TestRegretOfAnEarlyStopIsThatOfTheShorterRun(t *testing.T) {
	const flags = "-scenario online-regression -agents 5 -graph ring -step 0.02"
	stopped, short := run(t, flags+" -rounds 500 -budget 200"), run(t, flags+" -rounds 40")
	if stopped.Round != 40 || !(math.Abs(stopped.RegretMax-short.RegretMax) < 1e-9) {
		t.Errorf("stopped at round %v with regret %v; a run of 40 rounds has %v", stopped.Round, stopped.RegretMax, short.RegretMax)
	}
}

func TestCancellingKeepsTheTrace(t *testing.T) {
	plan, err := scenarios.Prepare(parse(t, "-scenario privacy -every 100"))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	trial := plan.RunTrial(ctx, 0, scenarios.TrialOptions{AtBarrier: func(p *scenarios.Progress) error {
		if p.Round == 300 {
			cancel()
		}
		return nil
	}})
	if trial.Status != scenarios.Interrupted || len(trial.Trace) != 4 || trial.Evaluations != 2400 || trial.X == nil {
		t.Errorf("got %d samples and %+v", len(trial.Trace), trial.Outcome)
	}
}

func TestDivergenceIsAResult(t *testing.T) {
	for flags, advice := range map[string]string{
		"-scenario delay -model least-squares -step 50 -oracle gradient": "smaller -step",
		"-cost log(x[0])": "-start",
		"-scenario delay -model least-squares -step 1e300 -algorithm drgfmd -set none -every 20000": "smaller -step",
	} {
		if r := run(t, flags); r.Status != scenarios.Diverged || r.X != nil || !math.IsNaN(r.Gap) || !warns(r.Warnings, advice) {
			t.Errorf("%s: %+v", flags, r.Outcome)
		}
	}
}

func TestASlowDivergenceIsWarnedOf(t *testing.T) {
	long(t)
	if r := run(t, "-scenario delay -delay 20 -epsilon 0.005"); !warns(r.Warnings, "may be diverging", "-epsilon") {
		t.Errorf("a slow divergence ended with consensus error %v and %q", r.ConsensusError, r.Warnings)
	}
}
