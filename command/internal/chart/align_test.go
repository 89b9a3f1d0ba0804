package chart

import (
	"math"
	"slices"
	"testing"

	"example.com/starling/scenarios"
)

// timed is a trial from pairs of a time and a gap.
func timed(status scenarios.Status, pairs ...float64) *scenarios.Trial {
	t := trial(status)
	for pair := range slices.Chunk(pairs, 2) {
		t.Trace = append(t.Trace, scenarios.Sample{Round: float64(len(t.Trace)), Time: pair[0], Gap: pair[1]})
	}
	return t
}

func TestMeanAtEqualTimes(t *testing.T) {
	const done = scenarios.Finished
	nan := math.NaN()
	same := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 || math.IsNaN(a) && math.IsNaN(b) }
	for name, c := range map[string]struct {
		trials     []*scenarios.Trial
		x, y, high []float64
	}{
		// Both halve in each unit of time, so they agree at any time, though never in a round.
		"one law, two clocks": {[]*scenarios.Trial{timed(done, 0, 16, 2, 4, 4, 1), timed(done, 0, 16, 1, 8, 3, 2)},
			[]float64{0, 1, 3}, []float64{16, 8, 2}, []float64{16, 8, 2}},
		// The second is at 4 at time 1. Student's quantile for one degree of freedom is 12.706205.
		"down to zero": {[]*scenarios.Trial{timed(scenarios.ReachedTarget, 0, 8, 1, 2), timed(done, 0, 8, 2, 0, 5, 0)},
			[]float64{0, 1}, []float64{8, 3}, []float64{8, 15.706205}},
		"diverged": {[]*scenarios.Trial{timed(done, 0, 8, 1, 2), timed(scenarios.Diverged, 0, 8, 2, nan)},
			[]float64{0, 1}, []float64{8, nan}, []float64{8, nan}},
		"failed at once": {trials: []*scenarios.Trial{timed(done, 0, 8), timed(scenarios.Failed)}},
	} {
		s := AtEqualX("", c.trials, func(s *scenarios.Sample) float64 { return s.Time }, func(s *scenarios.Sample) float64 { return s.Gap })
		if !slices.Equal(s.X, c.x) || !slices.EqualFunc(s.Y, c.y, same) || !slices.EqualFunc(s.High, c.high, same) {
			t.Errorf("%s: %v up to %v at %v, and not %v up to %v at %v", name, s.Y, s.High, s.X, c.y, c.high, c.x)
		}
	}
}
