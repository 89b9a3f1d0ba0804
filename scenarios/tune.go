package scenarios

import (
	"context"
	"slices"

	"example.com/starling/scenarios/internal/steps/tuning"
	"example.com/starling/scenarios/internal/trial"
)

// Candidate is one run that tuning made.
type Candidate struct {
	// Settings are the values that it tried.
	Settings []Parameter
	// Shape and Size, its first value, describe the step. They are empty and NaN if it is not tuned.
	Shape string
	Size  float64
	// Trial is negative, so that no reported trial has its draws, but for a default step that diverged.
	Trial int
	// Share is the part of the run's length that it was given. Scores compare only at one share.
	Share float64
	// Score is the time if the Status is ReachedTarget, and otherwise the final objective, or with a noisy oracle its mean over the last fifth of the run.
	// It is NaN if the run was dropped.
	Score, Gap          float64
	Status              Status
	Rounds, Evaluations float64
	Chosen              bool
}

// TuningPrice is the most evaluations that Tune may take. It is 0 if no setting is "tune".
func (p *Plan) TuningPrice() float64 {
	if len(p.run.Axes) == 0 {
		return 0
	}
	evaluations, _ := p.run.Price()
	return tuning.Trials * evaluations
}

// Tuning is what Tune tried on the way to this plan, and the evaluations that it took.
func (p *Plan) Tuning() (tried []Candidate, evaluations float64) {
	for _, c := range p.tried {
		evaluations += c.Evaluations
	}
	return p.tried, evaluations
}

// Tune searches for each setting that is "tune", and returns the plan with plain values in their place.
// It returns p itself if there are none. The choice depends only on the spec. progress may be nil.
func (p *Plan) Tune(ctx context.Context, progress func(share float64)) (*Plan, error) {
	if len(p.run.Axes) == 0 {
		return p, nil
	}
	if progress == nil {
		progress = func(float64) {}
	}
	found, err := trial.Tune(ctx, p.run, p.Parallel(), progress)
	if err != nil {
		return nil, err
	}
	tuned := *p
	tuned.warnings = slices.Concat(p.warnings, found.Notes)
	for _, t := range found.Tried {
		c := Candidate{
			Shape: t.Shape, Size: t.Size, Trial: t.Trial, Share: t.Share, Score: t.Score, Gap: t.Gap,
			Status: Status(t.Status), Rounds: t.Rounds, Evaluations: t.Evaluations, Chosen: t.Chosen,
		}
		for n, axis := range p.run.Axes {
			c.Settings = append(c.Settings, Parameter{axis.Key, t.Values[n]})
		}
		tuned.tried = append(tuned.tried, c)
	}
	for n, axis := range p.run.Axes {
		tuned.spec.put(axis.Key, found.Values[n])
	}
	tuned.run, err = p.run.With(found.Values).Compiled()
	return &tuned, err
}
