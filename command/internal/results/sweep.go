package results

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/version"

	"example.com/starling/scenarios"
)

// Sweep is a run for every combination of some settings' values.
type Sweep struct {
	// Spec is what the cells have in common, not resolved.
	Spec scenarios.Spec
	Axes []Axis
	// Cells are in the order of the combinations, the last axis changing fastest.
	Cells []Cell
	// TimedOut says that -timeout stopped it.
	TimedOut bool
}

// Axis is one varied setting.
type Axis struct {
	Key    string   `json:"key"`
	Values []string `json:"values"`
}

// Cell is one combination.
type Cell struct {
	// Values has one value for each axis.
	Values []string
	// Result is nil if the sweep stopped before the cell began.
	Result *scenarios.Result
}

// MostTimelines is the largest number of runs whose report shows their timelines.
const MostTimelines = 12

// Keep sets a cell's result, once that is on disk. It lets go of what is large and not in the report.
func (s *Sweep) Keep(cell int, r *scenarios.Result) {
	s.Cells[cell].Result = r
	for _, trial := range r.Trials {
		trial.Estimates = nil
		if len(s.Axes) > 0 {
			trial.Activity = nil
		}
		if len(s.Cells) > MostTimelines {
			trial.Timeline = nil
		}
	}
}

// Label names a cell, as in "delay=2 algorithm=dgd".
func (s *Sweep) Label(cell int) string {
	words := make([]string, len(s.Axes))
	for n, axis := range s.Axes {
		words[n] = axis.Key + "=" + s.Cells[cell].Values[n]
	}
	return strings.Join(words, " ")
}

// Status is finished unless a cell failed or is incomplete. A diverged cell is a result like any other.
func (s *Sweep) Status() scenarios.Status {
	status := scenarios.Finished
	for _, cell := range s.Cells {
		if cell.Result == nil || cell.Result.Status == scenarios.Interrupted || cell.Result.Status == scenarios.TimedOut {
			status = map[bool]scenarios.Status{false: scenarios.Interrupted, true: scenarios.TimedOut}[s.TimedOut]
		} else if cell.Result.Status == scenarios.Failed {
			return scenarios.Failed
		}
	}
	return status
}

// CellDir is the run folder of a sweep's cell, relative to the sweep's.
func CellDir(cell int) string { return filepath.Join(CellsDir, strconv.Itoa(cell)) }

// IsSweep reports whether a folder is a sweep's.
func IsSweep(dir string) bool {
	info, err := os.Stat(filepath.Join(dir, CellsDir))
	return err == nil && info.IsDir()
}

type sweepSummary struct {
	Format  int              `json:"format"`
	Status  scenarios.Status `json:"status"`
	Name    string           `json:"name"`
	Vary    []Axis           `json:"vary"`
	Cells   []cellSummary    `json:"cells"`
	Version string           `json:"version"`
}

type cellSummary struct {
	Cell    int         `json:"cell"`
	Values  []string    `json:"values"`
	Folder  string      `json:"folder"`
	Summary *runSummary `json:"summary"`
	Rank    *int        `json:"rank"`
	Tied    *bool       `json:"tied_with_best"`
}

// WriteSweepSummary writes the content of a sweep's summary.json.
func WriteSweepSummary(w io.Writer, s *Sweep) error {
	summary := sweepSummary{Format: format, Status: s.Status(), Name: s.Spec.Name, Vary: s.Axes, Version: version.Text()}
	standings := s.Rank().Standings
	for n, cell := range s.Cells {
		stored := cellSummary{Cell: n, Values: cell.Values, Folder: filepath.ToSlash(CellDir(n)), Tied: standings[n].Tied}
		if standings[n].Rank > 0 {
			stored.Rank = &standings[n].Rank
		}
		if cell.Result != nil {
			stored.Summary = new(summarise(cell.Result))
		}
		summary.Cells = append(summary.Cells, stored)
	}
	return writeJSON(w, summary)
}

// WriteSweep writes sweep.csv and the summary. Each cell's own folder is written by WriteRun.
func WriteSweep(dir string, s *Sweep) error {
	var o scenarios.Outcome
	columns := append(firstColumns(&o.Sample),
		column{"optimum", &o.Optimum}, column{"accuracy", &o.Accuracy}, column{"rmse", &o.RMSE},
		column{"eavesdropper_error", &o.EavesdropperError}, column{"seconds", &o.Seconds})
	columns[0].name = "rounds_done"
	later, standings := laterColumns(&o.Sample), s.Rank().Standings
	leaks := []column{{"eavesdropper_curvature_error", &o.EavesdropperCurvatureError}, {"dp_epsilon", &o.DPEpsilon}}
	err := WriteCSV(filepath.Join(dir, SweepFile), func(add func(...string)) {
		var header []string
		for _, axis := range s.Axes {
			name := axis.Key
			if slices.ContainsFunc(slices.Concat(columns, later), func(c column) bool { return c.name == name }) {
				name += "_setting"
			}
			header = append(header, name)
		}
		header = appendNames(append(header, "trial", "status"), columns)
		header = append(appendNames(append(header, "cell", "step_used"), later), "rank", "tied_with_best", "tuning_evaluations")
		add(appendNames(header, leaks)...)
		for n, cell := range s.Cells {
			if cell.Result == nil {
				continue
			}
			var values []string
			for _, value := range cell.Values {
				values = append(values, Text(value))
			}
			var rank, tied string
			if standings[n].Rank > 0 {
				rank = strconv.Itoa(standings[n].Rank)
			}
			if standings[n].Tied != nil {
				tied = strconv.FormatBool(*standings[n].Tied)
			}
			for _, trial := range cell.Result.Trials {
				o = trial.Outcome
				row := appendValues(append(values, strconv.Itoa(trial.Number), string(o.Status)), columns)
				row = appendValues(append(row, strconv.Itoa(n), Text(cell.Result.Spec.Step)), later)
				add(appendValues(append(row, rank, tied, Number(cell.Result.TuningEvaluations)), leaks)...)
			}
		}
	})
	if err != nil {
		return err
	}
	return WriteFile(filepath.Join(dir, SummaryFile), func(w io.Writer) error { return WriteSweepSummary(w, s) })
}

// ReadSweep reads a sweep's folder, with its cells.
func ReadSweep(dir string) (*Sweep, error) {
	var summary sweepSummary
	path := filepath.Join(dir, SummaryFile)
	if err := readJSON(path, &summary); err != nil {
		return nil, err
	}
	spec, err := scenarios.Load(filepath.Join(dir, ScenarioFile))
	if err != nil {
		return nil, err
	}
	spec.Name = summary.Name
	s := &Sweep{Spec: spec, Axes: summary.Vary, Cells: make([]Cell, len(summary.Cells))}
	for n, stored := range summary.Cells {
		if len(stored.Values) != len(s.Axes) {
			return nil, fmt.Errorf("%s is damaged: cell %d does not have one value for each varied setting", path, n)
		}
		s.Cells[n].Values = stored.Values
		if stored.Summary != nil {
			r, err := ReadRun(filepath.Join(dir, CellDir(n)))
			if err != nil {
				return nil, err
			}
			s.Keep(n, r)
		}
	}
	return s, nil
}
