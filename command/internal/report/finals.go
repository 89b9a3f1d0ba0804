package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// final is a figure with which each cell of a sweep ends.
type final struct {
	name, title, label, caption string
	// note is part of the figure.
	note string
	log  bool
	// means is +Inf for a cell that diverged, and NaN for one that has no result.
	means, halfWidths []float64
	ceiling           float64
}

func (g *grid) measureFinal(f final, of func(*scenarios.Outcome) float64) final {
	for _, r := range g.results {
		mean, halfWidth := math.NaN(), math.NaN()
		if r != nil && r.Status == scenarios.Diverged {
			mean = math.Inf(1)
		} else if complete(r) {
			mean, halfWidth = results.Interval(r, of)
		}
		f.means, f.halfWidths = append(f.means, mean), append(f.halfWidths, halfWidth)
	}
	f.ceiling = ceiling(g.runs, func(cell int) float64 { return f.means[cell] })
	return f
}

// finals are those that some cell has a value of. The first is the gap or the objective, if any cell ended.
func (g *grid) finals() []final {
	const everyTrial = "A cell has a value only if every trial reached the target."
	progress := progressOf(g.runs)
	main := final{name: progress.name, title: "Final " + progress.name, label: progress.label, log: progress.log, caption: progress.caption}
	if anySpec(g.runs, hasTarget) {
		main.caption += " Trials stop at the target, so compare what they spent to reach it."
	} else if anySpec(g.runs, func(s *scenarios.Spec) bool { return results.Timed(s) && s.Time == 0 }) {
		main.note = " The cells need not have run for the same time: see the curves against time."
	}
	all := []final{
		g.measureFinal(main, func(o *scenarios.Outcome) float64 { return progress.of(&o.Sample) }),
		g.measureFinal(final{name: "evaluations", title: "Evaluations to reach the target", label: evaluationsOf(g.runs).label, log: true,
			caption: everyTrial},
			func(o *scenarios.Outcome) float64 {
				if o.Status != scenarios.ReachedTarget {
					return math.NaN()
				}
				return evaluations.of(&o.Sample)
			}),
		g.measureFinal(final{name: regret.name, title: "Final regret of the worst agent", label: regret.label, caption: regret.caption},
			func(o *scenarios.Outcome) float64 { return o.RegretMax }),
	}
	if onTheClock(g.runs) {
		f := final{name: elapsed.name, title: "Time to reach the target", label: elapsed.label, log: true, caption: everyTrial}
		if anySpec(g.runs, untimed) {
			f.note = " " + results.UntimedNote
		}
		all = slices.Insert(all, 1, g.measureFinal(f, results.TimeToTarget))
	}
	if g.AboutPrivacy() {
		all = append(all, g.privacyFinals()...)
	}
	return slices.DeleteFunc(all, func(f final) bool {
		return !slices.ContainsFunc(f.means, func(v float64) bool { return known(v) || f.name == main.name && v > 0 })
	})
}

func (g *grid) finalsSection() section {
	const mostAxes = 3
	s, axes := section{Title: "Where each cell ended"}, g.wideAxes()
	if len(axes) == 0 {
		return s
	}
	// The longest axes make the best use of a plot.
	slices.SortStableFunc(axes, func(a, b int) int { return len(g.Axes[b].Values) - len(g.Axes[a].Values) })
	for _, f := range g.finals() {
		if len(axes) > 1 {
			cuts := g.slices(axes[0], axes[1])
			for n, cut := range spread(cuts, mostPanels) {
				s.Plots = append(s.Plots, inPanel(g.heatMap(f, cut, axes[0], axes[1]), n, cut.label))
			}
			if len(cuts) > mostPanels {
				s.Note = fmt.Sprintf("Heat maps for %d of the %d combinations of the other settings. %s has them all.", mostPanels, len(cuts), results.SweepFile)
			}
		}
		for _, axis := range axes[:min(len(axes), mostAxes)] {
			s.Plots = append(s.Plots, g.against(f, axis))
		}
	}
	return s
}

func (g *grid) heatMap(f final, cut slice, across, up int) Plot {
	columns, rows := g.Axes[across], g.Axes[up]
	heat := chart.Heat{
		Title: f.title, XLabel: columns.Key, YLabel: rows.Key, ValueLabel: f.label, Log: f.log, Ceiling: f.ceiling,
		Covers: f.means, Note: trialsNote(g.runs) + f.note,
		Columns: columns.Values, Rows: rows.Values,
		Cells: slices.Repeat([]chart.HeatCell{{Value: math.NaN()}}, len(columns.Values)*len(rows.Values)),
	}
	for _, n := range cut.cells {
		if row, column := g.place(n, up), g.place(n, across); min(row, column) >= 0 {
			heat.Cells[row*len(columns.Values)+column] = chart.HeatCell{Value: f.means[n], Diverged: math.IsInf(f.means[n], 1)}
		}
	}
	return Plot{Name: "heat-" + f.name, Caption: f.caption, Figure: heat, withNumbers: true}
}

// against plots a final figure along one axis, with a curve for each combination of the others.
func (g *grid) against(f final, axis int) Plot {
	key := g.Axes[axis].Key
	lines := chart.Lines{Title: f.title, XLabel: key, YLabel: f.label, LogY: f.log, Ceiling: f.ceiling, Note: trialsNote(g.runs) + f.note}
	positions := numericValues(g.Axes[axis])
	if positions == nil {
		lines.Categories = g.Axes[axis].Values
		for n := range lines.Categories {
			positions = append(positions, float64(n))
		}
	} else {
		const wideRatio = 30
		lines.LogX = slices.Min(positions) > 0 && slices.Max(positions) >= wideRatio*slices.Min(positions)
	}
	cuts := g.slices(axis)
	for _, cut := range spread(cuts, mostFinalCurves) {
		series := chart.Series{Name: cut.label, Markers: true}
		position := func(cell int) float64 { return positions[max(0, g.place(cell, axis))] }
		slices.SortStableFunc(cut.cells, func(a, b int) int { return cmp.Compare(position(a), position(b)) })
		for _, n := range cut.cells {
			series.X, series.Y = append(series.X, position(n)), append(series.Y, f.means[n])
			series.Low, series.High = append(series.Low, f.means[n]-f.halfWidths[n]), append(series.High, f.means[n]+f.halfWidths[n])
		}
		lines.Series = append(lines.Series, series)
	}
	if len(cuts) > mostFinalCurves {
		lines.Note += fmt.Sprintf(" %d of the %d combinations of the other settings, evenly spread.", mostFinalCurves, len(cuts))
	}
	return Plot{Name: "final-" + f.name + "-by-" + key, Caption: f.caption, Figure: lines, withNumbers: true}
}

// numericValues is nil unless the values are amounts that a number line can hold apart.
func numericValues(axis results.Axis) []float64 {
	const fewValues, closest = 12, 0.02
	var numbers []float64
	for _, text := range axis.Values {
		number, err := syntax.Number(text)
		if err != nil || axis.Key == "seed" {
			return nil
		}
		numbers = append(numbers, number)
	}
	// 0, 0.01, 1, 100 fits neither a log axis nor a linear one.
	sorted := slices.Sorted(slices.Values(numbers))
	if sorted[0] <= 0 && len(sorted) <= fewValues && sorted[1]-sorted[0] < closest*(sorted[len(sorted)-1]-sorted[0]) {
		return nil
	}
	return numbers
}
