package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// OverTrials is the mean curve of the trials, with its 95% confidence band if there are several.
//
// It has only the rounds that every trial sampled, so it ends where the first trial stopped or diverged:
// the mean of the survivors would flatter the method. Its Note says so. Trials cut short by an interrupt
// are left out if all the others ran to the last round, since their results did not choose them.
func OverTrials(name string, trials []*scenarios.Trial, x, y func(*scenarios.Sample) float64) Series {
	s := Series{Name: name}
	trials = slices.DeleteFunc(slices.Clone(trials), func(t *scenarios.Trial) bool { return t == nil })
	var notes []string
	finished, interrupted := countStatus(trials, scenarios.Finished), countStatus(trials, scenarios.Interrupted)
	if finished > 0 && interrupted > 0 && finished+interrupted == len(trials) {
		notes = append(notes, fmt.Sprintf("the %d of %d trials that finished", finished, len(trials)))
		trials = slices.DeleteFunc(trials, func(t *scenarios.Trial) bool { return t.Status == scenarios.Interrupted })
	}
	if len(trials) == 0 {
		return s
	}
	xs, ys, next := make([]float64, len(trials)), make([]float64, len(trials)), make([]int, len(trials))
	halfWidthPerDeviation := bandFactor(len(trials))
	for n := range trials[0].Trace {
		if !seek(trials, next, trials[0].Trace[n].Round) {
			continue
		}
		for t, trial := range trials {
			xs[t], ys[t] = x(&trial.Trace[next[t]]), y(&trial.Trace[next[t]])
		}
		meanX, _ := moments(xs)
		meanY, deviation := moments(ys)
		s.X, s.Y = append(s.X, meanX), append(s.Y, meanY)
		if half := halfWidthPerDeviation * deviation; len(trials) > 1 {
			s.Low, s.High = append(s.Low, meanY-half), append(s.High, meanY+half)
		}
	}

	s.Diverged = countStatus(trials, scenarios.Diverged) > 0
	for _, status := range []scenarios.Status{scenarios.Diverged, scenarios.Failed, scenarios.Interrupted} {
		if count := countStatus(trials, status); count == len(trials) {
			notes = append(notes, string(status))
		} else if count > 0 {
			notes = append(notes, fmt.Sprintf("%d of %d trials %s", count, len(trials), status))
		}
	}
	allDiverged := countStatus(trials, scenarios.Diverged) == len(trials)
	if !allDiverged && slices.ContainsFunc(trials, func(t *scenarios.Trial) bool { return lastRound(t) != lastRound(trials[0]) }) {
		notes = append(notes, "until the first trial stopped")
	}
	s.Note = strings.Join(notes, "; ")
	return s
}

func countStatus(trials []*scenarios.Trial, status scenarios.Status) (count int) {
	for _, t := range trials {
		if t.Status == status {
			count++
		}
	}
	return count
}

func lastRound(t *scenarios.Trial) float64 {
	if len(t.Trace) == 0 {
		return -1
	}
	return t.Trace[len(t.Trace)-1].Round
}

// seek moves each trial's index on to a round, and reports whether all of them sampled it.
func seek(trials []*scenarios.Trial, next []int, round float64) bool {
	for t, trial := range trials {
		for next[t] < len(trial.Trace) && trial.Trace[next[t]].Round < round {
			next[t]++
		}
		if next[t] == len(trial.Trace) || trial.Trace[next[t]].Round != round {
			return false
		}
	}
	return true
}

// bandFactor turns a deviation into an interval's half-width. Student's quantile is too slow to find at every sample.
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
