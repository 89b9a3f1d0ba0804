package scenarios

import (
	"fmt"
	"math"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios/internal/expression"
)

// schedules evaluates a run's formulas. Each trial takes its own copy of the plan's, which is never used itself.
type schedules struct {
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
		return 0, flagError(s.key, err)
	}
	return value, nil
}

func (s *schedules) at(k int) (round algorithms.Round, err error) {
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

func (p *Plan) usesMu() bool {
	kind := p.settings.Oracle.Kind
	return kind != oracle.Gradient && kind != oracle.TwoScale || p.method.Needs.Interior
}

func (p *Plan) chooseSchedules() error {
	s, all := &p.spec, &p.schedules
	twoScale := p.settings.Oracle.Kind == oracle.TwoScale
	beta1, beta2 := p.defaultBetas()
	orDefault(&s.Mu, p.defaultMu())
	orDefault(&s.Beta1, beta1)
	orDefault(&s.Beta2, beta2)

	// A width may underflow to 0, since the oracle widens it.
	orZero, inf := -math.SmallestNonzeroFloat64, math.Inf(1)
	mu := schedule{key: "mu", above: orZero, below: inf, rule: "finite and not negative"}
	if p.settings.Oracle.Kind == oracle.OnePoint {
		mu.above, mu.rule = 0, "finite and above 0"
	}
	if p.method.Needs.Interior {
		mu.below = p.settings.Set.Inradius()
		mu.rule = fmt.Sprintf("positive and below %g, the radius of the largest ball about 0 in the set", mu.below)
	}
	compile := func(dst *schedule, used bool, form schedule) (err error) {
		if text := s.Get(form.key); text != "" {
			if form.formula, err = expression.NewSchedule(text, s.Rounds, s.Dim, p.graph.Agents()); err != nil {
				return flagError(form.key, err)
			}
			if used {
				*dst = form
			}
		}
		return nil
	}
	for _, err := range []error{
		compile(&all.mu, p.usesMu(), mu),
		compile(&all.beta1, twoScale, schedule{key: "beta1", above: orZero, below: inf, rule: "finite and not negative"}),
		compile(&all.beta2, twoScale, schedule{key: "beta2", above: orZero, below: inf, rule: "finite and not negative"}),
		compile(&all.inexact, p.method.Needs.Inexact, schedule{key: "inexact", above: -inf, below: inf, rule: "finite"}),
	} {
		if err != nil {
			return err
		}
	}
	widths := *all
	first, err := widths.at(1)
	if err != nil {
		return err
	}
	if p.usesMu() && first.Mu == 0 {
		return flagError("mu", fmt.Errorf("a difference needs a width above 0, such as 1e-4"))
	}
	if orDefault(&s.Step, s.Steps[s.Algorithm]) == "" {
		s.Step = p.defaultStep(first.Widths)
	}
	if err := compile(&all.step, true, schedule{key: "step", below: inf, rule: "finite and above 0"}); err != nil {
		return err
	}
	if err := p.checkSchedules(); err != nil {
		return err
	}
	if key, width := p.finalWidth(); p.settings.Oracle.Kind != oracle.Gradient && p.isTooNarrow(width, s.Noise) {
		p.warn("-noise swamps a difference as narrow as -%s. Try -%[1]s %s.", key, short(p.widthForNoise(s.Noise)))
	}
	return nil
}

// checkSchedules tries the first rounds, the last, and some between. The run checks the rest as it goes.
func (p *Plan) checkSchedules() error {
	trial, last := p.schedules, p.spec.Rounds
	if p.method.Needs.Token != algorithms.NoToken && p.mode == "sync" && !p.faults.Any() {
		last *= p.graph.Agents()
	}
	for k := 1; ; k = min(last, k+1+k/8) {
		if _, err := trial.at(k); err != nil || k == last {
			return err
		}
	}
}
