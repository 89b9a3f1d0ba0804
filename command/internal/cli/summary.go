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

func count(n float64) string { return report.Number(math.Round(n), 1) }

func printRun(w io.Writer, r *scenarios.Result) {
	s := &r.Spec
	title := cmp.Or(s.Name, "run")
	if s.Model != "" {
		title += " (" + s.Model + ")"
	}
	method, step := s.Algorithm, ""
	if s.Step != "" { // newton has neither
		method, step = fmt.Sprintf("%s with the %s oracle", method, s.Oracle), ", with step "+s.Step
	}
	fmt.Fprintf(w, "%s: %s; %s, %s, d = %d, seed %d\n", printable(title), method,
		report.Counted(r.Agents, "agent"), report.Counted(r.Links, "link"), s.Dim, s.Seed)
	table := newTable(w)
	defer func() { _ = table.Flush() }()
	row := func(applies bool, name, format string, arguments ...any) {
		if applies {
			fmt.Fprintf(table, "  %s\t%s\n", name, printable(fmt.Sprintf(format, arguments...)))
		}
	}
	known := func(value float64) bool { return !math.IsNaN(value) }
	row(true, "status", "%s", report.Ending(r))
	row(r.Trend != "", "trend", "%s", report.TrendText(r))
	row(r.DataRead != "", "data", "%s", r.DataRead)
	row(len(r.Trials) > 1, "trials", "%d; figures are means, ± a 95%% confidence interval", len(r.Trials))
	row(known(r.Round), "rounds", "%s in %.3g s%s", count(r.Round), r.Seconds, step)
	timed := results.Timed(s)
	row(timed && known(r.Time), "simulated time", "%s", report.Mean(r, "time", 4))
	row(timed && known(r.Waiting), "waiting", "%s of the agents' time", report.Mean(r, "waiting", 3))
	optimum := "optimum"
	if s.Get("optimum") == "local" {
		optimum = "unproven local optimum"
	}
	row(known(r.Gap), "gap", "%s  (objective %.10g, %s %.10g)", report.Mean(r, "gap", 3), r.Objective, optimum, r.Optimum)
	row(known(r.Objective) && !known(r.Gap), "objective", "%s  (the optimum is unknown)", report.Mean(r, "objective", 10))
	row(known(r.ConsensusError), "consensus error", "%s", report.Mean(r, "consensus_error", 3))
	row(known(r.RegretMax), "average regret", "largest %s, smallest %s", report.Mean(r, "regret_max", 4), report.Mean(r, "regret_min", 4))
	row(r.X != nil && r.Amounts == nil, "x", "%s", vector(r.X))
	row(r.StandardErrors != nil, "standard errors", "%s", vector(r.StandardErrors))
	row(r.BestObjective < r.Objective && !known(r.Gap) || r.BestX != nil && !known(r.Objective), "best sample", "%.10g at %s", r.BestObjective, vector(r.BestX))
	row(known(r.Accuracy), "accuracy", "%.1f%% of the training rows", 100*r.Accuracy)
	row(known(r.RMSE), "RMSE", "%.4g on the training rows", r.RMSE)
	for _, f := range results.OutcomeFields {
		if f.Line.Label != "" && known(f.Of(&r.Outcome)) {
			row(true, f.Line.Label, "%s", strings.TrimSpace(report.Mean(r, f.Name, f.Figure.Digits)+" "+f.Line.After))
		}
	}
	row(r.Amounts != nil, "amounts", "%s", amounts(r.Amounts))
	row(known(r.Evaluations), "evaluations", "%s of values, %s of gradients", count(r.Evaluations), count(r.GradientEvaluations))
	row(s.Exec != "" && known(r.ObserverEvaluations), "measuring", "%s more evaluations", count(r.ObserverEvaluations))
	row(r.FailedEvaluations > 0, "failures", "%s evaluations gave no number", count(r.FailedEvaluations))
	row(r.TuningEvaluations > 0, "tuning", "%s more evaluations, to choose %s", count(r.TuningEvaluations), report.Choice(r))
	if r.MessagesDelivered == r.MessagesSent {
		row(true, "messages", "%s, all delivered", count(r.MessagesSent))
	} else {
		row(known(r.MessagesSent), "messages", "%s sent: %s delivered, %s dropped, %s in flight",
			count(r.MessagesSent), count(r.MessagesDelivered), count(r.MessagesDropped), count(r.MessagesInFlight))
	}
	row(timed && known(r.Bits), "bytes", "%s sent", count(r.Bits/8))
	row(timed && (r.MeanStaleness > 0 || r.MeanDelay > 0), "mean delay", "%.3g units of time; a neighbour's news was %.3g rounds old when used", r.MeanDelay, r.MeanStaleness)
	row(!timed && r.MeanStaleness > 0, "mean delay", "%.3g rounds; a neighbour's news was %.3g rounds old when used", r.MeanDelay, r.MeanStaleness)
	row(r.LostSurplus > 0, "lost surplus", "%.2e", r.LostSurplus)
	row(known(r.DPEpsilon), "differential privacy", "ε = %.4g at δ = %g", r.DPEpsilon, s.DPDelta)
	row(r.Privacy != "", "privacy", "%s", clauseALine.Replace(r.Privacy))
}

// clauseALine keeps sentences within a table's second column, and a terminal's width.
var clauseALine = strings.NewReplacer(". ", ".\n\t", "; ", ";\n\t", "): ", "):\n\t", "more: ", "more:\n\t", "run: ", "run:\n\t")

// amounts lists the agents' amounts, ten to a line.
func amounts(all []float64) string {
	const shown = 100
	var lines []string
	for some := range slices.Chunk(all[:min(len(all), shown)], 10) {
		lines = append(lines, strings.Trim(fmt.Sprintf("%.6g", some), "[]"))
	}
	if len(all) > shown {
		lines = append(lines, fmt.Sprintf("… %d more in %s", len(all)-shown, results.AmountsFile))
	}
	return strings.Join(lines, "\n\t")
}

func vector(x []float64) string {
	const shown = 6
	var words []string
	for _, v := range x[:min(len(x), shown)] {
		words = append(words, fmt.Sprintf("%.5g", v))
	}
	if len(x) > shown {
		words = append(words, fmt.Sprintf("… %d more", len(x)-shown))
	}
	return "[" + strings.Join(words, ", ") + "]"
}
