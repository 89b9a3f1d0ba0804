package results

import (
	"cmp"
	"io"
	"math"
	"path/filepath"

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
	if err := writeHistograms(filepath.Join(dir, HistogramsFile), r.Trials); err != nil {
		return err
	}
	if nodes != nil || r.Rows != nil {
		if err := writeNodes(filepath.Join(dir, NodesFile), nodes, r.Rows); err != nil {
			return err
		}
	}
	if r.Spec.Data != "" {
		if err := writeModel(filepath.Join(dir, ModelFile), r); err != nil {
			return err
		}
	}
	if Timed(&r.Spec) {
		if err := cmp.Or(writeActivity(filepath.Join(dir, ActivityFile), r), writeTimeline(filepath.Join(dir, TimelineFile), r)); err != nil {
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
	if r.TuningEvaluations = s.TuningEvaluations; r.TuningEvaluations > 0 {
		if r.Tuning, err = readCandidates(dir); err != nil {
			return nil, err
		}
	}
	err = cmp.Or(readTrace(filepath.Join(dir, TraceFile), r.Trials), readHistograms(filepath.Join(dir, HistogramsFile), r.Trials))
	if Timed(&spec) {
		return r, cmp.Or(err, readActivity(filepath.Join(dir, ActivityFile), r), readTimeline(filepath.Join(dir, TimelineFile), r))
	}
	if math.IsNaN(r.Time) {
		timeByRounds(r)
	}
	return r, err
}
