//go:build unix

package scenarios_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/starling/scenarios"
)

func TestASimulatorGivesTheBitsOfTheSameFormula(t *testing.T) {
	script := writeFile(t, "my cost.sh", `while read -r a b; do [ "$STARLING_AGENTS$STARLING_DIM" = 32 ] || exit; if [ $STARLING_AGENT = 1 ]; then echo $a; else echo $b; fi; done`)
	const flags = " -agents 3 -dim 2 -rounds 40 -step 0.1 -set ball:1 -mask 0.5 -l2 1"
	got, want := run(t, fmt.Sprintf(`-exec 'sh "%s"'`, script)+flags), run(t, "-cost 'i == 1 ? x[0] : x[1]'"+flags)
	if !sameBits(fingerprint(got), fingerprint(want)) || !math.IsNaN(got.Gap) {
		t.Errorf("got %+v, want %+v", got.Outcome, want.Outcome)
	}
}

// isRunning counts a zombie as gone, since nothing may be there to reap an orphan.
func isRunning(pid string) bool {
	stat, err := os.ReadFile("/proc/" + pid + "/stat")
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func TestAFaultySimulatorEndsTheRunAndLeavesNoChild(t *testing.T) {
	for fault, words := range map[string][]string{
		"echo out of licences >&2; exit 3": {"round 3", "exit status 3", "out of licences"},
		"echo thinking >&2; sleep 60":      {"round 3", "-exec-timeout", "thinking"},
		"sleep 60 & exit 4":                {"round 3", "exit status 4"},
		"echo warming up":                  {"round 3", `"warming up"`},
		"echo nan":                         {"round 3", "finite"},
		"echo 1 2":                         {"round 3", `"1 2"`},
		"echo 1":                           {"more lines"},
	} {
		pids := filepath.Join(t.TempDir(), "pids")
		script := writeFile(t, "cost.sh", fmt.Sprintf(`sleep 60 >/dev/null 2>&1 & echo $$ $! >> %s
n=0; while read -r x; do n=$((n+1)); if [ $STARLING_AGENT$n = 26 ]; then %s; fi; echo 0; done`, pids, fault))
		r, err := scenarios.Run(t.Context(), parse(t, fmt.Sprintf("-exec 'sh %s' -dim 1 -rounds 10 -every 10 -exec-timeout 2s", script)))
		if err == nil || r.Status != scenarios.Failed || !mentions(err.Error(), append(words, "agent 2")...) || len(r.X) != 1 || r.FailedEvaluations != 1 && fault != "echo 1" {
			t.Errorf("%s: got %v, want agent 2 and %q", fault, err, words)
		}
		started, _ := os.ReadFile(pids)
		if len(strings.Fields(string(started))) != 8 {
			t.Errorf("%s: started %q, want four processes and their children", fault, started)
		}
		for pid := range strings.FieldsSeq(string(started)) {
			for deadline := time.Now().Add(5 * time.Second); isRunning(pid); time.Sleep(10 * time.Millisecond) {
				if time.Now().After(deadline) {
					t.Fatalf("%s: process %s was left behind", fault, pid)
				}
			}
		}
	}
}
