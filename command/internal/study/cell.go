package study

import (
	"context"
	"slices"
	"sync"
	"time"

	"example.com/starling/command/internal/checkpoint"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/phase"
	"example.com/starling/scenarios"
)

// cell is one run of a study, while it has trials to run. A cell that was complete already has none.
type cell struct {
	number   int
	spec     scenarios.Spec // resolved
	warnings []string
	store    *checkpoint.Store
	// found is what the store held of each trial when the study was opened, until the trial takes it.
	found []checkpoint.Found
	// price is the most evaluations that tuning may take, and 0 if the spec came with plain values.
	price  float64
	tuning results.Tuning

	mu     sync.Mutex
	plan   *scenarios.Plan
	trials []*scenarios.Trial
	ended  int
	failed bool
	// unsaved are complete, and in no checkpoint yet.
	unsaved      []*scenarios.Trial
	unsavedSince time.Time
}

// prepared returns the cell's plan, or nil if one of its trials has failed, as the rest would.
func (c *cell) prepared(ctx context.Context) (_ *scenarios.Plan, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.failed {
		return nil, nil
	}
	if c.plan == nil {
		spec := c.spec
		c.plan, err = phase.Abandonable(ctx, "preparing", func() (*scenarios.Plan, error) { return scenarios.Prepare(spec) })
	}
	return c.plan, err
}

// keep records a trial, and reports whether it was the cell's last.
func (c *cell) keep(trial *scenarios.Trial) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.trials[trial.Number], c.failed = trial, c.failed || trial.Status == scenarios.Failed
	c.ended++
	return c.ended == len(c.trials)
}

// write combines the trials so far and writes their folder, once none is running. It lets go of the plan.
// cause, if not nil, is why the other trials did not run.
func (c *cell) write(dir string, cause error, timedOut bool) (*scenarios.Result, error) {
	r := c.plan.Combine(c.trials)
	if cause != nil && r.Status == scenarios.Interrupted {
		r.Status, r.Failure = scenarios.Failed, cause.Error()
	} else if timedOut && r.Status == scenarios.Interrupted {
		r.Status = scenarios.TimedOut
	}
	earlier := slices.Concat(c.warnings, without(c.tuning.Warnings, c.warnings))
	r.Warnings = append(earlier, without(r.Warnings, earlier)...)
	r.Tuning, r.TuningEvaluations = c.tuning.Candidates, c.tuning.Evaluations
	_, nodes := c.plan.Graph()
	err := results.WriteExport(dir, c.plan)
	if c.plan = nil; err == nil {
		err = results.WriteRun(dir, r, nodes)
	}
	if err == nil && results.Complete(r.Status) {
		err = checkpoint.Remove(dir)
	}
	return r, err
}
