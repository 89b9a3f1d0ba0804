//go:build unix

package scenarios_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"example.com/starling/scenarios"
)

func TestASimulatorIsProbedAndStartedAgainWithinItsBudget(t *testing.T) {
	for cost, restarts := range map[string]bool{"1e7*(x-1)^2": false, "(x-0.1)^2*(x>0.02 && x<0.4 || x>3 || x<-3 ? 100 : 1)": true} {
		log := filepath.Join(t.TempDir(), "calls")
		script := writeFile(t, "cost.sh", fmt.Sprintf(`while read -r x; do echo >> %s; awk -v x=$x 'BEGIN { x += 0; printf "%%.17g\n", (%s) }'; done`, log, cost))
		r := run(t, fmt.Sprintf("-exec 'sh %s' -dim 1 -agents 1 -algorithm admm -budget 300", script))
		calls, _ := os.ReadFile(log)
		if len(calls) > 300 || r.Evaluations+r.ObserverEvaluations+r.TuningEvaluations != float64(len(calls)) || r.Spec.Get("probe-calls") == "" {
			t.Errorf("%s: %d calls, counted as %v + %v + %v", cost, len(calls), r.Evaluations, r.ObserverEvaluations, r.TuningEvaluations)
		}
		if len(r.Tuning) > 0 != restarts || !restarts && !(r.Objective < 1e-6) {
			t.Errorf("%s: %s at %g after %d restarts", cost, r.Status, r.Objective, len(r.Tuning))
		}
		replay(t, r)
	}
}

func TestASimulatorThatOverflowsFarOutHasDiverged(t *testing.T) {
	script := writeFile(t, "cost.sh", `while read -r x; do case $x in *e+[4-9]?) exit 1;; esac; awk -v x=$x 'BEGIN { printf "%.17g\n", x^4 }'; done`)
	if r := run(t, fmt.Sprintf("-exec 'sh %s' -dim 1 -agents 1 -algorithm dgd -oracle coordinate -mu 1 -start 9 -step 1 -rounds 50 -every 50", script)); r.Status != scenarios.Diverged {
		t.Errorf("got %s, want divergence", r.Status)
	}
}
