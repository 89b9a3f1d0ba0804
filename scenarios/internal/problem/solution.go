package problem

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/scenarios/internal/solver"
)

// Solution is the objective of a run, with its minimum from a centralised solver.
type Solution struct {
	// X is the minimiser and Value the minimum. They are nil and NaN if the solver could not vouch for them.
	X     []float64
	Value float64
	// Note, if not empty, is a sentence for the user about the minimum.
	Note string
	// Later are those of the stages after the first.
	Later []*Solution

	problem *Problem
	rows    *weightedRows
}

// Objective is f(x). For costs that vary, it is their mean over the rounds given to Solve.
func (s *Solution) Objective(x []float64) float64 { return s.rows.value(x) + s.problem.totalPenalty(x) }

// Solve minimises the mean cost of the first rounds. The problem must be Known.
func (p *Problem) Solve(ctx context.Context, rounds int) (*Solution, error) {
	const certainty = 1e-8
	rows, err := p.model.average(ctx, rounds, p.omitted)
	if err != nil {
		return nil, err
	}
	n := p.Counted()
	found, err := solver.Solve(ctx, solver.Problem{
		Rows: rows.features, Labels: rows.labels, Weights: rows.weights, Loss: rows.loss, Classes: rows.classes, L1: n * p.L1, L2: n * p.L2,
		Set: p.Set,
	})
	solution := &Solution{Value: math.NaN(), problem: p, rows: rows}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		solution.Note = fmt.Sprintf("The optimum and the gap are unknown: %v.", err)
	case !(found.Bound <= certainty*max(1, math.Abs(found.Value))):
		solution.Note = fmt.Sprintf("The optimum and the gap are unknown: the centralised solver reached %.10g but could not prove it within %g. "+
			"A larger -l2 or -standardize makes the problem easier; -optimum gives the value if you know it.", found.Value, certainty)
	default:
		solution.X, solution.Value = found.X, found.Value
		if found.Unattained {
			solution.Note = "The classes can be separated, at least in part, so no finite point attains the optimum and x will keep growing. Add -l2 or a -set."
		}
	}
	return solution, nil
}

// Tangent bounds the objective from below without reading a row. It also tells how far x is from where the bound touches.
type Tangent func(x []float64) (bound, squaredDistance float64)

// TangentAt is the plane that touches the losses, which are convex, plus the regularisers themselves. The costs must not vary.
func (s *Solution) TangentAt(point []float64, objective float64) Tangent {
	p, point := s.problem, slices.Clone(point)
	loss, slope, step := objective-p.totalPenalty(point), make([]float64, len(point)), make([]float64, len(point))
	for agent := range p.Agents {
		if p.Counts(agent) {
			p.model.loss(agent).Gradient(1, step, point)
			floats.Add(slope, step)
		}
	}
	return func(x []float64) (bound, squaredDistance float64) {
		floats.SubTo(step, x, point)
		return loss + floats.Dot(slope, step) + p.totalPenalty(x), floats.Dot(step, step)
	}
}
