package watch

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

func TestPageEndsOnTheMeanOfTheTrials(t *testing.T) {
	plan := planOf(t, "trials=2", "target=1e-30", "crash=1:5")
	s := start(t, Options{Jobs: 2}, plan)
	trials := []*scenarios.Trial{follow(t.Context(), s, plan, "", 0, nil, nil), follow(t.Context(), s, plan, "", 1, nil, nil)}
	s.Show(results.Sweep{Cells: []results.Cell{{Result: plan.Combine(trials)}}}, nil)
	state, mean := s.state(t), fmt.Sprintf("%.3e ± ", (trials[0].Gap+trials[1].Gap)/2)
	if !slices.ContainsFunc(state.Figures, func(f report.Reading) bool { return f.Name == "Gap" && strings.HasPrefix(f.Value, mean) }) {
		t.Errorf("the mean gap is %s, and the figures are %v", mean, state.Figures)
	}
	if !slices.Contains(state.Figures, report.Reading{Name: "Target gap", Value: "1e-30"}) || !strings.HasPrefix(state.Position, "Means over 2 trials") {
		t.Errorf("the page says %q and %v", state.Position, state.Figures)
	}
	var plots []string
	for _, plot := range state.Plots {
		plots = append(plots, plot.Name)
	}
	if !strings.Contains(strings.Join(plots, " "), "staleness delay") {
		t.Errorf("the delay has no plot of its own among %q", plots)
	}
}

func TestPageRanksTheCellsSoFar(t *testing.T) {
	steps := []string{"0.001", "0.1", "tune"}
	sweep := results.Sweep{Axes: []results.Axis{{Key: "step", Values: steps}}}
	for _, step := range steps {
		sweep.Cells = append(sweep.Cells, results.Cell{Values: []string{step}})
	}
	s := start(t, Options{Jobs: len(steps)}, planOf(t))
	for n, want := range [][]string{{"step=0.001"}, {"step=0.1", "step=0.001"}, {"step=tune", "step=0.1", "step=0.001"}} {
		plan, err := planOf(t, "step="+steps[n]).Tune(t.Context(), func(float64) {})
		check(t, err)
		sweep.Keep(n, plan.Combine([]*scenarios.Trial{follow(t.Context(), s, plan, sweep.Label(n), 0, nil, nil)}))
		s.Show(sweep, nil)
		state := s.state(t)
		var cells []string
		rows := state.Overview.Tables[1].Table.Rows
		for _, row := range rows {
			cells = append(cells, "step="+row[2].Text)
		}
		last := n == len(steps)-1
		if !slices.Equal(cells, want) || (state.Position == "Rank 1: step=tune") != last || (rows[0][len(rows[0])-2].Text == "step="+plan.Spec().Step) != last {
			t.Errorf("after %d cells the page says %q and %v", n+1, state.Position, rows)
		}
	}
}

func TestPageHasNoRoundsToGoIfSomethingElseEndsTheRun(t *testing.T) {
	for plan, capped := range map[*scenarios.Plan]bool{planOf(t): false, stragglerPlan(t, "time=40"): true, planOf(t, "budget=100"): true} {
		s := start(t, Options{}, plan)
		follow(t.Context(), s, plan, "", 0, nil, nil)
		if position := s.state(t).Position; strings.Contains(position, " of 20") == capped {
			t.Errorf("the page ends at %q", position)
		}
	}
}
