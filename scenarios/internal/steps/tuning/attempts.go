package tuning

import (
	"cmp"
	"math"
	"slices"

	"example.com/starling/internal/pool"
)

// Attempt is one run to make.
type Attempt struct {
	// Values has a setting's text for each axis.
	Values []string
	// Trial is negative, so that no reported trial has its draws.
	Trial int
	// Share is the part of the run's length to go.
	Share float64
	// Deadline, if not 0, is a time after which reaching the target is of no interest.
	Deadline float64
}

// Outcome is how an attempt went.
type Outcome struct {
	// Score is the time to the target if that was Reached, and otherwise the objective. It is NaN for a run that was dropped.
	Score   float64
	Reached bool
	// Spread is the consensus error if the agents ended far apart, and otherwise 0. It counts before the Score, which it makes a lie.
	Spread float64
	// LastK is the k of the last step.
	LastK, Evaluations float64
	// These are only for the record.
	Status, Failure string
	Gap, Rounds     float64
}

// beats ignores a difference in the last digits, so that of two runs at the optimum the earlier stays.
func (o Outcome) beats(other Outcome) bool {
	switch {
	case o.Reached != other.Reached:
		return o.Reached
	case math.IsNaN(other.Score):
		return !math.IsNaN(o.Score)
	case o.Spread != other.Spread && !math.IsNaN(o.Score):
		return o.Spread < other.Spread
	}
	return o.Score < other.Score-1e-14*math.Abs(other.Score)
}

func (o Outcome) compare(other Outcome) int {
	switch {
	case o.beats(other):
		return -1
	case other.beats(o):
		return 1
	}
	return 0
}

// Tried is an attempt that was made.
type Tried struct {
	Attempt
	Outcome
	// Shape and Size, its first value, describe the step. They are empty and NaN if it is not tuned.
	Shape string
	Size  float64
	// Chosen is for the caller to set.
	Chosen bool

	point point
}

func bestFirst(a, b Tried) int { return a.compare(b.Outcome) }

// judge gives each point its mean outcome over some trials. One that misses a target which the others reach counts as twice as slow.
func (s *search) judge(points []point, trials []int) (means []Tried) {
	for outcomes := range slices.Chunk(s.try(points, trials), len(trials)) {
		best := slices.MinFunc(outcomes, Outcome.compare)
		mean := Outcome{Reached: best.Reached, LastK: best.LastK}
		for _, o := range outcomes {
			if best.Reached && !o.Reached {
				o.Score, o.Evaluations = 2*best.Score, 2*best.Evaluations
			}
			mean.Score += o.Score / float64(len(trials))
			mean.Spread += o.Spread / float64(len(trials))
			mean.Evaluations += o.Evaluations / float64(len(trials))
		}
		means = append(means, Tried{Outcome: mean, point: points[len(means)]})
	}
	return means
}

// try makes the attempts that are new and affordable, side by side. One that is not made counts as dropped.
func (s *search) try(points []point, trials []int) []Outcome {
	first, committed := len(s.Tried), s.Evaluations
	var places []int
	for _, p := range points {
		for _, trial := range trials {
			t := Tried{Attempt: Attempt{Trial: trial, Share: s.share, Deadline: s.deadline}, Shape: p.shape, point: p}
			t.Values, t.Size = s.settle(p)
			place := slices.IndexFunc(s.Tried, func(old Tried) bool {
				return old.Trial == trial && (old.Share == t.Share || old.Reached) && slices.Equal(old.Values, t.Values)
			})
			if price := s.price(p); place < 0 && committed+price <= s.allowance() {
				place, committed, s.Tried = len(s.Tried), committed+price, append(s.Tried, t)
			}
			places = append(places, place)
		}
	}
	fresh := s.Tried[first:]
	_ = pool.Each(s.ctx, len(fresh), s.Parallel, func(n int) error {
		pool.Seated(s.ctx, func() { fresh[n].Outcome = s.Run(fresh[n].Attempt) })
		return nil
	})
	for _, t := range fresh {
		s.Evaluations += t.Evaluations
	}
	s.Progress(min(1, s.Evaluations/s.allowance()))
	outcomes := make([]Outcome, len(places))
	for n, place := range places {
		if outcomes[n].Score = math.NaN(); place >= 0 && s.ctx.Err() == nil {
			outcomes[n] = s.Tried[place].Outcome
		}
	}
	return outcomes
}

// price is the most evaluations that an attempt should take.
func (s *search) price(p point) float64 {
	values, _ := s.settle(p)
	most := s.Price(values) * s.share
	if s.worth == 0 {
		return most
	}
	best, _ := s.settle(s.best)
	known := s.worth * s.Price(values) / s.Price(best)
	if s.deadline > 0 {
		known *= patience
	}
	return min(most, known)
}

func (s *search) dearest(points []point) (price float64) {
	for _, p := range points {
		price = max(price, s.price(p))
	}
	return max(price, 1)
}

// allowance is the evaluations that the whole search may take. It falls once a trial is known to stop early.
func (s *search) allowance() float64 {
	const margin = 0.97 // a trial on random clocks may take a few more than foreseen
	if s.deadline > 0 && s.worth > 0 {
		return min(s.Allowance*margin, 0.85*Trials*s.worth) // and a reported trial may arrive sooner
	}
	return margin * min(s.Allowance, Trials*cmp.Or(s.worth, s.Allowance))
}
