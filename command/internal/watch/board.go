package watch

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// mostEndedCells is how many of a sweep's finished cells stay on the board.
const mostEndedCells = 6

// view is a trial as it last posted itself. Nothing that it points to is changed afterwards.
type view struct {
	*subject
	trial  int
	totals totals
	// clock is the simulated time.
	clock, share float64
	// earlier and then latest are the trace, thinned. There is none until sampled.
	earlier  []scenarios.Sample
	latest   scenarios.Sample
	sampled  bool
	portrait *portrait

	// status is empty while the trial runs.
	status  scenarios.Status
	ended   time.Time
	failure string
	advice  []string
}

func (v *view) running() bool { return v.status == "" }

// diverged also holds for a trial that is well on its way.
func (v *view) diverged() bool {
	return v.status == scenarios.Diverged || len(v.earlier) > 0 && numeric.BlewUp(v.earlier[0].Objective, v.latest.Objective)
}

// standing is all that a client is shown.
type standing struct {
	// version grows with every change.
	version int64
	// began and methods are those of the whole run or sweep.
	began   time.Time
	methods string
	// tuned is the share of the tuning that is done, or NaN if there has been none.
	tuned float64
	jobs  int
	// done is how many trials' worth of work is done.
	done     float64
	totals   totals
	statuses map[scenarios.Status]int
	// followed has one trial for each running or recent cell, in the order of their taking the place.
	// A trial keeps its place until it ends, so that gauges do not flicker between parallel trials.
	followed []view
	// first stands in until a trial has posted.
	first *subject
	over  bool
	// overview ranks the results so far when it is first called, so that no trial waits for that.
	overview func() report.Overview
}

// board is where trials and clients meet. Its lock is held only to copy.
type board struct {
	mu sync.Mutex
	standing
	// least is what was counted before a resume. It is shown until the trials have caught up with it.
	least totals
}

// newBoard starts from what a stopped run or sweep had counted, so that counters and histograms carry on from there.
func newBoard(o Options, first *scenarios.Plan) *board {
	b := &board{standing: standing{
		began: time.Now(), methods: cmp.Or(strings.Join(o.Methods, ", "), first.Spec().Algorithm),
		tuned: math.NaN(), jobs: o.Jobs, statuses: map[scenarios.Status]int{}, first: subjectOf(first, ""),
		overview: func() (none report.Overview) { return none },
	}}
	for _, r := range o.Earlier {
		for _, trial := range r.Trials {
			var none, counted totals
			counted.raise(totalsOf(trial))
			b.least.addGrowth(&none, &counted)
			// The trials of an incomplete cell are followed again, and counted then.
			if results.Complete(r.Status) {
				b.totals.addGrowth(&none, &counted)
				b.statuses[trial.Status]++
				b.jobs++
				b.done++
			}
		}
	}
	return b
}

// change alters the standing under the lock.
func (b *board) change(alter func(*standing)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.version++
	alter(&b.standing)
}

// post takes a trial's new view, which follows on from before.
func (b *board) post(before *view, v view) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.version++
	if b.tuning() { // it has ended, however much of its price it took
		b.tuned = 1
	}
	b.totals.addGrowth(&before.totals, &v.totals)
	b.done += v.share - before.share
	switch place := slices.IndexFunc(b.followed, func(other view) bool { return other.cell == v.cell }); {
	case place < 0:
		b.followed = append(b.followed, v)
	case b.followed[place].subject == v.subject || !b.followed[place].running():
		b.followed[place] = v
	}
	if !v.running() {
		b.statuses[v.status]++
		b.forgetOldestCell()
	}
}

func (b *board) forgetOldestCell() {
	ended, oldest := 0, -1
	for n := range b.followed {
		if v := &b.followed[n]; !v.running() {
			if ended++; oldest < 0 || v.ended.Before(b.followed[oldest].ended) {
				oldest = n
			}
		}
	}
	if ended > mostEndedCells {
		b.followed = slices.Delete(b.followed, oldest, oldest+1)
	}
}

func (b *board) read() standing {
	b.mu.Lock()
	defer b.mu.Unlock()
	s := b.standing
	s.totals.raise(b.least)
	s.statuses, s.followed = maps.Clone(s.statuses), slices.Clone(s.followed)
	return s
}

func (s *standing) tuning() bool { return !math.IsNaN(s.tuned) && len(s.followed) == 0 }

func (s *standing) progress() float64 {
	const rounding = 1e-9
	if share := s.done / float64(s.jobs); share < 1-rounding {
		return share
	}
	return 1
}

// lead is the trial in the foreground: of the oldest running cell, or else the last to end.
func (s *standing) lead() view {
	lead := view{subject: s.first}
	for _, v := range s.followed {
		if v.running() {
			return v
		} else if !v.ended.Before(lead.ended) {
			lead = v
		}
	}
	return lead
}
