package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
)

// IsCurve reports whether a path is a file, and so a curve from elsewhere, which only a Custom figure shows.
func IsCurve(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// Read overlays the runs and sweeps in some folders, and keeps a place among them for each curve.
// A single folder gets the report of its own kind.
func Read(paths []string) (*Report, error) {
	dirs := slices.DeleteFunc(slices.Clone(paths), IsCurve)
	if len(dirs) == 0 {
		return nil, errors.New("a file is a curve to draw beside runs; give the folder of a finished run or sweep too")
	}
	r, counts, err := readFolders(dirs)
	if err != nil || len(dirs) == len(paths) {
		return r, err
	}
	r.runs[0].Name = cmp.Or(r.runs[0].Name, filepath.Base(absolute(dirs[0])))
	at := 0
	for n, name := range shortNames(paths) {
		if IsCurve(paths[n]) {
			r.runs, at = slices.Insert(r.runs, at, Run{Name: name, curve: paths[n]}), at+1
		} else {
			at, counts = at+counts[0], counts[1:]
		}
	}
	return r, nil
}

// readFolders also counts the runs of each.
func readFolders(dirs []string) (_ *Report, counts []int, err error) {
	var runs []Run
	var commands []repeat
	for n, name := range shortNames(dirs) {
		s, err := results.Read(dirs[n])
		if err != nil {
			return nil, nil, err
		}
		g := newGrid(dirs[n], s)
		if len(dirs) == 1 {
			r := g.page()
			r.runs = g.legend()
			return r, []int{len(r.runs)}, nil
		}
		begun := withResults(g.legend())
		for _, run := range begun {
			runs = append(runs, run.named(strings.TrimSuffix(name+": "+run.Name, ": ")))
		}
		commands, counts = append(commands, g.command()), append(counts, len(begun))
	}
	if len(runs) == 0 {
		return nil, nil, errors.New("there is no run to report; give the folder of a finished run or sweep")
	}
	return compareRuns(runs, commands), counts, nil
}

// compareRuns takes runs that are named by their folders, and the command of each folder.
func compareRuns(runs []Run, commands []repeat) *Report {
	common, differing := compareSettings(runs)
	folder := func(n int) []string { return []string{runs[n].Name} }
	legend := slices.Clone(runs)
	for n, name := range legendNames(differing) {
		legend[n].Name = name
	}
	return &Report{
		Title: "Comparison", Subtitle: Counted(len(runs), "run") + " from " + Counted(len(commands), "folder"),
		Alerts: gather(runs, failureOf), Warnings: mismatch(runs), RunWarnings: gather(runs, warningsOf), runs: legend,
		Sections: []section{
			{Title: "Settings that differ", Table: differences("Run", runs, differing)},
			{Title: "Results", Table: comparisonTable("each run's "+results.SummaryFile, runs, keyFiguresOf(runs), []string{"Run"}, folder)},
			privacySection(runs),
			overlaysSection(legend),
			timelinesSection(legend),
			settingsSection("Settings that all share", common),
			{Title: "Repeat these runs", Commands: commands},
		},
	}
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
func mismatch(runs []Run) []string {
	const tolerance = 1e-6
	optimum := math.NaN()
	for _, run := range runs {
		if r := run.result; !numeric.Finite(optimum) {
			optimum = r.Optimum
		} else if math.Abs(r.Optimum-optimum) > tolerance*max(1, math.Abs(optimum)) {
			return []string{"These runs have different optima, so they did not all solve the same problem."}
		}
	}
	return nil
}

func overlaysSection(runs []Run) section {
	s := section{Title: "Plots"}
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
	if progressOf(runs).Name == objective.Name && gap.knownIn(runs) {
		s.Note += "Some of these runs do not know their optimum, so the plots show the objective and not the gap."
	}
	return s
}
