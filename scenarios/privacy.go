package scenarios

import (
	"context"

	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/timing"
)

func (p *planner) choosePrivacy() error {
	p.run.Settings.Oracle.Clip, p.run.Settings.Oracle.PrivacyNoise = p.spec.Clip, p.spec.DPNoise
	return nil
}

func (p *planner) dropUnusedPrivacy() {
	if p.spec.Eavesdrop {
		reason := privacy.Obstacle(timing.InRounds(p.run), p.costs)
		p.unless(reason == "", reason, "eavesdrop")
	}
}

// measurePrivacy fills in what a trial gave away, whose busiest agent gave so many answers.
func (p *Plan) measurePrivacy(ctx context.Context, trial *Trial, _ int64) error {
	if !p.spec.Eavesdrop || trial.X == nil || trial.Status == Interrupted || trial.Status == TimedOut {
		return nil
	}
	found, err := privacy.Eavesdrop(ctx, timing.InRounds(p.config(trial.Number)), p.costs, int(trial.Round))
	trial.EavesdropperError, trial.EavesdropperErrorUnmasked = found.Error, found.ErrorUnmasked
	trial.ObserverEvaluations += found.Evaluations
	return err
}

// combinePrivacy fills in what is not a mean over the trials.
func (p *Plan) combinePrivacy(r *Result) {
	r.ExposedAgents, r.Privacy = r.Trials[0].ExposedAgents, r.Trials[0].Privacy
}
