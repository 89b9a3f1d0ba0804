package results

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"example.com/starling/actor"
	"example.com/starling/scenarios"
)

// trialTable is a file with some rows for each trial, whose number comes before the columns.
type trialTable struct {
	file    string
	columns object
	// rows sets the columns' variables to each of a trial's rows in turn, and keep adds one that was read.
	rows func(t *scenarios.Trial, row func())
	keep func(t *scenarios.Trial) error
	// check, if given, says what a trial lacks once all is read.
	check func(t *scenarios.Trial) error
}

func (table trialTable) of(r *scenarios.Result) Table {
	var number int
	return append(object{{"trial", &number}}, table.columns...).table(func(row func()) {
		for _, trial := range r.Trials {
			number = trial.Number
			table.rows(trial, row)
		}
	})
}

func (table trialTable) read(dir string, r *scenarios.Result) error {
	var number int
	path, byNumber := filepath.Join(dir, table.file), map[int]*scenarios.Trial{}
	for _, trial := range r.Trials {
		byNumber[trial.Number] = trial
	}
	err := append(object{{"trial", &number}}, table.columns...).readTable(path, func() error {
		if byNumber[number] == nil {
			return fmt.Errorf("the summary has no trial %d", number)
		}
		return table.keep(byNumber[number])
	})
	if err != nil || table.check == nil {
		return err
	}
	for _, trial := range r.Trials {
		if err := table.check(trial); err != nil {
			return fmt.Errorf("%s is damaged: trial %d %w", path, trial.Number, err)
		}
	}
	return nil
}

func traceTable() trialTable {
	var sample scenarios.Sample
	var columns object
	for _, f := range SampleFields {
		columns = append(columns, member{f.Name, f.Pointer(&sample)})
	}
	return trialTable{
		file: TraceFile, columns: columns.leading("round", "evaluations"),
		rows: func(t *scenarios.Trial, row func()) {
			for _, sample = range t.Trace {
				row()
			}
		},
		keep: func(t *scenarios.Trial) error {
			t.Trace = append(t.Trace, sample)
			return nil
		},
		check: func(t *scenarios.Trial) error {
			if last := len(t.Trace) - 1; !math.IsNaN(t.Round) && (last < 0 || t.Trace[last].Round != t.Round) {
				return fmt.Errorf("does not end at round %s, as the summary does", cellText(t.Round))
			}
			return nil
		},
	}
}

// estimatesTable is never read.
func estimatesTable(dim int) trialTable {
	agent, x := 0, make([]float64, dim)
	columns := object{{"agent", &agent}}
	for s := range x {
		columns = append(columns, member{"x" + strconv.Itoa(s+1), &x[s]})
	}
	return trialTable{file: AgentsFile, columns: columns, rows: func(t *scenarios.Trial, row func()) {
		for agent = range len(t.Estimates) / dim {
			copy(x, t.Estimates[agent*dim:])
			row()
		}
	}}
}

func activityTable(agents int) trialTable {
	var agent int
	var a scenarios.Activity
	return trialTable{
		file:    ActivityFile,
		columns: object{{"agent", &agent}, {"steps", &a.Steps}, {"waiting", &a.Waiting}, {"mean_staleness", &a.Staleness}, {"distance", &a.Distance}},
		rows: func(t *scenarios.Trial, row func()) {
			for agent, a = range t.Activity {
				row()
			}
		},
		keep: func(t *scenarios.Trial) error {
			if agent != len(t.Activity) {
				return fmt.Errorf("it should have the steps of agent %d", len(t.Activity))
			}
			t.Activity = append(t.Activity, a)
			return nil
		},
		check: func(t *scenarios.Trial) error {
			if count := len(t.Activity); count != 0 && count != agents {
				return fmt.Errorf("has %d of the %d agents", count, agents)
			}
			return nil
		},
	}
}

func timelineTable(agents int) trialTable {
	var s actor.Span
	return trialTable{
		file:    TimelineFile,
		columns: object{{"kind", &s.Kind}, {"agent", &s.Agent}, {"sender", &s.Sender}, {"round", &s.Round}, {"start", &s.Start}, {"end", &s.End}},
		rows: func(t *scenarios.Trial, row func()) {
			for _, s = range t.Timeline {
				row()
			}
		},
		keep: func(t *scenarios.Trial) error {
			if max(s.Agent, s.Sender) >= agents {
				return errors.New("the run has no such agent or sender")
			}
			t.Timeline = append(t.Timeline, s)
			return nil
		},
	}
}

// histogramsTable leaves out an empty histogram, since a trial from an older checkpoint has one for unknown.
func histogramsTable() trialTable {
	var name string
	var h actor.Histogram
	columns, last := object{{"histogram", &name}, {"sum", &h.Sum}}, len(h.Buckets)-1
	for n := range last {
		columns = append(columns, member{"up_to_" + cellText(h.UpperBound(n)), &h.Buckets[n]})
	}
	named := func(t *scenarios.Trial) *actor.Histogram {
		return map[string]*actor.Histogram{"delay": &t.Delays, "staleness": &t.Ages}[name]
	}
	return trialTable{
		file: HistogramsFile, columns: append(columns, member{"above", &h.Buckets[last]}),
		rows: func(t *scenarios.Trial, row func()) {
			for _, name = range []string{"delay", "staleness"} {
				if h = *named(t); h.Count() > 0 {
					row()
				}
			}
		},
		keep: func(t *scenarios.Trial) error {
			if named(t) == nil || !(h.Sum >= 0) {
				return errors.New("it should have the sum of delay or staleness")
			}
			*named(t) = h
			return nil
		},
	}
}
