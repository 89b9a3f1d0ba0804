package report

import (
	"slices"

	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

func addsNoise(s *scenarios.Spec) bool { return s.DPNoise > 0 }

// privacySection says what was tried and what leaked: once if all the runs say the same, and else in a table under this heading.
func privacySection(heading string, names []string, all []*scenarios.Result) section {
	s := section{Title: "Privacy"}
	t := table{Header: textCells(heading, "What was tried, and what leaked"), rest: "each " + results.SummaryFile + " has its own"}
	for n, r := range all {
		if r != nil && r.Privacy != "" {
			t.Rows, s.Note = append(t.Rows, textCells(names[n], r.Privacy)), r.Privacy
		}
	}
	if len(t.Rows) == 0 {
		return section{}
	}
	if len(t.Rows) < len(all) || slices.ContainsFunc(t.Rows, func(row []cell) bool { return row[1].Text != s.Note }) {
		s.Table, s.Note = t, ""
	}
	return s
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
