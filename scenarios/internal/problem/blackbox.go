package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/starling/internal/fault"
	"example.com/starling/internal/syntax"
)

// evaluation is a user's code, in the user's units. It may change x.
type evaluation func(k int, x []float64) (float64, error)

// valuesOnly is a loss with no gradient.
type valuesOnly func(k int, x []float64) float64

func (f valuesOnly) Value(k int, x []float64) float64 { return f(k, x) }

func (valuesOnly) Gradient(int, []float64, []float64) {
	panic(errors.New("this cost has no gradient; use an oracle that needs only values"))
}

// FarOut reports whether a point can only have come from divergence.
func FarOut(x []float64) bool { return beyond(x, 1e100) }

func beyond(x []float64, size float64) bool {
	return slices.ContainsFunc(x, func(v float64) bool { return !(math.Abs(v) < size) })
}

// ownLoss puts a user's code in the method's units, and is the one way to it: it is never asked outside the set.
func (s *Setup) ownLoss(ask evaluation) valuesOnly {
	units, l1, l2, own := s.Units, s.L1, s.L2, make([]float64, s.Dim)
	place := func(x []float64) []float64 {
		copy(own, x)
		units.ToUser(own)
		units.Confine(own)
		return own
	}
	return func(k int, x []float64) float64 {
		if FarOut(x) { // asking would only make the user's code overflow, and take the blame
			return math.NaN()
		}
		value, err := ask(k, place(x))
		if (err != nil || math.IsNaN(value)) && beyond(x, 1e30) && !fault.IsUnsound(err) { // an overflow, for which divergence is to blame
			return math.NaN()
		}
		if math.IsNaN(value) {
			err = errors.New("its cost is NaN; keep x where the cost is defined with -lower, -upper or -set")
		}
		if err != nil {
			panic(fmt.Errorf("at x = %s, %w", syntax.Point(place(x)), err))
		}
		if units.Scale != nil {
			value += penalty(place(x), l1, l2)
		}
		return value
	}
}

// blackBox completes the problem of a user's own cost, and measures it.
// It leaves the regularisers to ownLoss if there is a scale, since they are in the user's units.
func blackBox(p *Problem, open opener) *Problem {
	if p.Units.Scale != nil {
		p.L1, p.L2 = 0, 0
	}
	p.open = open
	p.Scale = p.probeScale()
	return p
}

// tryFormula evaluates an agent's formula once, so that a fault in it shows before the run.
func (s *Setup) tryFormula(agent int, evaluate evaluation) error {
	origin := make([]float64, s.Dim)
	s.Units.Confine(origin)
	if _, err := evaluate(1, origin); err != nil {
		return fmt.Errorf("for agent %d with d = %d: %w", agent, s.Dim, err)
	}
	return nil
}

// attempt is NaN if an evaluation fails, as a cost does, by a panic.
func attempt(evaluate func() float64) (value float64, fault any) {
	defer func() {
		if fault = recover(); fault != nil {
			value = math.NaN()
		}
	}()
	return evaluate(), nil
}
