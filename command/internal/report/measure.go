package report

import (
	"math"
	"slices"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/quantity"
	"example.com/starling/scenarios"
)

// measure is something that every sample holds.
type measure struct {
	quantity.Plot
	of func(*scenarios.Sample) float64
}

func measureOf(name string) measure {
	f := results.SampleFields.Named(name)
	return measure{f.Curve, f.Of}
}

var (
	gap, objective, consensus      = measureOf("gap"), measureOf("objective"), measureOf("consensus_error")
	regret, staleness, lostSurplus = measureOf("regret_max"), measureOf("mean_staleness"), measureOf("lost_surplus")
	// These are what a run spends, as are evaluationsOf, and so what a curve can be plotted against.
	rounds, elapsed, bits = measureOf("round"), measureOf("time"), measureOf("bits")
)

// Run is some trials of one spec, under the name that they have in a legend.
type Run struct {
	Name   string
	Trials []*scenarios.Trial
	// Spec is resolved. A run without one is plotted as if its steps took no time.
	Spec *scenarios.Spec

	// result is nil if the run has not begun or not ended. dir is its folder.
	result *scenarios.Result
	dir    string
	// curve is the file of a result from elsewhere, which has no trials.
	curve string
}

func runOf(name, dir string, r *scenarios.Result) Run {
	if r == nil {
		return Run{Name: name}
	}
	return Run{Name: name, Trials: r.Trials, Spec: &r.Spec, result: r, dir: dir}
}

func (run Run) named(name string) Run {
	run.Name = name
	return run
}

func withResults(runs []Run) []Run {
	return slices.DeleteFunc(slices.Clone(runs), func(run Run) bool { return run.result == nil })
}

func anySpec(runs []Run, holds func(*scenarios.Spec) bool) bool {
	return slices.ContainsFunc(runs, func(run Run) bool { return run.Spec != nil && holds(run.Spec) })
}

func anyResult(runs []Run, holds func(*scenarios.Result) bool) bool {
	return slices.ContainsFunc(runs, func(run Run) bool { return run.result != nil && holds(run.result) })
}

func untimed(spec *scenarios.Spec) bool { return !results.Timed(spec) }

func hasTarget(spec *scenarios.Spec) bool { return spec.Target != nil }

func anyTrial(runs []Run, holds func(*scenarios.Trial) bool) bool {
	return slices.ContainsFunc(runs, func(run Run) bool { return slices.ContainsFunc(run.Trials, holds) })
}

func anySample(runs []Run, holds func(*scenarios.Sample) bool) bool {
	return anyTrial(runs, func(t *scenarios.Trial) bool {
		for n := range t.Trace {
			if holds(&t.Trace[n]) {
				return true
			}
		}
		return false
	})
}

func (m measure) knownIn(runs []Run) bool {
	return anySample(runs, func(s *scenarios.Sample) bool { return numeric.Finite(m.of(s)) })
}

func (m measure) positiveIn(runs []Run) bool {
	return anySample(runs, func(s *scenarios.Sample) bool { return m.of(s) > 0 })
}

// progressOf is the gap, unless some run does not know its optimum.
func progressOf(runs []Run) measure {
	if anySample(runs, func(s *scenarios.Sample) bool { return numeric.Finite(s.Objective) && !numeric.Finite(s.Gap) }) {
		return objective
	}
	return gap
}

// blewUp reports whether a trial diverged, or was well on its way when it ended.
func blewUp(t *scenarios.Trial) bool {
	last := len(t.Trace) - 1
	return last >= 0 && (t.Status == scenarios.Diverged || numeric.BlewUp(t.Trace[0].Objective, t.Trace[last].Objective))
}

// ceiling keeps runs that blew up from squeezing the others into a line. plotted gives a run's values.
func ceiling(runs []Run, plotted func(run int) []float64) float64 {
	const headroom = 1000
	tame, anyWild := 0.0, false
	for n, run := range runs {
		if slices.ContainsFunc(run.Trials, blewUp) {
			anyWild = true
			continue
		}
		for _, v := range plotted(n) {
			if numeric.Finite(v) {
				tame = max(tame, math.Abs(v))
			}
		}
	}
	if !anyWild {
		return 0
	}
	return headroom * tame
}

// costsOf lists the costs by which the runs can be told apart, the most telling first.
func costsOf(runs []Run) []measure {
	costs := []measure{rounds, evaluationsOf(runs)}
	if onTheClock(runs) {
		costs = slices.Insert(costs, 0, elapsed)
	}
	if sizesDiffer(runs) || anySpec(runs, func(s *scenarios.Spec) bool { return s.Bandwidth > 0 }) {
		costs = append(costs, bits)
	}
	return costs
}

// onTheClock reports whether some run is timed, or the runs' modes differ.
func onTheClock(runs []Run) bool {
	first := slices.IndexFunc(runs, func(run Run) bool { return run.Spec != nil })
	return anySpec(runs, func(s *scenarios.Spec) bool { return results.Timed(s) || s.Mode != runs[first].Spec.Mode })
}

func sizesDiffer(runs []Run) bool {
	const rounding = 1e-9
	least, most := math.Inf(1), 0.0
	for _, run := range runs {
		for _, trial := range run.Trials {
			if size := trial.Bits / trial.MessagesSent; numeric.Finite(size) {
				least, most = min(least, size), max(most, size)
			}
		}
	}
	return most > least*(1+rounding)
}

// evaluationsOf names the kind of evaluation, if the runs ask for only one.
func evaluationsOf(runs []Run) measure {
	words := quantity.Plot{Name: "evaluations", Label: "evaluations (a gradient counts as one)",
		Caption: "Progress against the work that the method asked for, summed over the agents."}
	if !measureOf("gradient_evaluations").positiveIn(runs) {
		words.Label = "function evaluations"
	} else if !measureOf("evaluations").positiveIn(runs) {
		words.Label = "gradient evaluations"
	}
	return measure{words, func(s *scenarios.Sample) float64 { return s.Evaluations + s.GradientEvaluations }}
}

// untimedNote is what a figure must say if it sets the runs against this cost.
func (m measure) untimedNote(runs []Run) string {
	if m.Name == elapsed.Name && anySpec(runs, untimed) {
		return " " + results.UntimedNote
	}
	return ""
}
