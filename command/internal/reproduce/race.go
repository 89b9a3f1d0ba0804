package reproduce

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/starling/scenarios"
)

const (
	raceTarget = "1e-8"
	raceNote   = "tracking on least squares, 8 agents, exponential computing times of mean 1 and exponential delays. Each point has the best step of one grid, chosen on other trials."
)

var (
	// raceSteps is the one grid for every mode and setting, since the default steps differ by mode and are safe rather than best.
	raceSteps = []float64{3.2, 2.2, 1.6, 1.1, 0.8, 0.56, 0.4, 0.28, 0.2, 0.14, 0.1, 0.07, 0.05, 0.035, 0.025, 0.018, 0.012, 0.009}

	clock       = quantity{"time", func(s *scenarios.Sample) float64 { return s.Time }}
	evaluations = quantity{"evaluations", func(s *scenarios.Sample) float64 { return s.Evaluations }}
)

// toTarget is unknown for a trial that missed, so that no mean counts it as having arrived.
func toTarget(q quantity) measure {
	return measure{q.label + " to a gap of " + raceTarget, func(t *scenarios.Trial) float64 {
		if t.Status != scenarios.ReachedTarget {
			return math.NaN()
		}
		return q.of(&t.Sample)
	}}
}

// lowerToTarget judges the claim that a reaches the target with less of q than b.
func lowerToTarget(q quantity, a, b *run) finding {
	f := lower(toTarget(q).read(a), toTarget(q).read(b))
	switch {
	case misses(a) > 0:
		f.measured = fmt.Sprintf("unknown, since %d and %d trials missed the target", misses(a), misses(b))
	case misses(b) > 0: // b needs more than it had spent when it stopped, which can prove the claim but not refute it
		needed, spent := toTarget(q).read(a), make(readings, len(b.trials))
		for n, t := range b.trials {
			spent[n] = q.of(&t.Sample)
		}
		r := ratio(needed, spent)
		f = finding{fmt.Sprintf("%s against over %s, since %d trials missed the target, ratio below %s", needed, spent, misses(b), r), WithinNoise}
		if r.below(1) == Holds {
			f.verdict = Holds
		}
	}
	return f.labelled(a.withStep() + " against " + b.withStep())
}

func sooner(a, b *run) finding { return lowerToTarget(clock, a, b) }

// setting is what a race may vary.
type setting struct {
	graph                  string
	slowdown, bound, delay float64
}

func (s setting) String() string {
	agents := fmt.Sprintf("one agent %g times slower", s.slowdown)
	if s.slowdown == 1 {
		agents = "no slow agent"
	}
	return fmt.Sprintf("On a %s graph with %s, S = %g and a mean delay of %g", s.graph, agents, s.bound, s.delay)
}

// heat is the three modes on one setting.
type heat struct{ barrier, bounded, async *run }

func (s setting) plan(l *lab) heat {
	in := func(mode string) *run {
		const format = "-mode %s -graph %s -rates 1:1:1:%.4g:1:1:1:1 -delay exponential:%g -target %s -time 50000"
		return l.addTuned(mode, fmt.Sprintf(format, mode, s.graph, 1/s.slowdown, s.delay, raceTarget), raceSteps)
	}
	return heat{in("barrier"), in(fmt.Sprint("bounded:", s.bound)), in("async")}
}

// judge tests the pilots' winner against each rival. Picking it by the reported trials would flatter it.
func (h heat) judge() (favourite *run, f finding) {
	runs := []*run{h.barrier, h.bounded, h.async}
	slices.SortStableFunc(runs, func(a, b *run) int { return cmp.Compare(a.tuning.time, b.tuning.time) })
	return runs[0], all(sooner(runs[0], runs[1]), sooner(runs[0], runs[2]))
}

// race is a heat for each value of one setting.
type race struct {
	name, subject, xLabel, note string
	values                      []float64
	at                          func(value float64) setting
}

func (r race) plan(l *lab) func(*sheet) {
	var heats []heat
	barrier, bounded, async := &scan{name: "barrier", values: r.values}, &scan{name: "bounded:S", values: r.values}, &scan{name: "async", values: r.values}
	for _, value := range r.values {
		h := r.at(value).plan(l)
		heats, barrier.runs, bounded.runs, async.runs = append(heats, h), append(barrier.runs, h.barrier), append(bounded.runs, h.bounded), append(async.runs, h.async)
	}
	if name := bounded.runs[0].name; name == bounded.runs[1].name {
		bounded.name = name
	}
	return func(s *sheet) {
		f := s.figure(r.name, "Time to the target "+r.subject, raceNote+" "+r.note)
		f.LogX = r.values[0] > 0
		for n, line := range []*scan{barrier, bounded, async} {
			f.points(r.xLabel, toTarget(clock), line)
			if slices.ContainsFunc(line.runs, func(r *run) bool { return misses(r) > 0 }) {
				f.Series[n].Note = missed(line)
			}
		}
		for n, h := range heats {
			favourite, found := h.judge()
			s.claim("ours", fmt.Sprintf("%s, %s reaches a gap of %s first", r.at(r.values[n]), favourite.name, raceTarget), found)
		}
	}
}
