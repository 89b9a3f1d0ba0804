package privacy

import (
	"errors"
	"fmt"

	"example.com/starling/algorithms"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/steps/tuning"
	"example.com/starling/scenarios/internal/topology"
)

// Request holds the values of the flags of the same names. Delta is nil if it was not given.
type Request struct {
	MaskKind, Collude string
	Mask              float64
	Delta             *float64
}

// Check refuses defences that promise nothing with this method and its oracle, and notes those that bias it.
func (r Request) Check(m algorithms.Method, shared algorithms.Settings, on topology.Topology) (notes syntax.Notes, err error) {
	if kind := r.MaskKind; kind != "" && kind != "separable" && kind != "coupled" {
		return nil, settings.Blame("mask-kind", syntax.Unknown("kind of mask", kind, []string{"separable", "coupled"}))
	}
	if _, err := readColluders(r.Collude, on); err != nil {
		return nil, settings.Blame("collude", err)
	}
	switch o := shared.Oracle; {
	case o.PrivacyNoise > 0 && o.Clip == 0:
		err = settings.Blame("dp-noise", errors.New("noise promises nothing while an answer may be of any size; add -clip, about the norm of an agent's gradient"))
	case r.Delta != nil && (*r.Delta == 0 || *r.Delta == 1):
		err = settings.Blame("dp-delta", errors.New("δ must lie above 0 and below 1, such as 1e-5"))
	case o.Clip > 0 && ReadsValues(m, shared):
		err = settings.Blame("clip", fmt.Errorf("%s reads values without the oracle, so neither -clip nor -dp-noise would cover it; have it call Agent.Gradient, or leave them out", m.Name))
	case o.Clip > 0 && r.Mask > 0:
		notes.Addf("Masks do not cancel once they are clipped, so -clip with -mask biases the answer; use -mask 0, or a -clip above every answer's norm.")
	}
	return notes, err
}

// Uncovered names the settings through which a cost reaches the messages other than by its agent's noisy answers.
// get gives a setting's value, and tuned lists those that are searched for.
func Uncovered(get func(key string) string, retries bool, tuned []tuning.Axis) (notes syntax.Notes) {
	warn := func(applies bool, setting, how string) {
		if applies {
			notes.Addf("dp_epsilon does not cover %s, which %s.", setting, how)
		}
	}
	warn(get("standardize") != "", "-standardize", "scales each agent's rows by everyone's; scale the file by public figures instead")
	warn(get("missing") == "mean", "-missing mean", "fills each agent's gaps from everyone's rows; fill them with public figures instead")
	warn(get("weigh") == "rows", "-weigh rows", "weighs each agent by everyone's row counts; those must be public")
	warn(get("target") != "", "-target", "ends the run by the true costs; stop by -rounds instead")
	warn(get("tolerance") != "", "-tolerance", "lets the answers decide how many are counted; stop by -rounds instead")
	warn(retries && (get("budget") != "" || get("compute-per") == "evaluation"), "-on-failure retry",
		"shows a cost's failures in the time or budget that they take; use -on-failure skip instead")
	warn(get("mode") == "realtime", "the timing of -mode realtime", "shows how long a cost takes; use -mode async instead")
	for _, axis := range tuned {
		warn(true, "-"+axis.Key+" tune", "chooses by the true costs in many more runs; tune on public data instead")
	}
	return notes
}
