package watch

import (
	"context"
	"math"
	"sync"
	"time"
)

// pacer shares out the run's time among its trials. The zero value never waits.
type pacer struct {
	length   time.Duration
	parallel int

	mu sync.Mutex
	// end is set by the first trial, so that tuning and connecting use up none of the time.
	end     time.Time
	waiting int // trials not yet begun
	// paused is the time in which any trial has slept, or will have by wakes.
	paused time.Duration
	wakes  time.Time
}

// PacedUntil is when the run is due to end. It is zero before the first trial, and at full speed.
func (p *pacer) PacedUntil() time.Time {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.end
}

// Paused tells for how long the pace has held trials back. It is nil at full speed.
func (p *pacer) Paused() func() time.Duration {
	if p.length == 0 {
		return nil
	}
	return func() time.Duration {
		p.mu.Lock()
		defer p.mu.Unlock()
		return p.paused
	}
}

// pause takes note of a sleep that begins now.
func (p *pacer) pause(length time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if wakes := time.Now().Add(length); wakes.After(p.wakes) {
		p.paused, p.wakes = p.paused+min(length, wakes.Sub(p.wakes)), wakes
	}
}

// nextSlot gives a trial its part of the time that is left, which makes up for trials that were early or late.
func (p *pacer) nextSlot() slot {
	if p.length == 0 {
		return slot{}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.end.IsZero() {
		p.end = time.Now().Add(p.length)
	}
	p.waiting--
	waves := max(1, (p.waiting+p.parallel)/p.parallel)
	return slot{pacer: p, end: time.Now().Add(time.Until(p.end) / time.Duration(waves))}
}

// slot is the time that one trial may take.
type slot struct {
	pacer      *pacer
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
		s.pacer.pause(left)
		select {
		case <-time.After(left):
		case <-ctx.Done():
		}
	}
}
