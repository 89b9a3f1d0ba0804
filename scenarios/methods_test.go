package scenarios_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms"
	"example.com/starling/scenarios"
)

const everyFault = " -mode async -rates 1:0.5:0.25 -delay uniform:0:5 -loss 0.2 -duplicate 0.05 -crash 3:100:600 -split 800:1200"

func TestADMMIsExactOnRealDataUnderEveryFault(t *testing.T) {
	long(t)
	for _, data := range []string{publicData(t, "heart_scale"), publicData(t, "winequality-red.csv") + " -standardize"} {
		for _, faults := range []string{"", everyFault} {
			flags := "-algorithm admm -l2 0.1 -target 1e-8 -graph " + publicData(t, "Abilene.graphml") + " -data " + data + faults
			free, boxed := run(t, flags), run(t, flags+" -set box:-0.1:0.1")
			if free.Status != scenarios.ReachedTarget || boxed.Status != scenarios.ReachedTarget || !(boxed.Optimum > free.Optimum+0.01) {
				t.Errorf("%s: gaps of %v and, in a box, %v; optima %v and %v", flags, free.Gap, boxed.Gap, free.Optimum, boxed.Optimum)
			}
			if free.Evaluations > 2*11*free.Round {
				t.Errorf("%s: %v evaluations in %v rounds", flags, free.Evaluations, free.Round)
			}
		}
	}
}

func TestSegaIsExactBehindMasks(t *testing.T) {
	long(t)
	for _, flags := range []string{
		"-algorithm tracking -oracle sega", "-algorithm tracking -oracle sega" + everyFault, "-algorithm nids -oracle sega:2 -graph ring",
		"-algorithm admm -graph ring -mask 10", "-algorithm admm -graph star -agents 8" + everyFault, "-algorithm admm -graph ring -seed 2 -delay 3",
	} {
		if r := run(t, "-scenario privacy "+flags+" -rounds 30000"); !(r.Gap < 1e-12 && r.ConsensusError < 1e-6) {
			t.Errorf("%s: a gap of %v, and a consensus error of %v", flags, r.Gap, r.ConsensusError)
		}
	}
}

// median moves to the middle of its own and its neighbours' states.
var median = algorithms.Method{
	Name:       "median",
	Needs:      algorithms.Needs{Neighbours: true},
	Parameters: []algorithms.Parameter{{Name: "pull", Value: 1, Max: 1}},
	Update: func(a *algorithms.Agent, _ algorithms.Message) {
		for s, slope := range a.Gradient(a.X) {
			values := []float64{a.X[s]}
			for _, j := range a.Neighbours {
				values = append(values, j.State[s])
			}
			slices.Sort(values)
			a.X[s] += a.Parameter("pull")*(values[len(values)/2]-a.X[s]) - a.Step*slope
		}
	},
}

func withMedian(t *testing.T, flags string) scenarios.Spec {
	spec := parse(t, flags)
	spec.Methods = []algorithms.Method{median}
	return spec
}

func TestAMedianOfNeighboursIgnoresAnOutlier(t *testing.T) {
	const flags = "-cost '(x[0] - (i == 4 ? 1000 : 1))^2' -agents 5 -graph complete -oracle coordinate -step 0.05 -rounds 2000 "
	for _, faults := range []string{"", "-delay uniform:0:5 -loss 0.3", "-mode bounded:2 -rates 1:0.3", everyFault, everyFault + " -compute 1"} {
		if honest := runSpec(t, withMedian(t, flags+faults)).Trials[0].Estimates[:4]; !floats.EqualApprox(honest, []float64{1, 1, 1, 1}, 1e-6) {
			t.Errorf("%q: the four honest agents ended at %v", faults, honest)
		}
	}
	if mean := run(t, flags+"-algorithm dgd").Trials[0].Estimates[0]; mean < 100 {
		t.Errorf("with a mean in place of the median, agent 0 ended at %v", mean)
	}
}

func TestAParameterIsASetting(t *testing.T) {
	spec := withMedian(t, "-cost (x[0]-i)^2 -rounds 20")
	byDefault := runSpec(t, spec)
	if err := spec.Override("scenario", writeFile(t, "own.yaml", "pull: 0.25\n")); err != nil {
		t.Fatal(err)
	}
	fromFile := runSpec(t, spec)
	stored, err := scenarios.Parse(fromFile.Spec.YAML(), "scenario.yaml") // by a program without the method
	if err != nil || byDefault.Spec.Get("pull") != "1" || stored.Get("pull") != "0.25" || sameBits(byDefault.X, fromFile.X) {
		t.Fatalf("%v: pull is %q by default, and was stored as %q", err, byDefault.Spec.Get("pull"), stored.Get("pull"))
	}
	if stored.Methods = spec.Methods; !sameBits(runSpec(t, stored).X, fromFile.X) {
		t.Error("the stored scenario gave another answer")
	}
	if spec.Algorithm = "dgd"; !warns(runSpec(t, spec).Warnings, "-pull has no effect") {
		t.Error("no warning that dgd ignores -pull")
	}
	for want, change := range map[string]func(*scenarios.Spec){
		"-pull: 2 is out of range": func(s *scenarios.Spec) { _ = s.Override("pull", "2") },
		`did you mean "pull"`:      func(s *scenarios.Spec) { s.Parameters = []scenarios.Parameter{{Name: "pul", Value: "1"}} },
		"no other flag's":          func(s *scenarios.Spec) { s.Methods[0].Parameters = []algorithms.Parameter{{Name: "step"}} },
	} {
		spec := withMedian(t, "-cost x[0]^2")
		change(&spec)
		if _, err := scenarios.Prepare(spec); err == nil || !mentions(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAProgramKeepsItsOwnADMM(t *testing.T) {
	spec := parse(t, "-cost x[0]^2 -rounds 3")
	spec.Methods = []algorithms.Method{{Name: "admm", Update: func(a *algorithms.Agent, _ algorithms.Message) { a.X[0]++ }}}
	if r := runSpec(t, spec); r.X[0] != 3 {
		t.Errorf("x = %v", r.X)
	}
}

func TestCompressionAndLocalStepsAreCounted(t *testing.T) {
	const flags = "-scenario delay -delay 0 -dim 8 -rounds 10 " // 16 arcs
	if r := run(t, flags+"-algorithm choco -compress top:2 -mode barrier -bandwidth 67"); r.Bits != 160*134 || r.Time != 30 || r.Spec.Gamma != "0.25" {
		t.Errorf("%v bits by time %v, with γ = %s", r.Bits, r.Time, r.Spec.Gamma)
	}
	if r := run(t, flags+"-algorithm admm -oracle sega:2 -local 3 -mode barrier -compute-per evaluation -budget 400"); r.Evaluations != 384 || r.Time != 48 {
		t.Errorf("%v evaluations by time %v", r.Evaluations, r.Time)
	}
}

func TestAMethodRefusesWhatItCannotBear(t *testing.T) {
	for flags, words := range map[string][]string{
		"-algorithm admm -graph cycle":             {"both ways", "tracking"},
		"-algorithm nids -delay 1":                 {"wrong point", "admm"},
		"-algorithm nids -mode bounded:1 -delay 1": {"wrong point", "admm"},
		"-algorithm nids -mode async":              {"barrier", "admm"},
		"-algorithm nids -set ball:1":              {"set", "admm"},
		"-algorithm choco -loss 0.1":               {"lose nothing", "admm"},
		"-algorithm choco -switching halves":       {"-switching none", "admm"},
		"-algorithm choco -compress top:4":         {"-compress", "dimension, 3"},
		"-algorithm choco -gamma 2":                {"-gamma", "range"},
		"-algorithm admm -rho 0":                   {"-rho", "range"},
		"-algorithm dgd -local 1.5":                {"-local", "whole"},
		"-oracle sega:4":                           {"-oracle", "dimension, 3"},
	} {
		if err := refusal("-scenario delay -delay 0 " + flags); err == nil || !mentions(err.Error(), words...) {
			t.Errorf("%s: got %v, want %q", flags, err, words)
		}
	}
}

func TestAParameterIsNotTakenForTheSettingOfItsName(t *testing.T) {
	own := algorithms.Method{Name: "still", Parameters: []algorithms.Parameter{{Name: "contacts"}}, Update: func(*algorithms.Agent, algorithms.Message) {}}
	r := runSpec(t, scenarios.Spec{
		Cost: "x[0]^2", Graph: "complete", Rounds: 2, Methods: []algorithms.Method{own}, Parameters: []scenarios.Parameter{{Name: "contacts", Value: "3"}},
	})
	if r.Links != 6 || warns(r.Warnings, "no effect") {
		t.Errorf("the complete graph of 4 agents has %d links, with %q", r.Links, r.Warnings)
	}
}
