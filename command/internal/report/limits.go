package report

import (
	"cmp"
	"math"
	"slices"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/quantity"
	"example.com/starling/scenarios"
)

func limitsTable(l *results.Limits) table {
	rows := l.Table()
	t := newTable(results.LimitsFile, rows[0]...)
	for _, row := range rows[1:] {
		t.add(row[0], textCells(row[1:]...)...)
	}
	t.Note = l.Criterion()
	return t
}

// OfLimits is the report of the search whose folder is dir.
func OfLimits(dir string, l *results.Limits) *Report {
	settings, _ := compareSettings([]Run{{Spec: &l.Spec}})
	varied := func(key string) bool { return key == l.Key || slices.Contains(results.Keys(l.Vary), key) }
	command := repeat{"starling limit", dir, l.Spec.Exec+l.Spec.Method != "" || varied("exec")}
	return &Report{
		Title: cmp.Or(l.Spec.Name, "Limit"), Subtitle: "A search over " + l.Over + ", in " + Counted(l.Runs, "run"),
		Status: cell{Text: StatusText(l.Status), Alarm: l.Status != scenarios.Finished}, RunWarnings: l.Warnings,
		Sections: []section{
			{Title: "Limits", Table: limitsTable(l)},
			{Title: "Frontier", Plots: []Plot{{Name: "limit", Figure: Frontier(l), withNumbers: true}}},
			settingsSection("Settings", slices.DeleteFunc(settings, func(each setting) bool { return varied(each.key) })),
			{Title: "Repeat this search", Note: repeatNote(&l.Spec), Commands: []repeat{command}},
		},
	}
}

// Frontier draws the last good value against the first axis of numbers, or else the last axis, with a curve for each combination of the others.
func Frontier(l *results.Limits) chart.Lines {
	s := &results.Sweep{Axes: l.Vary}
	f := final{Plot: quantity.Plot{Title: "The limit of " + l.Key, Label: "last good " + l.Key}, note: l.Criterion(), remarks: map[int]string{}}
	least, most := math.Inf(1), 0.0
	for n, each := range l.Limits {
		good := math.NaN()
		if each.LastGood != nil {
			good, least, most = *each.LastGood, min(least, *each.LastGood), max(most, *each.LastGood)
		}
		if each.LastGood == nil || each.FirstBad == nil {
			f.remarks[n] = "in places outside the range"
		}
		s.Cells, f.means, f.halfWidths = append(s.Cells, results.Cell{Values: each.Values}), append(f.means, good), append(f.halfWidths, math.NaN())
	}
	f.Log = least > 0 && most > 10*least
	if len(s.Axes) == 0 { // the one limit stands above its range
		s.Axes, s.Cells[0].Values = []results.Axis{{Values: []string{l.Over}}}, []string{l.Over}
	}
	along := slices.IndexFunc(s.Axes, func(a results.Axis) bool { return numbersOf(a) != nil })
	if along < 0 {
		along = len(s.Axes) - 1
	}
	return newGrid("", s).against(f, along)
}
