package scenarios

import (
	"slices"

	"example.com/starling/scenarios/internal/problem"
)

// Coefficient is one term of a fitted model, in the data file's own units: a field for each column of model.csv.
// They are Feature, Class, Weight, Column (−1 for the intercept), Value and Fill (NaN for none).
type Coefficient problem.Coefficient

// FitPoint has a field for each column of fit.csv: At, Observed and Predicted. Where Observed is NaN, it only traces the curve.
type FitPoint = problem.FitPoint

// describeFit adds what only a data file has.
func (p *Plan) describeFit(r *Result) {
	r.Rows = slices.Clone(p.run.Costs.RowCounts)
	for _, c := range p.run.Costs.Coefficients(r.X) {
		r.Model = append(r.Model, Coefficient(c))
	}
	r.FitAgainst, r.FitLabel, r.Fit = p.run.Costs.Picture(r.X)
}
