package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/quantity"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// Custom is a figure to the user's order. Each zero field has a default. X and Y may end in :log or :linear.
type Custom struct {
	X, Y, Title string
	Legend      []string
	Size        chart.Size
}

// CustomStem is the name of its files, less their extensions.
const CustomStem = results.PlotPrefix + "custom"

// Add puts the figure at the top of the report.
func (r *Report) Add(c Custom) error {
	runs, err := named(r.runs, c.Legend)
	if err != nil {
		return err
	}
	var xScale, yScale string
	c.X, xScale, _ = strings.Cut(c.X, ":")
	c.Y, yScale, _ = strings.Cut(c.Y, ":")
	x, err := costNamed(cmp.Or(c.X, "round"), runs)
	if err != nil {
		return err
	}
	y, err := columnNamed(cmp.Or(c.Y, progressOf(runs).Name), runs)
	if err != nil {
		return err
	}
	if !anySample(runs, func(s *scenarios.Sample) bool { return numeric.Finite(x.of(s)) && numeric.Finite(y.of(s)) }) {
		return fmt.Errorf("there is nothing to plot: %s against %s is unknown throughout these runs; choose another -y or -x", y.Name, x.Name)
	}
	lines := meanCurves(runs, y, x)
	lines.Title = c.Title
	if err := cmp.Or(setScale(&lines.LogX, "-x", xScale), setScale(&lines.LogY, "-y", yScale)); err != nil {
		return err
	}
	for n := range lines.Series {
		s := &lines.Series[n]
		s.Markers = len(runs) > 1
		if runs[n].curve != "" {
			if *s, err = r.readCurve(runs[n], cmp.Or(c.X, "round"), y.Name); err != nil {
				return err
			}
		} else if len(runs[n].Trials) == 0 {
			s.Note = "not run"
		} else if !y.knownIn(runs[n : n+1]) {
			s.Note = y.Name + " unknown"
		}
		if !slices.ContainsFunc(s.Y, numeric.Finite) {
			r.Warnings = append(r.Warnings, fmt.Sprintf("The figure has no curve for %s: %s.", cmp.Or(s.Name, "the run"), cmp.Or(s.Note, "some trial has no value")))
		}
	}
	shareNote(&lines)
	plot := Plot{Name: "custom", stem: CustomStem, Figure: lines, withNumbers: true}
	if c.Size != (chart.Size{}) {
		fitted, err := lines.Fit(c.Size)
		if err != nil {
			return fmt.Errorf("-size %g:%g: %w; give a larger size, fewer runs, or a shorter -legend or -title", c.Size.Width, c.Size.Height, err)
		}
		plot.Figure, plot.Caption, r.Caption = fitted, fitted.Notes, fitted.Notes
	}
	r.Sections = slices.Insert(r.Sections, 0, section{Title: "Figure", Plots: []Plot{plot}})
	return nil
}

// readCurve draws a run's file as it stands. What it measures is the user's word.
func (r *Report) readCurve(run Run, x, y string) (chart.Series, error) {
	file, err := textfile.Load(run.curve)
	if err != nil {
		return chart.Series{}, err
	}
	curve, err := tablefile.ReadCurve(file, x, y, results.TraceColumns())
	if err != nil {
		return chart.Series{}, err
	}
	r.Warnings = append(r.Warnings, curve.Notes...)
	return chart.Series{Name: run.Name, X: curve.X, Y: curve.Y, Markers: true}, nil
}

// setScale leaves an axis as it is if the user named no scale.
func setScale(log *bool, flag, scale string) error {
	if scale == "log" || scale == "linear" {
		*log = scale == "log"
	} else if scale != "" {
		return fmt.Errorf("%s: %w", flag, syntax.Unknown("scale", scale, []string{"log", "linear"}))
	}
	return nil
}

// named gives the runs the user's names, if there are any.
func named(runs []Run, legend []string) ([]Run, error) {
	if len(runs) > chart.MostSeries {
		return nil, fmt.Errorf("a figure holds %d curves, and these folders have %d; give the folders of some cells, as in DIR/%s",
			chart.MostSeries, len(runs), results.CellDir(1))
	}
	if legend != nil && len(legend) != len(runs) {
		var usual []string
		for _, run := range runs {
			usual = append(usual, cmp.Or(run.Name, "the run"))
		}
		return nil, fmt.Errorf("-legend has %s for %s: %s", Counted(len(legend), "name"), Counted(len(runs), "curve"), strings.Join(usual, ", "))
	}
	runs = slices.Clone(runs)
	for n, name := range legend {
		runs[n].Name = name
	}
	return runs, nil
}

func costNamed(name string, runs []Run) (measure, error) {
	names := []string{"round", "time", "evaluations", "bits"}
	n := slices.Index(names, name)
	if n < 0 {
		return measure{}, fmt.Errorf("-x: %w", syntax.Unknown("axis", name, names))
	}
	return []measure{rounds, elapsed, evaluationsOf(runs), bits}[n], nil
}

// columnNamed is a column of the trace. Its label has to do without a title.
func columnNamed(name string, runs []Run) (measure, error) {
	if names := results.TraceColumns(); !slices.Contains(names, name) {
		return measure{}, fmt.Errorf("-y: unknown column %.60q; did you mean %q? The trace has %s", name, syntax.Nearest(name, names), strings.Join(names, ", "))
	}
	m := measureOf(name)
	m.Plot = quantity.Plot{Name: name, Label: strings.ReplaceAll(name, "_", " ")}
	switch name {
	case "gap":
		m.Label, m.Log = gap.Label, true
	case "consensus_error":
		m.Log = true
	case "evaluations": // unlike the axis of that name, it leaves out gradients
		m.Label = "function evaluations"
	}
	m.Log = m.Log || m.spansDecades(runs)
	return m, nil
}

// spansDecades reports whether a log axis would show all the values after the start, and show them better.
func (m measure) spansDecades(runs []Run) bool {
	const factor = 100
	least, most := math.Inf(1), 0.0
	notPositive := anySample(runs, func(s *scenarios.Sample) bool {
		v := m.of(s)
		if numeric.Finite(v) && v > 0 {
			least, most = min(least, v), max(most, v)
		}
		return v < 0 || v == 0 && s.Round > 0
	})
	return !notPositive && most >= factor*least
}

// shareNote says once what the legend would say of every curve.
func shareNote(l *chart.Lines) {
	note := l.Series[0].Note
	if note == "" || len(l.Series) == 1 || slices.ContainsFunc(l.Series, func(s chart.Series) bool { return s.Note != note }) {
		return
	}
	l.Note += " Every curve: " + note + "."
	for n := range l.Series {
		l.Series[n].Note = ""
	}
}
