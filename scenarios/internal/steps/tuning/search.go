// Package tuning searches for the step, and any other settings, with which a run ends lowest or reaches its target first.
//
// It follows the best constant step through ever longer runs, tries the other shapes at that size, moves along
// each axis by shrinking strides, and lets the leaders race on fresh draws. The attempts never depend on the number of cores.
package tuning

import (
	"context"
	"math"
	"slices"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// Trials is the price of a search, in trials of the run.
const Trials = 30

const (
	// firstTrial is the number of the draws that the search compares on. The race counts down from it.
	firstTrial = -2
	// patience is how many times the best time a candidate gets to reach the target.
	patience = 1.5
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
	Run      func(Attempt) Outcome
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
	ctx      context.Context
	share    float64 // of the run's length, in the attempts now being made
	trials   []int   // that a point is judged on
	deadline float64 // once the target has been reached
	lastK    float64
	worth    float64 // the evaluations of one whole trial, once known
	best     point
	record   Outcome // of best
}

// Search makes its attempts one batch after another. The result is of no use if ctx was cancelled.
func Search(ctx context.Context, r Request) Result {
	s := &search{Request: r, ctx: ctx, trials: []int{firstTrial}}
	for _, axis := range r.Axes {
		if s.best.values = append(s.best.values, axis.Start); axis.Key == "step" {
			s.best.shape = constant
		}
	}
	if s.lengthen(); math.IsNaN(s.record.Score) {
		return s.Result
	}
	if s.isNoisy() {
		s.reshape()
		s.trials, s.record = []int{firstTrial, firstTrial - 1}, Outcome{Score: math.NaN()}
		s.refine(1, 0.5, 0.72)
		s.race()
	} else {
		s.refine(0.7, 0.1, 0.4) // an exact method is best just short of diverging, and a falling step would win against any less
		s.reshape()
		s.refine(map[bool]float64{true: 0.09, false: 0.7}[s.best.shape == constant && len(s.Axes) == 1], 0.04, 1)
		s.fillGaps()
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

// isNoisy reports whether other draws change the score by a fair part of what the nearest other point does.
func (s *search) isNoisy() bool {
	const clear = 8
	nearest := math.Inf(1)
	for _, t := range s.whole() {
		if s.record.beats(t.Outcome) && t.Reached == s.record.Reached && !math.IsNaN(t.Score) {
			nearest = min(nearest, t.Score-s.record.Score)
		}
	}
	for _, trial := range []int{firstTrial - 1, firstTrial - 2} { // one may come close by chance
		again := s.judge([]point{s.best}, []int{trial})[0]
		if again.compare(s.record) == 0 {
			return false
		}
		if math.IsInf(nearest, 1) || !(clear*math.Abs(again.Score-s.record.Score) < nearest) {
			return true
		}
	}
	return false
}

// whole lists the attempts on the first draws that were not cut short, the best first.
func (s *search) whole() []Tried {
	whole := slices.DeleteFunc(slices.Clone(s.Tried), func(t Tried) bool { return t.Trial != firstTrial || t.Share < 1 && !t.Reached })
	slices.SortStableFunc(whole, bestFirst)
	return whole
}

// consider moves to the best of these points, if it beats the record.
func (s *search) consider(points ...point) (moved int) {
	moved = -1
	for n, t := range s.judge(points, s.trials) {
		if t.beats(s.record) {
			moved, s.best, s.record = n, t.point, t.Outcome
		}
	}
	if s.record.Reached {
		s.deadline = patience * s.record.Score
	}
	if moved >= 0 && s.worth > 0 {
		s.worth = s.record.Evaluations
	}
	return moved
}

// climb tries a stride each way along an axis, and goes on while that helps. If all are dropped, it goes down.
func (s *search) climb(axis int, stride float64) (moved bool) {
	const farthest = 60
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
	for n := 0; n < farthest && !s.bracketed(axis, stride) && s.consider(s.moved(s.best, axis, stride)) == 0; {
		n++
	}
	return true
}

// bracketed reports whether a point beyond the best, and no more than about a stride away, has lost already.
func (s *search) bracketed(axis int, stride float64) bool {
	if axis < 0 {
		return false
	}
	from, to := s.best.values[axis], s.Axes[axis].moved(s.best.values[axis], 1.2*stride)
	return slices.ContainsFunc(s.Tried, func(t Tried) bool {
		at := t.point.values[axis]
		return len(s.Axes) == 1 && t.Share == s.share && t.Trial == firstTrial && t.Shape == s.best.shape && t.point.plateau == s.best.plateau &&
			at != from && at >= min(from, to) && at <= max(from, to)
	})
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
func (s *search) refine(stride, finest, share float64) {
	for stride >= finest {
		axes, moved := numeric.Indices(len(s.Axes)), false
		if s.best.shape == plateau {
			axes = append(axes, map[bool]int{true: plateauAxis, false: tiltAxis}[stride > 0.5])
		}
		for _, axis := range axes {
			if s.Evaluations+s.worth*float64(len(s.trials)) > share*s.allowance() || s.ctx.Err() != nil {
				return
			}
			moved = s.climb(axis, stride) || moved
		}
		if !moved || len(axes) == 1 {
			stride /= 2
		}
	}
}

// fillGaps spends what is left between the sizes tried so far, on wide gaps beside good scores: the best may not lie in the nearest dip.
func (s *search) fillGaps() {
	for made := 0; made < len(s.Tried) && s.Axes[0].Min > 0 && s.ctx.Err() == nil; {
		made = len(s.Tried)
		line := slices.DeleteFunc(s.whole(), func(t Tried) bool {
			return t.Shape != s.best.shape || t.point.plateau != s.best.plateau || !slices.Equal(t.point.values[1:], s.best.values[1:])
		})
		sizes := make([]float64, len(line))
		for n, t := range line {
			sizes[n] = t.point.values[0]
		}
		rising, widest, from := slices.Sorted(slices.Values(sizes)), 0.0, s.best
		for n := 1; n < len(rising); n++ {
			rank := min(slices.Index(sizes, rising[n-1]), slices.Index(sizes, rising[n]))
			if width := math.Log2(rising[n] / rising[n-1]); width/float64(3+rank*rank/4) > widest {
				widest, from = width/float64(3+rank*rank/4), s.moved(line[slices.Index(sizes, rising[n-1])].point, 0, width/2)
			}
		}
		s.consider(from)
	}
}

// race runs the leaders on more and more draws and drops the last each time, since the best so far may only have been lucky.
func (s *search) race() {
	const field = 3
	var leaders []point
	for _, t := range s.Tried {
		if t.Trial == firstTrial-1 {
			leaders = append(leaders, t.point)
		}
	}
	for keep := field; len(leaders) > 1 && s.ctx.Err() == nil; keep = 2 {
		ranked := slices.SortedStableFunc(slices.Values(s.judge(leaders, s.trials)), bestFirst)
		leaders = nil
		for _, t := range ranked[:min(keep, len(ranked))] {
			leaders = append(leaders, t.point)
		}
		s.best, s.trials = leaders[0], append(s.trials, firstTrial-len(s.trials))
		affordable := max(0, int((s.allowance()-s.Evaluations)/s.dearest(leaders))) // the allowance may be overdrawn
		if leaders = leaders[:min(len(leaders), affordable)]; len(s.trials) > Trials {
			return
		}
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
	if s.Target && !slices.ContainsFunc(s.Tried, func(t Tried) bool { return t.Reached }) {
		s.Notes.Addf("No candidate reached -target in tuning, so the choice is the one that ended lowest.")
	}
}
