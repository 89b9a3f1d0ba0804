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
	closers   []func() error // by agent
}

// Open prepares a trial's costs. withoutL1 leaves the l1 term to a proximal step.
// Cancelling ctx kills any simulators. The caller must Close the result.
func (p *Problem) Open(ctx context.Context, trial int, withoutL1 bool) *Costs {
	c := &Costs{problem: p, ctx: ctx, trial: trial, withoutL1: withoutL1}
	if !p.Known() {
		c.closers = make([]func() error, p.Agents)
	}
	return c
}

// Of builds an agent's cost. Each agent may call it once, all at the same time. It panics as a cost does.
// With masks, the cost must then greet its neighbours.
func (c *Costs) Of(agent int) oracle.Cost {
	p := c.problem
	var loss oracle.Cost
	if p.Known() {
		loss = p.model.loss(agent)
	} else {
		loss, c.closers[agent] = p.blackBox(c.ctx, agent)
	}
	l1 := p.L1
	if c.withoutL1 {
		l1 = 0
	}
	cost := penalise(loss, l1, p.L2)
	if p.Mask == 0 {
		return cost
	}
	return &masked{cost, p.newMask(c.trial, agent)}
}

// masked is a cost that hides behind a mask.
type masked struct {
	cost oracle.Cost
	*mask
}

func (m *masked) Value(k int, x []float64) float64 { return m.cost.Value(k, x) + m.value(x) }

func (m *masked) Gradient(k int, g, x []float64) {
	m.cost.Gradient(k, g, x)
	m.addGradient(g, x)
}

// Truth is the value of a cost from Of with no mask, and with the l1 term.
func (c *Costs) Truth(cost oracle.Cost, k int, x []float64) float64 {
	if m, ok := cost.(*masked); ok {
		cost = m.cost
	}
	if c.withoutL1 {
		return cost.Value(k, x) + penalty(x, c.problem.L1, 0)
	}
	return cost.Value(k, x)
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
