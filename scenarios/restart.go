package scenarios

import (
	"fmt"
	"math"
	"slices"

	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/steps"
)

const restarted = "The default step diverged, so the run started again with a shorter one. The steps that failed and their evaluations are listed as tuning."

// Restart is the plan to run in place of this one if the default step diverged in any of its trials, and otherwise nil.
// Its step is shorter, and its Tuning lists these trials. A step that the user gave is never changed.
func (p *Plan) Restart(trials []*Trial) *Plan {
	step := steps.Shorter(p.spec.defaultStep, p.spec.Step)
	unfinished := func(t *Trial) bool { return t == nil || t.Status == Failed || measure.Status(t.Status).CutShort() }
	overshot := func(t *Trial) bool {
		return measure.Overshot(measure.Status(t.Status), asSamples[measure.Sample](t.Trace))
	}
	undefended := len(p.run.Faults.Liars) > 0 && p.run.Defence.Limit == nil // no step is short enough for a lie
	if step == "" || undefended || slices.ContainsFunc(trials, unfinished) || !slices.ContainsFunc(trials, overshot) {
		return nil
	}
	next, most := *p, 0.0
	next.tried = slices.Clone(p.tried)
	for _, t := range trials {
		spent := p.run.Evaluations(measure.Sample(t.Sample))
		next.tried = append(next.tried, Candidate{
			Settings: []Parameter{{"step", p.spec.Step}}, Size: math.NaN(), Trial: t.Number, Share: 1, Score: math.NaN(), Gap: t.Gap,
			Status: t.Status, Rounds: t.Round, Evaluations: spent,
		})
		most = max(most, spent)
	}
	if !slices.Contains(p.warnings, restarted) {
		next.warnings = append(slices.Clip(p.warnings), restarted)
	}
	if rules := &next.run.Rules; rules.Metered {
		rules.Budget -= int(most)
		if next.spec.Budget = rules.Budget; rules.ProbeCalls(p.run.Costs.Agents) < max(1, p.spec.probeCalls) {
			return nil // too little is left
		}
		next.warnings = append(slices.Clip(next.warnings), fmt.Sprintf("The step %s took %g calls of -budget, which leaves %d.", p.spec.Step, most, rules.Budget))
	}
	var err error
	next.spec.Step, next.run.Steps.Formulas.Step = step, step
	if next.run, err = next.run.Compiled(); err != nil {
		return nil
	}
	return &next
}
