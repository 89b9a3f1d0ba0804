package scenarios_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios"
)

// Agent i has the cost (i + 1)(x − i)²/2, whose differences are exact.
const unlike = "-cost (i+1)*(x[0]-i)^2/2 -agents 4 -oracle coordinate -mu 0.5 -algorithm fedavg "

func TestFedavgWithOneLocalStepIsCentralisedDescent(t *testing.T) {
	x := 0.0
	for range 5 {
		x -= 0.1 * (10*x - 20) / 4
	}
	for _, flags := range []string{"", "-graph complete", "-mode barrier -delay exponential:3 -loss 0.3"} {
		r := run(t, unlike+"-step 0.1 -rounds 10 "+flags)
		if math.Abs(r.X[0]-x) > 1e-12 || r.MessagesSent-r.MessagesDropped != 30 || r.Bits != 128*r.MessagesSent {
			t.Errorf("%s: x is %v and not %v, after %v messages of %v bits in all", flags, r.X, x, r.MessagesSent, r.Bits)
		}
	}
}

// τ steps leave agent i the part q = (1 − α(i + 1))^τ of its way to i, so the fixed point is Σ(1 − q)i / Σ(1 − q).
func TestFedavgHasItsFixedPointUnderAnyFault(t *testing.T) {
	var sum, weights float64
	for i := range 4 {
		moved := 1 - math.Pow(1-0.1*float64(i+1), 5)
		sum, weights = sum+moved*float64(i), weights+moved
	}
	for _, flags := range []string{
		"", "-delay uniform:0:4 -loss 0.3 -duplicate 0.2 -crash 2:5:60 -crash 0:70:90", "-mode bounded:2 -delay exponential:2 -loss 0.2",
		"-mode async -rates 1:0.3 -delay 1 -loss 0.2", "-mode async -compute exponential:1 -compute-per evaluation -loss 0.2 -bandwidth 20",
	} {
		if r := run(t, unlike+"-step 0.1 -local 5 -rounds 1500 "+flags); math.Abs(r.X[0]-sum/weights) > 1e-9 {
			t.Errorf("%s: x is %v and not %v", flags, r.X, sum/weights)
		}
	}
}

func TestFedavgPaysOnlyForTheClientsThatItDraws(t *testing.T) {
	r := run(t, unlike+"-agents 10 -participation 0.3 -local 2 -step 0.01 -rounds 2000")
	if r.Evaluations != 1000*3*2*2 || math.Abs(r.MessagesSent-1000*3*0.9*2) > 150 {
		t.Errorf("%v evaluations and %v messages", r.Evaluations, r.MessagesSent)
	}
	if r := run(t, unlike+"-step 0.1 -delay 4 -rounds 100"); r.MessagesSent != 10*2*3 {
		t.Errorf("ten cycles under delay took %v messages", r.MessagesSent)
	}
}

// A cycle is 20 evaluations and two delays of 50, and a few steps of 1 in which the agents look for news.
func TestFedavgWaitsForItsClientsWork(t *testing.T) {
	r := run(t, unlike+"-step 0.01 -local 10 -mode async -compute 1 -compute-per evaluation -delay 50 -time 12000")
	if cycle := r.Time / (r.MessagesSent / 6); cycle < 120 || cycle > 125 {
		t.Errorf("a cycle took %v", cycle)
	}
}

// With no slope, the agents can agree only on the mean of their starts.
func TestAdpsgdKeepsItsSumUnderAnyFault(t *testing.T) {
	long(t)
	const level = "-cost 0*x[0] -agents 6 -step 1 -start random -oracle coordinate -algorithm adpsgd "
	want := run(t, level+"-rounds 1").X[0]
	for _, flags := range []string{
		"", "-delay 3", "-delay uniform:0:9 -loss 0.3 -duplicate 0.3 -crash 1:5:80 -split 20:60", "-graph complete -switching bernoulli:0.5 -loss 0.1",
		"-mode bounded:3 -delay exponential:2 -loss 0.2", "-mode async -rates 1:0.3 -delay pareto:0.5:2.5 -loss burst:0.3:4 -duplicate 0.2",
		"-mode async -compute exponential:1 -loss 0.2 -bandwidth 50",
	} {
		if r := run(t, level+"-rounds 6000 "+flags); math.Abs(r.X[0]-want) > 1e-10 || r.ConsensusError > 1e-10 {
			t.Errorf("%s: the agents are %v apart at %v, and not at %v", flags, r.ConsensusError, r.X, want)
		}
	}
}

// Without agent 3, the optimum is 8/6.
func TestBaselinesGoOnWithoutALeaver(t *testing.T) {
	for seed := range extent(6, 1) {
		for _, flags := range []string{"-step 0.3", "-algorithm adpsgd -graph complete -step 2/(k+20)"} {
			r := run(t, fmt.Sprintf("%s -delay 2 -leave 3:30 -rounds 3000 %s -seed %d", unlike, flags, seed))
			if math.Abs(r.X[0]-8.0/6) > 0.02 || r.ConsensusError > 0.05 {
				t.Errorf("%s, seed %d: the agents are %v apart at %v", flags, seed, r.ConsensusError, r.X)
			}
		}
	}
}

func TestBaselinesSayWhatTheyCannotDo(t *testing.T) {
	for flags, word := range map[string]string{
		"-graph ring": "server", "-switching halves": "-switching none", "-participation 0": "out of range", "-participation 30": "out of range",
		"-algorithm adpsgd -graph cycle": "both ways",
	} {
		if err := refusal(unlike + flags); err == nil || !mentions(err.Error(), word) {
			t.Errorf("%s: %v", flags, err)
		}
	}
	for flags, word := range map[string]string{"-crash 1:5": "waits for every agent", "-algorithm adpsgd -mode async -rates 1:0.5": "uneven rates"} {
		if r := run(t, unlike+"-rounds 50 "+flags); !warns(r.Warnings, word) {
			t.Errorf("%s: %q", flags, r.Warnings)
		}
	}
}

func TestLaterNamesGiveWayToAUsersOwn(t *testing.T) {
	tried := 0
	for _, key := range scenarios.Keys() {
		spec := parse(t, "-scenario delay -rounds 1 -trials 1")
		spec.Methods = []algorithms.Method{{
			Name: "fedavg", Oracle: oracle.Gradient, Parameters: []algorithms.Parameter{{Name: key.Name, Value: 3}},
			Update: func(a *algorithms.Agent, _ algorithms.Message) { a.X[0] = a.Parameter(key.Name) },
		}}
		if _, err := scenarios.Prepare(spec); err != nil && strings.Contains(err.Error(), "no other flag's") {
			continue
		}
		tried++
		if err := spec.Override(key.Name, "7"); err != nil {
			t.Fatal(err)
		}
		r := runSpec(t, spec)
		stored, err := scenarios.Parse(r.Spec.YAML(), "scenario.yaml")
		if err != nil {
			t.Fatal(err)
		}
		if stored.Methods = spec.Methods; r.X[0] != 7 || runSpec(t, stored).X[0] != 7 || warns(r.Warnings, fmt.Sprint("-", key.Name, " has no effect")) {
			t.Errorf("%s: x is %v, with %q", key.Name, r.X, r.Warnings)
		}
	}
	if tried < 10 {
		t.Errorf("only %d names gave way", tried)
	}
}
