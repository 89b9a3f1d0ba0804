package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// activities are the figures of an agent. The slowest is the least by the first, and then by the second.
var activities = []struct {
	label string
	of    func(*scenarios.Activity) float64
}{
	{"Steps", func(a *scenarios.Activity) float64 { return float64(a.Steps) }},
	{"Waiting, % of the time", func(a *scenarios.Activity) float64 { return 100 * a.Waiting }},
	{"Mean staleness, rounds", func(a *scenarios.Activity) float64 { return a.Staleness }},
	{"Distance from the mean", func(a *scenarios.Activity) float64 { return a.Distance }},
}

// agentsSection shows how the agents of the run in dir spent their time.
func agentsSection(dir string, r *scenarios.Result) section {
	const mostAgents = 8
	s := section{Title: "By agent"}
	trials := slices.DeleteFunc(slices.Clone(r.Trials), func(t *scenarios.Trial) bool { return len(t.Activity) == 0 })
	if len(trials) == 0 {
		return s
	}
	names, values := results.AgentNames(dir, r.Agents), make([]float64, len(trials))
	overTrials := func(agent int, of func(*scenarios.Activity) float64) []float64 {
		for n, trial := range trials {
			values[n] = of(&trial.Activity[agent])
		}
		return values
	}
	bars := chart.Bars{Title: "By agent", XLabel: "agent", Items: names, Note: trialsNote([]Run{{Trials: trials}})}
	s.Table.Header = textCells("Agent")
	for _, a := range activities {
		panel := chart.BarPanel{Label: a.label, Values: make([]float64, len(names))}
		for agent := range names {
			panel.Values[agent] = numeric.Mean(overTrials(agent, a.of))
		}
		bars.Panels, s.Table.Header = append(bars.Panels, panel), append(s.Table.Header, cell{Text: a.label})
	}
	s.Plots = append(timelinePlots(r, names, "timeline", "Timeline"), Plot{Name: "agents", Figure: bars, withNumbers: true,
		Caption: "A straggler makes the fewest steps, or where all make the same, waits the least."})

	order, steps, waiting := numeric.Indices(len(names)), bars.Panels[0].Values, bars.Panels[1].Values
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(steps[a], steps[b]), cmp.Compare(waiting[a], waiting[b]))
	})
	for _, agent := range order[:min(len(order), mostAgents)] {
		var row []cell
		for _, a := range activities {
			row = append(row, meanCell(overTrials(agent, a.of), Number, 4))
		}
		s.Table.add(names[agent], row...)
	}
	s.Note = "The slowest first: by fewest steps, and then by least waiting."
	if len(order) > mostAgents {
		s.Note += fmt.Sprintf(" %d of %s; %s has them all.", mostAgents, Counted(len(order), "agent"), results.ActivityFile)
	}
	if len(trials) > 1 {
		s.Table.Note = intervalNote
	}
	return s
}

const mostLanes = 16

// timelinePlots has the run's timeline, if it has one. agents names them all.
func timelinePlots(r *scenarios.Result, agents []string, name, title string) []Plot {
	n := slices.IndexFunc(r.Trials, func(t *scenarios.Trial) bool { return len(t.Timeline) > 0 })
	if n < 0 {
		return nil
	}
	note := fmt.Sprintf("The start of trial %d.", r.Trials[n].Number)
	if len(agents) > mostLanes {
		note += fmt.Sprintf(" The first %d of %s, and the messages among them.", mostLanes, Counted(len(agents), "agent"))
	}
	return []Plot{{
		Name: name, withNumbers: true,
		Caption: "A straggler has long steps, and others wait for it. A late message came after the step of its round began, or in async after a newer one.",
		Figure:  chart.Timeline{Title: title, Lanes: agents[:min(len(agents), mostLanes)], Spans: r.Trials[n].Timeline, Note: note},
	}}
}

// timelinesSection has the timelines of a few runs.
func timelinesSection(runs []Run) section {
	s := section{Title: "Timelines"}
	for n, run := range runs {
		if r := run.result; r != nil && results.Timed(&r.Spec) && len(runs) <= results.MostTimelines {
			s.Plots = append(s.Plots, timelinePlots(r, results.AgentNames(run.dir, r.Agents), "timeline-"+strconv.Itoa(n), "Timeline, "+run.Name)...)
		}
	}
	return s
}
