package problem

import (
	"math"

	"example.com/starling/internal/input/tablefile"
)

// fittedRows are a data file's rows, with what it takes to judge an answer and to put it in the file's terms.
type fittedRows struct {
	*sharedRows
	data         *tablefile.Table
	intercept    bool
	standardized []column // nil without -standardize
	test         *table   // nil without -test
}

// Fit measures x on the problem's rows: the share classified rightly, or the root mean squared error.
// The one that does not apply is NaN, and so are both if the problem is not fitted to data.
func (p *Problem) Fit(x []float64) (accuracy, rmse float64) {
	rows, ok := p.model.(*sharedRows)
	if p.isCurve() {
		return math.NaN(), rootMeanSquare(p.columns.predict(x), p.columns.all().labels)
	} else if !ok || rows.formula {
		return math.NaN(), math.NaN()
	}
	return rows.fit(x)
}

// TestFit is Fit on the test rows. Both are NaN if there are none.
func (p *Problem) TestFit(x []float64) (accuracy, rmse float64) {
	if f := p.columns; p.isCurve() && f.data.Test != nil {
		return math.NaN(), rootMeanSquare(f.predictOn(nil, 0, f.test, x), f.test.labels)
	}
	if p.fitted == nil || p.fitted.test == nil || beyond(x, math.Inf(1)) { // an x that is not finite would pass for a prediction of the first class
		return math.NaN(), math.NaN()
	}
	return p.fitted.test.fit(x)
}

// Coefficient is one term of a fitted model.
type Coefficient struct {
	// Feature is such as "mass", "island=Dream", "column 3" or "(intercept)".
	Feature string
	// Class is the one whose score it adds to. Of two classes it is the one that a positive score predicts. It is empty in regression.
	Class  string
	Weight float64
	// Column is the feature's number in the file, from 1, or its LIBSVM index. It is −1 for the intercept.
	Column int
	// Value is set for a text column: the weight counts where the cell is this.
	Value string
	// Fill is the mean that stood in for the column's gaps, or NaN.
	Fill float64
}

// Coefficients turns x into a model of a data file's raw rows, class by class. For a formula over the rows it is x itself. It is nil for other costs.
func (p *Problem) Coefficients(x []float64) (model []Coefficient) {
	f := p.fitted
	if p.columns != nil {
		return variablesAsModel(x)
	} else if f == nil || x == nil {
		return nil
	}
	classes := []string{""}
	if f.classes > 0 {
		classes = f.data.Classes
	} else if f.table.loss.Classifies() {
		classes = f.data.Classes[1:]
	}
	features, centred := f.data.Features.Cols, f.standardized != nil && f.features.Index == nil
	for c, class := range classes {
		own, intercept := x[c*f.features.Cols:], 0.0
		if f.intercept {
			intercept = own[features]
		}
		for s, weight := range own[:features] {
			if f.standardized != nil && f.standardized[s].deviation > 0 {
				weight /= f.standardized[s].deviation
			} else if centred {
				weight = 0 // a constant column became 0
			}
			if centred {
				intercept -= weight * f.standardized[s].mean
			}
			feature, fill := f.data.Feature(s)
			model = append(model, Coefficient{feature.Name(), class, weight, feature.Column, feature.Value, fill})
		}
		if f.intercept || centred {
			model = append(model, Coefficient{Feature: "(intercept)", Class: class, Weight: intercept, Column: -1, Fill: math.NaN()})
		}
	}
	return model
}
