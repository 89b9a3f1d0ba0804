package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// isCurve reports whether the costs are the squared errors of a -curve.
func (p *Problem) isCurve() bool { return p.columns != nil && p.columns.curve }

// predictOn appends an agent's curve at some rows. It is NaN where the formula fails.
func (f *formulaRows) predictOn(dst []float64, agent int, rows columnRows, x []float64) []float64 {
	end := len(dst) + len(rows.labels)
	_ = f.formula.ForAgent(agent, f.setup.Agents, f.setup.Dim).Each(1, x, rows.columns, len(rows.labels), func(_ int, values []float64) {
		dst = append(dst, values...)
	})
	return append(dst, slices.Repeat([]float64{math.NaN()}, end-len(dst))...)
}

// predict is the curve at all the rows, agent by agent.
func (f *formulaRows) predict(x []float64) []float64 {
	all := make([]float64, 0, len(f.data.Labels))
	for agent, rows := range f.shares {
		all = f.predictOn(all, agent, rows, x)
	}
	return all
}

// all is the rows in the order of predict.
func (f *formulaRows) all() columnRows { return gather(f.data, slices.Concat(f.owned...)) }

func rootMeanSquare(predicted, labels []float64) float64 {
	return floats.Distance(predicted, labels, 2) / math.Sqrt(float64(len(labels)))
}

// TestLoss is the mean of a -cost over the test rows in round k, or NaN.
func (p *Problem) TestLoss(k int, x []float64) float64 {
	if f := p.columns; f != nil && !f.curve && f.data.Test != nil {
		if loss, err := f.meanLoss(0, f.test, 1)(k, x); err == nil {
			return loss
		}
	}
	return math.NaN()
}

// FitPoint is a row's label, with the curve's prediction of it. A point with no Observed value only traces the curve.
type FitPoint struct{ At, Observed, Predicted float64 }

// Picture samples a curve for a plot, in the order of At: the one column that it uses, or else, with no name, the prediction.
func (p *Problem) Picture(x []float64) (against, label string, points []FitPoint) {
	const mostRows, tracePoints = 1000, 200
	if !p.isCurve() || x == nil {
		return "", "", nil
	}
	f := p.columns
	rows, predicted := f.all(), f.predict(x)
	at, oneColumn := predicted, len(f.formula.Columns) == 1 && !f.formula.Uses["i"]
	if oneColumn {
		at, against = rows.columns[0], f.data.Columns[0].Name()
	}
	order := numeric.Indices(len(at))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(at[a], at[b]) })
	shown := min(len(order), mostRows)
	for n := range shown {
		r := order[n*(len(order)-1)/max(1, shown-1)]
		points = append(points, FitPoint{at[r], rows.labels[r], predicted[r]})
	}
	if oneColumn {
		grid := floats.Span(make([]float64, tracePoints), points[0].At, points[shown-1].At)
		for n, value := range f.predictOn(nil, 0, columnRows{[][]float64{grid}, grid}, x) {
			points = append(points, FitPoint{grid[n], math.NaN(), value})
		}
		slices.SortStableFunc(points, func(a, b FitPoint) int { return cmp.Compare(a.At, b.At) })
	}
	return against, f.data.LabelColumn.Name(), points
}

func variablesAsModel(x []float64) (model []Coefficient) {
	for s, v := range x {
		model = append(model, Coefficient{Feature: fmt.Sprintf("x[%d]", s), Weight: v, Column: -1, Fill: math.NaN()})
	}
	return model
}
