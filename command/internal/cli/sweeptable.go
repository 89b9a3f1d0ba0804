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

func printSweep(w io.Writer, s *results.Sweep) {
	some := func(holds func(*scenarios.Result) bool) bool {
		return slices.ContainsFunc(s.Cells, func(c results.Cell) bool { return c.Result != nil && holds(c.Result) })
	}
	type column struct {
		name string
		text func(*scenarios.Result) string
	}
	mean := func(name, format string, f figure) column {
		return column{name, func(r *scenarios.Result) string {
			return strings.Replace(withInterval(r, f, format), "unknown", "-", 1)
		}}
	}
	inPercent := func(label, name string) column {
		return column{label + ", %", func(r *scenarios.Result) string { return plainly(r, percent(named(name)), 3) }}
	}
	columns := []column{mean("gap", "%.2e", named("gap")), mean("consensus error", "%.2e", named("consensus_error"))}
	if some(func(r *scenarios.Result) bool { return math.IsNaN(r.Gap) && !math.IsNaN(r.Objective) }) {
		columns[0] = mean("objective", "%.8g", named("objective"))
	}
	for _, f := range withLines {
		if some(func(r *scenarios.Result) bool { return !math.IsNaN(f.Of(&r.Outcome)) }) {
			c := mean(f.Line.Label, "%.4g", f.Of)
			columns = append(columns, column{c.name, func(r *scenarios.Result) string { return c.text(deciding(r, f.Combine)) }})
		}
	}
	if some(func(r *scenarios.Result) bool { return !math.IsNaN(r.RegretMax) }) {
		columns = append(columns, mean("largest regret", "%.4g", named("regret_max")))
	}
	if s.AboutPrivacy() && some(func(r *scenarios.Result) bool { return !math.IsNaN(r.EavesdropperError) }) {
		columns = append(columns, inPercent("eavesdropper's error", "eavesdropper_error"), inPercent("in mixed derivatives", "eavesdropper_curvature_error"))
	}
	if some(func(r *scenarios.Result) bool { return r.Spec.DPNoise > 0 }) {
		columns = append(columns, column{"dp ε", func(r *scenarios.Result) string { return report.Number(r.DPEpsilon, 4) }})
	}
	timed, aimed := some(func(r *scenarios.Result) bool { return results.Timed(&r.Spec) }), some(func(r *scenarios.Result) bool { return r.Spec.Target != nil })
	if aimed {
		columns = append(columns, column{"time to target", timeToTarget})
	} else if timed {
		columns = append(columns, column{"time", func(r *scenarios.Result) string { return plainly(r, named("time"), 4) }})
	}
	if timed {
		columns = append(columns, inPercent("waiting", "waiting"))
	}
	if some(func(r *scenarios.Result) bool { return r.TuningEvaluations > 0 }) {
		columns = append(columns, column{"tuned to", func(r *scenarios.Result) string { return printable(report.Choice(r)) }},
			column{"tuning evaluations", func(r *scenarios.Result) string { return count(r.TuningEvaluations) }})
	}
	if some(func(r *scenarios.Result) bool { return report.TrendText(r) != "" }) {
		columns = append(columns, column{"trend", func(r *scenarios.Result) string { return cmp.Or(report.TrendText(r), "-") }})
	}
	ranking := s.RankChoices()
	ranked, table := ranking.Any(), newTable(w)
	if ranked {
		fmt.Fprint(table, "rank\t")
	}
	for _, axis := range s.Axes {
		fmt.Fprint(table, axis.Key, "\t")
	}
	for _, c := range columns {
		fmt.Fprint(table, c.name, "\t")
	}
	fmt.Fprintln(table, "evaluations\tstatus")
	for _, n := range ranking.Order()[:min(len(s.Cells), mostRows)] {
		if ranked {
			fmt.Fprint(table, ranking.Standings[n], "\t")
		}
		cell := s.Cells[n]
		fmt.Fprint(table, printable(strings.Join(cell.Values, "\t")), "\t")
		r := cell.Result
		if r == nil {
			fmt.Fprintln(table, strings.Repeat("-\t", len(columns)+1)+"not run")
			continue
		}
		for _, c := range columns {
			fmt.Fprint(table, c.text(r), "\t")
		}
		fmt.Fprintf(table, "%s\t%s\n", evaluationsOf(r), statusOf(r))
	}
	_ = table.Flush()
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
