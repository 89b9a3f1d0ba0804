package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/phase"
	"example.com/starling/internal/pool"
	"example.com/starling/internal/roster"
	"example.com/starling/internal/trust"
	"example.com/starling/network"
)

// Optimum is found once for all the trials of a run. It is safe for concurrent use.
type Optimum struct {
	solving  sync.Mutex
	solution *Solution
	local    *Local
}

// Of is nil for a cost with no formula.
func (o *Optimum) Of(ctx context.Context, p *Problem, rounds int) (*Solution, error) {
	o.solving.Lock()
	defer o.solving.Unlock()
	if o.solution == nil && p.Known() {
		defer phase.Begin(ctx, "solving for the optimum")()
		all, err := eachStage(p, p.Stages.Until(rounds), func(p *Problem) (*Solution, error) { return p.Solve(ctx, rounds) })
		if err != nil {
			return nil, err
		}
		o.solution, all[0].Later = all[0], all[1:]
	}
	return o.solution, nil
}

// eachStage gives an answer for each stage, and asks once for each set of agents that count.
func eachStage[T any](p *Problem, stages roster.Stages, ask func(*Problem) (*T, error)) (all []*T, err error) {
	all = make([]*T, len(stages))
	for n, stage := range stages {
		if same := slices.IndexFunc(stages[:n], func(s roster.Stage) bool { return slices.Equal(s.Omitted, stage.Omitted) }); same >= 0 {
			all[n] = new(*all[same])
		} else if all[n], err = ask(p.Without(stage.Omitted)); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// Local is the minimum that a search from the start came to. Checkpoints store it by field name.
type Local struct {
	Value, Evaluations, Failures float64
	// Noise is the deviation of a value there.
	Noise float64
	// Doubt, if not empty, says why it may not be a minimum.
	Doubt string
	// Later are those of the stages after the first, whose Evaluations and Failures this one includes.
	Later []*Local
}

// LocalSearch has a start in the method's units, the most calls of the costs for each stage, and how often a failed one is repeated.
type LocalSearch struct {
	Start          []float64
	Calls, Retries int
	Stages         roster.Stages
}

// Near is the local optimum of a user's own cost.
func (o *Optimum) Near(ctx context.Context, p *Problem, s LocalSearch) (*Local, error) {
	o.solving.Lock()
	defer o.solving.Unlock()
	if o.local == nil {
		defer phase.Begin(ctx, "finding the local optimum")()
		var spent Local
		all, err := eachStage(p, s.Stages.Until(network.Forever), func(p *Problem) (*Local, error) { return p.descend(ctx, s, &spent) })
		if err != nil {
			return nil, err
		}
		o.local = all[0]
		o.local.Later, o.local.Evaluations, o.local.Failures = all[1:], spent.Evaluations, spent.Failures
	}
	return o.local, nil
}

var doubts = map[trust.Stop]string{
	trust.Running:   "ran out of evaluations",
	trust.Kink:      "stalled at a kink",
	trust.Wall:      "stalled beside points where the cost fails",
	trust.Noise:     "was stopped by noise or rounding in the cost",
	trust.Flat:      "ended where the cost is flat along some direction",
	trust.Unbounded: "found that the cost falls without end",
}

// descend opens costs of its own, so that no trial's simulators or counts depend on which trial came first.
// It works in the user's units, so that -scale does not change its path.
func (p *Problem) descend(ctx context.Context, s LocalSearch, spent *Local) (*Local, error) {
	costs, opened := p.Open(ctx, 0, false), make([]oracle.Cost, p.Agents)
	values, faults, atOnce := make([]float64, p.Agents), make([]error, p.Agents), runtime.GOMAXPROCS(0)
	if p.UserCode { // which may only wait
		atOnce = p.Agents
	}
	var calls, failures atomic.Int64
	ask := func(agent int, z []float64) {
		for n := 0; n <= s.Retries && p.Counts(agent); n++ {
			if calls.Add(1); opened[agent] == nil {
				opened[agent] = costs.Of(agent)
			}
			var fault any
			if values[agent], fault = attempt(func() float64 { return costs.Truth(opened[agent], 1, z) }); fault == nil {
				return
			}
			faults[agent] = fmt.Errorf("agent %d failed: %v", agent, fault)
			failures.Add(1)
		}
	}
	start := slices.Clone(s.Start)
	p.Units.ToUser(start)
	solver := trust.Minimise(func(x []float64) (float64, bool) {
		z := p.Units.ToMethod(x)
		_ = pool.Each(ctx, p.Agents, atOnce, func(agent int) error {
			ask(agent, z)
			return nil
		})
		return floats.SumCompensated(values), int(calls.Load())+p.Agents*(1+s.Retries) <= s.Calls && ctx.Err() == nil
	}, start, Setup{Set: p.Units.Set, Dim: p.Dim}.Region())
	unsound := costs.Close()
	_, value := solver.Best()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case unsound != nil:
		return nil, fmt.Errorf("in the search for -optimum local, %w", unsound)
	case !numeric.Finite(value):
		return nil, fmt.Errorf("-optimum local got no number at the start: %w", cmp.Or(cmp.Or(faults...), errors.New("choose another -start")))
	}
	spent.Evaluations, spent.Failures = spent.Evaluations+float64(calls.Load()), spent.Failures+float64(failures.Load())
	return &Local{Value: value, Noise: solver.Noise(), Doubt: doubts[solver.Stop()]}, nil
}
