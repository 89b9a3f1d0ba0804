package report

import (
	"cmp"
	"fmt"
	"math"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

// fitSection shows a -curve among its rows, above its residuals.
func fitSection(r *scenarios.Result) section {
	if len(r.Fit) == 0 {
		return section{}
	}
	rows, curve := chart.Series{Name: "observed", Scatter: true}, chart.Series{Name: "fitted"}
	residuals := chart.Series{Scatter: true}
	for _, p := range r.Fit {
		curve.X, curve.Y = append(curve.X, p.At), append(curve.Y, p.Predicted)
		if !math.IsNaN(p.Observed) {
			rows.X, rows.Y, residuals.Y = append(rows.X, p.At), append(rows.Y, p.Observed), append(residuals.Y, p.Observed-p.Predicted)
		}
	}
	residuals.X = rows.X
	zero := chart.Series{X: curve.X, Y: make([]float64, len(curve.X))}
	across := cmp.Or(r.FitAgainst, "predicted "+r.FitLabel)
	figure := chart.Stacked{
		Above: chart.Lines{Title: "The fit", XLabel: across, YLabel: r.FitLabel, Series: []chart.Series{rows, curve}},
		Below: chart.Lines{XLabel: across, YLabel: "residual", Series: []chart.Series{residuals, zero}},
	}
	s := section{Title: "The fit", Plots: []Plot{{Name: "fit", Figure: figure,
		Caption: "A residual is the observed value less the fitted one. A pattern in them shows what the curve misses. Of a large file, only 1,000 evenly spread rows are drawn."}}}
	s.Table = newTable(results.ModelFile, "Variable", "Value", "Standard error")
	for n, v := range r.X {
		s.Table.add(fmt.Sprintf("x[%d]", n), number(v, 6), number(results.StandardError(r, n), 3))
	}
	return s
}
