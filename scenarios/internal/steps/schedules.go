package steps

import (
	"cmp"
	"fmt"
	"math"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios/internal/expression"
	"example.com/starling/scenarios/internal/settings"
)

// Schedules evaluates a run's formulas. Each trial takes its own copy of the plan's, which is never used itself.
type Schedules struct {
	step, mu, beta1, beta2, inexact schedule
}

// schedule is one formula with the range that its values must keep to. The zero value is 0 throughout.
type schedule struct {
	key     string
	formula expression.Schedule
	span
}

// span is the values strictly between two, and the same in words.
type span struct {
	above, below float64
	rule         string
}

// at keeps the first fault in err.
func (s *schedule) at(k int, err *error) float64 {
	value, fault := s.formula.At(k)
	if fault == nil && s.key != "" && !(value > s.above && value < s.below) {
		fault = fmt.Errorf("it is %g at k = %d, and must be %s", value, k, s.rule)
	}
	if fault != nil && *err == nil {
		*err = settings.Blame(s.key, fault)
	}
	return value
}

// At gives the values at k, or the first that is out of its range.
func (s *Schedules) At(k int) (round algorithms.Round, err error) {
	var ended error // a schedule such as 1 − k/(T+1) may end at the last round
	round.K, round.Step = k, s.step.at(k, &err)
	if round.NextStep = s.step.at(k+1, &ended); ended != nil {
		round.NextStep = round.Step
	}
	round.Widths = oracle.Widths{Mu: s.mu.at(k, &err), Beta1: s.beta1.at(k, &err), Beta2: s.beta2.at(k, &err)}
	round.Inexact = s.inexact.at(k, &err)
	return round, err
}

func (c *chooser) chooseSchedules(choice *Choice) (err error) {
	s, all := &choice.Formulas, &choice.Schedules
	twoScale := c.Settings.Oracle.Kind == oracle.TwoScale
	beta1, beta2 := c.defaultBetas()
	s.Mu, s.Beta1, s.Beta2 = cmp.Or(s.Mu, c.defaultMu()), cmp.Or(s.Beta1, beta1), cmp.Or(s.Beta2, beta2)

	inf := math.Inf(1)
	width := span{-math.SmallestNonzeroFloat64, inf, "finite and not negative"} // it may underflow to 0, since the oracle widens it
	positive, mu := span{0, inf, "finite and above 0"}, width
	if c.Settings.Oracle.Kind == oracle.OnePoint {
		mu = positive
	}
	if c.Method.Needs.Interior {
		mu.below = c.Settings.Set.Inradius()
		mu.rule = fmt.Sprintf("positive and below %g, the radius of the largest ball about 0 in the set", mu.below)
	}
	compile := func(key, text string, used bool, values span) schedule {
		if text == "" || err != nil {
			return schedule{}
		}
		formula, fault := expression.NewSchedule(text, c.Rounds, c.Settings.Dim, c.graph.Agents())
		if err = settings.Blame(key, fault); err != nil || !used {
			return schedule{}
		}
		return schedule{key, formula, values}
	}
	*all = Schedules{
		mu:      compile("mu", s.Mu, c.usesMu(), mu),
		beta1:   compile("beta1", s.Beta1, twoScale, width),
		beta2:   compile("beta2", s.Beta2, twoScale, width),
		inexact: compile("inexact", s.Inexact, c.Method.Needs.Inexact, span{-inf, inf, "finite"}),
	}
	first, outOfRange := new(*all).At(1)
	switch {
	case err != nil || outOfRange != nil:
		return cmp.Or(err, outOfRange)
	case c.usesMu() && first.Mu == 0:
		return settings.Blame("mu", fmt.Errorf("a difference needs a width above 0, such as 1e-4"))
	case s.Step == "":
		s.Step = c.defaultStep(first.Widths)
	}
	all.step = compile("step", s.Step, true, positive)
	choice.Width = c.finalWidth(*all)
	return cmp.Or(err, c.checkSchedules(*all))
}

// checkSchedules tries the first rounds, the last, and some between. The run checks the rest as it goes.
func (c *chooser) checkSchedules(trial Schedules) error {
	last := c.Rounds
	if c.Method.Needs.Token != algorithms.NoToken && c.felt.Perfect() {
		last *= c.graph.Agents()
	}
	for k := 1; ; k = min(last, k+1+k/8) {
		if _, err := trial.At(k); err != nil || k == last {
			return err
		}
	}
}
