package scenarios_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/starling/scenarios"
)

var tuningSeed = flag.String("tuning-seed", "1", "seed of the cases in TestTuningComesNearAFineGrid")

func tuningCases(t *testing.T) []string {
	heart, sonar := "-data "+publicData(t, "heart_scale")+" -l2 0.1 ", "-data "+publicData(t, "sonar.csv")+" -standardize -intercept -l2 0.01 "
	wine := "-data " + publicData(t, "wheat-seeds.csv") + " -standardize -intercept -l2 0.1 "
	const ring = "-scenario delay -agents 4 -dim 6 -rows 5 -delay 0 "
	return []string{
		heart + "-rounds 150", heart + "-rounds 100 -algorithm dgd", heart + "-rounds 150 -algorithm admm", heart + "-rounds 150 -algorithm cigf",
		sonar + "-rounds 100 -algorithm drgfmd-wa", sonar + "-budget 800 -algorithm dgfp", wine + "-rounds 60 -algorithm extra", wine + "-rounds 200 -model absolute -algorithm rigf",
		ring + "-model absolute", ring + "-model hinge -algorithm dgd -oracle sphere", ring + "-noise 0.05", ring + "-noise 0.01 -algorithm tracking -oracle gaussian",
		ring + "-mask 0.5", ring + "-delay uniform:0:5 -algorithm push-sum -robust", ring + "-delay 3 -algorithm tracking -oracle gradient -rounds 150",
		ring + "-mode async -rates 1:0.5 -loss 0.2 -algorithm drgfmd", ring + "-algorithm choco -compress top:1", ring + "-algorithm nids -rounds 25",
		ring + "-algorithm odsg -mode bounded:2 -compute exponential:1 -oracle gaussian", "-scenario nesterov -dim 6 -rounds 400", "-scenario exact -rounds 400",
		"-scenario nonconvex-sum -dim 4 -rounds 400",
	}
}

// The grid has six shapes and sizes a factor of √2 apart. Those near the best on two trials get all the trials.
func TestTuningComesNearAFineGrid(t *testing.T) {
	long(t)
	worst := 0.0
	for _, flags := range tuningCases(t) {
		flags = "-rounds 500 -seed " + *tuningSeed + " " + flags + " -every 1000000"
		tuned := run(t, flags+" -trials 32 -step tune")
		gapOf := func(step string, trials int) float64 {
			// Tuning drops a step that blows the run up, even if it would recover.
			if r := run(t, fmt.Sprintf("%s -trials %d -step %s -every %.0f", flags, trials, step, math.Ceil(tuned.Round/12))); !math.IsNaN(r.Gap) && !warns(r.Warnings, "millionfold") {
				return max(r.Gap, 1e-13)
			}
			return math.Inf(1)
		}
		last := tuned.Round
		if strings.Contains(flags, "igf") {
			last *= float64(tuned.Agents)
		}
		gaps, roughBest := map[string]float64{}, math.Inf(1)
		for _, shape := range []string{"", "/sqrt(k)", fmt.Sprintf("/(1+k/%g)", last/3), fmt.Sprintf("/(1+k/%g)", last/10), fmt.Sprintf("/(1+k/%g)", last/30), fmt.Sprintf("/(1+k/%g)", last/100)} {
			for size, least := 1e-3, math.Inf(1); size < 100; size *= math.Sqrt2 {
				step := fmt.Sprintf("%.3g%s", size, shape)
				gaps[step] = gapOf(step, 2)
				if least = min(least, gaps[step]); gaps[step] > 20*least {
					break
				}
				roughBest = min(roughBest, least)
			}
		}
		best, bestStep := math.Inf(1), ""
		for _, step := range slices.Sorted(maps.Keys(gaps)) {
			if gaps[step] <= 3*roughBest {
				if gap := gapOf(step, 32); gap < best {
					best, bestStep = gap, step
				}
			}
		}
		ratio, price := max(tuned.Gap, 1e-13)/best, tuned.TuningEvaluations/(tuned.Evaluations+tuned.GradientEvaluations)
		t.Logf("ratio %.2f at %.1f trials: %s against %s, for %s", ratio, price, tuned.Spec.Step, bestStep, flags)
		if worst = max(worst, ratio); !(ratio <= 1.5 && price <= 30) {
			t.Errorf("%s: the step %s leaves %.2f times the gap of %s, and took %.1f trials to find", flags, tuned.Spec.Step, ratio, bestStep, price)
		}
	}
	t.Logf("the worst ratio is %.2f", worst)
}

func TestAWidthAndAParameterAreTunedToo(t *testing.T) {
	for _, c := range []struct{ flags, bad, key string }{
		{"-scenario delay -delay 0 -rounds 300 -noise 0.05 -step 0.3/sqrt(k)", "1e-4", "mu"},
		{"-scenario delay -rounds 100 -algorithm admm -oracle gradient", "30", "rho"},
	} {
		tuned, untuned := run(t, c.flags+" -trials 4 -"+c.key+" tune"), run(t, c.flags+" -trials 4 -"+c.key+" "+c.bad)
		again := runSpec(t, tuned.Spec)
		if !(tuned.Gap < untuned.Gap/10) || strings.Contains(string(tuned.Spec.YAML()), "tune") || !sameBits(fingerprint(tuned), fingerprint(again)) || again.TuningEvaluations != 0 {
			t.Errorf("-%s tune: a gap of %v against %v, and %v from the plain values of\n%s", c.key, tuned.Gap, untuned.Gap, again.Gap, tuned.Spec.YAML())
		}
	}
}

func TestTuningForATargetIsSoonerAndTheSameOnAnyCores(t *testing.T) {
	const flags = "-scenario stragglers -target 1e-6 -trials 6 -mode async"
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	plain, tuned := run(t, flags), run(t, flags+" -step tune")
	runtime.GOMAXPROCS(5)
	other := run(t, flags+" -step tune")
	if tuned.Status != scenarios.ReachedTarget || tuned.Time > 0.8*plain.Time || other.Spec.Step != tuned.Spec.Step || other.TuningEvaluations != tuned.TuningEvaluations {
		t.Errorf("%s reaches the target at %v, and the default at %v; five cores chose %s", tuned.Spec.Step, tuned.Time, plain.Time, other.Spec.Step)
	}
	if slices.ContainsFunc(tuned.Tuning, func(c scenarios.Candidate) bool { return c.Trial >= 0 }) {
		t.Error("tuning used a reported trial's draws")
	}
	if err := refusal("-scenario delay -mode realtime -step tune"); err == nil || !mentions(err.Error(), "realtime", "async") {
		t.Errorf("realtime does not replay, but got %v", err)
	}
}

func TestTuningKeepsAGoodDefaultAndBearsAHopelessCase(t *testing.T) {
	long(t)
	for _, mode := range []string{"barrier", "async"} {
		flags := "-scenario stragglers -target 1e-8 -rates 1 -loss 0.2 -trials 6 -every 1000 -mode " + mode
		if plain, tuned := run(t, flags), run(t, flags+" -step tune"); tuned.Time > 1.05*plain.Time || len(plain.Warnings)+len(tuned.Warnings) > 0 {
			t.Errorf("%s: tuned, the time is %v with %q; by default %v with %q", mode, tuned.Time, tuned.Warnings, plain.Time, plain.Warnings)
		}
	}
	if r := run(t, "-scenario delay -rounds 2000 -algorithm push-sum -loss 0.5 -step tune"); r.Status != scenarios.Diverged || !warns(r.Warnings, "Every candidate diverged") {
		t.Errorf("got %s with %q", r.Status, r.Warnings)
	}
}
