package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// Reading takes one number from a sample.
type Reading = func(*scenarios.Sample) float64

// OverTrials is the mean curve of the trials, round by round, with its 95% confidence band if there are several.
//
// It has only the rounds that every trial sampled, so it ends where the first trial stopped or diverged:
// the mean of the survivors would flatter the method. Its Note says so. Trials cut short by an interrupt
// are left out if all the others ran to the last round, since their results did not choose them.
func OverTrials(name string, trials []*scenarios.Trial, x, y Reading) Series {
	return meanCurve(name, trials, x, y, func(s *scenarios.Sample) float64 { return s.Round }, false)
}

// AtEqualX is OverTrials for an x, such as time, that never falls and that differs between trials in the same round.
// Its points are those of the trial that ended at the least x. The others are interpolated there, never extrapolated.
func AtEqualX(name string, trials []*scenarios.Trial, x, y Reading) Series {
	return meanCurve(name, trials, x, y, x, true)
}

// meanCurve has its points where the trial of least progress has its samples.
// Unless the others may be interpolated, a point needs a sample of them all.
func meanCurve(name string, trials []*scenarios.Trial, x, y, progress Reading, interpolate bool) Series {
	trials, notes, diverged := comparableTrials(trials, progress)
	s := Series{Name: name, Note: strings.Join(notes, "; "), Diverged: diverged}
	if len(trials) == 0 {
		return s
	}
	halfWidthPerDeviation := bandFactor(len(trials))
	shortest := slices.MinFunc(trials, func(a, b *scenarios.Trial) int { return cmp.Compare(end(a, progress), end(b, progress)) })
	xs, ys, next := make([]float64, len(trials)), make([]float64, len(trials)), make([]int, len(trials))
	for n := range shortest.Trace {
		at, whole := progress(&shortest.Trace[n]), true
		for t, trial := range trials {
			for next[t] < len(trial.Trace) && progress(&trial.Trace[next[t]]) <= at {
				next[t]++
			}
			if last := next[t] - 1; last >= 0 && progress(&trial.Trace[last]) == at {
				xs[t], ys[t] = x(&trial.Trace[last]), y(&trial.Trace[last])
			} else {
				xs[t], ys[t], whole = at, between(trial.Trace, next[t], at, progress, y), false
			}
		}
		if whole || interpolate {
			meanX, _ := moments(xs)
			meanY, deviation := moments(ys)
			s.Add(meanX, meanY, halfWidthPerDeviation*deviation)
		}
	}
	return s
}

// comparableTrials are those that enter the mean. The notes say what it leaves out.
func comparableTrials(all []*scenarios.Trial, progress Reading) (trials []*scenarios.Trial, notes []string, diverged bool) {
	trials = slices.DeleteFunc(slices.Clone(all), func(t *scenarios.Trial) bool { return t == nil })
	count := func(status scenarios.Status) int { return results.Count(trials, status) }
	finished, interrupted := count(scenarios.Finished), count(scenarios.Interrupted)+count(scenarios.TimedOut)
	if finished > 0 && interrupted > 0 && finished+interrupted == len(trials) {
		notes = append(notes, fmt.Sprintf("the %d of %d trials that finished", finished, len(trials)))
		trials = slices.DeleteFunc(trials, func(t *scenarios.Trial) bool { return t.Status != scenarios.Finished })
	}
	for _, status := range []scenarios.Status{scenarios.Diverged, scenarios.Failed, scenarios.Interrupted, scenarios.TimedOut} {
		if n := count(status); n > 0 && n == len(trials) {
			notes = append(notes, string(status))
		} else if n > 0 {
			notes = append(notes, fmt.Sprintf("%d of %d trials %s", n, len(trials), status))
		}
	}
	uneven := slices.ContainsFunc(trials, func(t *scenarios.Trial) bool { return end(t, progress) != end(trials[0], progress) })
	if uneven && count(scenarios.Diverged) < len(trials) {
		notes = append(notes, "until the first trial stopped")
	}
	return trials, notes, count(scenarios.Diverged) > 0
}

// between is y at an x that lies before the sample next, and after the one before it.
// Positive values are joined geometrically, as errors fall by factors and a straight line would overstate them.
func between(trace []scenarios.Sample, next int, at float64, x, y Reading) float64 {
	if next == 0 || next == len(trace) {
		return math.NaN()
	}
	before, after := &trace[next-1], &trace[next]
	share, from, to := (at-x(before))/(x(after)-x(before)), y(before), y(after)
	if from > 0 && to > 0 {
		return math.Pow(from, 1-share) * math.Pow(to, share)
	}
	return from + share*(to-from)
}

// end is how far a trial got, and −1 if that is unknown.
func end(t *scenarios.Trial, progress Reading) float64 {
	if last := len(t.Trace) - 1; last >= 0 && numeric.Finite(progress(&t.Trace[last])) {
		return progress(&t.Trace[last])
	}
	return -1
}

// bandFactor turns a deviation into an interval's half-width. Student's quantile is too slow to find at every sample.
// It is NaN for one trial.
func bandFactor(trials int) float64 {
	probe := make([]float64, trials)
	probe[0] = 1
	_, halfWidth := numeric.Interval(probe)
	return halfWidth / numeric.Deviation(probe)
}

// moments overwrites values. It scales them first, so that their squares neither overflow nor vanish.
func moments(values []float64) (mean, deviation float64) {
	least, most := slices.Min(values), slices.Max(values)
	if least == most {
		return most, 0
	}
	_, exponent := math.Frexp(max(-least, most))
	for n, v := range values {
		values[n] = math.Ldexp(v, -exponent)
	}
	mean, deviation = numeric.Mean(values), numeric.Deviation(values)
	return math.Ldexp(mean, exponent), math.Ldexp(deviation, exponent)
}
