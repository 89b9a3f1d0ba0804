package results

import (
	"io"
	"path/filepath"
	"strconv"

	"example.com/starling/scenarios"
)

// WriteRun writes a run's tables and summary. nodes names each agent's node, and may be nil.
// The summary comes last: a folder that has one is complete.
func WriteRun(dir string, r *scenarios.Result, nodes []string) error {
	if err := writeTrace(filepath.Join(dir, TraceFile), r); err != nil {
		return err
	}
	if err := writeAgents(filepath.Join(dir, AgentsFile), r); err != nil {
		return err
	}
	if nodes != nil {
		err := WriteCSV(filepath.Join(dir, NodesFile), func(add func(...string)) {
			add("agent", "node")
			for agent, name := range nodes {
				add(strconv.Itoa(agent), Text(name))
			}
		})
		if err != nil {
			return err
		}
	}
	return WriteFile(filepath.Join(dir, SummaryFile), func(w io.Writer) error { return WriteSummary(w, r) })
}

// ReadRun reads a run's folder, all but the agents' estimates.
func ReadRun(dir string) (*scenarios.Result, error) {
	var s runSummary
	if err := readJSON(filepath.Join(dir, SummaryFile), &s); err != nil {
		return nil, err
	}
	spec, err := scenarios.Load(filepath.Join(dir, ScenarioFile))
	if err != nil {
		return nil, err
	}
	spec.Name = s.Name
	r := &scenarios.Result{Spec: spec, Agents: s.Agents, Links: s.Links, Outcome: s.outcome(s.Status)}
	for _, trial := range s.Trials {
		r.Trials = append(r.Trials, &scenarios.Trial{Number: trial.Trial, Outcome: trial.outcome(trial.Status)})
	}
	return r, readTrace(filepath.Join(dir, TraceFile), r.Trials)
}
