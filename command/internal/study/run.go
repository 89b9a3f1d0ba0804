package study

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"

	"example.com/starling/actor"
	"example.com/starling/command/internal/cluster"
	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/command/internal/watch"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/pool"
	"example.com/starling/scenarios"
)

// Options are a study's ties to the world outside.
type Options struct {
	Watch *watch.Session
	// Progress is told the share of the rounds that is done, with a label unless they are all the study's. Calls do not overlap.
	Progress func(label string, share float64)
	// Warn is told of trouble with checkpoints and workers.
	Warn func(sentence string)
}

// job is one trial of a cell.
type job struct {
	*cell
	trial int
}

type runner struct {
	*Study
	Options
	node *cluster.Node // nil unless the trials run on workers

	mu                sync.Mutex
	rounds, allRounds float64
	warnedOfSaving    bool
}

// Run runs what is left of the study and writes its folder. It fills in the cells' results even if it fails.
func (s *Study) Run(ctx context.Context, options Options) (err error) {
	r := &runner{Study: s, Options: options}
	if s.Spec.Command.NATS != "" {
		if r.node, err = cluster.Connect(s.Spec.Command, r.Warn); err != nil {
			return err
		}
		defer r.node.Close()
	}
	ctx, cancel := limit.WithTimeout(ctx, s.Spec.Timeout, options.Watch.Paused())
	defer cancel()
	r.show()
	for more := true; more && err == nil && ctx.Err() == nil; {
		if err = r.runCells(ctx); err == nil {
			more, err = s.nextBatch(ctx)
		}
		if more && err == nil {
			r.Watch.Expect(s.Jobs())
		}
		r.show()
	}
	if s.TimedOut = limit.TimedOut(ctx); ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil // the status tells of it
	}
	return cmp.Or(err, r.writeRest(err))
}

// show tells the live page of all the results so far.
func (r *runner) show() { r.Watch.Show(r.Sweep, r.Limits()) }

func (r *runner) runCells(ctx context.Context) error {
	r.First = nil // so that it can be freed with its cell
	r.rounds, r.allRounds = 0, 0
	for _, c := range r.cells {
		r.allRounds += float64(len(c.trials)) * float64(c.spec.Rounds)
	}
	if err := r.tune(ctx); err != nil {
		return err
	}
	for _, j := range r.pending() {
		if saved := j.found[j.trial].Result; saved != nil && ctx.Err() == nil {
			if err := r.takeIn(ctx, j, saved); err != nil {
				return err
			}
		}
	}
	// A cell that starts again has its trials pending once more.
	for jobs := r.pending(); len(jobs) > 0 && ctx.Err() == nil; jobs = r.pending() {
		if err := r.runJobs(ctx, jobs); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) pending() (jobs []job) {
	for _, c := range r.cells {
		for number, trial := range c.trials {
			if trial == nil && !c.failed {
				jobs = append(jobs, job{c, number})
			}
		}
	}
	return jobs
}

func (r *runner) runJobs(ctx context.Context, jobs []job) error {
	if r.node == nil || r.Spec.Command.Workers > 0 {
		return pool.Each(ctx, len(jobs), r.Parallel, func(n int) error { return r.runHere(pool.Own(ctx), jobs[n]) })
	}
	var remote []cluster.Job
	for _, j := range jobs {
		remote = append(remote, cluster.Job{Spec: &j.spec, Trial: j.trial})
	}
	return r.node.Distribute(ctx, remote, func(n int, trial *scenarios.Trial) error { return r.takeIn(ctx, jobs[n], trial) })
}

func (r *runner) runHere(ctx context.Context, j job) error {
	plan, err := j.prepared(ctx)
	if plan == nil {
		return err
	}
	follower, save := r.Watch.Follow(ctx, plan, r.Label(j.number), j.trial), r.saver(j)
	options := scenarios.TrialOptions{Resume: j.found[j.trial].State, AtBarrier: func(p *scenarios.Progress) error {
		save(p)
		r.advance(j.cell, follower.Update(p))
		return nil
	}}
	if j.found[j.trial].State = nil; r.node != nil {
		options.Start = func(ctx context.Context, saved *actor.Saved) (scenarios.Swarm, error) {
			return r.node.Split(ctx, plan, j.trial, r.Spec.Command.Workers, saved)
		}
	}
	return r.finish(j.cell, follower, plan.RunTrial(ctx, j.trial, options))
}

// takeIn keeps a trial that ran on a worker or before a resume, even if ctx has ended since.
func (r *runner) takeIn(ctx context.Context, j job, trial *scenarios.Trial) error {
	plan, err := j.prepared(context.WithoutCancel(ctx))
	if plan == nil {
		return err
	}
	return r.finish(j.cell, r.Watch.Follow(ctx, plan, r.Label(j.number), j.trial), trial)
}

func (r *runner) finish(c *cell, follower *watch.Follower, trial *scenarios.Trial) error {
	r.advance(c, follower.End(trial))
	if results.Complete(trial.Status) && len(c.trials) > 1 {
		r.saveResults(c, c.worthSaving(trial, r.saveInterval()))
	}
	if !c.keep(trial) {
		return nil
	}
	if next := c.plan.Restart(c.trials); next != nil {
		return r.restart(c, next)
	}
	return r.writeCell(c, nil)
}

func (r *runner) writeCell(c *cell, cause error) error {
	result, err := c.write(r.cellDir(c.number), cause, r.TimedOut)
	if err != nil || !results.Complete(result.Status) {
		r.saveResults(c, c.unsaved)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.Keep(c.number, result); !r.IsLimit() { // between its batches, a search would pass for finished
		r.show()
	}
	return err
}

// advance counts as done so many trials' worth of a cell's rounds.
func (r *runner) advance(c *cell, trials float64) {
	label := ""
	if r.IsLimit() {
		label = "this batch: "
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.rounds += trials * float64(c.spec.Rounds)
	r.Progress(label, r.rounds/r.allRounds)
}

// writeRest writes the cells that stopped part way, the sweep's own files, and the report.
func (r *runner) writeRest(cause error) (err error) {
	for _, c := range r.cells {
		if c.plan != nil && (c.ended > 0 || !r.IsSweep() || cause != nil) {
			err = cmp.Or(err, r.writeCell(c, cause))
		}
	}
	if err != nil {
		return err
	}
	return r.writeOverview()
}

func (s *Study) writeOverview() error {
	if limits := s.Limits(); limits != nil {
		return cmp.Or(results.WriteLimits(s.Dir, limits), report.OfLimits(s.Dir, limits).Write(s.Dir))
	}
	var tables sync.WaitGroup
	var tablesErr error
	if s.IsSweep() {
		tables.Go(func() { tablesErr = results.WriteSweep(s.Dir, &s.Sweep) })
	}
	err := report.Write(s.Dir, &s.Sweep)
	tables.Wait()
	return cmp.Or(tablesErr, err)
}

// WriteMissing completes the folder of a study that has no trials left, but was stopped while writing.
func (s *Study) WriteMissing() error {
	summary, summaryErr := os.Stat(filepath.Join(s.Dir, results.SummaryFile))
	page, err := os.Stat(filepath.Join(s.Dir, results.ReportFile))
	if s.IsSweep() || err != nil || summaryErr != nil || page.ModTime().Before(summary.ModTime()) {
		return s.writeOverview()
	}
	return nil
}
