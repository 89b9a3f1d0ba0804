package scenarios_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestDefaultStepsReachAMinimumOfAnyScale(t *testing.T) {
	long(t)
	for cost, want := range map[string]float64{
		"(x[0]-1200)^2": 1200, "(x[0]-1000*i)^2": 1500, "abs(x[0]-50)": 50, "sqrt(1+(x[0]-100)^2)": 100, "sqrt(1+(x[0]-10)^2)": 10,
		"1e6*(x[0]-0.001)^2": 0.001, "1e-6*(x[0]-7)^2": 7, "(x[0]-i)^2+abs(x[1])": 1.5, "exp(x[0])-3*x[0]": math.Log(3), "x[0] -set ball:100": -100,
	} {
		if r := run(t, "-cost "+cost); !(math.Abs(r.X[0]/want-1) < 0.02) || len(r.Warnings) > 0 {
			t.Errorf("%s: x = %v with %q, want %v", cost, r.X, r.Warnings, want)
		}
	}
}

func TestDoubtfulRunsAreWarnedOf(t *testing.T) {
	long(t)
	for flags, words := range map[string]string{
		"-cost (x[0]-1)^2+abs(x[1]-500)":                                 "Moving x[1] from",
		"-cost abs(x[0]-50) -step 1/k -oracle coordinate":                "Moving x[0] from",
		"-scenario privacy -step 3 -rounds 50000":                        "far above",
		"-scenario privacy -noise 0.01 -mu 1e-4":                         "Try -mu 0.215",
		"-scenario privacy -graph cycle -agents 100 -rounds 100":         "mixes too slowly",
		"-scenario privacy -optimum 1":                                   "proven optimum is 2.28",
		"-scenario privacy -algorithm tracking -budget 10":               "16 evaluations",
		"-scenario delay -cost (x[0]-i)^2":                               "adds -l2 0.1",
		"-scenario delay -algorithm dgd -mode async -switching matching": "biased",
		"-scenario delay -algorithm dgd -switching halves":               "biased",
		"-scenario delay -algorithm dgd -delay 3000":                     "never agree",
		"-scenario delay -algorithm dgd -mode async -rates 1:0.001":      "slowest agent",
		"-scenario delay -algorithm dgd -crash 3:1:1990":                 "time to recover",
	} {
		if r := run(t, "-rounds 2000 "+flags); !warns(r.Warnings, words) {
			t.Errorf("%s: got %q, want %q", flags, r.Warnings, words)
		}
	}
}

func TestRoundedAndNoisyValuesAreNoticed(t *testing.T) {
	draws := rand.New(rand.NewPCG(1, 2))
	exact := func(x []float64) float64 { return 1000 + (x[0]-3)*(x[0]-3) }
	rounded := func(x []float64) float64 { return math.Round(100*exact(x)) / 100 }
	noisy := func(x []float64) float64 { return exact(x) + 0.01*draws.NormFloat64() }
	for n, c := range []struct {
		cost         func([]float64) float64
		flags, words string
	}{
		{exact, "", ""},
		{rounded, "", "17 digits"},
		{rounded, "-l2 0.1", "17 digits"},
		{rounded, "-mu 0.5", ""},
		{noisy, "", "noise swamps"},
		{noisy, "-mu 0.1", ""},
	} {
		spec, calls := parse(t, "-dim 1 -rounds 500 -step 0.02 "+c.flags), 0.0
		spec.Costs = append(spec.Costs, func(x []float64) float64 { calls++; return c.cost(x) })
		r := runSpec(t, spec)
		if !warns(r.Warnings, c.words) && c.words != "" || c.words == "" && (len(r.Warnings) > 0 || math.Abs(r.X[0]-3) > 0.2) {
			t.Errorf("case %d: x = %v with %q, want %q", n, r.X, r.Warnings, c.words)
		}
		if calls != r.Evaluations+r.ObserverEvaluations {
			t.Errorf("case %d: %v calls, but %v and %v are counted", n, calls, r.Evaluations, r.ObserverEvaluations)
		}
	}
}

func TestTheFinalCheckOnDataReadsTheRowsFewTimes(t *testing.T) {
	long(t)
	// Fifty powers of one number are too nearly alike for the solver to prove an optimum.
	draws := rand.New(rand.NewPCG(1, 2))
	var table []byte
	for range 150 {
		base := draws.Float64()
		for power := range 50 {
			table = fmt.Append(table, math.Pow(base, float64(power)), ",")
		}
		table = fmt.Appendln(table, draws.IntN(2))
	}
	r := run(t, "-model least-squares -oracle coordinate -agents 4 -rounds 100 -data "+writeFile(t, "powers.csv", string(table)))
	if points := r.ObserverEvaluations/4 - float64(len(r.Trials[0].Trace)); !math.IsNaN(r.Optimum) || points < 1 || points > 400 {
		t.Errorf("the check took %v points, with the optimum %v", points, r.Optimum)
	}
}

func TestASettingWithNoEffectIsWarnedOfAndChangesNoBit(t *testing.T) {
	for _, flags := range []string{
		"-rates 1:2", "-robust", "-beta1 0.1", "-query own", "-inexact 0.1", "-standardize", "-directed", "-tick 2ms", "-heal 5", "-exec-timeout 1s",
		"-mu 0.1 -oracle gradient", "-noise 1 -oracle gradient", "-epsilon 0.1 -algorithm tracking", "-crash 1:1e8", "-eavesdrop -delay 1",
		"-robust -algorithm dgd -graph ring -mode async -rates 1:0.1", "-robust -algorithm tracking -mode async -rates 1:0.1 -oracle gaussian",
		"-robust -algorithm push-sum", "-variance 9 -oracle sphere",
	} {
		const base = "-scenario privacy -rounds 60 "
		words := strings.Fields(flags)
		others := words[1+slices.IndexFunc(append(words[1:], "-"), func(word string) bool { return word[0] == '-' }):]
		with, without := run(t, base+flags), run(t, base+strings.Join(others, " "))
		if !warns(with.Warnings, words[0]+" has no effect") || !sameBits(with.X, without.X) {
			t.Errorf("%s: x = %v with %q, and without it %v", flags, with.X, with.Warnings, without.X)
		}
	}
	// What a built-in scenario sets for its own method is no concern of the user's.
	if r := run(t, "-scenario nesterov -algorithm dgd -trials 1 -rounds 100 -crash none -split none"); len(r.Warnings) > 0 {
		t.Errorf("got %q", r.Warnings)
	}
}
