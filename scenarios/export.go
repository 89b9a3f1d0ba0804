package scenarios

import (
	"iter"

	"example.com/starling/algorithms"
	"example.com/starling/scenarios/internal/topology"
)

// Export calls write with each table that the spec's Export asks for. The header is nil for a matrix, and rows reuses its slice.
func (p *Plan) Export(write func(name string, header []string, rows iter.Seq[[]float64]) error) error {
	if !p.spec.Export {
		return nil
	}
	if p.whyNoWeights() == "" {
		if err := topology.ExportWeights(p.run.Mixing, write); err != nil {
			return err
		}
	}
	if p.spec.Problem != "synthetic" {
		return nil
	}
	header, rows := p.run.Costs.DrawnRows()
	return write("data", header, rows)
}

func (p *Plan) whyNoWeights() string {
	if needs := p.run.Method.Needs; needs.Token != algorithms.NoToken || needs.Unweighted {
		return "the method uses none"
	}
	return topology.WhyNoMatrix(p.run.Mixing)
}

// warnOfExport says before the run what will be missing.
func (p *planner) warnOfExport() {
	if reason := p.whyNoWeights(); reason != "" {
		p.warnings.Addf("-export writes no weights: %s.", reason)
	}
	if p.spec.Problem != "" && p.spec.Problem != "synthetic" {
		p.warnings.Addf("-export writes no data: only the synthetic problem has a table of rows.")
	}
}
