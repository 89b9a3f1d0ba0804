package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/steps"
	"example.com/starling/scenarios/internal/timing"
)

func (p *planner) choosePrivacy() error {
	s := &p.spec
	if kind := s.MaskKind; kind != "" && kind != "separable" && kind != "coupled" {
		return settings.Blame("mask-kind", syntax.Unknown("kind of mask", kind, []string{"separable", "coupled"}))
	}
	if _, err := privacy.ReadColluders(s.Collude, p.topology); err != nil {
		return settings.Blame("collude", err)
	}
	switch {
	case s.DPNoise > 0 && s.Clip == 0:
		return settings.Blame("dp-noise", errors.New("noise promises nothing while an answer may be of any size; add -clip, about the norm of an agent's gradient"))
	case s.DPDelta == 1 || s.DPDelta == 0 && p.given.layer("dp-delta") != settings.Unset:
		return settings.Blame("dp-delta", errors.New("δ must lie above 0 and below 1, such as 1e-5"))
	case s.Clip > 0 && privacy.ReadsValues(p.run.Method, p.run.Settings):
		return settings.Blame("clip", fmt.Errorf("%s reads values without the oracle, so neither -clip nor -dp-noise would cover it; have it call Agent.Gradient, or leave them out", s.Algorithm))
	}
	if s.Collude != "" && s.Mask > 0 && p.given.layer("eavesdrop") == settings.Unset {
		s.Eavesdrop = true
	}
	if s.DPNoise > 0 {
		orDefault(&s.DPDelta, 1e-5)
	}
	if s.Clip > 0 && s.Mask > 0 {
		p.warnings.Addf("Masks do not cancel once they are clipped, so -clip with -mask biases the answer; use -mask 0, or a -clip above every answer's norm.")
	}
	for _, key := range keys {
		if s.DPNoise > 0 && s.Get(key.Name) == steps.Tune {
			p.warnings.Addf("-%s tune chooses by the true costs, in many runs that dp_epsilon does not count.", key.Name)
		}
	}
	p.run.Settings.Oracle.Clip, p.run.Settings.Oracle.PrivacyNoise = s.Clip, s.DPNoise
	return nil
}

func (p *planner) dropUnusedPrivacy() {
	s := &p.spec
	p.unless(s.Mask > 0, "it needs -mask", "mask-kind", "collude")
	p.unless(s.DPNoise > 0, "it needs -dp-noise", "dp-delta")
	if s.Eavesdrop {
		reason := p.eavesdropperObstacle()
		p.unless(reason == "", reason, "eavesdrop")
	} else {
		p.unless(false, "-eavesdrop is off", "collude")
	}
}

func (p *Plan) eavesdropperObstacle() string {
	return privacy.Obstacle(timing.InRounds(p.run), p.costs)
}

// collusion is nil and nil if nobody colludes.
func (p *Plan) collusion() (colluders privacy.Colluders, exposed []int) {
	colluders, _ = privacy.ReadColluders(p.spec.Collude, p.topology) // checked already
	return colluders, colluders.Exposed(p.topology.Graph)
}

// measurePrivacy fills in what a trial gave away, whose busiest agent gave so many answers.
func (p *Plan) measurePrivacy(ctx context.Context, trial *Trial, answers int64) (err error) {
	s := &p.spec
	if s.Eavesdrop || s.Mask > 0 {
		if trial.Privacy, err = p.attack(ctx, trial); err != nil {
			return err
		}
	}
	if s.DPNoise > 0 {
		var alsoOut []string
		if s.Standardize {
			alsoOut = append(alsoOut, "-standardize")
		}
		if s.Missing == "mean" {
			alsoOut = append(alsoOut, "-missing mean")
		}
		if s.Target != nil {
			alsoOut = append(alsoOut, "when -target stops the run")
		}
		trial.DPEpsilon = privacy.Epsilon(float64(answers), s.DPNoise, s.DPDelta)
		trial.Privacy = strings.TrimSpace(trial.Privacy + " " + privacy.Guarantee(trial.DPEpsilon, answers, alsoOut))
	}
	return nil
}

// attack fills in the eavesdropper's figures, and returns the same in words.
func (p *Plan) attack(ctx context.Context, trial *Trial) (string, error) {
	s := &p.spec
	colluders, exposed := p.collusion()
	trial.ExposedAgents = exposed
	defences := privacy.Defences{Masked: s.Mask > 0, Coupled: p.costs.Coupled, Clipped: s.Clip > 0, Noisy: s.DPNoise > 0, Colluders: len(colluders)}
	for _, agent := range exposed {
		name := strconv.Itoa(agent)
		if nodes := p.topology.Nodes; nodes != nil && nodes[agent] != name {
			name += fmt.Sprintf(" (%.40s)", nodes[agent])
		}
		defences.Exposed = append(defences.Exposed, name)
	}
	switch {
	case !s.Eavesdrop:
		return defences.Untried(cmp.Or(p.eavesdropperObstacle(), "-eavesdrop is off")), nil
	case trial.Status == Interrupted || trial.Status == TimedOut:
		return defences.Untried("the run has not ended"), nil
	case trial.X == nil:
		return defences.Untried("the run diverged"), nil
	case trial.Round < 2:
		return defences.Untried("the run ended before round 2"), nil
	}
	found, err := privacy.Eavesdrop(ctx, timing.InRounds(p.config(trial.Number)), p.costs, colluders, int(trial.Round))
	trial.EavesdropperError, trial.EavesdropperErrorUnmasked, trial.EavesdropperCurvatureError = found.Error, found.ErrorUnmasked, found.Curvature.Error
	trial.ObserverEvaluations += found.Evaluations
	return defences.Tell(found), err
}

// combinePrivacy fills in what is not a mean over the trials: a promise is only as good as the worst of them.
func (p *Plan) combinePrivacy(r *Result) {
	_, r.ExposedAgents = p.collusion()
	worst, alike := r.Trials[0], true
	for _, t := range r.Trials {
		t.ExposedAgents = r.ExposedAgents // gob reads an empty list as none
		r.DPEpsilon, alike = max(r.DPEpsilon, t.DPEpsilon), alike && t.Privacy == worst.Privacy
		if slices.Compare(t.openness(), worst.openness()) > 0 {
			worst = t
		}
	}
	if r.Privacy = worst.Privacy; !alike && r.Privacy != "" {
		r.Privacy = fmt.Sprintf("Trial %d, which leaked most: %s", worst.Number, r.Privacy)
	}
}

// openness is higher the more a trial gave away, the most telling figure first. An unknown one compares lowest.
func (t *Trial) openness() []float64 {
	return []float64{-t.EavesdropperCurvatureError, -t.EavesdropperError, t.DPEpsilon}
}
