package report

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

func TestTheBadgeSaysThatATargetWasMissed(t *testing.T) {
	aimed := func(statuses ...scenarios.Status) *scenarios.Result {
		r := made(slices.Repeat([]float64{1}, len(statuses))...)
		r.Spec.Target, r.Status = new(0.5), statuses[0]
		for n, status := range statuses {
			r.Trials[n].Status = status
		}
		return r
	}
	for want, r := range map[cell]*scenarios.Result{
		{Text: "finished"}:                                                          made(1),
		{Text: "reached the target"}:                                                aimed(scenarios.ReachedTarget),
		{Text: "finished short of the target", Alarm: true}:                         aimed(scenarios.Finished),
		{Text: "spent the budget short of the target", Alarm: true}:                 aimed(scenarios.SpentBudget),
		{Text: "1 finished short of the target, 1 reached the target", Alarm: true}: aimed(scenarios.Finished, scenarios.ReachedTarget),
		{Text: "interrupted", Alarm: true}:                                          aimed(scenarios.Interrupted),
	} {
		if got := statusCell(r); got != want {
			t.Errorf("the badge is %+v, and not %+v", got, want)
		}
	}
	s := swept(func(values []string) *scenarios.Result {
		return aimed(map[string]scenarios.Status{"1": scenarios.ReachedTarget, "2": scenarios.Finished}[values[0]])
	}, axis("delay", "1 2"))
	if got := newGrid("", s).page().Status; got.Text != "finished; 1 of 2 cells missed the target" || !got.Alarm {
		t.Errorf("the sweep's badge is %+v", got)
	}
}

func TestVariedFilesGoByShortNames(t *testing.T) {
	for _, c := range [][3]string{
		{"graph", "/long/way/a.txt /other/b.txt ring", "a.txt b.txt ring"},
		{"data", "/s/north/x.csv /s/south/x.csv x.csv /s/ax.csv", "north/x.csv south/x.csv x.csv ax.csv"},
		{"step", "1/k 2/sqrt(k)", "1/k 2/sqrt(k)"},
		{"test", "1/4 1/5", "1/4 1/5"},
	} {
		s := swept(func([]string) *scenarios.Result { return made(1) }, axis(c[0], c[1]))
		g := newGrid("", s)
		for n, want := range strings.Fields(c[2]) {
			if g.Axes[0].Values[n] != want || g.label(n, []int{0}) != legendName([]setting{{c[0], want}}) {
				t.Errorf("%s is shown as %s", s.Label(n), g.label(n, []int{0}))
			}
			if given := strings.Fields(c[1])[n]; s.Cells[n].Values[0] != given || s.Axes[0].Values[n] != given {
				t.Errorf("the sweep itself now has %s", s.Label(n))
			}
		}
	}
}

func TestARepeatFindsItsFolderThroughALink(t *testing.T) {
	root := t.TempDir()
	check(t, os.MkdirAll(filepath.Join(root, "deep", "report"), 0o777))
	check(t, os.Mkdir(filepath.Join(root, "my run"), 0o777))
	if err := os.Symlink(filepath.Join(root, "deep", "report"), filepath.Join(root, "link")); err != nil {
		t.Skip(err)
	}
	if got := (repeat{"starling", filepath.Join(root, "my run"), true}).from(filepath.Join(root, "link")); got != "starling -scenario '../../my run/scenario.yaml' -allow-exec" {
		t.Error(got)
	}
}

func TestCustomScalesAndScripts(t *testing.T) {
	dir := t.TempDir()
	saved(t, dir, "delay")
	add := func(c Custom) (*Report, error) {
		r, err := Read([]string{dir})
		check(t, err)
		return r, r.Add(c)
	}
	for asked, want := range map[[2]string][2]bool{
		{"", ""}: {true, true}, {"round:linear", ""}: {false, true}, {"time:log", "gap:linear"}: {true, false},
	} {
		r, err := add(Custom{X: asked[0], Y: asked[1]})
		check(t, err)
		if lines := r.Sections[0].Plots[0].Figure.(chart.Lines); [2]bool{lines.LogX, lines.LogY} != want {
			t.Errorf("%q gives log axes %v and %v", asked, lines.LogX, lines.LogY)
		}
	}
	if _, err := add(Custom{X: "round:lin"}); err == nil || !strings.Contains(err.Error(), "linear") {
		t.Errorf("an unknown scale gives %v", err)
	}

	r, err := add(Custom{Legend: []string{"提案"}})
	check(t, err)
	out := t.TempDir()
	check(t, r.Write(out))
	if len(r.Warnings) != 1 || !strings.Contains(read(t, out, results.ReportFile), "Use the SVG") || !strings.Contains(read(t, out, CustomStem+".svg"), ">提案<") {
		t.Errorf("the warnings are %q, or the SVG lacks the name", r.Warnings)
	}
}
