package reproduce

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// quantity is one number of a sample.
type quantity struct {
	label string
	of    func(*scenarios.Sample) float64
}

var (
	rounds         = quantity{"round", func(s *scenarios.Sample) float64 { return s.Round }}
	gap            = quantity{"gap f(x) − f*", func(s *scenarios.Sample) float64 { return s.Gap }}
	consensusError = quantity{"consensus error", func(s *scenarios.Sample) float64 { return s.ConsensusError }}
	largestRegret  = quantity{"largest average regret", func(s *scenarios.Sample) float64 { return s.RegretMax }}
	smallestRegret = quantity{"smallest average regret", func(s *scenarios.Sample) float64 { return s.RegretMin }}
)

// measure is one number of a whole trial.
type measure struct {
	label string
	of    func(*scenarios.Trial) float64
}

func final(q quantity) measure {
	return measure{q.label, func(t *scenarios.Trial) float64 { return q.of(&t.Sample) }}
}

// settled is the mean over the second half of the rounds, since a method's last state alone is noisy.
func settled(q quantity) measure {
	return measure{q.label, func(t *scenarios.Trial) float64 { return numeric.Mean(secondHalf(t, q)) }}
}

// swing is the standard deviation over the second half of the rounds.
func swing(q quantity) measure {
	return measure{"deviation of the " + q.label, func(t *scenarios.Trial) float64 { return numeric.Deviation(secondHalf(t, q)) }}
}

// roundsAbove is the last sampled round at which q exceeds a level.
func roundsAbove(q quantity, level float64) measure {
	return measure{rounds.label, func(t *scenarios.Trial) (last float64) {
		for n := range t.Trace {
			if !(q.of(&t.Trace[n]) <= level) {
				last = t.Trace[n].Round
			}
		}
		return last
	}}
}

func secondHalf(t *scenarios.Trial, q quantity) (values []float64) {
	for n := range t.Trace {
		if 2*t.Trace[n].Round > t.Round {
			values = append(values, q.of(&t.Trace[n]))
		}
	}
	return values
}

// readings has a number for each trial, in the order of the trials. It is NaN for one that did not end well.
type readings []float64

func (m measure) read(r *run) readings {
	values := make(readings, len(r.trials))
	for n, t := range r.trials {
		switch t.Status {
		case scenarios.Finished, scenarios.ReachedTarget, scenarios.SpentBudget, scenarios.ReachedTime:
			values[n] = m.of(t)
		default:
			values[n] = math.NaN()
		}
	}
	return values
}

func (m measure) readEach(runs ...*run) []readings {
	each := make([]readings, len(runs))
	for n, r := range runs {
		each[n] = m.read(r)
	}
	return each
}

// course is readings against a positive x, such as the round.
type course struct {
	x []float64
	y []readings
}

// course gives the samples from a round on. The trials that end well all sample the same rounds.
func (r *run) course(q quantity, from float64) (c course) {
	for n, sample := range r.trials[0].Trace {
		if last := n == len(r.trials[0].Trace)-1; sample.Round >= from || last { // a trial may diverge before from
			at := measure{of: func(t *scenarios.Trial) float64 { return q.of(&t.Trace[n]) }}
			c.x, c.y = append(c.x, sample.Round), append(c.y, at.read(r))
		}
	}
	return c
}

func (s *scan) course(m measure) course { return course{s.values, m.readEach(s.runs...)} }

// late drops the points before asymptoticHorizon.
func (c course) late() course {
	n := slices.Index(c.x, asymptoticHorizon)
	return course{c.x[n:], c.y[n:]}
}

// misses counts the trials that never reached the target.
func misses(r *run) int { return len(r.trials) - results.Count(r.trials, scenarios.ReachedTarget) }

// missed tells the misses of each run.
func missed(s *scan) string {
	var counts []string
	for _, r := range s.runs {
		counts = append(counts, fmt.Sprint(misses(r)))
	}
	return "trials that missed: " + strings.Join(counts, ", ")
}
