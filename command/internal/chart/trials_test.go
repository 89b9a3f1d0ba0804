package chart

import (
	"math"
	"slices"
	"testing"

	"example.com/starling/scenarios"
)

func trial(status scenarios.Status, gaps ...float64) *scenarios.Trial {
	t := &scenarios.Trial{Outcome: scenarios.Outcome{Status: status}}
	for round, gap := range gaps {
		t.Trace = append(t.Trace, scenarios.Sample{Round: float64(round), Gap: gap})
	}
	return t
}

func gapOver(trials ...*scenarios.Trial) Series {
	return OverTrials("", trials, func(s *scenarios.Sample) float64 { return s.Round }, func(s *scenarios.Sample) float64 { return s.Gap })
}

func TestBandIsStudentsAtAnyScale(t *testing.T) {
	const tableValue = 4.302653 // two degrees of freedom
	for _, unit := range []float64{1, 1e-200, 1e200} {
		s := gapOver(trial(scenarios.Finished, unit), trial(scenarios.Finished, 2*unit), trial(scenarios.Finished, 3*unit))
		half := tableValue / math.Sqrt(3)
		if got, want := []float64{s.Low[0] / unit, s.Y[0] / unit, s.High[0] / unit}, []float64{2 - half, 2, 2 + half}; !slices.EqualFunc(got, want,
			func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
			t.Errorf("in units of %g: %v, and not %v", unit, got, want)
		}
	}
	if s := gapOver(trial(scenarios.Finished, 1, 2)); !math.IsNaN(s.Low[0]) || !math.IsNaN(s.High[0]) {
		t.Error("a single trial has a band")
	}
}

func TestMeanIsNeverOfTheSurvivors(t *testing.T) {
	whole := trial(scenarios.Finished, 8, 4, 2)
	offBeat := trial(scenarios.ReachedTarget, 6, 0)
	offBeat.Trace[1].Round = 1.5
	for note, c := range map[string]struct {
		trials []*scenarios.Trial
		y      []float64
	}{
		"1 of 2 trials diverged; until the first trial stopped": {[]*scenarios.Trial{whole, trial(scenarios.Diverged, 10, 100)}, []float64{9, 52}},
		"1 of 2 trials failed; until the first trial stopped":   {[]*scenarios.Trial{whole, trial(scenarios.Failed)}, nil},
		"until the first trial stopped":                         {[]*scenarios.Trial{whole, offBeat}, []float64{7}},
		"the 1 of 2 trials that finished":                       {[]*scenarios.Trial{trial(scenarios.Interrupted, 100), nil, whole}, []float64{8, 4, 2}},
		"interrupted":                                           {[]*scenarios.Trial{trial(scenarios.Interrupted, 100)}, []float64{100}},
	} {
		if s := gapOver(c.trials...); s.Note != note || !slices.Equal(s.Y, c.y) {
			t.Errorf("%v (%s), and not %v (%s)", s.Y, s.Note, c.y, note)
		}
	}
}
