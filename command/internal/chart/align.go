package chart

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"example.com/starling/scenarios"
)

func sameRounds(trials []*scenarios.Trial, x, y Reading) iter.Seq2[float64, []float64] {
	return func(yield func(float64, []float64) bool) {
		xs, ys, next := make([]float64, len(trials)), make([]float64, len(trials)), make([]int, len(trials))
		for n := range trials[0].Trace {
			if !seek(trials, next, trials[0].Trace[n].Round) {
				continue
			}
			for t, trial := range trials {
				xs[t], ys[t] = x(&trial.Trace[next[t]]), y(&trial.Trace[next[t]])
			}
			if meanX, _ := moments(xs); !yield(meanX, ys) {
				return
			}
		}
	}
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

func sameX(trials []*scenarios.Trial, x, y Reading) iter.Seq2[float64, []float64] {
	return func(yield func(float64, []float64) bool) {
		shortest := slices.MinFunc(trials, func(a, b *scenarios.Trial) int { return cmp.Compare(end(a, x), end(b, x)) })
		ys, next := make([]float64, len(trials)), make([]int, len(trials))
		for n := range shortest.Trace {
			at := x(&shortest.Trace[n])
			for t, trial := range trials {
				for next[t] < len(trial.Trace) && x(&trial.Trace[next[t]]) <= at {
					next[t]++
				}
				ys[t] = between(trial.Trace, next[t], at, x, y)
			}
			if !yield(at, ys) {
				return
			}
		}
	}
}

// between is y at an x that lies before the sample next, and no earlier than the one before it.
// Positive values are joined geometrically, as errors fall by factors and a straight line would overstate them.
func between(trace []scenarios.Sample, next int, at float64, x, y Reading) float64 {
	if next > 0 && x(&trace[next-1]) == at {
		return y(&trace[next-1])
	} else if next == 0 || next == len(trace) {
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
	if last := len(t.Trace) - 1; last >= 0 && finite(progress(&t.Trace[last])) {
		return progress(&t.Trace[last])
	}
	return -1
}
