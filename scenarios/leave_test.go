package scenarios_test

import (
	"math"
	"slices"
	"testing"

	"example.com/starling/algorithms"
	"example.com/starling/scenarios"
)

// With the costs (x − i)², the optimum of any agents is their mean. On a ring of 6, agents 0, 1, 3, 4 and 5 remain.
const (
	bowls   = "-cost '(x[0]-i)^2' -agents 6 -graph ring "
	changes = "-leave 5:1:19 -leave 0:40:59 -leave 2:80 "
)

func TestExactMethodsReachTheOptimumOfThosePresent(t *testing.T) {
	for _, method := range []string{"admm", "newton", "tracking"} {
		for _, faults := range []string{
			"", "-delay uniform:0:4 -loss 0.2 -duplicate 0.1", "-mode barrier -loss 0.2", "-mode bounded:2 -compute exponential:1 -delay 1 -loss 0.2",
			"-mode async -delay 1 -loss 0.2", "-mode async -compute exponential:1 -delay 1", "-available 0.8:5", "-crash 1:70:90 -switching halves",
		} {
			r := run(t, bowls+changes+"-optimum local -target 1e-10 -rounds 20000 -algorithm "+method+" "+faults)
			if r.Status != scenarios.ReachedTarget || r.Round < 80 || math.Abs(r.X[0]-2.6) > 1e-5 || math.Abs(r.Optimum-17.2) > 1e-9 || r.Present != 5 {
				t.Errorf("%s %s: %s in round %g at %v, with f* = %g and %g present", method, faults, r.Status, r.Round, r.X, r.Optimum, r.Present)
			}
		}
	}
}

func TestEveryMethodFollowsThosePresentOrIsRefused(t *testing.T) {
	for _, m := range algorithms.Methods() {
		flags := "-cost '(x[0]-i)^2' -agents 6 -graph complete -leave 1:1:19 -leave 5:40 -rounds 3000 -algorithm " + m.Name
		if m.Needs.Interior {
			flags += " -set ball:5"
		}
		if m.Needs.Token != algorithms.NoToken {
			if err := refusal(flags); err == nil || !mentions(err.Error(), m.Name, "-leave") {
				t.Errorf("%s: %v", m.Name, err)
			}
		} else if r := run(t, flags); math.Abs(r.X[0]-2) > 0.2 { // 2.5 with agent 5
			t.Errorf("%s ended at %v, want 2", m.Name, r.X)
		}
	}
}

func TestNewtonGoesOnFromItsPointWhoeverLeaves(t *testing.T) {
	for _, leaver := range []string{"0", "1", "2", "3", "4", "5"} {
		r := run(t, "-cost '(x[0]-100)^2+i' -agents 6 -graph ring -algorithm newton -every 1 -leave "+leaver+":300")
		if r.Status != scenarios.Converged || r.Round <= 300 {
			t.Fatalf("%s in round %g", r.Status, r.Round)
		}
		for _, s := range r.Trials[0].Trace[300:] {
			if want := 15 - float64(leaver[0]-'0'); math.Abs(s.Objective-want) > 1e-9 {
				t.Fatalf("without %s, round %g has the objective %g, want %g", leaver, s.Round, s.Objective, want)
			}
		}
	}
}

func TestEachStageHasItsOwnOptimum(t *testing.T) {
	r := run(t, "-scenario delay -delay 0 -algorithm admm -leave 3:1000:1999 -rounds 5000 -every 5000")
	var rounds, present, optima []float64
	for _, s := range r.Trials[0].Trace {
		rounds, present, optima = append(rounds, s.Round), append(present, s.Present), append(optima, s.Objective-s.Gap)
	}
	if !slices.Equal(rounds, []float64{0, 999, 1000, 1999, 2000, 5000}) || !slices.Equal(present, []float64{8, 8, 7, 7, 8, 8}) {
		t.Fatalf("the rounds %v have %v present", rounds, present)
	}
	if trace := r.Trials[0].Trace; math.Abs(trace[3].Gap) > 1e-10 || trace[2].Gap < 1e-6 || optima[3] >= optima[1] || r.Trend != scenarios.Settled || len(r.Warnings) > 0 {
		t.Errorf("%s with the gaps %g and %g, the optima %v, and %q", r.Status, trace[2].Gap, trace[3].Gap, optima, r.Warnings)
	}
}

func TestNoRunConvergesBeforeTheLastChange(t *testing.T) {
	const flags = bowls + "-algorithm admm -tolerance 1e-6 -rounds 9000"
	if alone, r := run(t, flags), run(t, flags+" -leave 5:2000"); alone.Round > 1000 || r.Status != scenarios.Converged || math.Abs(r.X[0]-2) > 1e-6 {
		t.Errorf("%s in round %g at %v; with no change, in round %g", r.Status, r.Round, r.X, alone.Round)
	}
}

func TestLeavingInABarrierGivesTheStatesOfSync(t *testing.T) {
	for _, method := range []string{"rgf-dgd", "tracking", "admm", "nids"} {
		flags := bowls + changes + "-rounds 100 -algorithm " + method
		if want, got := run(t, flags), run(t, flags+" -mode barrier -compute exponential:1 -loss 0.3 -available 0.7"); !sameBits(got.Trials[0].Estimates, want.Trials[0].Estimates) {
			t.Errorf("%s: %v, want %v", method, got.Trials[0].Estimates, want.Trials[0].Estimates)
		}
	}
}

func TestAMethodSeesWhoIsAway(t *testing.T) {
	spec := parse(t, bowls+"-leave 2:4:6 -rounds 10 -start zero -mode barrier")
	spec.Algorithm, spec.Methods = "counter", []algorithms.Method{{Name: "counter", Needs: algorithms.Needs{Neighbours: true}, Update: func(a *algorithms.Agent, _ algorithms.Message) {
		for _, j := range a.Neighbours {
			if j.Away {
				a.X[0]++
			}
		}
	}}}
	if got := runSpec(t, spec).Trials[0].Estimates; !slices.Equal(got, []float64{0, 3, 0, 3, 0, 0}) {
		t.Errorf("the agents counted %v", got)
	}
}

// Agents 0 and 2 of 4 have opposite sines. The others' costs add up to |x − 1| + |x − 3|.
func TestNonconvexSumBearsLeaversWhoseSinesCancel(t *testing.T) {
	if r := run(t, "-problem nonconvex-sum -dim 1 -graph complete -leave 0:5 -leave 2:5 -rounds 10"); math.Abs(r.Optimum-2) > 1e-9 {
		t.Errorf("f* = %v, want 2", r.Optimum)
	}
}

func TestLeavingIsRefusedOrWarnedOfByName(t *testing.T) {
	for flags, word := range map[string]string{
		"-cost x[0]^2 -agents 2 -leave 0:5:9 -leave 1:9":      "nobody is left in round 9",
		bowls + "-leave 1:5 -mask 1":                          "-mask",
		bowls + "-leave 1:5 -weights optimal":                 "metropolis",
		bowls + "-leave 1:5 -weights uniform -algorithm dgd":  "doubly stochastic",
		"-cost x[0]^2 -agents 3 -algorithm fedavg -leave 0:5": "server",
		"-problem nonconvex-sum -leave 1:5":                   "do not cancel",
		"-problem nonconvex-sum -liars 1":                     "do not cancel",
		bowls + "-leave 1":                                    "lacks a round",
		bowls + "-available 0.9:5":                            "at least 9",
		bowls + "-available 80":                               "0.8",
	} {
		if err := refusal(flags); err == nil || !mentions(err.Error(), word) {
			t.Errorf("%s: %v", flags, err)
		}
	}
	if r := run(t, bowls+"-leave 1:5 -leave 4:7 -rounds 20 -algorithm newton"); !warns(r.Warnings, "round 7", "not connected") {
		t.Errorf("the warnings are %q", r.Warnings)
	}
}
