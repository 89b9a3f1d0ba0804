package scenarios_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/starling/scenarios"
)

const rosenbrock = "-cost '100*(x[1]-x[0]^2)^2+(1-x[0])^2' -algorithm admm"

// replay runs the scenario that a result would store.
func replay(t *testing.T, r *scenarios.Result) {
	t.Helper()
	spec, err := scenarios.Parse(r.Spec.YAML(), "scenario.yaml")
	if err != nil {
		t.Fatal(err)
	}
	spec.AllowExec = true
	again := runSpec(t, spec)
	if !sameBits(fingerprint(again), fingerprint(r)) || again.ObserverEvaluations != r.ObserverEvaluations || again.TuningEvaluations != 0 {
		t.Errorf("the stored scenario gave %+v, want %+v", again.Outcome, r.Outcome)
	}
}

func TestADefaultStepBearsOneFeatureThatDwarfsTheRest(t *testing.T) {
	rows := "a,b,c,d,e,f,y\n"
	for n := range 60 {
		at := func(s float64) float64 { return math.Sin(s * float64(n+1)) }
		rows += fmt.Sprintf("%g,%g,%g,%g,%g,%g,%g\n", 100*at(1), at(2), at(3), at(4), at(5), at(6), 3*at(1)+at(2)/10)
	}
	for _, flags := range []string{"-agents 1", "-agents 2", "-agents 6 -graph star", "-agents 3 -oracle sega:2", "-agents 2 -algorithm nids -oracle sega"} {
		r := run(t, "-algorithm admm -rounds 3000 -data "+writeFile(t, "rows.csv", rows)+" "+flags)
		if !(r.Gap < r.Trials[0].Trace[0].Gap/100) || r.TuningEvaluations > 0 {
			t.Errorf("%s: the gap is %g after %d restarts", flags, r.Gap, len(r.Tuning))
		}
	}
}

func TestOnlyADefaultStepThatOvershootsIsShortened(t *testing.T) {
	long(t)
	r := run(t, rosenbrock+" -trials 2")
	if math.Hypot(r.X[0]-1, r.X[1]-1) > 0.01 || !warns(r.Warnings, "started again") || len(r.Tuning) != 2 || r.TuningEvaluations == 0 {
		t.Errorf("got %v after %+v, with %q", r.X, r.Tuning, r.Warnings)
	}
	replay(t, r)
	for _, flags := range []string{rosenbrock + " -step " + r.Spec.Get("default-step") + " -trials 2", "-cost 'x[0]-x[0]^2' -algorithm admm", "-cost x[0]^3+x[0]"} {
		if r := run(t, flags); r.Status != scenarios.Diverged || len(r.Tuning) > 0 {
			t.Errorf("%s: %s after %d restarts, want divergence at once", flags, r.Status, len(r.Tuning))
		}
	}
}

func TestTheProbeMeasuresAtTheStart(t *testing.T) {
	r := run(t, "-cost '(x[0]-i)^4' -start 100 -algorithm admm -rounds 500")
	if !(r.Objective < r.Trials[0].Trace[0].Objective/100) || len(r.Tuning) > 0 {
		t.Errorf("the objective is %g after %d restarts", r.Objective, len(r.Tuning))
	}
}

func TestScaleAutoFindsSizesFarApart(t *testing.T) {
	const cost = "-cost '(x[0]*1e7-i)^2+(x[1]/1e6-2)^2+x[2]^2' -algorithm admm -rounds 1500 -scale auto "
	for _, flags := range []string{"", "-start 1:1:1", "-start 1e-7:5e6:0", "-lower 0:0:0 -upper 1e-6:inf:0"} {
		r := run(t, cost+flags)
		if start := r.Trials[0].Trace[0].Objective; !(r.Objective-5 < 1e-9*start) || math.Abs(r.X[1]/2e6-1) > 1e-3 || strings.Count(r.Spec.Scale, ":") != 2 {
			t.Errorf("%s: %g at %v with -scale %s, want 5", flags, r.Objective, r.X, r.Spec.Scale)
		}
		replay(t, r)
	}
}

func TestANarrowBoxGivesTheScaleOfADefaultStep(t *testing.T) {
	const flags = "-cost '(x[0]-0.5)^2+(x[1]-0.5)^2' -lower 0.0001 -upper 0.0002 -start 0.001:0.001"
	if r := run(t, flags); math.Abs(r.Objective-1.99840032) > 1e-7 {
		t.Errorf("got %v at %v, want 1.99840032", r.Objective, r.X)
	}
	if r := run(t, flags+" -rounds 1 -step 0.1"); r.Spec.Scale != "" {
		t.Errorf("a given step was put in units of %s", r.Spec.Scale)
	}
}

func TestEqualBoundsFixAVariable(t *testing.T) {
	for _, flags := range []string{"", "-algorithm admm", "-algorithm admm -oracle coordinate -scale 0.3", "-algorithm dgd -oracle sphere", "-algorithm d-dppgd"} {
		r := run(t, "-cost 'x[0] != 2 ? sqrt(-1) : (x[0]-1)^2+(x[1]-x[0])^2' -lower 2:-5 -upper 2:5 -rounds 2000 "+flags)
		if r.X[0] != 2 || math.Abs(r.Objective-4) > 1e-3 || len(r.Warnings) > 0 {
			t.Errorf("%s: got %v at %v with %q, want 4 at (2, 2)", flags, r.Objective, r.X, r.Warnings)
		}
	}
}

func TestNoResultLiesOutsideTheBounds(t *testing.T) {
	for _, upper := range []float64{0.1, 0.7, 1.1} {
		for _, flags := range []string{"-scale 0.3 -algorithm admm", "-algorithm admm", "-start 2 -algorithm drgfmd-wa", "-scale 0.3 -algorithm cigf"} {
			r := run(t, fmt.Sprintf("-cost -x[0] -lower 0 -upper %g -agents 3 -trials 3 -rounds 200 %s", upper, flags))
			all := slices.Concat(r.X, r.BestX)
			for _, trial := range r.Trials {
				all = slices.Concat(all, trial.X, trial.Estimates)
			}
			if slices.Max(all) > upper {
				t.Errorf("%s: %v is above %g", flags, slices.Max(all), upper)
			}
		}
	}
}

func TestTuningGoesAsFarAsItMust(t *testing.T) {
	for _, steepness := range []float64{1e12, 1e-12} {
		spec, felt := parse(t, "-dim 1 -algorithm admm -rho 1 -rounds 400 -step tune"), 1.0
		spec.Costs = append(spec.Costs, func(x []float64) float64 { return felt * (x[0] - 1) * (x[0] - 1) })
		plan, err := scenarios.Prepare(spec)
		if felt = steepness; err == nil { // once the probe has set where the search starts
			plan, err = plan.Tune(t.Context(), nil)
		}
		if err != nil {
			t.Fatal(err)
		}
		if x := plan.RunTrial(t.Context(), 0, scenarios.TrialOptions{}).X; x == nil || math.Abs(x[0]-1) > 1e-6 {
			t.Errorf("%g: got %v with the step %s and %q", steepness, x, plan.Spec().Step, plan.Warnings())
		}
	}
}
