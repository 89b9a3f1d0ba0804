// Package problem holds the agents' costs, their privacy masks, and the true optimum of their sum.
package problem

import (
	"context"
	"slices"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/roster"
	"example.com/starling/scenarios/internal/demand"
)

// Setup is what every kind of problem is built from.
type Setup struct {
	Agents, Dim int
	// Each agent's cost is its loss + (L2/2)‖x‖² + L1‖x‖₁.
	L1, L2 float64
	Set    geometry.Set
	// Units are the user's, for their own cost. Set is in the method's.
	Units Units
	// Mask is the scale of the privacy masks; 0 for none.
	Mask float64
	// Coupled masks also hide the mixed second derivatives.
	Coupled bool
	// ScaleFree says that the method does not mind the variables' sizes.
	ScaleFree bool
	Seed      uint64
	Probe     Probe
	// Stages say whose costs count, and when.
	Stages roster.Stages
}

// Problem is the sum of the agents' costs. It is immutable, and safe for concurrent use.
type Problem struct {
	Setup
	// Varies says that the costs change from round to round.
	Varies bool
	// UserCode says that the costs are a program or Go functions.
	UserCode bool
	Scale    Scale
	// Sizes are those of the variables, if Probe asked for them.
	Sizes []float64
	// Market is set if the agents share a demand. Then x is a price, and the costs are its duals.
	Market *demand.Market
	// Notes are sentences for the user about the input.
	Notes []string
	// RowCounts is how many rows of a data file each agent has, or nil.
	RowCounts []int

	open    opener
	model   model // nil for a black box
	omitted omitted

	simulated bool         // the black box is a process
	fitted    *fittedRows  // set if the model is a data file's rows
	columns   *formulaRows // set if the black box is a formula over them
}

// opener makes one agent's loss in a trial, for one goroutine. With -batch, it is the loss on the rows last drawn.
type opener func(c *Costs, agent int) oracle.Cost

// omitted lists the agents whose costs are left out of the sum, rising.
type omitted []int

func (o omitted) has(agent int) bool {
	_, found := slices.BinarySearch(o, agent)
	return found
}

// Without is the problem whose sum leaves out some agents, which rise. All keep their numbers and their costs.
func (p *Problem) Without(agents []int) *Problem {
	rest := *p
	rest.omitted = agents
	return &rest
}

// Counts reports whether an agent's cost is in the sum.
func (p *Problem) Counts(agent int) bool { return !p.omitted.has(agent) }

// Counted is how many are.
func (p *Problem) Counted() float64 { return float64(p.Agents - len(p.omitted)) }

// model is a loss whose formula we know, so that it has gradients and an optimum that can be solved for.
type model interface {
	// loss is one agent's loss, for one goroutine.
	loss(agent int) oracle.Cost
	// total is the sum of the agents' losses, for one goroutine.
	total(without omitted) func(k int, x []float64) float64
	// average is the mean of total over the first rounds.
	average(ctx context.Context, rounds int, without omitted) (*weightedRows, error)
}

// Known reports whether the problem has a formula, and so gradients, Solve and Total.
func (p *Problem) Known() bool { return p.model != nil }

// TrueCost is an agent's cost with no mask, for one goroutine. The problem must be Known.
func (p *Problem) TrueCost(agent int) oracle.Cost {
	return complete(p.model.loss(agent), p.L1, p.L2, nil)
}

// Total is the sum of round k's costs, for one goroutine. The problem must be Known.
func (p *Problem) Total() func(k int, x []float64) float64 {
	total := p.model.total(p.omitted)
	return func(k int, x []float64) float64 { return total(k, x) + p.totalPenalty(x) }
}

func (p *Problem) totalPenalty(x []float64) float64 { return p.Counted() * p.Penalty(x) }
