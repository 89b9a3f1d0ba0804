package study

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"example.com/starling/command/internal/checkpoint"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/pool"
	"example.com/starling/scenarios"
)

// TuningPrice is the most evaluations that the tuning still to do may take, and how many of them a simulator would answer.
func (s *Study) TuningPrice() (all, simulated float64) {
	for _, c := range s.cells {
		if all += c.price; c.spec.Exec != "" {
			simulated += c.price
		}
	}
	return all, simulated
}

// tune takes several cells at a time, since a search often has but one run to make. They share the places of the trials.
func (r *runner) tune(ctx context.Context) error {
	all, simulated := r.TuningPrice()
	atOnce := r.Parallel
	if simulated > 0 { // an interrupt loses the searches in hand, and a simulator's are dear
		atOnce = 1
	}
	ctx, done := pool.WithSeats(ctx, r.Parallel), 0.0
	cells := slices.DeleteFunc(slices.Clone(r.cells), func(c *cell) bool { return c.price == 0 })
	err := pool.Each(ctx, len(cells), atOnce, func(n int) error {
		c, before := cells[n], 0.0
		plan, err := c.prepared(ctx)
		if err == nil {
			plan, err = plan.Tune(ctx, func(share float64) {
				r.mu.Lock()
				defer r.mu.Unlock()
				done, before = done+(share-before)*c.price/all, share
				r.Watch.Tuning(done)
				r.Progress("tuning ", done)
			})
		}
		if err == nil {
			c.tuning.Warnings = []string{} // a list in the file, even if empty
			c.tuning.Candidates, c.tuning.Evaluations = plan.Tuning()
			err = r.adopt(c, plan)
		}
		return r.inCell(c.number, err)
	})
	return cmp.Or(err, ctx.Err()) // or a cell that was never tuned would run
}

// restart sets a cell whose trials have all ended to run next in their place. Until the scenario is
// rewritten, a resume would run the old step again, so the record must not hold that twice.
func (r *runner) restart(c *cell, next *scenarios.Plan) error {
	tried, _ := next.Tuning()
	tried = tried[len(tried)-len(c.trials):]
	c.tuning.Candidates = append(slices.DeleteFunc(c.tuning.Candidates, func(old scenarios.Candidate) bool {
		return slices.Equal(old.Settings, tried[0].Settings)
	}), tried...)
	c.tuning.Evaluations = 0
	for _, candidate := range c.tuning.Candidates {
		c.tuning.Evaluations += candidate.Evaluations
	}
	if err := checkpoint.Remove(r.cellDir(c.number)); err != nil {
		return err
	}
	if err := r.adopt(c, next); err != nil {
		return err
	}
	c.trials, c.ended, c.unsaved = make([]*scenarios.Trial, len(c.trials)), 0, nil
	r.advance(c, -float64(len(c.trials)))
	r.Watch.Expect(len(c.trials))
	return nil
}

// adopt gives a cell the plan that its tuning leads to. It rewrites the scenario last: until then a
// resume would search again, and from then on it finds the record.
func (r *runner) adopt(c *cell, plan *scenarios.Plan) error {
	dir, spec := r.cellDir(c.number), plan.Spec()
	c.tuning.Warnings = append(c.tuning.Warnings, without(plan.Warnings(), slices.Concat(c.warnings, c.tuning.Warnings))...)
	if err := results.WriteTuning(dir, &c.tuning); err != nil {
		return err
	}
	if err := results.WriteDurably(filepath.Join(dir, results.ScenarioFile), results.Bytes(spec.YAML())); err != nil {
		return err
	}
	if c.plan, c.spec, c.store = plan, spec, checkpoint.NewStore(dir, spec); r.IsSweep() {
		c.plan = nil // each holds a copy of its data
	}
	return nil
}

func without(sentences, known []string) []string {
	return slices.DeleteFunc(append([]string{}, sentences...), func(s string) bool { return slices.Contains(known, s) })
}
