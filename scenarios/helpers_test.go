package scenarios_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/shlex"
	"go.uber.org/goleak"

	"example.com/starling/scenarios"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// specOf reads flags as the command line does.
func specOf(arguments []string) (spec scenarios.Spec, err error) {
	name := ""
	if n := slices.Index(arguments, "-scenario"); n >= 0 {
		name, arguments = arguments[n+1], slices.Delete(slices.Clone(arguments), n, n+2)
	}
	spec, err = scenarios.Load(name)
	var leaves []string
	for ; err == nil && len(arguments) > 0; arguments = arguments[1:] {
		key, text := strings.TrimPrefix(arguments[0], "-"), "true"
		if !slices.ContainsFunc(scenarios.Keys(), func(k scenarios.Key) bool { return k.Name == key && k.Argument == "" }) {
			arguments = arguments[1:]
			text = arguments[0]
		}
		if key == "leave" { // repeated
			leaves = append(leaves, text)
			text = strings.Join(leaves, ",")
		}
		err = spec.Override(key, text)
	}
	return spec, err
}

func parse(t testing.TB, flags string) scenarios.Spec {
	t.Helper()
	arguments, _ := shlex.Split(flags)
	spec, err := specOf(arguments)
	if err != nil {
		t.Fatalf("%s: %v", flags, err)
	}
	return spec
}

func runSpec(t testing.TB, spec scenarios.Spec) *scenarios.Result {
	t.Helper()
	result, err := scenarios.Run(t.Context(), spec)
	if err != nil {
		t.Fatalf("%v\n%s", err, spec.YAML())
	}
	return result
}

func run(t testing.TB, flags string) *scenarios.Result {
	t.Helper()
	return runSpec(t, parse(t, flags))
}

// refusal is the error that stops these flags before the run.
func refusal(flags string) error {
	arguments, _ := shlex.Split(flags)
	spec, err := specOf(arguments)
	if err == nil {
		_, err = scenarios.Prepare(spec)
	}
	return err
}

func warns(warnings []string, words ...string) bool {
	return slices.ContainsFunc(warnings, func(warning string) bool { return mentions(warning, words...) })
}

func mentions(text string, words ...string) bool {
	return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

// fingerprint is all of a result that sampling must not change.
func fingerprint(r *scenarios.Result) []float64 {
	var numbers []float64
	for _, t := range r.Trials {
		numbers = slices.Concat(numbers, t.Estimates, t.X, []float64{
			t.Round, t.Objective, t.ConsensusError, t.Evaluations, t.GradientEvaluations, t.MessagesSent, t.MessagesDelivered, t.MessagesDropped,
			t.Time, t.Bits, t.Waiting,
		})
		for _, a := range t.Activity {
			numbers = append(numbers, float64(a.Steps), a.Waiting, a.Staleness, a.Distance)
		}
		for _, span := range t.Timeline {
			numbers = append(numbers, float64(len(span.Kind)), span.Start, span.End)
		}
		for _, optional := range []float64{t.MeanDelay, t.MeanStaleness, t.LostSurplus, t.RegretMax, t.RegretMin} {
			if !math.IsNaN(optional) {
				numbers = append(numbers, optional)
			}
		}
	}
	return numbers
}

func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

// publicData is the path of a data set that is kept beside the repository.
func publicData(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join("..", "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("no %s", path)
	}
	return path
}

// long skips a test of accuracy over many rounds, which the race detector would slow for nothing.
func long(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long run")
	}
}

// extent is how much of a test to run. Its short form meets the same goroutines, which is all that the race detector needs.
func extent(whole, short int) int {
	if testing.Short() {
		return short
	}
	return whole
}
