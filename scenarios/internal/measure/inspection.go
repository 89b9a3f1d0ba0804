package measure

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/scenarios/internal/steps"
)

// These checks are for a user's own cost, where no gap gives away a run that went nowhere.

// inspectValues asks a program or function for two more values, to see whether its differences mean anything.
func (o *Observer) inspectValues(ctx context.Context, x []float64, w steps.Width) (warnings []string, err error) {
	key, width := w.Key, w.Final
	moved := slices.Clone(x)
	floats.AddConst(max(width, 1e-4*w.Unit), moved)
	o.costs.Set.Project(moved)
	again, err := o.agents.Evaluate(ctx, x)
	if err != nil {
		return nil, err
	}
	beside, err := o.agents.Evaluate(ctx, moved)
	if err != nil {
		return nil, err
	}
	o.Last().ObserverEvaluations += float64(len(again) + len(beside))

	if noise := floats.Distance(o.values, again, 2) / math.Sqrt(2*float64(len(again))); w.Swamped(noise) {
		return []string{fmt.Sprintf("The cost gives different values at the same x, and this noise swamps the differences that the oracle takes. Try -%s 0.1, or the cube root of the noise's deviation.", key)}, nil
	}
	penalty := o.costs.Penalty(moved) - o.costs.Penalty(x)
	isFlat := func(here, there float64) bool { return math.Abs(there-here-penalty) <= 4e-16*math.Abs(here) }
	if floats.Distance(x, moved, 2) > width/2 && slices.EqualFunc(again, beside, isFlat) {
		return []string{fmt.Sprintf("No agent's cost changes over a distance of -%s from the answer, so the method cannot see a slope there. If the values are rounded, print 17 digits or use a larger -%[1]s.", key)}, nil
	}
	return nil, nil
}

// stillFalling reports whether the objective fell steadily to the end, by much or with no sign of slowing.
func (o *Observer) stillFalling() bool {
	last := o.Trace[len(o.Trace)-1]
	until := func(share float64) int {
		return slices.IndexFunc(o.Trace, func(s Sample) bool { return s.Round > share*last.Round }) - 1
	}
	quarter, half := until(0.25), until(0.5)
	if quarter < 1 || half <= quarter {
		return false
	}
	for n := half; n < len(o.Trace)-1; n++ {
		if o.Trace[n+1].Objective >= o.Trace[n].Objective {
			return false
		}
	}
	all, earlier, late := o.Trace[0].Objective-last.Objective, o.Trace[quarter].Objective-o.Trace[half].Objective, o.Trace[half].Objective-last.Objective
	return late > 0.02*all || late > 0.9*earlier && late > 1e-4*math.Abs(last.Objective)
}
