// Package solver finds the optimum f* against which the distributed methods are measured, and so
// shares no code with them, not even a projection.
package solver

import (
	"context"
	"errors"
	"slices"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// Problem is to minimise Σ_r Weights[r]·loss(row r·x, Labels[r]) + (L2/2)‖x‖² + L1‖x‖₁ over Set.
// The weights, L1 and L2 must not be negative. The set must not be empty, a ball has a finite radius above 0, and a box has the same bounds on every coordinate.
type Problem struct {
	Rows            *numeric.Rows
	Labels, Weights []float64
	Loss            linear.Loss
	// Classes is 0, or for Softmax at least 2. The labels then count from 0, and x holds a vector for each class in turn.
	Classes int
	L1, L2  float64
	Set     geometry.Set
}

// Solution is the best point found, and how good it is known to be.
type Solution struct {
	// X is feasible.
	X []float64
	// Value is the objective at X.
	Value float64
	// Bound is at least Value − f*. It is a duality gap with an allowance for rounding, which takes
	// columns that are dependent to within a few units in the last place as exactly dependent.
	Bound float64
	// Unattained says that no finite minimiser exists. Value is then the infimum to within Bound.
	Unattained bool
}

var (
	errOverflow = errors.New("the objective overflows: scale the data down. Try -standardize")
	errTooLarge = errors.New("there are too many rows and classes for the centralised solver; -optimum gives the value if you know it")
)

// mostArguments bounds the rows times the classes, each of which takes about 150 bytes.
const mostArguments = 1e7

// Solve minimises p. Its work is limited, so check the solution's Bound before trusting its Value.
// It fails only if ctx is cancelled, the objective overflows, or a softmax problem is too large to start on.
func Solve(ctx context.Context, p Problem) (Solution, error) {
	if p.Rows.Len()*p.Classes > mostArguments {
		return Solution{}, errTooLarge
	}
	m := newModel(p, &budget{ctx: ctx, left: workLimit})
	c := newCertificate(m)
	if !numeric.Finite(c.upper) {
		return Solution{}, errOverflow
	}
	receding := false
	if m.low == m.high || len(c.x) == 0 || m.kind == geometry.Simplex && len(c.x) == 1 {
		c.lower = c.upper // the set is one point
	} else if c.upper > c.lower {
		receding = minimise(c)
	}
	if err := ctx.Err(); err != nil {
		return Solution{}, err
	}
	return Solution{X: c.x, Value: c.upper, Bound: c.gap(), Unattained: receding || separates(m, c.x)}, nil
}

// separates says whether x classifies every row rightly, so that scaling it up always lowers the objective.
func separates(m *model, x []float64) bool {
	if !m.loss.Saturates() || !m.absent() || len(m.weight) == 0 {
		return false
	}
	t := m.perRow()
	m.arguments(t, x)
	return slices.Max(t) < 0
}
