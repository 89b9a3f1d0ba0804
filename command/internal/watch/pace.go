package watch

import (
	"context"
	"math"
	"sync/atomic"
	"time"
)

// pacer shares out the run's time among its trials. The zero value never waits.
type pacer struct {
	end      time.Time
	parallel int
	waiting  atomic.Int64 // trials not yet begun
}

func (p *pacer) start(length time.Duration, jobs, parallel int) {
	if length > 0 {
		p.end, p.parallel = time.Now().Add(length), parallel
		p.waiting.Store(int64(jobs))
	}
}

// next gives a trial its part of the time that is left, which makes up for trials that were early or late.
func (p *pacer) next() slot {
	if p.end.IsZero() {
		return slot{}
	}
	waves := max(1, (int(p.waiting.Add(-1))+p.parallel)/p.parallel)
	return slot{end: time.Now().Add(time.Until(p.end) / time.Duration(waves))}
}

// slot is the time that one trial may take.
type slot struct {
	began, end time.Time
	// from is where on the timetable the trial began, which is not 0 after a resume.
	from float64
}

// due is when a trial should have done a share of its work. Time goes as the share's cube root:
// early rounds are slowest, and the default samples come at an even rate.
func (s *slot) due(share float64) time.Time {
	place := math.Cbrt(share)
	if s.began.IsZero() {
		s.began, s.from = time.Now(), place
	}
	if s.from >= 1 {
		return s.began
	}
	return s.began.Add(time.Duration(float64(s.end.Sub(s.began)) * (place - s.from) / (1 - s.from)))
}

func (s *slot) wait(ctx context.Context, share float64) {
	// Shorter sleeps cost more than they are worth; the time is made up at a later barrier.
	const shortest = time.Millisecond
	if s.end.IsZero() {
		return
	}
	if left := time.Until(s.due(share)); left > shortest {
		select {
		case <-time.After(left):
		case <-ctx.Done():
		}
	}
}
