package results

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// Text keeps a user's text from being run as a formula when a spreadsheet opens the file.
func Text(cell string) string {
	trimmed := strings.TrimLeft(cell, " \t\r\n")
	if _, err := syntax.Number(cell); err != nil && trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + cell
	}
	return cell
}

// Number writes a cell at full precision. It is empty if the value is unknown.
func Number(value float64) string {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return ""
	}
	return syntax.Format(value)
}

// WriteCSV writes a table whole or not at all. rows calls add for each row, the header first.
func WriteCSV(path string, rows func(add func(cells ...string))) error {
	return WriteFile(path, func(w io.Writer) error {
		table := csv.NewWriter(w)
		rows(func(cells ...string) { _ = table.Write(cells) }) // Error reports it
		table.Flush()
		return table.Error()
	})
}

type column struct {
	name  string
	value *float64
}

// traceColumns are those after trial. New ones go at the end.
func traceColumns(s *scenarios.Sample) []column {
	return []column{
		{"round", &s.Round}, {"evaluations", &s.Evaluations}, {"objective", &s.Objective}, {"gap", &s.Gap}, {"consensus_error", &s.ConsensusError},
		{"gradient_evaluations", &s.GradientEvaluations}, {"observer_evaluations", &s.ObserverEvaluations},
		{"messages_sent", &s.MessagesSent}, {"messages_delivered", &s.MessagesDelivered}, {"messages_dropped", &s.MessagesDropped},
		{"messages_in_flight", &s.MessagesInFlight}, {"mean_delay", &s.MeanDelay}, {"mean_staleness", &s.MeanStaleness},
		{"lost_surplus", &s.LostSurplus}, {"regret_max", &s.RegretMax}, {"regret_min", &s.RegretMin},
	}
}

func appendNames(cells []string, columns []column) []string {
	for _, c := range columns {
		cells = append(cells, c.name)
	}
	return cells
}

func appendValues(cells []string, columns []column) []string {
	for _, c := range columns {
		cells = append(cells, Number(*c.value))
	}
	return cells
}

func writeTrace(path string, r *scenarios.Result) error {
	return WriteCSV(path, func(add func(...string)) {
		var sample scenarios.Sample
		columns := traceColumns(&sample)
		cells := appendNames([]string{"trial"}, columns)
		add(cells...)
		for _, trial := range r.Trials {
			cells[0] = strconv.Itoa(trial.Number)
			for _, sample = range trial.Trace {
				add(appendValues(cells[:1], columns)...)
			}
		}
	})
}

func writeAgents(path string, r *scenarios.Result) error {
	return WriteCSV(path, func(add func(...string)) {
		cells, dim := []string{"trial", "agent"}, r.Spec.Dim
		for s := range dim {
			cells = append(cells, "x"+strconv.Itoa(s+1))
		}
		add(cells...)
		for _, trial := range r.Trials {
			for agent := range len(trial.Estimates) / dim {
				cells[0], cells[1] = strconv.Itoa(trial.Number), strconv.Itoa(agent)
				for s, v := range trial.Estimates[agent*dim:][:dim] {
					cells[2+s] = Number(v)
				}
				add(cells...)
			}
		}
	})
}

// readTrace finds the columns by name, so that a trace with more or fewer of them still opens.
func readTrace(path string, trials []*scenarios.Trial) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	defer func() { _ = file.Close() }()
	table := csv.NewReader(file)
	header, err := table.Read()
	if err != nil || len(header) < 2 || strings.TrimPrefix(header[0], "\uFEFF") != "trial" || header[1] != "round" {
		return fmt.Errorf("%s is damaged: it does not begin with the columns trial,round", path)
	}
	byNumber := map[string]*scenarios.Trial{}
	for _, trial := range trials {
		byNumber[strconv.Itoa(trial.Number)] = trial
	}
	var sample scenarios.Sample
	columns := traceColumns(&sample)
	for {
		cells, err := table.Read()
		if errors.Is(err, io.EOF) {
			return checkTraceEnds(path, trials)
		} else if err != nil {
			return fmt.Errorf("%s is damaged: %w", path, err)
		}
		line, _ := table.FieldPos(0)
		for _, c := range columns {
			*c.value = math.NaN()
			if n := slices.Index(header, c.name); n >= 0 && cells[n] != "" {
				if *c.value, err = syntax.Number(cells[n]); err != nil {
					return fmt.Errorf("%s is damaged at line %d, column %s: %w", path, line, c.name, err)
				}
			}
		}
		trial := byNumber[cells[0]]
		if trial == nil {
			return fmt.Errorf("%s is damaged at line %d: the summary has no trial %q", path, line, cells[0])
		}
		trial.Trace = append(trial.Trace, sample)
	}
}

func checkTraceEnds(path string, trials []*scenarios.Trial) error {
	for _, trial := range trials {
		if last := len(trial.Trace) - 1; !math.IsNaN(trial.Round) && (last < 0 || trial.Trace[last].Round != trial.Round) {
			return fmt.Errorf("%s is damaged: trial %d does not end at round %s, as the summary does", path, trial.Number, Number(trial.Round))
		}
	}
	return nil
}
