package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/quantity"
	"example.com/starling/scenarios"
)

// figure is a number with which a trial ends.
type figure struct {
	*quantity.Quantity
	// name is its label with its unit.
	name string
	of   func(*scenarios.Outcome) float64
}

// timeToTarget is not stored, since it follows from the status and the time.
var timeToTarget = figure{of: results.TimeToTarget, Quantity: &quantity.Quantity{
	Figure: quantity.Figure{Place: 50, Label: "Time to target", Digits: 4, Key: true},
}}

// figuresOf lists the figures that say something about some trial of the runs.
func figuresOf(runs []Run) (figures []figure) {
	if anySpec(runs, hasTarget) {
		figures = append(figures, timeToTarget)
	}
	timed := anySpec(runs, results.Timed)
	for _, f := range results.OutcomeFields {
		tells := func(t *scenarios.Trial) bool {
			value := f.Of(&t.Outcome)
			return numeric.Finite(value) && (value != 0 || !f.Figure.HideZero)
		}
		if f.Figure.Label != "" && (timed || !f.Figure.Timed) && anyTrial(runs, tells) {
			figures = append(figures, figure{Quantity: f.Quantity, of: f.Of})
		}
	}
	for n, f := range figures {
		unit := f.Figure.Unit
		if unit == quantity.Clock && !timed {
			unit = "rounds"
		}
		figures[n].name = strings.TrimSuffix(f.Figure.Label+", "+unit, ", ")
	}
	slices.SortStableFunc(figures, func(a, b figure) int { return a.Figure.Place - b.Figure.Place })
	return figures
}

func keyFiguresOf(runs []Run) []figure {
	gapKnown := progressOf(runs).Name == gap.Name
	// Beside times to the target, the time at which a run gave up would pass for one.
	allAim := !anySpec(runs, func(s *scenarios.Spec) bool { return !hasTarget(s) })
	return slices.DeleteFunc(figuresOf(runs), func(f figure) bool {
		return !f.Figure.Key || gapKnown && f.Name == "objective" || allAim && f.Name == "time"
	})
}

// cell combines all the trials, and so is unknown if any trial's value is.
func (f figure) cell(r *scenarios.Result) cell {
	if r == nil {
		return cell{Text: unknown, Number: true}
	}
	if f.Quantity == timeToTarget.Quantity && results.Shortfall(r) != "" {
		return cell{Text: results.Shortfall(r), Number: true}
	}
	values := results.Values(r, func(o *scenarios.Outcome) float64 { return f.Figure.Shown(f.of(o)) })
	if f.Combine == quantity.Largest && len(values) > 0 {
		values = []float64{slices.Max(values)}
	}
	if f.Figure.Scientific {
		return meanCell(values, scientific, f.Figure.Digits)
	}
	return meanCell(values, Number, f.Figure.Digits)
}

// meanCell has a margin if the values differ.
func meanCell(values []float64, write func(value float64, digits int) string, digits int) cell {
	mean, halfWidth := numeric.Interval(values)
	c := cell{Text: write(mean, digits), Number: true}
	if numeric.Finite(mean) && slices.Min(values) != slices.Max(values) {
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
	return cmp.Or(statusWords[status], string(status))
}

// TrendText is a run's trend, with the count of its trials that have it if not all do, and whether the agents ended apart.
func TrendText(r *scenarios.Result) string {
	text := string(r.Trend)
	if others := slices.DeleteFunc(slices.Clone(r.Trials), func(t *scenarios.Trial) bool { return t.Trend == r.Trend }); len(others) > 0 {
		text = fmt.Sprintf("%s in %d of %d", r.Trend, len(r.Trials)-len(others), len(r.Trials))
	}
	if r.Apart && r.Trend != scenarios.Growing {
		return strings.TrimPrefix(text+", apart", ", ")
	}
	return text
}

// statusCell counts the trials of each status, if they did not all end alike.
func statusCell(r *scenarios.Result) cell {
	if r == nil {
		return cell{Text: "not run", Alarm: true}
	}
	words := func(status scenarios.Status) string {
		if hasTarget(&r.Spec) && results.Complete(status) && status != scenarios.ReachedTarget && status != scenarios.Diverged {
			return StatusText(status) + " short of the target"
		}
		return StatusText(status)
	}
	c := cell{Text: words(r.Status), Alarm: !complete(r) || r.Status == scenarios.Diverged || results.Shortfall(r) != ""}
	statuses, trials := results.Gather(len(r.Trials), func(n int) []scenarios.Status { return []scenarios.Status{r.Trials[n].Status} })
	var parts []string
	for _, status := range statuses {
		parts = append(parts, fmt.Sprint(len(trials[status]), " ", words(status)))
	}
	if missing := r.Spec.Trials - len(r.Trials); missing > 0 && len(parts) > 0 {
		parts = append(parts, fmt.Sprint(missing, " not run"))
	}
	if len(parts) > 1 {
		c.Text = strings.Join(parts, ", ")
	}
	if TrendText(r) != "" && r.Status != scenarios.Diverged {
		c.Text, c.Alarm = c.Text+"; "+TrendText(r), c.Alarm || r.Trend == scenarios.Growing
	}
	return c
}

const intervalNote = "Means over the trials, ± the half-width of the 95% confidence interval (Student's t)."

// comparisonTable has a row for each run, after the texts that name it. file has all the rows.
func comparisonTable(file string, runs []Run, header []string, names func(run int) []string) table {
	shown := keyFiguresOf(runs)
	t := newTable(file, append(header, "Status")...)
	for _, f := range shown {
		t.Header = append(t.Header, cell{Text: f.name, Number: true})
	}
	var anyMean, anyIncomplete bool
	for n, run := range runs {
		r := run.result
		row := append(textCells(names(n)...), statusCell(r))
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
