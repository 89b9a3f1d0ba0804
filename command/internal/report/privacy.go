package report

import "example.com/starling/scenarios"

func addsNoise(s *scenarios.Spec) bool { return s.DPNoise > 0 }

// privacySection says what was tried on these runs, and what leaked.
func privacySection(names []string, all ...*scenarios.Result) section {
	return section{Title: "Privacy", Paragraphs: gather(names, all, func(r *scenarios.Result) []string {
		if r.Privacy == "" {
			return nil
		}
		return []string{r.Privacy}
	})}
}

func (g *grid) privacyFinals() []final {
	const caution = " A high error shows only that this attack failed; the section on privacy says why."
	return []final{
		g.measureFinal(final{name: "eavesdropper", title: "Error of the eavesdropper's average", label: "relative error", log: true,
			caption: "The relative error of the agents' mean gradients, as worked out from the messages." + caution},
			func(o *scenarios.Outcome) float64 { return o.EavesdropperError }),
		g.measureFinal(final{name: "curvature", title: "Error of the eavesdropper's regression", label: "relative error", log: true,
			caption: "The relative error of the agents' mixed second derivatives, as worked out from the messages." + caution},
			func(o *scenarios.Outcome) float64 { return o.EavesdropperCurvatureError }),
		g.measureFinal(final{name: "dp-epsilon", title: "Differential privacy", label: "ε", log: true,
			caption: "The ε of one trial's oracle answers, as a mean over the trials. Lower is more private."},
			func(o *scenarios.Outcome) float64 { return o.DPEpsilon }),
	}
}
