package scenarios_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// The vectors come from an independent NumPy implementation.
func TestVectors(t *testing.T) {
	t.Chdir("testdata/vectors")
	paths, _ := filepath.Glob("*.json")
	if len(paths) < 34 {
		t.Fatalf("found %d vectors, want 34", len(paths))
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			var want struct {
				Args      []string
				Agents    [][]float64
				X         []float64
				Objective *float64
				Time      *float64
				RegretMax float64 `json:"regret_max"`
				RegretMin float64 `json:"regret_min"`
			}
			content, _ := os.ReadFile(path)
			if err := json.Unmarshal(content, &want); err != nil {
				t.Fatal(err)
			}
			spec, err := specOf(want.Args)
			if err != nil {
				t.Fatal(err)
			}
			got := runSpec(t, spec)
			match := func(what string, got, want []float64, tolerance float64) {
				if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
					t.Errorf("%s = %v, want %v", what, got, want)
				}
			}
			match("agents", got.Trials[0].Estimates, slices.Concat(want.Agents...), 1e-9)
			match("x", got.X, want.X, 1e-9)
			if want.Time != nil {
				match("time", []float64{got.Time}, []float64{*want.Time}, 1e-9)
			}
			if want.Objective != nil {
				match("objective", []float64{got.Objective}, []float64{*want.Objective}, 1e-9)
			} else {
				match("regrets", []float64{got.RegretMax, got.RegretMin}, []float64{want.RegretMax, want.RegretMin}, 1e-6)
			}
		})
	}
}
