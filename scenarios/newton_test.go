package scenarios_test

import (
	"math"
	"testing"

	"example.com/starling/scenarios"
)

// valley is least at (1, 1), whatever the number of agents.
const valley = "-algorithm newton -cost 100*(x[1]-x[0]^2)^2+(1-x[0])^2+(i-(N-1)/2)*x[0] -start -1.2:1 -agents 6 "

func TestFaultsCostNewtonOnlyTime(t *testing.T) {
	for _, graph := range []string{"ring", "cycle", "scale-free:2", "exponential"}[:extent(4, 1)] {
		perfect := run(t, valley+"-graph "+graph)
		if perfect.Status != scenarios.Converged || math.Hypot(perfect.X[0]-1, perfect.X[1]-1) > 1e-5 || len(perfect.Warnings) > 0 {
			t.Errorf("%s: %s at %v, with %q", graph, perfect.Status, perfect.X, perfect.Warnings)
		}
		for _, faults := range []string{
			"-delay uniform:0:5 -duplicate 0.3", "-loss 0.3", "-crash 0:5:30,3:40:60 -split 70:90", "-switching bernoulli:0.5",
			"-mode async -rates 1:0.2 -loss 0.3 -delay 2", "-mode async -compute exponential:1 -compute-per evaluation -crash 1:3:40",
			"-mode barrier -loss 0.3 -rates 1:0.5", "-mode bounded:2 -compute exponential:1 -bandwidth 500",
		} {
			r := run(t, valley+"-graph "+graph+" "+faults)
			if !sameBits(r.Trials[0].Estimates, perfect.Trials[0].Estimates) || r.Evaluations != perfect.Evaluations || r.Time <= perfect.Time {
				t.Errorf("%s with %s: %v after %v evaluations at time %v; a perfect network gave %v after %v at %v",
					graph, faults, r.X, r.Evaluations, r.Time, perfect.X, perfect.Evaluations, perfect.Time)
			}
		}
	}
	if r := run(t, valley+"-mode realtime -tick 100us -rounds 100000"); !sameBits(r.X, run(t, valley).X) {
		t.Errorf("realtime ended at %v", r.X)
	}
}

func TestNewtonSpeaksOnlyOnItsTree(t *testing.T) {
	if r := run(t, valley+"-graph complete"); r.MessagesSent != 2*5*r.Round {
		t.Errorf("%v messages in %v rounds", r.MessagesSent, r.Round)
	}
}

func TestNewtonReachesProvenOptima(t *testing.T) {
	for _, flags := range []string{
		"-scenario privacy", "-scenario privacy -mask-kind coupled -agents 9", "-scenario delay -agents 1", "-scenario delay -set ball:0.3",
		"-scenario delay -set simplex", "-scenario delay -set box:-0.6:0", "-scenario delay -dim 40 -delay 0",
	} {
		if r := run(t, flags+" -algorithm newton"); r.Status != scenarios.Converged || !(r.Gap < 1e-8) {
			t.Errorf("%s: %s with a gap of %v, and %q", flags, r.Status, r.Gap, r.Warnings)
		}
	}
}

func TestNewtonStepsRoundFailures(t *testing.T) {
	for _, wall := range []string{"1/0", "sqrt(-1)"} {
		r := run(t, "-algorithm newton -start 0.1:0.1 -cost 'abs(x[0])>1 ? "+wall+" : (x[0]-0.9)^2+(x[1]-i)^2'")
		if math.Abs(r.Objective-5) > 1e-9 || math.Hypot(r.X[0]-0.9, r.X[1]-1.5) > 1e-5 {
			t.Errorf("a wall of %s: %v at %v", wall, r.Objective, r.X)
		}
	}
}

func TestNewtonSaysWhyItIsNotAtAMinimum(t *testing.T) {
	for flags, word := range map[string]string{
		"-cost 10*abs(x[1]-x[0]^2)+abs(1-x[0]) -start -1.2:1": "kink",
		"-cost x[0]^2 -crash 1:3":                             "waits for every agent",
		"-data testdata/vectors/labels.csv -l2 1 -batch 2":    "-batch has no effect",
		"-cost x[0]":                               "without end",
		"-cost (x[0]-1)^2 -noise 0.01":             "noisy",
		"-cost (x[0]-9)^4 -rounds 7":               "ended before",
		"-cost (x[0]-9)^2 -step 1 -mode barrier":   "-compute-per evaluation",
		"-cost (x[0]-9)^2 -step tune -oracle sega": "-step has no effect",
	} {
		if r := run(t, "-algorithm newton "+flags); !warns(r.Warnings, word) {
			t.Errorf("%s: %s at %v, with %q", flags, r.Status, r.X, r.Warnings)
		}
	}
	for flags, word := range map[string]string{"-scenario online-regression": "-stream", "-scenario delay -clip 1": "-mask"} {
		if err := refusal(flags + " -algorithm newton"); err == nil || !mentions(err.Error(), "newton", word) {
			t.Errorf("%s: got %v", flags, err)
		}
	}
}

func TestNewtonKeepsToItsBudget(t *testing.T) {
	if r := run(t, valley+"-budget 500"); r.Status != scenarios.SpentBudget || r.Evaluations > 500 || r.Evaluations < 400 {
		t.Errorf("%s after %v evaluations", r.Status, r.Evaluations)
	}
}
