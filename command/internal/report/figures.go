package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// figure is a number with which a trial ends.
type figure struct {
	name   string
	digits int
	of     func(*scenarios.Outcome) float64
	// hideZero leaves it out where it is 0 throughout, as with faults that the run does not have.
	hideZero bool
	// scientific figures always have an exponent.
	scientific bool
	// key figures are those that also go into tables with a row for each run or trial.
	key bool
	// worst figures are the largest of the trials', and not their mean.
	worst bool
	// applies, if given, leaves it out unless it holds for some run.
	applies func(*scenarios.Spec) bool
	// excuse, if given, says why a run has no value, and is empty if it has.
	excuse func(*scenarios.Result) string
}

var (
	timeToTarget = figure{name: "Time to target", digits: 4, key: true, applies: hasTarget, excuse: results.Shortfall, of: results.TimeToTarget}
	timeRun      = figure{name: "Simulated time", digits: 4, key: true, applies: results.Timed, of: func(o *scenarios.Outcome) float64 { return o.Time }}
)

var figures = []figure{
	{name: "Gap", digits: 4, scientific: true, key: true, of: func(o *scenarios.Outcome) float64 { return o.Gap }},
	{name: "Objective", digits: 8, key: true, of: func(o *scenarios.Outcome) float64 { return o.Objective }},
	{name: "Best sampled objective", digits: 8, of: func(o *scenarios.Outcome) float64 { return o.BestObjective }},
	{name: "Optimum", digits: 8, of: func(o *scenarios.Outcome) float64 { return o.Optimum }},
	{name: "Consensus error", digits: 4, scientific: true, key: true, of: func(o *scenarios.Outcome) float64 { return o.ConsensusError }},
	{name: "Regret, worst agent", digits: 4, key: true, of: func(o *scenarios.Outcome) float64 { return o.RegretMax }},
	{name: "Regret, best agent", digits: 4, of: func(o *scenarios.Outcome) float64 { return o.RegretMin }},
	{name: "Accuracy on the fitted data", digits: 4, of: func(o *scenarios.Outcome) float64 { return o.Accuracy }},
	{name: "RMSE on the fitted data", digits: 4, of: func(o *scenarios.Outcome) float64 { return o.RMSE }},
	{name: "Test accuracy", digits: 4, key: true, of: func(o *scenarios.Outcome) float64 { return o.TestAccuracy }},
	{name: "Test RMSE", digits: 4, key: true, of: func(o *scenarios.Outcome) float64 { return o.TestRMSE }},
	{name: "Eavesdropper's error in mean gradients", digits: 3, key: true, of: func(o *scenarios.Outcome) float64 { return o.EavesdropperError }},
	{name: "The same without masks", digits: 3, of: func(o *scenarios.Outcome) float64 { return o.EavesdropperErrorUnmasked }},
	{name: "Eavesdropper's error in mixed derivatives", digits: 3, key: true, of: func(o *scenarios.Outcome) float64 { return o.EavesdropperCurvatureError }},
	{name: "Differential privacy, ε", digits: 4, key: true, applies: addsNoise, worst: true, of: func(o *scenarios.Outcome) float64 { return o.DPEpsilon }},
	timeToTarget,
	timeRun,
	{name: "Waiting, % of the time", digits: 3, key: true, applies: results.Timed, of: func(o *scenarios.Outcome) float64 { return 100 * o.Waiting }},
	{name: "Rounds", digits: 4, key: true, of: func(o *scenarios.Outcome) float64 { return o.Round }},
	{name: "Function evaluations", digits: 4, key: true, of: func(o *scenarios.Outcome) float64 { return o.Evaluations }},
	{name: "Gradient evaluations", digits: 4, key: true, hideZero: true, of: func(o *scenarios.Outcome) float64 { return o.GradientEvaluations }},
	{name: "Failed evaluations", digits: 4, key: true, hideZero: true, of: func(o *scenarios.Outcome) float64 { return o.FailedEvaluations }},
	{name: "Messages sent", digits: 4, of: func(o *scenarios.Outcome) float64 { return o.MessagesSent }},
	{name: "Bytes sent", digits: 4, hideZero: true, of: func(o *scenarios.Outcome) float64 { return o.Bits / 8 }},
	{name: "Messages dropped", digits: 4, hideZero: true, of: func(o *scenarios.Outcome) float64 { return o.MessagesDropped }},
	{name: "Messages in flight", digits: 4, hideZero: true, of: func(o *scenarios.Outcome) float64 { return o.MessagesInFlight }},
	{name: "Mean delay, time", digits: 4, hideZero: true, applies: results.Timed, of: func(o *scenarios.Outcome) float64 { return o.MeanDelay }},
	{name: "Mean delay, rounds", digits: 4, hideZero: true, applies: untimed, of: func(o *scenarios.Outcome) float64 { return o.MeanDelay }},
	{name: "Mean staleness, rounds", digits: 4, hideZero: true, of: func(o *scenarios.Outcome) float64 { return o.MeanStaleness }},
	{name: "Lost surplus", digits: 4, hideZero: true, of: func(o *scenarios.Outcome) float64 { return o.LostSurplus }},
	{name: "Seconds", digits: 3, of: func(o *scenarios.Outcome) float64 { return o.Seconds }},
}

// figuresOf lists the figures that say something about some trial of the runs.
func figuresOf(runs []Run) []figure {
	return slices.DeleteFunc(slices.Clone(figures), func(f figure) bool {
		if f.applies != nil && !anySpec(runs, f.applies) {
			return true
		}
		return f.excuse == nil && !slices.ContainsFunc(runs, func(run Run) bool {
			return slices.ContainsFunc(run.Trials, func(t *scenarios.Trial) bool {
				value := f.of(&t.Outcome)
				return known(value) && (value != 0 || !f.hideZero)
			})
		})
	})
}

func keyFiguresOf(runs []Run) []figure {
	gapKnown := progressOf(runs).name == gap.name
	// Beside times to the target, the time at which a run gave up would pass for one.
	allAim := !anySpec(runs, func(s *scenarios.Spec) bool { return !hasTarget(s) })
	return slices.DeleteFunc(figuresOf(runs), func(f figure) bool {
		return !f.key || gapKnown && f.name == objective.title || allAim && f.name == timeRun.name
	})
}

// cell is the mean over all the trials, and so unknown if any trial's value is.
func (f figure) cell(r *scenarios.Result) cell {
	if r == nil {
		return cell{Text: unknown, Number: true}
	}
	if f.excuse != nil && f.excuse(r) != "" {
		return cell{Text: f.excuse(r), Number: true}
	}
	values := make([]float64, len(r.Trials))
	for n, trial := range r.Trials {
		values[n] = f.of(&trial.Outcome)
	}
	if f.worst && len(values) > 0 {
		values = []float64{slices.Max(values)}
	}
	if f.scientific {
		return meanCell(values, Scientific, f.digits)
	}
	return meanCell(values, Number, f.digits)
}

// meanCell has a margin if the values differ.
func meanCell(values []float64, write func(value float64, digits int) string, digits int) cell {
	mean, halfWidth := numeric.Interval(values)
	c := cell{Text: write(mean, digits), Number: true}
	if known(mean) && slices.Min(values) != slices.Max(values) {
		c.Margin = write(halfWidth, 2)
	}
	return c
}

// complete reports whether a run's means are results, and not those of trials that were cut short.
func complete(r *scenarios.Result) bool {
	return r != nil && results.Complete(r.Status)
}

var statusWords = map[scenarios.Status]string{
	scenarios.ReachedTarget: "reached the target", scenarios.SpentBudget: "spent the budget", scenarios.ReachedTime: "reached the time limit",
	scenarios.TimedOut: "timed out",
}

// StatusText says in words how a trial ended.
func StatusText(status scenarios.Status) string {
	if words, ok := statusWords[status]; ok {
		return words
	}
	return string(status)
}

// statusCell counts the trials of each status, if they did not all end alike.
func statusCell(r *scenarios.Result) cell {
	if r == nil {
		return cell{Text: "not run", Alarm: true}
	}
	c := cell{Text: StatusText(r.Status), Alarm: !complete(r) || r.Status == scenarios.Diverged}
	counts, order := map[scenarios.Status]int{}, []scenarios.Status{}
	for _, trial := range r.Trials {
		if counts[trial.Status]++; counts[trial.Status] == 1 {
			order = append(order, trial.Status)
		}
	}
	var parts []string
	for _, status := range order {
		parts = append(parts, fmt.Sprint(counts[status], " ", StatusText(status)))
	}
	if missing := r.Spec.Trials - len(r.Trials); missing > 0 && len(parts) > 0 {
		parts = append(parts, fmt.Sprint(missing, " not run"))
	}
	if len(parts) > 1 {
		c.Text = strings.Join(parts, ", ")
	}
	return c
}

const intervalNote = "Means over the trials, ± the half-width of the 95% confidence interval (Student's t)."

// comparisonTable has a row for each result, after the cells that name it.
func comparisonTable(rest string, header []string, names [][]cell, all []*scenarios.Result) table {
	runs := runsOf(all)
	shown := keyFiguresOf(runs)
	t := table{Header: append(textCells(header...), cell{Text: "Status"}), rest: rest}
	for _, f := range shown {
		t.Header = append(t.Header, cell{Text: f.name, Number: true})
	}
	var anyMean, anyIncomplete bool
	for n, r := range all {
		row := append(slices.Clone(names[n]), statusCell(r))
		for _, f := range shown {
			row = append(row, f.cell(r))
		}
		t.Rows = append(t.Rows, row)
		anyMean = anyMean || r != nil && len(r.Trials) > 1
		anyIncomplete = anyIncomplete || r != nil && !complete(r)
	}
	if anyMean {
		t.Note = intervalNote + " A mean is left out if any of its trials has no value, as after diverging. "
	}
	if anySpec(runs, untimed) && (anySpec(runs, results.Timed) || anySpec(runs, hasTarget)) {
		t.Note += results.UntimedNote + " "
	}
	if anyIncomplete {
		t.Note += "An interrupted, timed-out or failed row has the last figures of trials that were cut short."
	}
	return t
}

func runsOf(all []*scenarios.Result) []Run {
	runs := make([]Run, len(all))
	for n, r := range all {
		runs[n] = runOf("", r)
	}
	return runs
}
