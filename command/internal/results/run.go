package results

import (
	"errors"
	"io"
	"io/fs"
	"iter"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"example.com/starling/scenarios"
)

// WriteRun writes a run's tables and summary. nodes names each agent's node, and may be nil.
// The summary comes last: a folder that has one is complete.
func WriteRun(dir string, r *scenarios.Result, nodes []string) error {
	for _, file := range []struct {
		name    string
		applies bool
		content Table
	}{
		{TraceFile, true, traceTable().of(r)},
		{HistogramsFile, true, histogramsTable().of(r)},
		{ActivityFile, Timed(&r.Spec), activityTable(r.Agents).of(r)},
		{TimelineFile, Timed(&r.Spec), timelineTable(r.Agents).of(r)},
		{AgentsFile, true, estimatesTable(r.Spec.Dim).of(r)},
		{NodesFile, nodes != nil || r.Rows != nil || r.Liars != nil, nodesTable(r, nodes)},
		{ModelFile, r.Model != nil, modelTable(r)},
		{FitFile, r.Fit != nil, fitTable(r)},
		{AmountsFile, r.Amounts != nil, amountsTable(r)},
	} {
		path := filepath.Join(dir, file.name)
		if file.applies {
			if err := WriteFile(path, file.content.Write); err != nil {
				return err
			}
		} else if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err // an interrupted run wrote it of an answer that, once resumed, it no longer has
		}
	}
	return WriteFile(filepath.Join(dir, SummaryFile), func(w io.Writer) error { return WriteSummary(w, r) })
}

// ReadRun reads a run's folder, all but the agents' estimates.
func ReadRun(dir string) (_ *scenarios.Result, err error) {
	r := new(scenarios.Result)
	OutcomeFields.Forget(&r.Outcome)
	if r.Spec, err = readSummary(dir, new(runSummary(r))); err != nil {
		return nil, err
	}
	if r.TuningEvaluations > 0 {
		if r.Tuning, err = readCandidates(dir); err != nil {
			return nil, err
		}
	}
	tables := []trialTable{traceTable(), histogramsTable()}
	if Timed(&r.Spec) {
		tables = append(tables, activityTable(r.Agents), timelineTable(r.Agents))
	}
	for _, table := range tables {
		if err := table.read(dir, r); err != nil && (table.file != HistogramsFile || !errors.Is(err, fs.ErrNotExist)) {
			return nil, err
		}
	}
	if !Timed(&r.Spec) && math.IsNaN(r.Time) {
		timeByRounds(r)
	}
	if r.FitLabel == "" {
		return r, nil
	}
	var point scenarios.FitPoint
	return r, fitColumns(&point).readTable(filepath.Join(dir, FitFile), func() error {
		r.Fit = append(r.Fit, point)
		return nil
	})
}

// timeByRounds fills in the time of a folder from before there was any.
func timeByRounds(r *scenarios.Result) {
	r.Time = r.Round
	for _, trial := range r.Trials {
		trial.Time = trial.Round
		for n := range trial.Trace {
			trial.Trace[n].Time = trial.Trace[n].Round
		}
	}
}

// nodesTable lists the agents. One with no name goes by its number.
func nodesTable(r *scenarios.Result, nodes []string) Table {
	var agent, rows int
	var node string
	var liar bool
	columns := object{{"agent", &agent}, {"node", &node}}
	if r.Rows != nil {
		columns = append(columns, member{"rows", &rows})
	}
	if r.Liars != nil {
		columns = append(columns, member{"liar", &liar})
	}
	return columns.table(func(row func()) {
		for agent = range r.Agents {
			node, liar = strconv.Itoa(agent), slices.Contains(r.Liars, agent)
			if nodes != nil {
				node = nodes[agent]
			}
			if r.Rows != nil {
				rows = r.Rows[agent]
			}
			row()
		}
	})
}

// AgentNames are the names of the nodes in a run's folder, with the liars marked, or the agents' numbers if it does not name them all.
func AgentNames(dir string, agents int) (names []string) {
	var agent int
	var node string
	var liar bool
	err := object{{"agent", &agent}, {"node", &node}, {"liar", &liar}}.readTable(filepath.Join(dir, NodesFile), func() error {
		if agent != len(names) {
			return errors.New("out of order")
		} else if liar {
			node += " (liar)"
		}
		names = append(names, node)
		return nil
	})
	if err != nil || len(names) != agents {
		names = make([]string, agents)
		for agent := range names {
			names[agent] = strconv.Itoa(agent)
		}
	}
	return names
}

func amountsTable(r *scenarios.Result) Table {
	return func(add func(...any)) {
		add("agent", "amount")
		for agent, amount := range r.Amounts {
			add(agent, amount)
		}
	}
}

func modelTable(r *scenarios.Result) Table {
	return func(add func(...any)) {
		add("feature", "class", "coefficient", "column", "value", "fill", "standard_errors")
		for n, c := range r.Model {
			add(c.Feature, c.Class, c.Weight, known(c.Column, c.Column >= 0), c.Value, c.Fill, StandardError(r, n))
		}
	}
}

func fitColumns(p *scenarios.FitPoint) object {
	return object{{"at", &p.At}, {"observed", &p.Observed}, {"predicted", &p.Predicted}}
}

func fitTable(r *scenarios.Result) Table {
	var point scenarios.FitPoint
	return fitColumns(&point).table(func(row func()) {
		for _, point = range r.Fit {
			row()
		}
	})
}

// WriteExport writes what others need to rebuild the problem, if the run asks for that.
func WriteExport(dir string, plan *scenarios.Plan) error {
	return plan.Export(func(name string, header []string, rows iter.Seq[[]float64]) error {
		return WriteFile(filepath.Join(dir, exportPrefix+name+".csv"), Table(func(add func(...any)) {
			if header != nil {
				add(Cells(header)...)
			}
			for row := range rows {
				add(Cells(row)...)
			}
		}).Write)
	})
}
