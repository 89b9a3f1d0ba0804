package reproduce

import (
	"context"
	"fmt"
	"math"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// pilots is how many trials try each step. Their numbers start at MostTrials, so no reported trial shares their draws.
const pilots = 3

// tuning is the search for the constant step that reaches a run's target soonest.
type tuning struct {
	// grid runs from long to short, since a step that is too long fails fast.
	grid []float64
	// step is the best so far, and time the sum of its pilots' times. Until one reaches the target, they are the shortest and +Inf.
	step, time float64
}

// addTuned plans a run whose step is the best of a grid. The flags must set -target and -time.
func (l *lab) addTuned(name, flags string, grid []float64) *run {
	r := l.add(name, flags)
	if r.tuning.grid == nil {
		*r.tuning = tuning{grid, grid[len(grid)-1], math.Inf(1)}
	}
	return r
}

// allFlags includes the tuned step.
func (r *run) allFlags() string {
	if r.tuning.grid == nil {
		return r.flags
	}
	return r.flags + " -step " + syntax.Format(r.tuning.step)
}

// withStep names a tuned run. It owns up to a step at an end of the grid, since a better one may lie beyond.
func (r *run) withStep() string {
	if t := r.tuning; t.step == t.grid[0] || t.step == t.grid[len(t.grid)-1] {
		return fmt.Sprintf("%s (step %g, at the grid's end)", r.name, t.step)
	}
	return fmt.Sprintf("%s (step %g)", r.name, r.tuning.step)
}

func (l *lab) tune(ctx context.Context, r *run) error {
	for _, step := range r.tuning.grid {
		flags := r.flags + " -step " + syntax.Format(step)
		time, err := l.pilotTime(ctx, flags, r.tuning.time)
		if err != nil {
			return fmt.Errorf("tuning %s: %w", l.command(flags), err)
		}
		if time < r.tuning.time {
			r.tuning.step, r.tuning.time = step, time
		}
	}
	return nil
}

// pilotTime is the sum of the pilots' times to the target. It is +Inf if one misses, if they cannot beat the record, or if the step is unstable.
func (l *lab) pilotTime(ctx context.Context, flags string, record float64) (sum float64, err error) {
	spec, err := specOf(l.scenario, flags)
	if err != nil {
		return 0, err
	}
	spec.Seed = l.seed
	for n := range pilots {
		spec.Time = min(spec.Time, record-sum)
		trial, err := runOne(ctx, spec, MostTrials+n)
		if err != nil {
			return 0, err
		}
		if sum += trial.Time; trial.Status != scenarios.ReachedTarget || sum >= record {
			return math.Inf(1), nil
		}
	}
	// The gap is that of the mean estimate, which can pass through the target while the agents swing ever wider.
	target := *spec.Target
	spec.Target, spec.Time = nil, sum
	if longer, err := runOne(ctx, spec, MostTrials); err != nil || !(longer.Gap <= target) {
		return math.Inf(1), err
	}
	return sum, nil
}
