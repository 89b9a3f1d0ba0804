package blueprint

import (
	"fmt"
	"iter"
	"slices"

	"example.com/starling/scenarios/internal/method"
)

// Export writes R as -weights reads it, C too if it differs, and the rows of a built-in problem that has any.
func (r Run) Export(builtin string, write func(name string, header []string, rows iter.Seq[[]float64]) error) (err error) {
	if r.whyNoWeights() == "" {
		w := r.Mixing.Round(0, 1, nil)
		if err = write("weights", nil, r.matrix(w.RowSelf, w.Row)); err == nil && !slices.Equal(w.Row, w.Column) {
			err = write("shares", nil, r.matrix(w.ColumnSelf, w.Column))
		}
	}
	if err != nil || builtin != "synthetic" {
		return err
	}
	header, rows := r.Costs.DrawnRows()
	return write("data", header, rows)
}

func (r Run) matrix(diagonal, byArc []float64) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		row := make([]float64, len(diagonal))
		for agent := range row {
			clear(row)
			row[agent] = diagonal[agent]
			firstArc, senders := r.Mixing.Graph().In(agent)
			for n, sender := range senders {
				row[sender] = byArc[firstArc+n]
			}
			if !yield(row) {
				return
			}
		}
	}
}

func (r Run) whyNoWeights() string {
	const mostAgents = 10_000 // 200 MB of zeros
	switch {
	case !method.Weighs(&r.Method):
		return "the method uses none"
	case !r.Mixing.Static():
		return "they change with the round"
	case r.Mixing.Graph().Agents() > mostAgents:
		return fmt.Sprintf("the limit for a full matrix is %d agents", mostAgents)
	}
	return ""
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
