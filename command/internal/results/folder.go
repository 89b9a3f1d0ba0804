// Package results writes and reads the folders that runs and sweeps leave.
package results

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// The files of a folder.
const (
	ScenarioFile  = "scenario.yaml"
	SummaryFile   = "summary.json"
	TraceFile     = "trace.csv"
	AgentsFile    = "agents.csv"
	NodesFile     = "nodes.csv"
	ModelFile     = "model.csv"
	AmountsFile   = "amounts.csv"
	FitFile       = "fit.csv"
	ActivityFile  = "activity.csv"
	TimelineFile  = "timeline.csv"
	SweepFile     = "sweep.csv"
	LimitsFile    = "limits.csv"
	ReportFile    = "report.html"
	CellsDir      = "cells"
	CheckpointDir = "checkpoint"
	TuningFile    = "tuning.csv"
	// TuningSummaryFile keeps for a resume what the table has no place for.
	TuningSummaryFile = "tuning.json"
	// HistogramsFile lets the metrics of a resumed run carry on. Older folders lack it.
	HistogramsFile = "histograms.csv"
	// SearchFile says what each cell of a search for limits is for.
	SearchFile = "search.json"
	// PlotPrefix begins the name of every plot.
	PlotPrefix = "plot-"
	// exportPrefix keeps the files of -export apart from a user's own data.csv.
	exportPrefix = "export-"
)

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_]+`)

// Create makes the folder for new results: dir, or if that is empty a new one under runs/ named after name.
// It refuses a folder that already holds results.
func Create(dir, name string) (string, error) {
	if dir != "" {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return "", fmt.Errorf("cannot make the folder for the results: %w; choose another with -out", err)
		}
		return dir, CheckUnused(dir)
	}
	name = strings.Trim(unsafeInName.ReplaceAllString(name, "-"), "-")
	stem := filepath.Join("runs", strings.TrimSuffix(time.Now().Format("20060102-150405-")+name[:min(len(name), 40)], "-"))
	err := os.MkdirAll("runs", 0o777)
	for attempt := 1; err == nil || errors.Is(err, fs.ErrExist) && attempt > 1; attempt++ {
		if dir = stem; attempt > 1 {
			dir = fmt.Sprint(stem, "-", attempt)
		}
		if err = os.Mkdir(dir, 0o777); err == nil {
			return dir, nil
		}
	}
	return "", fmt.Errorf("cannot make a folder under runs/: %w; choose another with -out", err)
}

// CheckUnused refuses a folder that holds results, or a file whose name has one of these prefixes. It need not exist.
func CheckUnused(dir string, prefixes ...string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot use the folder for the results: %w; choose another with -out", err)
	}
	ours := []string{ScenarioFile, SummaryFile, TraceFile, AgentsFile, NodesFile, ModelFile, FitFile, AmountsFile, ActivityFile, TimelineFile, SweepFile, ReportFile, CellsDir, CheckpointDir, TuningFile, TuningSummaryFile, HistogramsFile, LimitsFile, SearchFile}
	prefixes = append(prefixes, PlotPrefix, exportPrefix)
	for _, entry := range entries {
		name := strings.ToLower(entry.Name())
		if slices.Contains(ours, name) || slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
			return fmt.Errorf("%s already holds %s, and results are never overwritten; choose another -out, or carry on an interrupted run with starling resume",
				dir, entry.Name())
		}
	}
	return nil
}

// WriteFile writes a file whole or not at all, so that a kill or a full disk leaves what was there before.
func WriteFile(path string, write func(io.Writer) error) error { return writeFile(path, false, write) }

// WriteDurably is WriteFile that also outlasts a power cut.
func WriteDurably(path string, write func(io.Writer) error) error {
	return writeFile(path, true, write)
}

// Bytes is a writer of fixed content, for WriteFile.
func Bytes(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

func writeFile(path string, durable bool, write func(io.Writer) error) error {
	partial := path + ".partial"
	file, err := os.Create(partial)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	buffered := bufio.NewWriterSize(file, 64<<10)
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if err == nil && durable {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial)
		return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	return nil
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
