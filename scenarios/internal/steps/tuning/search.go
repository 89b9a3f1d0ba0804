// Package tuning searches for the step, and any other settings, with which a run ends lowest or reaches its target first.
//
// It follows the best constant step through ever longer runs, tries the other shapes at that size, moves along
// each axis by shrinking strides, and lets the leaders race on fresh draws. The attempts never depend on the number of cores.
package tuning

import (
	"context"
	"math"
	"slices"

	"example.com/starling/internal/syntax"
)

// Trials is the price of a search, in trials of the run.
const Trials = 30

const (
	// firstTrial is the number of the draws that the search compares on. The race counts down from it.
	firstTrial = -2
	// patience is how many times the best time a candidate gets to reach the target.
	patience = 1.3
)

// Request describes a search.
type Request struct {
	Axes []Axis
	// Rounds is about the run's length, and Target says that it may stop sooner.
	Rounds int
	Target bool
	// Price is the most evaluations that a whole run takes with these values, and Allowance the most for the search.
	Price     func(values []string) float64
	Allowance float64
	// Run makes an attempt. It is called by up to Parallel goroutines at once.
	Run      func(order int, a Attempt) Outcome
	Parallel int
	Progress func(share float64)
}

// Result is the choice, and how it was found.
type Result struct {
	// Values is nil if every attempt was dropped.
	Values      []string
	Tried       []Tried
	Evaluations float64
	// Notes are sentences for the user.
	Notes syntax.Notes
}

type search struct {
	Request
	Result
	ctx    context.Context
	share  float64 // of the run's length, in the attempts now being made
	lastK  float64
	worth  float64 // the evaluations of one whole trial, once known
	best   point
	record Outcome // of best
}

// Search makes its attempts one batch after another. The result is of no use if ctx was cancelled.
func Search(ctx context.Context, r Request) Result {
	s := &search{Request: r, ctx: ctx}
	for _, axis := range r.Axes {
		if s.best.values = append(s.best.values, axis.Start); axis.Key == "step" {
			s.best.shape = constant
		}
	}
	if s.lengthen(); math.IsNaN(s.record.Score) {
		return s.Result
	}
	again := s.try([]point{s.best}, firstTrial-1)[0]
	random := again.beats(s.record) || s.record.beats(again)
	s.reshape()
	if random {
		s.refine(0.6, 0.5)
		s.race()
	} else {
		s.refine(1, 0.01)
	}
	s.Values, _ = s.settle(s.best)
	s.noteEdges()
	return s.Result
}

// lengthen follows the best point from a short run to a whole one, or to the first that reaches the target.
func (s *search) lengthen() {
	const shortest, widest = 24, 2
	growth := 4.0
	if s.Target {
		growth = 2
	}
	for s.share = 1; s.share/growth*float64(s.Rounds) >= shortest && (s.Target || s.share > 0.01); {
		s.share /= growth
	}
	for stride := float64(widest); ; s.share, stride = s.share*growth, math.Sqrt(growth)*0.7 {
		s.record = Outcome{Score: math.NaN()}
		for axis := range s.Axes {
			if axis == 0 || s.share < 1 || stride == widest { // whole runs are dear
				s.climb(axis, stride)
			}
		}
		if s.share == 1 || s.record.Reached {
			break
		}
	}
	s.share, s.lastK, s.worth = 1, max(1, s.record.LastK), s.record.Evaluations
}

// consider moves to the best of these points, if it beats the record.
func (s *search) consider(points ...point) (moved int) {
	moved = -1
	for n, outcome := range s.try(points, firstTrial) {
		if outcome.beats(s.record) {
			moved, s.best, s.record = n, points[n], outcome
		}
	}
	if moved >= 0 && s.worth > 0 {
		s.worth = s.record.Evaluations
	}
	return moved
}

// climb tries a stride each way along an axis, and goes on while that helps. If all are dropped, it goes down.
func (s *search) climb(axis int, stride float64) (moved bool) {
	const farthest = 20
	way := s.consider(s.best, s.moved(s.best, axis, -stride), s.moved(s.best, axis, stride))
	for n := 0; n < farthest && math.IsNaN(s.record.Score) && axis == 0; n++ {
		s.best = s.moved(s.best, axis, -stride)
		if s.consider(s.moved(s.best, axis, -stride)) == 0 {
			way = 1
		}
	}
	if way < 1 {
		return false
	}
	if way == 1 {
		stride = -stride
	}
	for n := 0; n < farthest && s.consider(s.moved(s.best, axis, stride)) == 0; {
		n++
	}
	return true
}

// reshape tries the falling steps at the size of the best constant one.
func (s *search) reshape() {
	if s.best.shape == "" {
		return
	}
	shaped := func(shape string, length float64) point { return point{s.best.values, shape, length} }
	s.consider(shaped(root, 0), shaped(plateau, 0.25), shaped(plateau, 0.04), shaped(plateau, 0.006))
}

// refine climbs along every axis, halving the stride when none helps, until that or a share of the allowance runs out.
func (s *search) refine(share, finest float64) {
	for stride := 1.0; stride >= finest; {
		axes, moved := make([]int, len(s.Axes)), false
		for axis := range axes {
			axes[axis] = axis
		}
		if s.best.shape == plateau {
			axes = append(axes, plateauAxis)
		}
		for _, axis := range axes {
			if s.Evaluations+s.worth > share*s.allowance() || s.ctx.Err() != nil {
				return
			}
			moved = s.climb(axis, stride) || moved
		}
		if !moved || len(axes) == 1 {
			stride /= 2
		}
	}
}

// race runs the leaders on fresh draws and drops the last each time, since the best on one trial may only have been lucky.
func (s *search) race() {
	const field = 5
	var leaders []Tried
	for _, t := range s.Tried {
		if t.Trial == firstTrial && (t.Share == 1 || t.Reached) && !math.IsNaN(t.Score) && t.Reached == s.record.Reached {
			leaders = append(leaders, t)
		}
	}
	byScore := func(a, b Tried) int {
		return map[[2]bool]int{{true, false}: -1, {false, true}: 1}[[2]bool{a.beats(b.Outcome), b.beats(a.Outcome)}]
	}
	slices.SortStableFunc(leaders, byScore)
	leaders = leaders[:min(len(leaders), field)]
	for trial := firstTrial - 1; len(leaders) > 1 && s.ctx.Err() == nil; trial-- {
		var points []point
		price := 0.0
		for _, t := range leaders {
			t.Share, t.Deadline = 1, map[bool]float64{true: 1}[t.Reached]
			points, price = append(points, t.point), price+s.price(t.Attempt)
		}
		if s.Evaluations+price <= s.allowance() {
			for n, o := range s.try(points, trial) {
				if leaders[n].Reached && !o.Reached {
					o.Score = patience * patience * s.record.Score
				}
				leaders[n].Score += (o.Score - leaders[n].Score) / float64(1+firstTrial-trial)
			}
			if slices.SortStableFunc(leaders, byScore); len(leaders) == 2 && trial > firstTrial-Trials {
				continue
			}
		}
		leaders = leaders[:len(leaders)-1]
	}
	if len(leaders) > 0 {
		s.best = leaders[0].point
	}
}

// noteEdges warns of an axis on which nothing was tried beyond the choice.
func (s *search) noteEdges() {
	for n, axis := range s.Axes {
		chosen := s.best.values[n]
		for side, beyond := range []func(Tried) bool{
			func(t Tried) bool { return t.point.values[n] < chosen },
			func(t Tried) bool { return t.point.values[n] > chosen },
		} {
			if !slices.ContainsFunc(s.Tried, beyond) {
				s.Notes.Addf("The tuned -%s, %s, lies at the edge of the search: nothing %s was tried. See tuning.csv.",
					axis.Key, s.Values[n], []string{"smaller", "larger"}[side])
			}
		}
	}
	if s.Target && !s.record.Reached {
		s.Notes.Addf("No candidate reached -target in tuning, so the choice is the one that ended lowest.")
	}
}
