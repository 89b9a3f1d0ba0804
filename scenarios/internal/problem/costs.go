package problem

import (
	"context"
	"fmt"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/pool"
)

// Costs is the agents' costs in one trial, with whatever they hold open.
type Costs struct {
	problem   *Problem
	ctx       context.Context
	trial     int
	withoutL1 bool
	closers   []func() error // by agent, if they are simulators
	extra     []int64        // by agent, if they share a demand
}

// Open prepares a trial's costs. withoutL1 leaves the l1 term to a proximal step.
// Cancelling ctx kills any simulators. The caller must Close the result.
func (p *Problem) Open(ctx context.Context, trial int, withoutL1 bool) *Costs {
	c := &Costs{problem: p, ctx: ctx, trial: trial, withoutL1: withoutL1}
	if p.simulated {
		c.closers = make([]func() error, p.Agents)
	}
	if p.Market != nil {
		c.extra = make([]int64, p.Agents)
	}
	return c
}

// Of builds an agent's cost. Each agent may call it once, all at the same time.
// With masks, the cost must then greet its neighbours.
func (c *Costs) Of(agent int) oracle.Cost {
	p, l1 := c.problem, c.problem.L1
	if c.withoutL1 {
		l1 = 0
	}
	if p.Mask == 0 {
		return complete(p.open(c, agent), l1, p.L2, nil)
	}
	return complete(p.open(c, agent), l1, p.L2, p.newMask(c.trial, agent))
}

// Truth is the value of a cost from Of with no mask, with the l1 term, and on all its rows.
// With a shared demand, x is a question of a demand.Clerk.
func (c *Costs) Truth(cost oracle.Cost, k int, x []float64) float64 {
	if dual, ok := bare(cost).(dualCost); ok {
		return dual.agent.Answer(x)
	}
	return bare(cost).Value(k, x) + c.problem.Penalty(x)
}

// Close ends the simulators, once the agents have stopped. An error means that the values were not sound.
func (c *Costs) Close() error {
	const atOnce = 256
	faults := make([]error, len(c.closers))
	_ = pool.Each(context.Background(), len(c.closers), atOnce, func(agent int) error {
		if closer := c.closers[agent]; closer != nil {
			faults[agent] = closer()
		}
		return nil // so that the rest are closed too
	})
	for agent, fault := range faults {
		if fault != nil {
			return fmt.Errorf("agent %d failed after the last round: %w", agent, fault)
		}
	}
	return nil
}
