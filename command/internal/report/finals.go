package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/quantity"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// final is a figure with which each cell of a sweep ends.
type final struct {
	quantity.Plot
	// note is part of the figure.
	note string
	// means is +Inf for a cell that diverged, and NaN for one that has no result.
	means, halfWidths []float64
	ceiling           float64
	// remarks on some cells go in the legend, after their curves' names.
	remarks map[int]string
}

func (g *grid) measureFinal(words quantity.Plot, note string, of func(*scenarios.Outcome) float64) final {
	f := final{Plot: words, note: trialsNote(g.runs) + note}
	for _, c := range g.Cells {
		mean, halfWidth := math.NaN(), math.NaN()
		if r := c.Result; r != nil && r.Status == scenarios.Diverged {
			mean = math.Inf(1)
		} else if complete(r) {
			mean, halfWidth = results.Interval(r, of)
		}
		f.means, f.halfWidths = append(f.means, mean), append(f.halfWidths, halfWidth)
	}
	f.ceiling = ceiling(g.runs, func(cell int) []float64 { return f.means[cell : cell+1] })
	return f
}

// finals are those that some cell has a value of. The first is the one that ranks them, if any cell ended.
func (g *grid) finals() []final {
	progress := progressOf(g.runs)
	main, note := progress.Plot, ""
	main.Title = "Final " + main.Name
	if anySpec(g.runs, hasTarget) {
		main.Caption += " Trials stop at the target, so compare what they spent to reach it."
	} else if anySpec(g.runs, func(s *scenarios.Spec) bool { return results.Timed(s) && s.Time == 0 }) {
		note = " The cells need not have run for the same time: see the curves against time."
	}
	clock := elapsed
	if !anySpec(g.runs, results.Timed) {
		clock.Label = "rounds"
	}
	all := []final{
		g.toTarget("Time", clock),
		g.measureFinal(main, note, func(o *scenarios.Outcome) float64 { return progress.of(&o.Sample) }),
		g.toTarget("Evaluations", evaluationsOf(g.runs)),
	}
	for _, f := range results.OutcomeFields {
		if f.Final.Name != "" && (!f.Final.Privacy || g.AboutPrivacy()) {
			all = append(all, g.measureFinal(f.Final, "", f.Of))
		}
	}
	return slices.DeleteFunc(all, func(f final) bool {
		return !slices.ContainsFunc(f.means, func(v float64) bool { return numeric.Finite(v) || f.Name == main.Name && v > 0 })
	})
}

// toTarget is what the cells spent to reach the target.
func (g *grid) toTarget(title string, spent measure) final {
	words := quantity.Plot{Name: spent.Name, Title: title + " to reach the target", Label: spent.Label, Log: true,
		Caption: "A cell has a value only if every trial reached the target, with its agents together and not growing."}
	return g.measureFinal(words, spent.untimedNote(g.runs), func(o *scenarios.Outcome) float64 {
		if o.Status != scenarios.ReachedTarget || results.Unsound(o) {
			return math.NaN()
		}
		return spent.of(&o.Sample)
	})
}

func (g *grid) finalsSection() section {
	const mostAxes = 3
	s, axes := section{Title: "Where each cell ended"}, g.longestFirst(g.wideAxes())
	if len(axes) == 0 {
		return s
	}
	for _, f := range g.finals() {
		if len(axes) > 1 {
			g.addMaps(&s, chart.Tiles{Title: f.Title, Note: f.note}, axes[0], axes[1], nil, f.heatMap)
		}
		for _, axis := range axes[:min(len(axes), mostAxes)] {
			name := "final-" + f.Name + "-by-" + g.Axes[axis].Key
			s.Plots = append(s.Plots, Plot{Name: name, Caption: f.Caption, Figure: g.against(f, axis), withNumbers: true})
		}
	}
	return s
}

func (f final) heatMap(t chart.Tiles, tiles map[int]int) Plot {
	heat := chart.Heat{Tiles: t, ValueLabel: f.Label, Log: f.Log, Ceiling: f.ceiling, Covers: f.means}
	heat.Cells = slices.Repeat([]float64{math.NaN()}, len(t.Columns)*len(t.Rows))
	for cell, tile := range tiles {
		heat.Cells[tile] = f.means[cell]
	}
	return Plot{Name: "heat-" + f.Name, Caption: f.Caption, Figure: heat, withNumbers: true}
}

// against plots a final figure along one axis, with a curve for each combination of the others.
func (g *grid) against(f final, axis int) chart.Lines {
	lines := chart.Lines{Title: f.Title, XLabel: g.Axes[axis].Key, YLabel: f.Label, LogY: f.Log, Ceiling: f.ceiling, Note: f.note}
	lines.Rules = targetRules(g.runs, f.Name)
	positions := numbersOf(g.Axes[axis])
	if positions == nil || crowded(positions) {
		lines.Categories, positions = g.Axes[axis].Values, nil
		for n := range lines.Categories {
			positions = append(positions, float64(n))
		}
	}
	const wideRatio = 30
	lines.LogX = slices.Min(positions) > 0 && slices.Max(positions) >= wideRatio*slices.Min(positions)
	cuts, most := g.slices(axis), mostFinalCurves
	if slices.Equal(g.ranking.Within, []int{axis}) && g.ranking.Choices != nil { // each curve is a choice
		most = chart.MostSeries
	}
	for _, cut := range spread(cuts, most) {
		series := chart.Series{Name: cut.label, Markers: true}
		position := func(cell int) float64 { return positions[max(0, g.place(cell, axis))] }
		slices.SortStableFunc(cut.cells, func(a, b int) int { return cmp.Compare(position(a), position(b)) })
		for _, n := range cut.cells {
			series.Add(position(n), f.means[n], f.halfWidths[n])
			series.Note = cmp.Or(series.Note, f.remarks[n])
		}
		lines.Series = append(lines.Series, series)
	}
	if len(cuts) > most {
		lines.Note += fmt.Sprintf(" %d of the %d combinations of the other settings, evenly spread.", most, len(cuts))
	}
	return lines
}

// numbersOf is nil unless an axis has several values, and all are amounts.
func numbersOf(axis results.Axis) []float64 {
	numbers, err := syntax.Numbers(strings.Join(axis.Values, ":"))
	if err != nil || len(numbers) != len(axis.Values) || !axis.Wide() || axis.Key == "seed" {
		return nil
	}
	return numbers
}

// crowded holds for 0, 0.01, 1, 100, which fits neither a log axis nor a linear one.
func crowded(numbers []float64) bool {
	const fewValues, closest = 12, 0.02
	sorted := slices.Sorted(slices.Values(numbers))
	return sorted[0] <= 0 && len(sorted) <= fewValues && sorted[1]-sorted[0] < closest*(sorted[len(sorted)-1]-sorted[0])
}
