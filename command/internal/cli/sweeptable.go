package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

const mostRows = 200

// column writes a run's entry in a sweep's table.
type column func(*scenarios.Result) string

func overTrials(name, format string) column {
	f := results.OutcomeFields.Named(name)
	return func(r *scenarios.Result) string {
		return strings.Replace(withInterval(deciding(r, f.Combine), f.Of, format), "unknown", "-", 1)
	}
}

func inPercent(name string) column {
	return func(r *scenarios.Result) string { return plainly(r, percent(named(name)), 3) }
}

func printSweep(w io.Writer, s *results.Sweep) {
	some := func(holds func(*scenarios.Result) bool) bool {
		return slices.ContainsFunc(s.Cells, func(c results.Cell) bool { return c.Result != nil && holds(c.Result) })
	}
	known := func(f figure) bool { return some(func(r *scenarios.Result) bool { return !math.IsNaN(f(&r.Outcome)) }) }
	header, columns := []string{"rank"}, []column{}
	for _, axis := range s.Axes {
		header = append(header, axis.Key)
	}
	add := func(applies bool, name string, c column) {
		if applies {
			header, columns = append(header, name), append(columns, c)
		}
	}
	noOptimum := some(func(r *scenarios.Result) bool { return math.IsNaN(r.Gap) && !math.IsNaN(r.Objective) })
	add(!noOptimum, "gap", overTrials("gap", "%.2e"))
	add(noOptimum, "objective", overTrials("objective", "%.8g"))
	add(true, "consensus error", overTrials("consensus_error", "%.2e"))
	for _, f := range withLines {
		add(known(f.Of), f.Line.Label, overTrials(f.Name, "%.4g"))
	}
	add(known(named("regret_max")), "largest regret", overTrials("regret_max", "%.4g"))
	overheard := s.AboutPrivacy() && known(named("eavesdropper_error"))
	add(overheard, "eavesdropper's error, %", inPercent("eavesdropper_error"))
	add(overheard, "in mixed derivatives, %", inPercent("eavesdropper_curvature_error"))
	noisy := some(func(r *scenarios.Result) bool { return r.Spec.DPNoise > 0 })
	add(noisy, "dp ε", func(r *scenarios.Result) string { return report.Number(r.DPEpsilon, 4) })
	timed, aimed := some(func(r *scenarios.Result) bool { return results.Timed(&r.Spec) }), some(func(r *scenarios.Result) bool { return r.Spec.Target != nil })
	add(aimed, "time to target", timeToTarget)
	add(timed && !aimed, "time", func(r *scenarios.Result) string { return plainly(r, named("time"), 4) })
	add(timed, "waiting, %", inPercent("waiting"))
	tuned := some(func(r *scenarios.Result) bool { return r.TuningEvaluations > 0 })
	add(tuned, "tuned to", report.Choice)
	add(tuned, "tuning evaluations", func(r *scenarios.Result) string { return count(r.TuningEvaluations) })
	judged := some(func(r *scenarios.Result) bool { return report.TrendText(r) != "" })
	add(judged, "trend", func(r *scenarios.Result) string { return cmp.Or(report.TrendText(r), "-") })
	add(true, "evaluations", evaluationsOf)
	add(true, "status", statusOf)

	ranking, first := s.RankChoices(), 0
	if !ranking.Any() {
		first = 1
	}
	rows := [][]string{header[first:]}
	for _, n := range ranking.Order()[:min(len(s.Cells), mostRows)] {
		texts := append(slices.Repeat([]string{"-"}, len(columns)-1), "not run")
		for c := 0; c < len(columns) && s.Cells[n].Result != nil; c++ {
			texts[c] = columns[c](s.Cells[n].Result)
		}
		rows = append(rows, slices.Concat([]string{ranking.Standings[n].String()}, s.Cells[n].Values, texts)[first:])
	}
	printTable(w, rows)
	if len(s.Cells) > mostRows {
		fmt.Fprintf(w, "… and %d more combinations, in sweep.csv.\n", len(s.Cells)-mostRows)
	}
	if some(func(r *scenarios.Result) bool { return r.GradientEvaluations > 0 }) {
		fmt.Fprintln(w, "* These are gradients, and not function values.")
	}
	if (timed || aimed) && some(func(r *scenarios.Result) bool { return !results.Timed(&r.Spec) }) {
		fmt.Fprintln(w, results.UntimedNote)
	}
	if some(func(r *scenarios.Result) bool { return len(r.Trials) > 1 }) {
		fmt.Fprintln(w, "Figures are means over the trials, ± a 95% confidence interval.")
	}
	for _, sentence := range append(s.Legend(ranking), s.Caveats(ranking)...) {
		fmt.Fprintln(w, printable(sentence))
	}
	printVerdicts(w, s.Verdicts(ranking))
}

func printVerdicts(w io.Writer, verdicts []results.Verdict) {
	if len(verdicts) == 0 {
		return
	}
	table := newTable(w)
	fmt.Fprintln(table, "\ncondition\twinner")
	for _, v := range verdicts[:min(len(verdicts), mostRows)] {
		if v.Remark != "" {
			v.Winner += " (" + v.Remark + ")"
		}
		fmt.Fprintf(table, "%s\t%s\n", printable(v.Condition), printable(v.Winner))
	}
	_ = table.Flush()
	if len(verdicts) > mostRows {
		fmt.Fprintf(w, "… and %d more conditions, in summary.json.\n", len(verdicts)-mostRows)
	}
}
