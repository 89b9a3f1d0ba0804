package results

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"example.com/starling/scenarios"
)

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

// writeNodes takes the agents' names, their row counts, or both. An agent with no name goes by its number.
func writeNodes(path string, nodes []string, rows []int) error {
	return WriteCSV(path, func(add func(...string)) {
		if rows != nil {
			add("agent", "node", "rows")
		} else {
			add("agent", "node")
		}
		for agent := range max(len(nodes), len(rows)) {
			cells := []string{strconv.Itoa(agent), strconv.Itoa(agent)}
			if nodes != nil {
				cells[1] = Text(nodes[agent])
			}
			if rows != nil {
				cells = append(cells, strconv.Itoa(rows[agent]))
			}
			add(cells...)
		}
	})
}

// AgentNames are the names of the nodes in a run's folder, or the agents' numbers if it does not name them all.
func AgentNames(dir string, agents int) []string {
	var names []string
	err := readCSV(filepath.Join(dir, NodesFile), []string{"agent", "node"}, nil, func(cells []string) error {
		if cells[0] != strconv.Itoa(len(names)) {
			return errors.New("out of order")
		}
		name := cells[1]
		if bare := strings.TrimPrefix(name, "'"); Text(bare) == name {
			name = bare
		}
		names = append(names, name)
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

func activityColumns(steps *float64, a *scenarios.Activity) []column {
	return []column{{"steps", steps}, {"waiting", &a.Waiting}, {"mean_staleness", &a.Staleness}, {"distance", &a.Distance}}
}

func writeActivity(path string, r *scenarios.Result) error {
	return WriteCSV(path, func(add func(...string)) {
		var steps float64
		var activity scenarios.Activity
		columns := activityColumns(&steps, &activity)
		cells := appendNames([]string{"trial", "agent"}, columns)
		add(cells...)
		for _, trial := range r.Trials {
			for agent, own := range trial.Activity {
				cells[0], cells[1], steps, activity = strconv.Itoa(trial.Number), strconv.Itoa(agent), float64(own.Steps), own
				add(appendValues(cells[:2], columns)...)
			}
		}
	})
}

func readActivity(path string, r *scenarios.Result) error {
	var steps float64
	var activity scenarios.Activity
	err := readByTrial(path, "agent", r.Trials, activityColumns(&steps, &activity), func(trial *scenarios.Trial, cells []string) error {
		if next := len(trial.Activity); cells[1] != strconv.Itoa(next) || !isCount(steps) {
			return fmt.Errorf("it should have the steps of agent %d", next)
		}
		activity.Steps = int(steps)
		trial.Activity = append(trial.Activity, activity)
		return nil
	})
	for _, trial := range r.Trials {
		if count := len(trial.Activity); err == nil && count != 0 && count != r.Agents {
			return fmt.Errorf("%s is damaged: trial %d has %d of the %d agents", path, trial.Number, count, r.Agents)
		}
	}
	return err
}
