package results

import (
	"fmt"
	"math"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/quantity"
	"example.com/starling/scenarios"
)

// The table of results, as a sample and an outcome hold it.
var (
	SampleFields  = quantity.In[scenarios.Sample]()
	OutcomeFields = quantity.In[scenarios.Outcome]()
)

// TraceColumns are the names of the columns of trace.csv after trial.
func TraceColumns() (names []string) {
	for _, column := range traceTable().columns {
		names = append(names, column.name)
	}
	return names
}

// finalName is a quantity's name where it stands for the end of a trial.
func finalName(name string) string {
	if name == "round" {
		return "rounds_done"
	}
	return name
}

// Values has a figure of each of a run's trials.
func Values(r *scenarios.Result, figure func(*scenarios.Outcome) float64) []float64 {
	values := make([]float64, len(r.Trials))
	for n, trial := range r.Trials {
		values[n] = figure(&trial.Outcome)
	}
	return values
}

// Interval is the mean of a figure over a run's trials, and the half-width of its 95% confidence interval.
func Interval(r *scenarios.Result, figure func(*scenarios.Outcome) float64) (mean, halfWidth float64) {
	return numeric.Interval(Values(r, figure))
}

// Count is how many trials ended with a status.
func Count(trials []*scenarios.Trial, status scenarios.Status) int {
	return CountIf(trials, func(t *scenarios.Trial) bool { return t.Status == status })
}

// CountIf is how many items something holds for.
func CountIf[Item any](items []Item, holds func(Item) bool) (count int) {
	for _, item := range items {
		if holds(item) {
			count++
		}
	}
	return count
}

// StandardError is that of one variable, or NaN.
func StandardError(r *scenarios.Result, variable int) float64 {
	if variable >= len(r.StandardErrors) {
		return math.NaN()
	}
	return r.StandardErrors[variable]
}

// Timed reports whether the steps of a resolved spec take time. If not, its time is the round.
func Timed(spec *scenarios.Spec) bool { return spec.Compute != "" }

// UntimedNote goes wherever the time of a run that is not timed is shown.
const UntimedNote = "Where steps take no time (sync, realtime, async without -compute), time is the round and nobody waits."

// TimeToTarget is unknown for a trial that stopped short of the target, and so is any mean that includes it.
func TimeToTarget(o *scenarios.Outcome) float64 {
	if o.Status != scenarios.ReachedTarget {
		return math.NaN()
	}
	return o.Time
}

// Shortfall says why a run with a target has no mean time to reach it, and is empty if it has one.
// A mean of only the trials that arrived would flatter the run.
func Shortfall(r *scenarios.Result) string {
	if r.Spec.Target == nil || r.Status == scenarios.ReachedTarget {
		return ""
	}
	reached := Count(r.Trials, scenarios.ReachedTarget)
	if reached == 0 {
		return "not reached"
	}
	return fmt.Sprintf("only %d of %d reached", reached, max(r.Spec.Trials, len(r.Trials)))
}
