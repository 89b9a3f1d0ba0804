package report

import (
	"math"
	"slices"

	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

// measure is something that every sample holds.
type measure struct {
	// name is its part of a file name.
	name, title, label string
	// caption says how to read it.
	caption string
	log     bool
	of      func(*scenarios.Sample) float64
}

var (
	gap = measure{"gap", "Optimality gap", "f(x) − f*", "How far the cost of the answer lies above the best possible, without masks or noise.", true,
		func(s *scenarios.Sample) float64 { return s.Gap }}
	objective = measure{"objective", "Objective", "f(x)", "The cost of the answer. The optimum is unknown, so no gap can be shown.", false,
		func(s *scenarios.Sample) float64 { return s.Objective }}
	consensus = measure{"consensus", "Consensus error", "mean distance from the mean", "How far the agents' estimates lie from their mean. It falls as they agree.", true,
		func(s *scenarios.Sample) float64 { return s.ConsensusError }}
	regret = measure{"regret", "Average regret", "regret a round", "The cost a round above the best fixed point in hindsight. It can be negative.", true,
		func(s *scenarios.Sample) float64 { return s.RegretMax }}
	testAccuracy = measure{"test-accuracy", "Test accuracy", "share of the test rows", "The share of the test rows, which no agent holds, that the answer classifies rightly.", false,
		func(s *scenarios.Sample) float64 { return s.TestAccuracy }}
	testRMSE = measure{"test-rmse", "Test RMSE", "root mean squared error", "The answer's error on the test rows, which no agent holds, in the label's units.", false,
		func(s *scenarios.Sample) float64 { return s.TestRMSE }}
	lostSurplus = measure{"lost-surplus", "Lost surplus", "norm of the lost shares", "Shares that were dropped and not made up for. They bias the answer.", false,
		func(s *scenarios.Sample) float64 { return s.LostSurplus }}
	staleness = measure{"staleness", "Mean staleness so far", "rounds", "The age of the newest message on a link when its receiver steps, averaged since round 1.", false,
		func(s *scenarios.Sample) float64 { return s.MeanStaleness }}
)

// Run is some trials of one spec, under the name that they have in a legend.
type Run struct {
	Name   string
	Trials []*scenarios.Trial
	// Spec is resolved. A run without one is plotted as if its steps took no time.
	Spec *scenarios.Spec
}

func runOf(name string, r *scenarios.Result) Run {
	if r == nil {
		return Run{Name: name}
	}
	return Run{name, r.Trials, &r.Spec}
}

func anySpec(runs []Run, holds func(*scenarios.Spec) bool) bool {
	return slices.ContainsFunc(runs, func(run Run) bool { return run.Spec != nil && holds(run.Spec) })
}

func untimed(spec *scenarios.Spec) bool { return !results.Timed(spec) }

func hasTarget(spec *scenarios.Spec) bool { return spec.Target != nil }

func known(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func anySample(runs []Run, holds func(*scenarios.Sample) bool) bool {
	for _, run := range runs {
		for _, trial := range run.Trials {
			for n := range trial.Trace {
				if holds(&trial.Trace[n]) {
					return true
				}
			}
		}
	}
	return false
}

func (m measure) knownIn(runs []Run) bool {
	return anySample(runs, func(s *scenarios.Sample) bool { return known(m.of(s)) })
}

func (m measure) positiveIn(runs []Run) bool {
	return anySample(runs, func(s *scenarios.Sample) bool { return m.of(s) > 0 })
}

// progressOf is the gap, unless some run does not know its optimum.
func progressOf(runs []Run) measure {
	if anySample(runs, func(s *scenarios.Sample) bool { return known(s.Objective) && !known(s.Gap) }) {
		return objective
	}
	return gap
}

// blewUp reports whether a trial diverged, or was well on its way when it ended.
func blewUp(t *scenarios.Trial) bool {
	const growth = 1e6
	if len(t.Trace) == 0 {
		return false
	}
	first, last := &t.Trace[0], &t.Trace[len(t.Trace)-1]
	return t.Status == scenarios.Diverged || last.Objective > growth*max(1, math.Abs(first.Objective))
}

// ceiling keeps runs that blew up from squeezing the others into a line. largest gives a run's largest plotted value.
func ceiling(runs []Run, largest func(run int) float64) float64 {
	const headroom = 1000
	tame, anyWild := 0.0, false
	for n, run := range runs {
		if slices.ContainsFunc(run.Trials, blewUp) {
			anyWild = true
		} else if v := largest(n); known(v) {
			tame = max(tame, math.Abs(v))
		}
	}
	if !anyWild {
		return 0
	}
	return headroom * tame
}
