package report

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/starling/actor"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

// clocked is a timed result with a trial for each time a round. One that is negative does not reach the target.
func clocked(roundTimes ...float64) *scenarios.Result {
	r := made(slices.Repeat([]float64{1}, len(roundTimes))...)
	r.Spec.Mode, r.Spec.Compute, r.Spec.Target, r.Status = "barrier", "1", new(1.0), scenarios.ReachedTarget
	for n, t := range r.Trials {
		if t.Status = scenarios.ReachedTarget; roundTimes[n] < 0 {
			t.Status, r.Status = scenarios.ReachedTime, scenarios.ReachedTime
		}
		for k := range t.Trace {
			s := &t.Trace[k]
			s.Time, s.Waiting, s.MessagesSent, s.Bits = s.Round*max(roundTimes[n], -roundTimes[n]), 0.25, 2*s.Round, 128*s.Round
			t.Sample = *s
		}
		t.Activity = []scenarios.Activity{{Steps: 10, Waiting: 0.5, Distance: 3}, {Steps: 10, Staleness: float64(n), Distance: 3}}
	}
	r.Trials[0].Timeline = []actor.Span{{Kind: actor.Computing, Agent: 1, Sender: 1, Round: 1, End: 1}}
	return r
}

func TestOnlyWholeCellsHaveATimeToTarget(t *testing.T) {
	dir, cells := t.TempDir(), map[string]*scenarios.Result{"1": clocked(1, 2, 3), "2": clocked(1, -7, 1), "3": clocked(-7, -7, -7)}
	check(t, Write(dir, swept(func(values []string) *scenarios.Result { return cells[values[0]] }, axis("delay", "1 2 3"))))
	// The half-width is 4.303 × 10/√3.
	expect(t, dir, "Time to target Waiting", " 20 ± 25 25 ", " only 2 of 3 reached 25 ", " not reached 25 ", "Timeline, delay=3")
	if rows := strings.Fields(read(t, dir, "plot-final-time-by-delay.csv")); !strings.HasPrefix(rows[1], ",1,20,") || rows[2] != ",2,,," || rows[3] != ",3,,," {
		t.Errorf("the plotted times are %q", rows)
	}
}

func TestCostsFitTheRuns(t *testing.T) {
	async, narrow, wide := made(1), clocked(1), clocked(1)
	async.Spec.Mode, narrow.Spec.Bandwidth, wide.Trials[0].Bits = "async", 64, 2*wide.Trials[0].Bits
	for _, c := range []struct {
		want string
		all  []*scenarios.Result
	}{
		{"rounds evaluations", []*scenarios.Result{nil, made(1), made(2)}},
		{"time rounds evaluations", []*scenarios.Result{made(1), async}},
		{"time rounds evaluations", []*scenarios.Result{clocked(1), clocked(2)}},
		{"time rounds evaluations bits", []*scenarios.Result{narrow}},
		{"time rounds evaluations bits", []*scenarios.Result{clocked(1), wide}},
	} {
		var names []string
		var runs []Run
		for _, r := range c.all {
			runs = append(runs, runOf("", "", r))
		}
		for _, x := range costsOf(runs) {
			names = append(names, x.Name)
		}
		if got := strings.Join(names, " "); got != c.want {
			t.Errorf("plots against %s, and not %s", got, c.want)
		}
	}
}

func TestUntimedCellsAreOwnedUpTo(t *testing.T) {
	dir, cells := t.TempDir(), map[string]*scenarios.Result{"sync": made(1), "barrier": clocked(2)}
	check(t, Write(dir, swept(func(values []string) *scenarios.Result { return cells[values[0]] }, axis("mode", "sync barrier"))))
	expect(t, dir, results.UntimedNote)
	if !strings.Contains(read(t, dir, "plot-gap-time.svg"), "Where steps take no time") {
		t.Error("the plot itself does not say that sync's steps are free")
	}
}

func TestAgentsComeBackFromTheirFolder(t *testing.T) {
	dir, out, r := t.TempDir(), t.TempDir(), clocked(1, 2, 3)
	check(t, os.WriteFile(filepath.Join(dir, results.ScenarioFile), r.Spec.YAML(), 0o666))
	check(t, results.WriteRun(dir, r, []string{"=1+1", "<b>slow"}))
	err := compare(out, []string{dir})
	check(t, err)
	expect(t, out, "<b>slow 10 0 1 ± 2.5 3 =1+1 10 50 0 3")
	if got := strings.Fields(read(t, out, "plot-timeline.csv"))[1]; got != "computing,1,1,1,0,1" {
		t.Errorf("the timeline has %s", got)
	}
	if !strings.Contains(read(t, out, "plot-agents.csv"), "\n'=1+1,10,50,0,3\n") || strings.Contains(read(t, out, results.ReportFile), "<b>") {
		t.Error("a node's name is not kept as text")
	}
	for file, damage := range map[string][2]string{results.ActivityFile: {"2,1,10,0,2,3\n", ""}, results.TimelineFile: {"computing,1", "computing,-1"}} {
		whole := read(t, dir, file)
		check(t, os.WriteFile(filepath.Join(dir, file), []byte(strings.Replace(whole, damage[0], damage[1], 1)), 0o666))
		if _, err := results.ReadRun(dir); err == nil || !strings.Contains(err.Error(), file+" is damaged") {
			t.Errorf("with a damaged %s: %v", file, err)
		}
		check(t, os.WriteFile(filepath.Join(dir, file), []byte(whole), 0o666))
	}
}
