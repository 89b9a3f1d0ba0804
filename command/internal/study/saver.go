package study

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"example.com/starling/scenarios"
)

// saver returns what saves a trial at a barrier, if that is due or the trial is stopping. Saving takes at most 5% of the time.
func (r *runner) saver(j job) func(*scenarios.Progress) {
	const runningForEachSaving, largeState = 19, 16 << 20
	interval := r.saveInterval()
	due := time.Now().Add(interval)
	return func(p *scenarios.Progress) {
		began := time.Now()
		if p.Save == nil || !p.Stopping && (p.Round == 0 || began.Before(due)) {
			return
		}
		state, err := p.Save()
		if err == nil {
			err = j.store.SaveState(j.trial, state)
		}
		r.warnOfSaving(err)
		if len(state) > largeState {
			runtime.GC() // or old states would pile up until they doubled the heap
		}
		due = time.Now().Add(max(interval, runningForEachSaving*time.Since(began)))
	}
}

func (r *runner) saveInterval() time.Duration {
	return cmp.Or(r.Spec.Command.Checkpoint, 4*time.Second)
}

// worthSaving adds a complete trial to those unsaved, and hands them over once they took long enough. A quick cell is written before that.
func (c *cell) worthSaving(trial *scenarios.Trial, interval time.Duration) (due []*scenarios.Trial) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.unsaved == nil {
		c.unsavedSince = time.Now()
	}
	c.unsaved, c.unsavedSince = append(c.unsaved, trial), c.unsavedSince.Add(-time.Duration(trial.Seconds*float64(time.Second)))
	if time.Since(c.unsavedSince) >= interval {
		due, c.unsaved = c.unsaved, nil
	}
	return due
}

func (r *runner) saveResults(c *cell, trials []*scenarios.Trial) {
	for _, trial := range trials {
		r.warnOfSaving(c.store.SaveResult(trial))
	}
}

// warnOfSaving lets the run go on without a checkpoint, since stopping would lose more.
func (r *runner) warnOfSaving(err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil && !r.warnedOfSaving {
		r.Warn(fmt.Sprintf("No checkpoint was saved: %v. The run goes on, and any earlier checkpoint stands; if the disk is full, make room before the run ends.", err))
	}
	r.warnedOfSaving = err != nil
}
