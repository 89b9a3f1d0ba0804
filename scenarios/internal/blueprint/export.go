package blueprint

import (
	"iter"

	"example.com/starling/scenarios/internal/method"
	"example.com/starling/scenarios/internal/topology"
)

// Export writes the weights, and the rows of a built-in problem that has any.
func (r Run) Export(builtin string, write func(name string, header []string, rows iter.Seq[[]float64]) error) (err error) {
	if r.whyNoWeights() == "" {
		err = topology.ExportWeights(r.Mixing, write)
	}
	if err != nil || builtin != "synthetic" {
		return err
	}
	header, rows := r.Costs.DrawnRows()
	return write("data", header, rows)
}

func (r Run) whyNoWeights() string {
	if !method.Weighs(&r.Method) {
		return "the method uses none"
	}
	return topology.WhyNoMatrix(r.Mixing)
}

// WarnOfExport says before the run what will be missing.
func (b *Builder) WarnOfExport(builtin string) {
	if reason := b.whyNoWeights(); reason != "" {
		b.Notes.Addf("-export writes no weights: %s.", reason)
	}
	if builtin != "" && builtin != "synthetic" {
		b.Notes.Addf("-export writes no data: only the synthetic problem has a table of rows.")
	}
}
