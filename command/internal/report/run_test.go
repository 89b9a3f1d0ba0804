package report

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

func TestNumber(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", 1234567: "1,234,567", -123456: "-123,456", 6275.4: "6,275", 0.0123456: "0.01235", 2.5: "2.500",
		-1.23456e-7: "-1.235e-07", 1e300: "1.000e+300", math.Inf(1): "–", math.NaN(): "–",
	} {
		if got := Number(value, 4); got != want {
			t.Errorf("%g is written %q, and not %q", value, got, want)
		}
	}
}

func TestRunReportStandsAlone(t *testing.T) {
	dir, r := t.TempDir(), made(1, 2, 3)
	r.Spec.Name, r.Spec.Label, r.Warnings = "<script>a</script>", `"><img src=x>`, []string{"<b>=1+1</b>"}
	r.Spec.Command.NATS = "nats://user:secret@host"
	check(t, writeRun(dir, r))
	// The half-width is 4.303/√3.
	expect(t, dir, "Gap 2.000e+00 ± 2.5e+00", "Function evaluations 40 ", "Means over 3 trials.", r.Spec.Name, "label "+r.Spec.Label, r.Warnings[0],
		"in the report's folder. starling -scenario scenario.yaml")
	source := read(t, dir, results.ReportFile)
	if found := regexp.MustCompile(`<script|<b>|src=x>|src="[^d]|https?:|secret`).FindString(source); found != "" {
		t.Errorf("the page holds %q", found)
	}
	links := regexp.MustCompile(`<a href="([^"]*)"`).FindAllStringSubmatch(source, -1)
	if len(links) != 6 {
		t.Errorf("%d links, and not three for each of two plots", len(links))
	}
	for _, link := range links {
		_, err := os.Stat(filepath.Join(dir, link[1]))
		check(t, err)
	}
}

func TestRunReportSaysHowItEnded(t *testing.T) {
	interrupted, failed := made(1), made()
	interrupted.Status, interrupted.Spec.Trials = scenarios.Interrupted, 3
	failed.Status, failed.Failure = scenarios.Failed, "the simulator hung"
	for r, phrases := range map[*scenarios.Result][]string{
		made(1, math.NaN()): {"1 finished, 1 diverged", "Gap – ", "1 of 2 trials diverged"},
		interrupted:         {"1 finished, 2 not run", "not its final figures"},
		failed:              {"The run failed: the simulator hung"},
	} {
		dir := t.TempDir()
		check(t, writeRun(dir, r))
		expect(t, dir, phrases...)
	}
}

func TestPlotsFitTheRun(t *testing.T) {
	for want, settings := range map[string][]string{
		"gap consensus":        {"privacy"},
		"gap consensus regret": {"online-regression"},
		"objective consensus":  {"", "cost", "(x[0]-i)^2", "dim", "1"},
		"gap consensus messages staleness delay lost-surplus": {"delay", "loss", "0.2"},
	} {
		var names []string
		for _, plot := range Curves([]Run{{Trials: saved(t, t.TempDir(), settings[0], settings[1:]...).Trials}}) {
			names = append(names, plot.Name)
		}
		if !slices.Equal(names, strings.Fields(want)) {
			t.Errorf("%q has the plots %q", settings, names)
		}
	}
}

func TestCommandSurvivesTheShell(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("there is no sh")
	}
	dir := filepath.Join(t.TempDir(), "it's $HOME; a `b` *")
	output, err := exec.Command(shell, "-c", (repeat{`printf '%s\n'`, dir, true}).from(filepath.Dir(dir))).Output()
	if want := "-scenario\n" + filepath.Join(filepath.Base(dir), results.ScenarioFile) + "\n-allow-exec\n"; string(output) != want {
		t.Errorf("the shell read %q (%v)", output, err)
	}
}

func TestSettingsHaveTheParametersOfAUsersMethod(t *testing.T) {
	dir, short, long := t.TempDir(), made(1), made(1)
	short.Spec.Parameters = []scenarios.Parameter{{Name: "half-life", Value: "5"}, {Name: "damping", Value: "0.5"}}
	long.Spec.Parameters = []scenarios.Parameter{{Name: "damping", Value: "0.5"}, {Name: "half-life", Value: "80"}}
	check(t, writeRun(dir, short))
	expect(t, dir, "half-life 5 ", "damping 0.5 ")
	common, differing := compareSettings([]Run{{Spec: &short.Spec}, {Spec: &long.Spec}})
	if names := legendNames(differing); !slices.Contains(common, setting{"damping", "0.5"}) || !slices.Equal(names, []string{"half-life=5", "half-life=80"}) {
		t.Errorf("the runs share %v, and are named %q", common, names)
	}
	builtIn := made(1).Spec
	builtIn.Algorithm = "tracking"
	_, differing = compareSettings([]Run{{Spec: &short.Spec}, {Spec: &builtIn}})
	if names := legendNames(differing); !slices.Equal(names, []string{"dgd", "tracking"}) {
		t.Errorf("two methods are named %q", names)
	}
}

func writeRun(dir string, r *scenarios.Result) error {
	return Write(dir, &results.Sweep{Spec: r.Spec, Cells: []results.Cell{{Result: r}}})
}

func TestAMeanFollowsItsRowsRule(t *testing.T) {
	r := new(scenarios.Result)
	for _, value := range []float64{1, 5} {
		r.Trials = append(r.Trials, &scenarios.Trial{Outcome: scenarios.Outcome{DPEpsilon: value, TestLoss: value}})
	}
	if largest, mean := Mean(r, "dp_epsilon", 4), Mean(r, "test_loss", 4); largest != "5" || !strings.HasPrefix(mean, "3 ± ") {
		t.Errorf("the largest is %q, and the mean %q", largest, mean)
	}
}
