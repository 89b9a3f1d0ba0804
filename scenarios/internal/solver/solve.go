// Package solver finds the optimum f* against which the distributed methods are measured, and so
// shares no code with them.
package solver

import (
	"context"
	"errors"
	"math"
	"slices"
)

var (
	errOverflow = errors.New("the objective overflows: scale the data down. Try -standardize")
	errTooLarge = errors.New("there are too many rows and classes for the centralised solver; -optimum gives the value if you know it")
)

// mostArguments bounds the rows times the classes, each of which takes about 150 bytes.
const mostArguments = 1e7

// Solve minimises p. Its work is limited, so check the solution's Bound before trusting its Value.
// It fails only if ctx is cancelled, the objective overflows, or a softmax problem is too large to start on.
func Solve(ctx context.Context, p Problem) (Solution, error) {
	if p.Loss == Softmax && p.Rows.Len()*p.Classes > mostArguments {
		return Solution{}, errTooLarge
	}
	m := newModel(p, &budget{ctx: ctx, left: workLimit})
	c := newCertificate(m)
	if math.IsNaN(c.upper) || math.IsInf(c.upper, 0) {
		return Solution{}, errOverflow
	}
	receding := false
	if m.low == m.high || len(c.x) == 0 || m.kind == Simplex && len(c.x) == 1 {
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
	if !m.loss.saturates() || !m.absent() || len(m.weight) == 0 {
		return false
	}
	t := m.perRow()
	m.arguments(t, x)
	return slices.Max(t) < 0
}
