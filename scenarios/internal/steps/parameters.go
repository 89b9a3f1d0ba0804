package steps

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/timing"
)

// Parameters returns the method's parameters, each with the value that given has for its name, or else its default.
func Parameters(run actor.Config, costs *problem.Problem, given func(name string) string) ([]algorithms.Parameter, error) {
	run.Rounds = DefaultRounds(costs) // the run's own may depend on a parameter
	c := newChooser(run, timing.Feel(&run), costs)
	chosen := slices.Clone(run.Method.Parameters)
	for n := range chosen {
		p := &chosen[n]
		var err error
		if text := given(p.Name); text != "" && text != Tune {
			p.Value, err = syntax.Number(text)
		} else if p.Default != nil {
			p.Value = numeric.ThreeDigits(p.Default(&run.Settings, c.parameterScale()))
		}
		if err := cmp.Or(err, checkRange(p)); err != nil {
			return nil, settings.Blame(p.Name, err)
		}
	}
	if run.Method.Parameters = chosen; !(run.MessageBits() > 0) {
		return nil, fmt.Errorf("the method %s says that a message takes %g bits; it must take some", run.Method.Name, run.MessageBits())
	}
	return chosen, nil
}

func checkRange(p *algorithms.Parameter) error {
	switch bounded := p.Min != 0 || p.Max != 0; {
	case !numeric.Finite(p.Value) || bounded && (p.Value < p.Min || p.Value > p.Max):
		return fmt.Errorf("%g is out of range; give a number from %g to %g", p.Value, p.Min, p.Max)
	case p.Whole && p.Value != math.Trunc(p.Value):
		return fmt.Errorf("%g is not a whole number", p.Value)
	}
	return nil
}

func (c *chooser) parameterScale() algorithms.Scale {
	s := c.costs.Scale
	scale := algorithms.Scale{Curvature: s.Curvature, Convexity: s.Convexity, Concavity: c.maskConcavity()}
	_, scale.Delay = c.typicalFaults()
	if !s.Smooth {
		scale.Curvature += s.Slope / s.Distance
	}
	return scale
}
