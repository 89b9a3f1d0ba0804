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
	// The values lie strictly between these.
	above, below float64
	rule         string
}

func (s *schedule) at(k int) (float64, error) {
	value, err := s.formula.At(k)
	if err == nil && s.key != "" && !(value > s.above && value < s.below) {
		err = fmt.Errorf("it is %g at k = %d, and must be %s", value, k, s.rule)
	}
	if err != nil {
		return 0, settings.Blame(s.key, err)
	}
	return value, nil
}

// At gives the values at k, or the first that is out of its range.
func (s *Schedules) At(k int) (round algorithms.Round, err error) {
	round.K = k
	if round.Step, err = s.step.at(k); err != nil {
		return round, err
	}
	// A schedule such as 1 − k/(T+1) may end at the last round.
	if round.NextStep, err = s.step.at(k + 1); err != nil {
		round.NextStep = round.Step
	}
	if round.Mu, err = s.mu.at(k); err != nil {
		return round, err
	}
	if round.Beta1, err = s.beta1.at(k); err != nil {
		return round, err
	}
	if round.Beta2, err = s.beta2.at(k); err != nil {
		return round, err
	}
	round.Inexact, err = s.inexact.at(k)
	return round, err
}

func (c *chooser) chooseSchedules(choice *Choice) error {
	s, all := &choice.Formulas, &choice.Schedules
	twoScale := c.Settings.Oracle.Kind == oracle.TwoScale
	beta1, beta2 := c.defaultBetas()
	s.Mu, s.Beta1, s.Beta2 = cmp.Or(s.Mu, c.defaultMu()), cmp.Or(s.Beta1, beta1), cmp.Or(s.Beta2, beta2)

	// A width may underflow to 0, since the oracle widens it.
	orZero, inf := -math.SmallestNonzeroFloat64, math.Inf(1)
	mu := schedule{key: "mu", above: orZero, below: inf, rule: "finite and not negative"}
	if c.Settings.Oracle.Kind == oracle.OnePoint {
		mu.above, mu.rule = 0, "finite and above 0"
	}
	if c.Method.Needs.Interior {
		mu.below = c.Settings.Set.Inradius()
		mu.rule = fmt.Sprintf("positive and below %g, the radius of the largest ball about 0 in the set", mu.below)
	}
	compile := func(dst *schedule, text string, used bool, form schedule) (err error) {
		if text != "" {
			if form.formula, err = expression.NewSchedule(text, c.Rounds, c.Settings.Dim, c.graph.Agents()); err != nil {
				return settings.Blame(form.key, err)
			}
			if used {
				*dst = form
			}
		}
		return nil
	}
	for _, err := range []error{
		compile(&all.mu, s.Mu, c.usesMu(), mu),
		compile(&all.beta1, s.Beta1, twoScale, schedule{key: "beta1", above: orZero, below: inf, rule: "finite and not negative"}),
		compile(&all.beta2, s.Beta2, twoScale, schedule{key: "beta2", above: orZero, below: inf, rule: "finite and not negative"}),
		compile(&all.inexact, s.Inexact, c.Method.Needs.Inexact, schedule{key: "inexact", above: -inf, below: inf, rule: "finite"}),
	} {
		if err != nil {
			return err
		}
	}
	widths := *all
	first, err := widths.At(1)
	if err != nil {
		return err
	}
	if c.usesMu() && first.Mu == 0 {
		return settings.Blame("mu", fmt.Errorf("a difference needs a width above 0, such as 1e-4"))
	}
	if s.Step == "" {
		s.Step = c.defaultStep(first.Widths)
	}
	if err := compile(&all.step, s.Step, true, schedule{key: "step", below: inf, rule: "finite and above 0"}); err != nil {
		return err
	}
	choice.Width = c.finalWidth(*all)
	return c.checkSchedules(*all)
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
