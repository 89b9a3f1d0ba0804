package deploy_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func panelOf(t *testing.T, title string) panel {
	t.Helper()
	panels := readDashboard(t).Panels
	n := slices.IndexFunc(panels, func(p panel) bool { return p.Title == title })
	if n < 0 {
		t.Fatalf("no panel is called %q", title)
	}
	return panels[n]
}

// draw gives a panel's series by their legends. It fails the test if two share one, if one does not name its run,
// or if a log axis gets a value that would hang it.
func (p prometheus) draw(t *testing.T, panel panel) map[string]series {
	t.Helper()
	drawn := map[string]series{}
	for _, target := range panel.Targets {
		if target.Instant {
			t.Errorf("%s forgets a run when it ends", panel.Title)
		}
		all, err := p.series(target.Expr)
		check(t, err)
		for _, s := range all {
			legend := strings.TrimSpace(regexp.MustCompile(`{{\w+}}`).ReplaceAllStringFunc(target.LegendFormat, func(label string) string {
				return s.labels[strings.Trim(label, "{}")]
			}))
			_, taken := drawn[legend]
			if drawn[legend] = s; taken {
				t.Errorf("%s has two series called %q", panel.Title, legend)
			}
			for _, label := range []string{"name", "algorithm", "run"} {
				if s.labels[label] == "" || !strings.Contains(legend, s.labels[label]) {
					t.Errorf("%s: %q lacks its %s", panel.Title, legend, label)
				}
			}
			if panel.FieldConfig.Defaults.Custom.ScaleDistribution.Type == "log" && (slices.Min(s.values) < 1e-24 || slices.Max(s.values) > 1e32) {
				t.Errorf("%s: %q has the values %g", panel.Title, legend, s.values)
			}
		}
	}
	return drawn
}

func TestRunsOfOneNameAndMethodStayApart(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Prometheus")
	}
	t.Parallel()
	const flags = "-cost x[0]^2+x[1]^2 -optimum 0 -start random -algorithm tracking -watch -pace 0"
	here, beside := freeAddress(t), freeAddress(t)
	p := startPrometheus(t, here, beside)
	type twin struct {
		*run
		summary
		label string // how its label ends
	}
	begin := func(more string) twin {
		r := start(t, flags+" "+more)
		return twin{r, r.awaitEnd(t), fmt.Sprint(" #", r.process.Process.Pid)}
	}
	end := func(r twin) {
		eventually(t, "a scrape of the end", func() bool {
			seen, _ := p.values(fmt.Sprintf(`starling_progress_ratio == 1 and on (instance) starling_start_time_seconds{run=~".*%s"}`, r.label))
			return len(seen) > 0
		})
		r.interrupt(t, 0)
	}
	first, other := begin("-rounds 10 -listen "+here), begin("-rounds 20 -listen "+beside)
	end(first)
	second := begin("-listen " + here)
	end(other)
	end(second)
	if second.Gap >= 1e-25 {
		t.Fatalf("a gap of %g does not try the log axis", second.Gap)
	}

	for _, panel := range readDashboard(t).Panels {
		drawn := p.draw(t, panel)
		for _, r := range []twin{first, other, second} {
			want, known := map[string]float64{
				"Runs": 1, "Progress": 1, "Function evaluations": r.Evaluations, "Optimality gap": max(r.Gap, 1e-20), "Simulated time": r.Time,
				"Consensus error": max(r.ConsensusError, 1e-20), "Bytes sent": r.Bits / 8, "Trials ended": 1,
			}[panel.Title]
			found := false
			for legend, s := range drawn {
				if strings.HasSuffix(s.labels["run"], r.label) {
					if found = true; known && s.values[len(s.values)-1] != want {
						t.Errorf("%s: %q is %g, and should end at %g", panel.Title, legend, s.values, want)
					}
				}
			}
			if known && !found {
				t.Errorf("%s lacks the run%s", panel.Title, r.label)
			}
		}
	}
}

// These cases need exact timing, so promtool plays made-up scrapes to Prometheus's own engine.
func TestNoFigurePassesToTheNextRun(t *testing.T) {
	const at = `job="starling",instance="here"`
	labels := func(run string) string { return fmt.Sprintf(`{%s,name="twin",algorithm="dgd",run=%q}`, at, run) }
	// Run b takes over between two scrapes. Then Prometheus is restarted, and finds run c, which has no gap.
	cases := fmt.Sprintf(`
evaluation_interval: 1s
tests:
  - interval: 1s
    input_series:
      - {series: 'up{%[1]s}', values: 1x9 _x5 1x4}
      - {series: 'starling_start_time_seconds%[2]s', values: 100x4 stale}
      - {series: 'starling_start_time_seconds%[3]s', values: _x5 105x4}
      - {series: 'starling_start_time_seconds%[4]s', values: _x15 112x4}
      - {series: 'starling_function_evaluations_total{%[1]s}', values: 7x4 9000x4 _x5 50x4}
      - {series: 'starling_optimality_gap{%[1]s}', values: 1e300 1 3e-31 0 -1 2x4}
    promql_expr_test:
      - {expr: '%[5]s', eval_time: 7s, exp_samples: [{labels: '%[2]s', value: 0}, {labels: '%[3]s', value: 0}]}
      - {expr: &count '%[6]s', eval_time: 5s, exp_samples: [{labels: '%[3]s', value: 9000}]}
      - {expr: *count, eval_time: 16s, exp_samples: [{labels: '%[4]s', value: 50}]}
      - {expr: &gap '%[7]s', eval_time: 0s, exp_samples: [{labels: '%[2]s', value: 1e20}]}
      - {expr: *gap, eval_time: 2s, exp_samples: [{labels: '%[2]s', value: 1e-20}]}
      - {expr: *gap, eval_time: 3s, exp_samples: [{labels: '%[2]s', value: 1e-20}]}
      - {expr: *gap, eval_time: 4s, exp_samples: []}
      - {expr: *gap, eval_time: 5s, exp_samples: [{labels: '%[3]s', value: 2}]}
      - {expr: *gap, eval_time: 16s, exp_samples: []}
`, at, labels("a"), labels("b"), labels("c"), panelOf(t, "Evaluations a second").Targets[0].Expr,
		panelOf(t, "Function evaluations").Targets[0].Expr, panelOf(t, "Optimality gap").Targets[0].Expr)
	path := filepath.Join(t.TempDir(), "cases.yml")
	check(t, os.WriteFile(path, []byte(cases), 0o666))
	if output, err := exec.Command(toolOrSkip(t, "promtool"), "test", "rules", path).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
