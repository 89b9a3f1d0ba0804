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
		f.add(chart.OverTrials(r.name, r.trials, x.of, y.of), f.lab.runRecipe(r))
	}
	return f
}

// points adds a mean for each run of each scan.
func (f *figure) points(xLabel string, y measure, scans ...*scan) *figure {
	f.XLabel, f.YLabel = xLabel, y.label
	for _, s := range scans {
		series := chart.Series{Name: s.name, Markers: true}
		for n, r := range s.runs {
			addMean(&series, s.values[n], y, r)
		}
		f.add(series, f.lab.scanRecipe(s))
	}
	return f
}

// scatter adds a point for each run, at its means of two measures.
func (f *figure) scatter(x, y measure, runs ...*run) *figure {
	f.XLabel, f.YLabel = x.label, y.label
	for _, r := range runs {
		series := chart.Series{Name: r.name, Markers: true}
		addMean(&series, numeric.Mean(x.read(r)), y, r)
		f.add(series, f.lab.runRecipe(r))
	}
	return f
}

func addMean(series *chart.Series, x float64, y measure, r *run) {
	mean, halfWidth := numeric.Interval(y.read(r))
	if slices.ContainsFunc(r.trials, func(t *scenarios.Trial) bool { return t.Status == scenarios.Diverged }) {
		mean = math.Inf(1) // which the chart crosses out
	}
	series.Add(x, mean, halfWidth)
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
