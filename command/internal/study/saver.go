package study

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"example.com/starling/scenarios"
)

// saver decides when one trial writes a checkpoint.
type saver struct {
	runner *runner
	job    Job
	due    time.Time
}

func (r *runner) saveInterval() time.Duration {
	return cmp.Or(r.Spec.Command.Checkpoint, 4*time.Second)
}

// consider saves the trial if that is due, or if it is stopping. Saving takes at most 5% of the time.
func (s *saver) consider(p *scenarios.Progress) {
	const runningForEachSaving, largeState = 19, 16 << 20
	began := time.Now()
	if p.Save == nil || !p.Stopping && (p.Round == 0 || began.Before(s.due)) {
		return
	}
	state, err := p.Save()
	if err == nil {
		err = s.runner.cells[s.job.cell].store.SaveState(s.job.Trial, state)
	}
	s.runner.warnOfSaving(err)
	if len(state) > largeState {
		runtime.GC() // or old states would pile up until they doubled the heap
	}
	s.due = time.Now().Add(max(s.runner.saveInterval(), runningForEachSaving*time.Since(began)))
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
