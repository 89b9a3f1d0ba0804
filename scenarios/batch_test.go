package scenarios_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// noisyTable is -data with three features and the label that a function makes of a linear score with noise.
func noisyTable(t *testing.T, rows int, label func(score float64) string) string {
	t.Helper()
	draws, text := rand.New(rand.NewPCG(1, 1)), new(strings.Builder)
	for range rows {
		a, b, c := draws.NormFloat64(), draws.NormFloat64(), draws.NormFloat64()
		fmt.Fprintf(text, "%.3f,%.3f,%.3f,%s\n", a, b, c, label(2*a-b+draws.NormFloat64()))
	}
	return fmt.Sprintf("-data '%s' -l2 0.01 -agents 4 -graph ring ", writeFile(t, "rows.csv", text.String()))
}

func asNumber(score float64) string { return fmt.Sprintf("%.3f", score) }

func asClass(score float64) string {
	return []string{"low", "middle", "high"}[int(min(2, max(0, math.Round(score/2)+1)))]
}

// A difference across two batches would be noise divided by μ = 1e-4, and no run would come near the optimum.
func TestBatchesConvergeWithTheDefaultStep(t *testing.T) {
	long(t)
	for _, data := range []string{noisyTable(t, 400, asNumber), noisyTable(t, 400, asClass)} {
		for _, method := range []string{
			"tracking", "tracking -oracle gaussian", "tracking -oracle sega", "tracking -loss 0.2 -delay 1", "extra", "nids", "admm", "admm -oracle sphere -local 2",
			"dgd", "dgd -oracle two-scale", "dgd -oracle coordinate -weigh rows -partition dirichlet:1", "rgf-dgd", "push-sum", "choco", "cigf",
		} {
			r := run(t, data+"-batch 2 -rounds 5000 -algorithm "+method)
			if first := r.Trials[0].Trace[0].Gap; !(r.Gap < first/25) || !strings.Contains(r.Spec.Step, "k") {
				t.Errorf("%s, %s: the step %s took the gap from %v to %v", r.Spec.Model, method, r.Spec.Step, first, r.Gap)
			}
		}
	}
}

func TestABatchChangesTheAnswersButNotTheObjectiveOrTheCounts(t *testing.T) {
	data := noisyTable(t, 80, asClass) + "-rounds 20 -step 0.001 -algorithm dgd -oracle "
	for _, kind := range []string{"gaussian", "sphere", "two-scale", "one-point", "coordinate", "sega:2", "gradient"} {
		whole, batched, same := run(t, data+kind), run(t, data+kind+" -batch 19"), run(t, data+kind+" -batch 20")
		if batched.Optimum != whole.Optimum || batched.Trials[0].Trace[0].Objective != whole.Trials[0].Trace[0].Objective ||
			batched.Evaluations != whole.Evaluations || sameBits(batched.X, whole.X) || warns(batched.Warnings, "no effect") {
			t.Errorf("%s: %+v with batches, and %+v without", kind, batched.Outcome, whole.Outcome)
		}
		if !sameBits(fingerprint(same), fingerprint(whole)) || !warns(same.Warnings, "-batch has no effect", "rows") {
			t.Errorf("%s: a batch of all the rows gave other bits, or %q", kind, same.Warnings)
		}
	}
	if r := run(t, "-scenario delay -batch 2 -rounds 5"); !warns(r.Warnings, "-batch has no effect", "-data") {
		t.Errorf("without data the warnings are %q", r.Warnings)
	}
}

func TestSoftmaxReachesItsOptimumWithTheDefaultStep(t *testing.T) {
	long(t)
	data := noisyTable(t, 200, asClass)
	for _, method := range []string{"tracking", "extra", "nids", "admm"} {
		if r := run(t, data+"-intercept -rounds 10000 -target 1e-8 -algorithm "+method); !(math.Abs(r.Gap) <= 1e-8) {
			t.Errorf("%s: the step %s left a gap of %v", method, r.Spec.Step, r.Gap)
		}
	}
}
