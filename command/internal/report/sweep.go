package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

// Write writes the report.html and plots of a run or a sweep, however it ended.
func Write(dir string, s *results.Sweep) error { return newGrid(dir, s).page().Write(dir) }

func (g *grid) page() *Report {
	if len(g.Axes) == 0 {
		return g.runPage()
	}
	var varied []string
	for _, axis := range g.Axes {
		varied = append(varied, fmt.Sprintf("%s (%s)", axis.Key, Counted(len(axis.Values), "value")))
	}
	common, followers, note := g.settings()
	p := &Report{
		Title: cmp.Or(g.Spec.Name, "Sweep"), Subtitle: "A sweep of " + Counted(len(g.Cells), "cell") + " over " + strings.Join(varied, " × "),
		Status: g.statusCell(),
		Alerts: gather(g.runs, failureOf), RunWarnings: append(g.Caveats(g.ranking), gather(g.runs, warningsOf)...),
		Sections: []section{
			g.winnersSection(),
			{Title: "Results", Note: note, Table: g.rankedTable(g.ranking.Order(), false)},
			privacySection(g.runs),
			g.finalsSection(),
			g.curvesSection(),
			tuningSection(g.runs),
			timelinesSection(g.runs),
			settingsSection("Settings that all cells share", common),
			{Title: "Defaults that differ between cells", Table: followers, Folded: true},
			{Title: "Repeat this sweep", Note: repeatNote(&g.Spec), Commands: []repeat{g.command()}},
		},
	}
	if how, cutShort := map[scenarios.Status]string{scenarios.Interrupted: "was interrupted", scenarios.TimedOut: "reached its -timeout"}[g.Status()]; cutShort {
		p.Alerts = append(p.Alerts, "The sweep "+how+". Carry on with starling resume.")
	}
	return p
}

func (g *grid) statusCell() cell {
	c := cell{Text: StatusText(g.Status()), Alarm: g.Status() != scenarios.Finished}
	tell := func(mishap string, holds func(*scenarios.Result) bool) {
		if met := results.CountIf(g.runs, func(run Run) bool { return complete(run.result) && holds(run.result) }); met > 0 {
			c.Text, c.Alarm = fmt.Sprintf("%s; %d of %s %s", c.Text, met, Counted(len(g.Cells), "cell"), mishap), true
		}
	}
	tell("missed the target", func(r *scenarios.Result) bool { return results.Shortfall(r) != "" })
	tell("diverged", func(r *scenarios.Result) bool { return r.Status == scenarios.Diverged })
	return c
}

// rankedTable has a row for each of some cells, with their ranks if there are any or may yet be.
// A narrow one is for a terminal, and does without the cells' numbers.
func (g *grid) rankedTable(cells []int, narrow bool) table {
	var runs []Run
	for _, n := range cells {
		runs = append(runs, g.runs[n])
	}
	shown := keyFiguresOf(runs)
	if narrow {
		shown = g.narrowed(shown)
	}
	ranked := g.ranking.Any() || len(cells) < len(g.Cells)
	leading := func(rank, number string, values []string) (texts []string) {
		if ranked {
			texts = append(texts, rank)
		}
		if !narrow {
			texts = append(texts, number)
		}
		return append(texts, values...)
	}
	t := comparisonTable(results.SweepFile, runs, shown, leading("Rank", "Cell", results.Keys(g.Axes)), func(row int) []string {
		n := cells[row]
		return leading(g.ranking.Standings[n].String(), strconv.Itoa(n), g.Cells[n].Values)
	})
	t.Note = lines(g.Legend(g.ranking)...) + t.Note
	return t
}

// privacySection says what was tried on these runs, and what leaked.
func privacySection(runs []Run) section {
	return section{Title: "Privacy", Paragraphs: gather(runs, func(r *scenarios.Result) []string { return ifSaid("", r.Privacy) })}
}

func warningsOf(r *scenarios.Result) []string { return r.Warnings }

func failureOf(r *scenarios.Result) []string { return ifSaid("Failed: ", r.Failure) }

func ifSaid(prefix, sentence string) []string {
	if sentence == "" {
		return nil
	}
	return []string{prefix + sentence}
}

// gather lists the first few sentences that the runs have, each with the runs that it is about.
func gather(runs []Run, sentencesOf func(*scenarios.Result) []string) []string {
	const most = 8
	all := results.Attribute(len(runs), func(n int) string { return runs[n].Name }, func(n int) []string {
		return sentencesOf(cmp.Or(runs[n].result, new(scenarios.Result)))
	})
	if len(all) > most {
		return append(all[:most], fmt.Sprintf("%s has %d more.", results.SummaryFile, len(all)-most))
	}
	return all
}

// settings are those that all the cells share, and those that were not varied but differ all the same, such as a default step.
// The note keeps a reader from putting down to a varied setting what a default has done.
func (g *grid) settings() (common []setting, followers table, note string) {
	begun := withResults(g.runs)
	if len(begun) == 0 {
		begun = []Run{{Spec: &g.Spec}}
	}
	common, differing := compareSettings(begun)
	for n := range differing {
		differing[n] = slices.DeleteFunc(differing[n], func(each setting) bool { return g.Varies(each.key) || g.Spec.Get(each.key) == "tune" })
	}
	var keys []string
	for _, each := range differing[0] {
		keys = append(keys, each.key)
	}
	if keys != nil {
		note = "The cells also differ in their defaults for " + strings.Join(keys, ", ") + ", which are listed below. Set a flag to hold it fixed."
	}
	return slices.DeleteFunc(common, func(each setting) bool { return g.Varies(each.key) }), differences("Cell", begun, differing), note
}

// curvesSection has a plot for each condition if choices are varied, and else as many cells in a plot as fit.
func (g *grid) curvesSection() section {
	s := section{Title: "Curves"}
	along, curvesEach, panelCount := g.ranking.Choices, chart.MostSeries, mostConditions
	if along == nil {
		along, curvesEach, panelCount = g.lastAxes(), mostCurves, mostPanels
	}
	var panels []panel
	shown := 0
	for _, cut := range spread(g.slices(along...), panelCount) {
		cut.cells = spread(cut.cells, curvesEach)
		panels, shown = append(panels, g.panel(cut, along)), shown+len(cut.cells)
	}
	s.Plots = panelCurves(panels, g.runs)
	if all := g.wideAxes(); len(panels) > 1 && len(g.Cells) <= mostCurves { // so few cells can share the plots of all but progress
		rest := curvesAgainst(g.panel(g.slices(all...)[0], all).runs)
		s.Plots = append(s.Plots, rest...)
	}
	if shown < len(g.Cells) {
		s.Note = fmt.Sprintf("%d of the %d cells, evenly spread. To plot others, give their folders to starling report, as in %s.",
			shown, len(g.Cells), results.CellDir(1))
	}
	return s
}

// lastAxes are as many of the last axes as have room in one plot.
func (g *grid) lastAxes() (along []int) {
	for curves, axis := 1, len(g.Axes)-1; axis >= 0; axis-- {
		if curves *= len(g.Axes[axis].Values); curves > mostCurves && curves > len(g.Axes[axis].Values) {
			break
		}
		along = append(along, axis)
	}
	slices.Reverse(along)
	return along
}

// panel has the cells that have begun, named by the axes along which they differ.
func (g *grid) panel(cut slice, along []int) panel {
	p := panel{subtitle: cut.label}
	for _, n := range cut.cells {
		if g.runs[n].result != nil {
			p.runs = append(p.runs, g.runs[n].named(g.label(n, along)))
		}
	}
	return p
}
