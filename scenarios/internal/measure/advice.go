package measure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/steps"
)

// passingThrough is the advice on a target that was met by luck.
const passingThrough = "The agents' mean met the target while they were as far apart as ever, so it may only have passed through. Run without -target to see whether it stays there."

const stillGrowing = "The agents' errors were still growing at the end, so the run may be diverging. "

// Hints are the settings that advice may point at.
type Hints struct {
	// Epsilon is empty if the method has none.
	Step, Epsilon string
	Width         steps.Width
	// RawData says that the costs are data without -standardize.
	RawData bool
}

// advice is what the user should know about how the trial went. doubt is what the final check found, if anything.
func (o *Observer) advice(status Status, hints Hints, doubt string) (warnings []string) {
	s, now := &o.rules, o.agents.Snapshot()
	first, last := o.first(), o.Trace[len(o.Trace)-1]
	verdict := o.Verdict(status)
	warnings = append(o.localAdvice(), o.demandAdvice()...)
	if o.solution != nil && o.solution.Note != "" && s.Optimum == nil {
		warnings = append(warnings, o.solution.Note)
	}
	if o.solution != nil && s.Optimum != nil && !o.changeToCome() && math.Abs(o.solution.Value-*s.Optimum) > 1e-6*max(1, math.Abs(*s.Optimum)) {
		warnings = append(warnings, fmt.Sprintf("The gap is measured from -optimum, but the proven optimum is %.10g. Leave -optimum out.", o.solution.Value))
	}
	fixes := fmt.Sprintf("Try a smaller -step than %s", hints.Step)
	if len(o.run.Faults.Liars) > 0 {
		fixes = "Lies can do that at any step, unless a -defence allows for them. " + fixes
	}
	if hints.Epsilon != "" && !o.felt.Perfect() {
		fixes += ", a smaller -epsilon than " + hints.Epsilon
	}
	if hints.RawData {
		fixes += ", -standardize"
	}
	if o.solution == nil {
		fixes += ", a -scale that gives each variable's size"
	}
	if failures := now.Failures; failures > 0 && (s.Patience.Skip || s.Patience.Retries > 0) && float64(failures) > (float64(now.Evaluations)+o.spent())/5 {
		warnings = append(warnings, "Over a fifth of the evaluations failed. If the cost fails in a region, keep x out of it with -lower and -upper.")
	}
	if fixes += ", or a bounded -set."; o.suitsNewton() {
		fixes += " Or try -algorithm newton, which needs no step."
	}
	switch {
	case status == Diverged && now.Round == 0:
		return append(warnings, "The cost is not a finite number at the start. Choose another -start, or a -set on which it is defined.")
	case status == Diverged:
		return append(warnings, "The run diverged: a state or the objective became NaN, infinite, or 1e50 times its start. "+fixes)
	case doubt != "":
		warnings = append(warnings, doubt)
		if verdict.Trend == Growing {
			warnings = append(warnings, stillGrowing+fixes)
		}
	case !o.costs.Varies && endsFarAbove(first, last) && verdict.Trend == Falling && o.Course[0].Round > 0:
		warnings = append(warnings, "The objective ended far above where it began, but has been falling since the last fault began or ended.")
	case !o.costs.Varies && endsFarAbove(first, last):
		return append(warnings, "The objective ended far above where it began, so the run may be diverging. "+fixes)
	case slices.ContainsFunc(o.Trace, func(s Sample) bool { return s.Round >= first.Round && numeric.BlewUp(first.Objective, s.Objective) }):
		return append(warnings, "The objective rose a millionfold on the way, so the run was unstable for a time. "+fixes)
	case status == ReachedTarget && verdict.Apart:
		warnings = append(warnings, passingThrough)
	case verdict.Trend == Growing:
		warnings = append(warnings, stillGrowing+fixes)
	case verdict.Trend == Stalled && verdict.Apart:
		warnings = append(warnings, "The agents do not agree and are not coming closer, so the objective at their mean flatters them. "+fixes)
	case verdict.Trend == Stalled && o.gapShare() > far && !o.rules.Newton:
		warnings = append(warnings, "The run stalled far from the optimum. If no other warning says why, the step may be too long or too short; -step tune looks for a better one.")
	}
	if s.Optimum != nil && last.Gap < -1e-9*max(1, math.Abs(*s.Optimum)) {
		warnings = append(warnings, "The objective fell below -optimum, so that is not the least value of the sum of the costs.")
	}
	if spent := now.Evaluations + now.GradientEvaluations; now.Round == 0 && status == SpentBudget {
		warnings = append(warnings, fmt.Sprintf("-budget does not pay for one round, and starting the method took %d evaluations. Raise it.", spent))
	}
	if s.Tolerance > 0 && (status == Finished || status == SpentBudget || status == ReachedTime) {
		warnings = append(warnings, "The run ended before the agents settled within -tolerance. Let it run longer, use a wider one, or an exact method such as -algorithm admm.")
	}
	if s.Time > 0 && status == Finished {
		warnings = append(warnings, "The run used up its -rounds before it reached -time. Use more -rounds.")
	}
	if now.Widened > 0 {
		warnings = append(warnings, fmt.Sprintf("-%s was below what float64 can resolve, and was held at 1e-10 times the size of x. Keep it larger.", hints.Width.Key))
	}
	if now.Overflowed > 0 {
		warnings = append(warnings, "A link held 65,536 messages in flight, its limit, and dropped more. Use a shorter -delay, or a higher -bandwidth.")
	}
	const noticeable = 0.05
	if share := now.Skipped / o.wakeUpsDue(now.Round); share > noticeable {
		warnings = append(warnings, fmt.Sprintf("The agents could not keep up with the clock, and skipped about %.0f%% of their wake-ups. Use a longer -tick, or -mode async.", 100*min(share, 1)))
	}
	return warnings
}

// JoinAdvice adds a trial's advice to that of the others. Each final check has its own figures, which its trial keeps.
func JoinAdvice(all, more []string) []string {
	for _, warning := range more {
		if !slices.ContainsFunc(all, func(known string) bool {
			return known == warning || strings.HasPrefix(known, NotAMinimum) && strings.HasPrefix(warning, NotAMinimum)
		}) {
			all = append(all, warning)
		}
	}
	return all
}

func endsFarAbove(first, last Sample) bool {
	size := max(1, math.Abs(first.Objective))
	return last.Objective > first.Objective+size || last.Gap > 2*first.Gap+size/100
}

func (o *Observer) wakeUpsDue(rounds int) (due float64) {
	for agent := range o.costs.Agents {
		due += o.felt.Rates[agent%len(o.felt.Rates)] * float64(rounds)
	}
	return due
}
