package scenarios

import (
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/steps/tuning"
)

func (p *planner) checkPrivacy() error {
	request := privacy.Request{MaskKind: p.given.MaskKind, Collude: p.given.Collude, Mask: p.spec.Mask}
	if p.given.layer("dp-delta") != settings.Unset {
		request.Delta = &p.given.DPDelta
	}
	notes, err := request.Check(p.run.Method, p.run.Settings, p.topology)
	p.note(notes)
	return err
}

// audit says what the defences and the eavesdropper cannot do, and what the trials must measure.
func (p *planner) audit() {
	s, r := &p.spec, &p.run
	r.Audit = privacy.Audit{Eavesdrop: s.Eavesdrop, Delta: s.DPDelta, Trials: s.Trials}.Of(r.Costs, r.Settings.Oracle, s.Collude, p.topology)
	if p.given.Eavesdrop && !s.Eavesdrop {
		r.Audit.Unheard = privacy.Obstacle(&r.Config, r.Felt, r.Costs)
	}
	if patience := r.Rules.Patience; s.DPNoise > 0 {
		p.note(privacy.Uncovered(s.Get, patience != nil && patience.Retries > 0, tuning.Keys(r.Axes)))
	}
}
