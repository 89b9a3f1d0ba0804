package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/actor"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/settings"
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
	p.run.Settings.Oracle.Clip, p.run.Settings.Oracle.PrivacyNoise = s.Clip, s.DPNoise
	return nil
}

func (p *planner) dropUnusedPrivacy() {
	s := &p.spec
	p.unless(s.Mask > 0, "it needs -mask", "mask-kind", "collude")
	p.unless(s.DPNoise > 0, "it needs -dp-noise", "dp-delta")
	if s.Eavesdrop {
		p.unheard = p.eavesdropperObstacle()
		p.unless(p.unheard == "", p.unheard, "eavesdrop")
	} else {
		p.unless(false, "-eavesdrop is off", "collude")
	}
	if s.DPNoise > 0 {
		p.warnBeyondEpsilon()
	}
}

// warnBeyondEpsilon names the settings through which a cost reaches the messages other than by its agent's noisy answers.
func (p *planner) warnBeyondEpsilon() {
	s := &p.spec
	warn := func(applies bool, setting, how string) {
		if applies {
			p.warnings.Addf("dp_epsilon does not cover %s, which %s.", setting, how)
		}
	}
	warn(s.Standardize, "-standardize", "scales each agent's rows by everyone's; scale the file by public figures instead")
	warn(s.Missing == "mean", "-missing mean", "fills each agent's gaps from everyone's rows; fill them with public figures instead")
	warn(s.Weigh == "rows", "-weigh rows", "weighs each agent by everyone's row counts; those must be public")
	warn(s.Target != nil, "-target", "ends the run by the true costs; stop by -rounds instead")
	warn(s.Tolerance > 0, "-tolerance", "lets the answers decide how many are counted; stop by -rounds instead")
	warn(p.rules.Patience != nil && p.rules.Patience.Retries > 0 && (s.Budget > 0 || s.ComputePer == "evaluation"), "-on-failure retry",
		"shows a cost's failures in the time or budget that they take; use -on-failure skip instead")
	warn(p.run.Mode == actor.Realtime, "the timing of -mode realtime", "shows how long a cost takes; use -mode async instead")
	for _, axis := range p.axes {
		warn(true, "-"+axis.Key+" tune", "chooses by the true costs in many more runs; tune on public data instead")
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
		promise := "A run that diverged has no ε, since an answer that is not a number cannot be clipped."
		if trial.Status != Diverged {
			trial.DPEpsilon, promise = privacy.Guarantee(answers, s.Trials, s.DPNoise, s.DPDelta)
		}
		trial.Privacy = strings.TrimSpace(trial.Privacy + " " + promise)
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
	case trial.Status.cutShort():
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
	if p.unheard != "" && p.spec.Mask == 0 { // the resolved spec no longer asks for an eavesdropper, so no trial has said it
		r.Privacy = strings.TrimSpace(privacy.Defences{}.Untried(p.unheard) + " " + r.Privacy)
	}
}

// openness is higher the more a trial gave away, the most telling figure first. An unknown one compares lowest.
func (t *Trial) openness() []float64 {
	return []float64{-t.EavesdropperCurvatureError, -t.EavesdropperError, t.DPEpsilon}
}
