package reproduce

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/command/internal/chart"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// figure is a chart, and how to repeat each of its series.
type figure struct {
	chart.Lines
	lab     *lab
	name    string
	recipes []string
}

func (f *figure) add(series chart.Series, recipe string) {
	f.Series = append(f.Series, series)
	if !slices.Contains(f.recipes, recipe) {
		f.recipes = append(f.recipes, recipe)
	}
}

// curves adds the mean trace of each run.
func (f *figure) curves(x, y quantity, runs ...*run) *figure {
	f.XLabel, f.YLabel = x.label, y.label
	for _, r := range runs {
		series := chart.OverTrials(r.name, r.trials, x.of, y.of)
		if len(series.X) > 1 && series.X[0] == 0 { // the start has no place on a log axis
			series.X, series.Y = series.X[1:], series.Y[1:]
			if series.Low != nil {
				series.Low, series.High = series.Low[1:], series.High[1:]
			}
		}
		f.add(series, f.lab.runRecipe(r))
	}
	return f
}

// points adds a mean for each run of each scan.
func (f *figure) points(xLabel string, y measure, scans ...*scan) *figure {
	f.XLabel, f.YLabel = xLabel, y.label
	for _, s := range scans {
		series := chart.Series{Name: s.name, X: s.values, Markers: true}
		for _, r := range s.runs {
			addMean(&series, y, r)
		}
		f.add(series, f.lab.scanRecipe(s))
	}
	return f
}

// scatter adds a point for each run, at its means of two measures.
func (f *figure) scatter(x, y measure, runs ...*run) *figure {
	f.XLabel, f.YLabel = x.label, y.label
	for _, r := range runs {
		series := chart.Series{Name: r.name, X: []float64{numeric.Mean(x.read(r))}, Markers: true}
		addMean(&series, y, r)
		f.add(series, f.lab.runRecipe(r))
	}
	return f
}

func addMean(series *chart.Series, y measure, r *run) {
	mean, halfWidth := numeric.Interval(y.read(r))
	if slices.ContainsFunc(r.trials, func(t *scenarios.Trial) bool { return t.Status == scenarios.Diverged }) {
		mean = math.Inf(1) // which the chart crosses out
	}
	series.Y, series.Low, series.High = append(series.Y, mean), append(series.Low, mean-halfWidth), append(series.High, mean+halfWidth)
}

// named renames the last series, for a figure that shows several quantities of one run.
func (f *figure) named(name string) *figure {
	f.Series[len(f.Series)-1].Name = name
	return f
}

// dashBaselines dashes every second series, for a figure of methods that are each followed by a baseline.
func (f *figure) dashBaselines() *figure {
	for n := 1; n < len(f.Series); n += 2 {
		f.Series[n].Dashed = true
	}
	return f
}

// guide adds a rate's shape, a little above where a course starts.
func (f *figure) guide(r rate, c course) {
	const clearance = 2
	y := r.over(c.x)
	floats.Scale(clearance*numeric.Mean(c.y[0])/y[0], y)
	f.Series = append(f.Series, chart.Series{Name: "slope of " + r.name, X: c.x, Y: y, Dashed: true})
}
