package scenarios_test

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios"
	"example.com/starling/scenarios/internal/privacy"
)

const noisy = "-problem synthetic -l2 0.1 -graph ring -clip 1 -dp-noise 20 -rounds 100 "

// answersOf runs a method that stands still and asks twice a step, and returns each agent's answers.
func answersOf(t *testing.T, flags string) (*scenarios.Result, map[*algorithms.Agent][][]float64) {
	t.Helper()
	var writing sync.Mutex
	answers, spec := map[*algorithms.Agent][][]float64{}, parse(t, flags)
	spec.Methods = []algorithms.Method{{Name: "asker", Update: func(a *algorithms.Agent, _ algorithms.Message) {
		writing.Lock()
		defer writing.Unlock()
		for range 2 {
			answers[a] = append(answers[a], slices.Clone(a.Gradient(a.X)))
		}
	}}}
	plan, err := scenarios.Prepare(spec)
	if err != nil {
		t.Fatal(err)
	}
	clear(answers) // of the rehearsals
	return plan.Combine([]*scenarios.Trial{plan.RunTrial(t.Context(), 0, scenarios.TrialOptions{})}), answers
}

func TestEveryOracleIsClippedAndGetsItsNoise(t *testing.T) {
	const clip, noise = 0.002, 50
	for _, kind := range oracle.Kinds() {
		flags := fmt.Sprint("-problem synthetic -dim 3 -rounds 300 -clip ", clip, " -oracle ", kind)
		_, answers := answersOf(t, flags)
		longest := 0.0
		for _, own := range answers {
			for _, g := range own {
				longest = max(longest, floats.Norm(g, 2))
			}
		}
		if !(math.Abs(longest/clip-1) < 1e-12) {
			t.Errorf("%s: the longest answer is %v", kind, longest)
		}
		_, answers = answersOf(t, fmt.Sprint(flags, " -dp-noise ", noise))
		var before []float64
		for _, own := range answers {
			numbers := slices.Concat(own...)
			if deviation := stat.StdDev(numbers, nil); math.Abs(deviation/(clip*noise)-1) > 0.07 {
				t.Errorf("%s: the deviation is %v", kind, deviation)
			}
			if before != nil && math.Abs(stat.Correlation(before, numbers, nil)) > 0.1 {
				t.Errorf("%s: two agents share their noise", kind)
			}
			before = numbers
		}
	}
}

func TestEpsilonCountsTheBusiestAgentsAnswers(t *testing.T) {
	for _, flags := range []string{
		"", "-oracle coordinate", "-crash 1:10:50 -loss 0.2", "-mode async -rates 1:3:0.2", "-mode barrier -compute exponential:1 -time 40",
		"-mode bounded:3 -rates 1:0.2 -time 90", "-mode async -compute exponential:1 -delay 2", "-mode realtime -rounds 30", "-budget 500",
	} {
		r, answers := answersOf(t, noisy+flags+" -dp-delta 1e-3")
		most := 0
		for _, own := range answers {
			most = max(most, len(own))
		}
		if want := privacy.Epsilon(float64(most), 20, 1e-3); r.DPEpsilon != want || most == 0 {
			t.Errorf("%s: ε is %v, and %d answers give %v", flags, r.DPEpsilon, most, want)
		}
	}
	for flags, answers := range map[string]int{
		"-algorithm dgd": 100, "-algorithm dgd -local 3": 300, "-algorithm admm -local 2": 200, "-algorithm tracking": 101, "-algorithm cigf": 100,
		"-algorithm choco": 100, "-scenario privacy": 100,
	} {
		r := run(t, noisy+flags)
		if says(t, r, fmt.Sprint(" ", answers, " oracle answers"), "knows the seed"); r.DPEpsilon != privacy.Epsilon(float64(answers), 20, 1e-5) {
			t.Errorf("%s: ε is %v", flags, r.DPEpsilon)
		}
	}
}

func TestSeveralTrialsTakeTheWorstEpsilonAndGiveTheJointOne(t *testing.T) {
	r := run(t, noisy+"-mode async -trials 5")
	var each []float64
	for _, trial := range r.Trials {
		each = append(each, trial.DPEpsilon)
	}
	if r.DPEpsilon != slices.Max(each) || slices.Min(each) == r.DPEpsilon {
		t.Errorf("ε is %v, and the trials' are %v", r.DPEpsilon, each)
	}
	// m = 2√100/20 = 1 for one trial, and 2 for four.
	if r = run(t, noisy+"-trials 4"); math.Abs(r.DPEpsilon-4.377) > 1e-3 {
		t.Errorf("ε is %v", r.DPEpsilon)
	}
	says(t, r, "4 such trials have ε = 9.997")
	says(t, run(t, noisy+"-dp-noise 0.1"), "next to nothing")
	says(t, run(t, leaky+"-mask 0 -clip 9 -dp-noise 1e-9"), "so those leak", "next to nothing")
}

func TestWhatEpsilonDoesNotCoverIsNamed(t *testing.T) {
	data := "-clip 1 -dp-noise 20 -rounds 40 -agents 2 -data " + writeFile(t, "rows.csv", "a,b,y\n1,2,0.5\n2,1,1.5\n3,5,2.5\n4,3,0.7\n5,1,0.2\n")
	const own = "-clip 1 -dp-noise 20 -rounds 40 -cost x[0]^2"
	for flags, setting := range map[string]string{
		data + " -standardize": "-standardize", data + " -missing mean": "-missing mean", data + " -weigh rows": "-weigh rows",
		noisy + "-target 1e-9": "-target", noisy + "-tolerance 1e-9": "-tolerance", noisy + "-step tune": "-step tune",
		noisy + "-mode realtime -rounds 9": "-mode realtime", own + " -on-failure retry:2 -budget 200": "-on-failure retry",
		data + " -batch 1": "", own + " -on-failure skip": "", noisy + "-standardize": "", data + " -standardize -dp-noise 0": "",
	} {
		if r := run(t, flags); warns(r.Warnings, "dp_epsilon does not cover", setting) != (setting != "") {
			t.Errorf("%s: got %q", flags, r.Warnings)
		}
	}
	if r := run(t, noisy+"-step 1e90"); r.Status != scenarios.Diverged || !math.IsNaN(r.DPEpsilon) || !mentions(r.Privacy, "no ε") {
		t.Errorf("a run that %s has ε = %v: %s", r.Status, r.DPEpsilon, r.Privacy)
	}
}

func TestAMethodThatReadsValuesIsRefused(t *testing.T) {
	from := func(round int) scenarios.Spec {
		spec := parse(t, noisy)
		spec.Methods = []algorithms.Method{{Name: "peek", Update: func(a *algorithms.Agent, _ algorithms.Message) {
			if a.K >= round {
				a.X[0] = a.Value(a.X)
			}
		}}}
		return spec
	}
	if _, err := scenarios.Prepare(from(1)); err == nil || !mentions(err.Error(), "peek reads values without the oracle", "-dp-noise") {
		t.Errorf("got %v", err)
	}
	if r, err := scenarios.Run(t.Context(), from(50)); err == nil || !mentions(err.Error(), "without the oracle") || !math.IsNaN(r.DPEpsilon) {
		t.Errorf("one that does so late gave %v", err)
	}
}

func TestDefaultStepsBearTheNoise(t *testing.T) {
	long(t)
	for _, method := range []string{"rgf-dgd", "dgd", "tracking", "admm", "nids", "drgfmd-wa", "cigf"} {
		flags := "-scenario delay -delay 0 -rounds 1500 -clip 1 -algorithm " + method
		slight, heavy := run(t, flags+" -dp-noise 1"), run(t, flags+" -dp-noise 1000")
		if start := slight.Trials[0].Trace[0].Gap; !(slight.Gap < start/30 && heavy.Gap < 5*start) {
			t.Errorf("%s: from %v the gap went to %v, or to %v under heavy noise", method, start, slight.Gap, heavy.Gap)
		}
	}
}
