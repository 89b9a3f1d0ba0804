package scenarios

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
)

// These checks are for a user's own cost, where no gap gives away a run that went nowhere.

// inspectValues asks a program or function for two more values, to see whether its differences mean anything.
func (r *trialRun) inspectValues(ctx context.Context, x []float64) (warnings []string, err error) {
	p := r.plan
	key, width := p.finalWidth()
	moved := slices.Clone(x)
	floats.AddConst(max(width, 1e-4*p.unit()), moved)
	p.settings.Set.Project(moved)
	again, err := r.swarm.Evaluate(ctx, x)
	if err != nil {
		return nil, err
	}
	beside, err := r.swarm.Evaluate(ctx, moved)
	if err != nil {
		return nil, err
	}
	r.Trace[len(r.Trace)-1].ObserverEvaluations += float64(len(again) + len(beside))

	if noise := floats.Distance(r.values, again, 2) / math.Sqrt(2*float64(len(again))); p.isTooNarrow(width, noise) {
		return []string{fmt.Sprintf("The cost gives different values at the same x, and this noise swamps the differences that the oracle takes. Try -%s 0.1, or the cube root of the noise's deviation.", key)}, nil
	}
	penalty := p.problem.Penalty(moved) - p.problem.Penalty(x)
	isFlat := func(here, there float64) bool { return math.Abs(there-here-penalty) <= 4e-16*math.Abs(here) }
	if floats.Distance(x, moved, 2) > width/2 && slices.EqualFunc(again, beside, isFlat) {
		return []string{fmt.Sprintf("No agent's cost changes over a distance of -%s from the answer, so the method cannot see a slope there. If the values are rounded, print 17 digits or use a larger -%[1]s.", key)}, nil
	}
	return nil, nil
}

// finalWidth is the flag and the last value of the oracle's difference.
func (p *Plan) finalWidth() (key string, width float64) {
	own := p.schedules
	last, _ := own.at(p.spec.Rounds) // checked before the run
	if p.settings.Oracle.Kind == oracle.TwoScale {
		return "beta2", last.Beta2
	}
	return "mu", last.Mu
}

// isTooNarrow reports whether noise of this deviation shows in a difference, and a much wider one would be better.
func (p *Plan) isTooNarrow(width, noise float64) bool {
	return noise > width/100 && width < p.widthForNoise(noise)/5
}

// stillFalling reports whether the objective fell steadily to the end, by much or with no sign of slowing.
func (r *trialRun) stillFalling() bool {
	last := r.Trace[len(r.Trace)-1]
	until := func(share float64) int {
		return slices.IndexFunc(r.Trace, func(s Sample) bool { return s.Round > share*last.Round }) - 1
	}
	quarter, half := until(0.25), until(0.5)
	if quarter < 1 || half <= quarter {
		return false
	}
	for n := half; n < len(r.Trace)-1; n++ {
		if r.Trace[n+1].Objective >= r.Trace[n].Objective {
			return false
		}
	}
	all, earlier, late := r.Trace[0].Objective-last.Objective, r.Trace[quarter].Objective-r.Trace[half].Objective, r.Trace[half].Objective-last.Objective
	return late > 0.02*all || late > 0.9*earlier && late > 1e-4*math.Abs(last.Objective)
}
