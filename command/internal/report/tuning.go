package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

const tuningNote = "A search uses draws that no reported trial uses. Its evaluations are counted apart, as are those of a default step that diverged. " + results.TuningFile + " lists all that was tried."

// Choice is the settings that tuning chose, as in "step=0.3/sqrt(k)".
func Choice(r *scenarios.Result) string {
	if n := slices.IndexFunc(r.Tuning, func(c scenarios.Candidate) bool { return c.Chosen }); n >= 0 {
		return results.SettingsText(r.Tuning[n], ", ")
	}
	if restarted(r) {
		return "step=" + r.Spec.Step
	}
	return unknown
}

// restarted says that the only runs tried were those of a default step that diverged. They have no scores to plot.
func restarted(r *scenarios.Result) bool { return len(r.Tuning) > 0 && r.Tuning[0].Trial >= 0 }

func wasTuned(r *scenarios.Result) bool { return len(r.Tuning) > 0 }

// tuningSection is that of one run, or of a sweep's cells, whose table of results has their choices.
func tuningSection(runs []Run) section {
	s := section{Title: "Tuning", Note: tuningNote}
	var plots []Plot
	for n, run := range runs {
		r, name := run.result, "tuning-"+strconv.Itoa(n)
		if r == nil || !wasTuned(r) {
			continue
		}
		if run.Name == "" {
			name, s.Facts = "tuning", []fact{{"Chosen", cell{Text: Choice(r)}}, {"Evaluations in tuning", number(r.TuningEvaluations, 4)}}
		}
		if !restarted(r) {
			plots = append(plots, tuningPlot(r, name, strings.TrimSuffix("Tuning: "+run.Name, ": ")))
		}
	}
	if s.Plots = spread(plots, mostCurves); len(s.Plots) < len(plots) {
		s.Note += fmt.Sprintf(" The plots are of %d of the %d cells, evenly spread.", len(s.Plots), len(plots))
	}
	return s
}

// placeOf is the step's size, or if that is not tuned the value of the first setting that is.
func placeOf(c scenarios.Candidate) float64 {
	if math.IsNaN(c.Size) {
		c.Size, _ = syntax.Number(c.Settings[0].Value)
	}
	return c.Size
}

// tuningPlot has a curve for each shape. Only scores on the same draws and of the same length compare, so it shows no others.
func tuningPlot(r *scenarios.Result, name, title string) Plot {
	reached := func(c scenarios.Candidate) bool { return c.Status == scenarios.ReachedTarget }
	first, timed := r.Tuning[0], slices.ContainsFunc(r.Tuning, reached)
	shown := slices.DeleteFunc(slices.Clone(r.Tuning), func(c scenarios.Candidate) bool {
		return c.Trial != first.Trial || !numeric.Finite(c.Score) || timed && !reached(c) || !timed && c.Share < 1
	})
	slices.SortStableFunc(shown, func(a, b scenarios.Candidate) int {
		return cmp.Or(cmp.Compare(a.Shape, b.Shape), cmp.Compare(placeOf(a), placeOf(b)), cmp.Compare(a.Score, b.Score))
	})
	lines, base := chart.Lines{Title: title, XLabel: "size of the first step", YLabel: objective.Label + " near the end", LogX: true}, 0.0
	if math.IsNaN(first.Size) {
		lines.XLabel = first.Settings[0].Name
	}
	if timed {
		lines.YLabel, lines.LogY = "time to the target", true
	} else if numeric.Finite(r.Optimum) {
		lines.YLabel, lines.LogY, base = gap.Label+" near the end", true, r.Optimum
	}
	top := math.Inf(-1)
	for n, c := range shown {
		if n == 0 || c.Shape != shown[n-1].Shape {
			lines.Series = append(lines.Series, chart.Series{Name: cmp.Or(c.Shape, "tried"), Markers: true})
		}
		if s := &lines.Series[len(lines.Series)-1]; !slices.Contains(s.X, placeOf(c)) {
			s.X, s.Y, top = append(s.X, placeOf(c)), append(s.Y, c.Score-base), max(top, c.Score-base)
		}
	}
	if n := slices.IndexFunc(shown, func(c scenarios.Candidate) bool { return c.Chosen }); n >= 0 {
		x, y := placeOf(shown[n]), shown[n].Score-base // a line leads to it, since a marker would hide among the others
		lines.Series = append(lines.Series, chart.Series{Name: "chosen: " + Choice(r), X: []float64{x, x}, Y: []float64{y, top}, Dashed: true, Markers: y >= top})
	}
	lines.Note = fmt.Sprintf("%d of the %d runs tried: those that went all the way, on common draws.", len(shown), len(r.Tuning))
	return Plot{Name: name, Figure: lines,
		Caption: "Each size at the best of any other tuned settings; plateaus differ in length. The dashed line ends at the choice, which need not be lowest here: the leaders also race on fresh draws."}
}
