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
	interval := cmp.Or(r.Spec.Command.Checkpoint, 4*time.Second)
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

// warnOfSaving lets the run go on without a checkpoint, since stopping would lose more.
func (r *runner) warnOfSaving(err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil && !r.warnedOfSaving {
		r.Warn(fmt.Sprintf("No checkpoint was saved: %v. The run goes on, and any earlier checkpoint stands; if the disk is full, make room before the run ends.", err))
	}
	r.warnedOfSaving = err != nil
}
