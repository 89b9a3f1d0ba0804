package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

// comparison is the runs of some folders, each cell of a sweep being one.
type comparison struct {
	names, dirs []string
	results     []*scenarios.Result
	commands    []string
}

// Compare overlays the runs and sweeps in dirs, and writes report.html and its plots to the folder out.
// A single folder gets the report of its own kind. The warnings are those on the comparison itself.
func Compare(out string, dirs []string) (warnings []string, err error) {
	if len(dirs) == 1 {
		return nil, redraw(out, dirs[0])
	}
	var c comparison
	for n, name := range shortNames(dirs) {
		if err := c.read(dirs[n], name); err != nil {
			return nil, err
		}
	}
	if len(c.results) == 0 {
		return nil, errors.New("there is no run to report; give the folder of a finished run or sweep")
	}
	specs := make([]scenarios.Spec, len(c.results))
	for n, r := range c.results {
		specs[n] = r.Spec
	}
	common, differing := compareSettings(specs)
	differences, names := section{Title: "Settings that differ"}, [][]cell{}
	for n, name := range c.names {
		if names = append(names, textCells(name)); len(differing[n]) > 0 {
			differences.Table.addSettings("Run", name, differing[n])
		}
	}
	p := page{
		Title: "Comparison", Subtitle: counted(len(c.results), "run") + " from " + counted(len(dirs), "folder"),
		Alerts: gather(c.names, c.results, failureOf), Warnings: append(c.mismatch(), gather(c.names, c.results, warningsOf)...),
		Sections: []section{
			differences,
			{Title: "Results", Table: comparisonTable("each run's "+results.SummaryFile+" has the rest", []string{"Run"}, names, c.results)},
			c.curvesSection(differing),
			timelinesSection(c.legendNames(differing), c.results, func(run int) string { return c.dirs[run] }),
			settingsSection("Settings that all share", common),
			{Title: "Repeat these runs", Commands: c.commands},
		},
	}
	return c.mismatch(), p.write(out)
}

func redraw(out, dir string) error {
	if results.IsSweep(dir) {
		sweep, err := results.ReadSweep(dir)
		if err != nil {
			return err
		}
		return sweepPage(dir, sweep).write(out)
	}
	r, err := results.ReadRun(dir)
	if err != nil {
		return err
	}
	return runPage(dir, r).write(out)
}

func (c *comparison) read(dir, name string) error {
	if !results.IsSweep(dir) {
		r, err := results.ReadRun(dir)
		if err == nil {
			c.add(name, dir, r)
			c.commands = append(c.commands, runCommand(dir, r))
		}
		return err
	}
	sweep, err := results.ReadSweep(dir)
	if err != nil {
		return err
	}
	for n, each := range sweep.Cells {
		if each.Result != nil {
			c.add(name+": "+sweep.Label(n), filepath.Join(dir, results.CellDir(n)), each.Result)
		}
	}
	c.commands = append(c.commands, sweepCommand(dir, sweep))
	return nil
}

func (c *comparison) add(name, dir string, r *scenarios.Result) {
	c.names, c.dirs, c.results = append(c.names, name), append(c.dirs, dir), append(c.results, r)
}

// shortNames drops the leading folders that all the paths share.
func shortNames(dirs []string) []string {
	names := make([]string, len(dirs))
	for n, dir := range dirs {
		names[n] = filepath.ToSlash(absolute(dir))
	}
	for len(names) > 0 {
		first, _, _ := strings.Cut(names[0], "/")
		if slices.ContainsFunc(names, func(name string) bool { return !strings.HasPrefix(name, first+"/") }) {
			break
		}
		for n := range names {
			names[n] = names[n][len(first)+1:]
		}
	}
	return names
}

// mismatch warns of gaps that are measured from different optima.
func (c *comparison) mismatch() []string {
	const tolerance = 1e-6
	optimum := math.NaN()
	for _, r := range c.results {
		if !known(optimum) {
			optimum = r.Optimum
		} else if math.Abs(r.Optimum-optimum) > tolerance*max(1, math.Abs(optimum)) {
			return []string{"These runs have different optima, so they did not all solve the same problem."}
		}
	}
	return nil
}

func (c *comparison) curvesSection(differing [][]setting) section {
	s, runs := section{Title: "Plots"}, runsOf(c.results)
	for n, name := range c.legendNames(differing) {
		runs[n].Name = name
	}
	shown := spread(runs, mostCurves*mostPanels)
	count := (len(shown) + mostCurves - 1) / mostCurves
	var panels []panel
	for part := range slices.Chunk(shown, (len(shown)+count-1)/count) {
		panels = append(panels, panel{runs: part})
	}
	s.Plots = panelCurves(panels, runs)
	if len(shown) < len(runs) {
		s.Note = fmt.Sprintf("%d of the %d runs, evenly spread. ", len(shown), len(runs))
	}
	if progressOf(runs).name == objective.name && gap.knownIn(runs) {
		s.Note += "Some of these runs do not know their optimum, so the plots show the objective and not the gap."
	}
	return s
}

// legendNames are the settings that differ, if those are short and tell all the runs apart; else the folders.
func (c *comparison) legendNames(differing [][]setting) []string {
	const longest = 60
	var names []string
	for _, settings := range differing {
		var words []string
		for _, each := range settings {
			words = append(words, each.key+"="+cmp.Or(each.value, "unset"))
		}
		name := strings.Join(words, " ")
		if name == "" || len(name) > longest || slices.Contains(names, name) {
			return c.names
		}
		names = append(names, name)
	}
	return names
}
