package report

import (
	"cmp"
	"fmt"
	"math"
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
	// digits is 0 for the table's.
	digits int
	of     func(*scenarios.Outcome) float64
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

var noValue = cell{Text: unknown, Number: true}

// cell combines all the trials, and so is unknown if any trial's value is.
func (f figure) cell(r *scenarios.Result) cell {
	if r == nil {
		return noValue
	}
	if f.Quantity == timeToTarget.Quantity && results.Shortfall(r) != "" {
		return cell{Text: results.Shortfall(r), Number: true}
	}
	values := results.Values(r, func(o *scenarios.Outcome) float64 { return f.Figure.Shown(f.of(o)) })
	if f.Combine == quantity.Largest && len(values) > 0 {
		values = []float64{slices.Max(values)}
	}
	write := Number
	if f.Figure.Scientific {
		write = scientific
	}
	return meanCell(values, write, cmp.Or(f.digits, f.Figure.Digits))
}

// text is the cell where no heading gives its unit, so a share is a percentage.
func (f figure) text(r *scenarios.Result) string {
	if f.Share {
		return meanCell(results.Values(r, f.of), func(share float64, _ int) string { return Percent(share) }, 0).String()
	}
	return f.cell(r).String()
}

// Mean writes a named result of a run to so many digits, with its 95% interval if the trials differ.
func Mean(r *scenarios.Result, name string, digits int) string {
	f := results.OutcomeFields.Named(name)
	return figure{Quantity: f.Quantity, digits: digits, of: f.Of}.text(r)
}

// meanCell has a margin if the values differ by more than rounding.
func meanCell(values []float64, write func(value float64, digits int) string, digits int) cell {
	const rounding = 1e-12
	mean, halfWidth := numeric.Interval(values)
	c := cell{Text: write(mean, digits), Number: true}
	if halfWidth > rounding*math.Abs(mean) {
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
	if same := results.CountIf(r.Trials, func(t *scenarios.Trial) bool { return t.Trend == r.Trend }); same < len(r.Trials) {
		text = fmt.Sprintf("%s in %d of %d", r.Trend, same, len(r.Trials))
	}
	if r.Apart && r.Trend != scenarios.Growing {
		return strings.TrimPrefix(text+", apart", ", ")
	}
	return text
}

// Ending says how a run ended. It counts the trials of each status, if they did not all end alike.
func Ending(r *scenarios.Result) string {
	words := func(status scenarios.Status) string {
		if hasTarget(&r.Spec) && results.Complete(status) && status != scenarios.ReachedTarget && status != scenarios.Diverged {
			return StatusText(status) + " short of the target"
		}
		return StatusText(status)
	}
	statuses, trials := results.Gather(len(r.Trials), func(n int) []scenarios.Status { return []scenarios.Status{r.Trials[n].Status} })
	var parts []string
	for _, status := range statuses {
		parts = append(parts, fmt.Sprint(len(trials[status]), " ", words(status)))
	}
	if missing := r.Spec.Trials - len(r.Trials); missing > 0 {
		parts = append(parts, fmt.Sprint(missing, " not run"))
	}
	if len(parts) < 2 {
		return words(r.Status)
	}
	return strings.Join(parts, ", ")
}

func statusCell(r *scenarios.Result) cell {
	if r == nil {
		return cell{Text: "not run", Alarm: true}
	}
	c := cell{Text: Ending(r), Alarm: !complete(r) || r.Status == scenarios.Diverged || results.Shortfall(r) != ""}
	if TrendText(r) != "" && r.Status != scenarios.Diverged {
		c.Text, c.Alarm = c.Text+"; "+TrendText(r), c.Alarm || r.Trend == scenarios.Growing
	}
	return c
}

const intervalNote = "Means over the trials, ± the half-width of the 95% confidence interval (Student's t)."

// comparisonTable has a row for each run, after the texts that name it. file has all the rows.
func comparisonTable(file string, runs []Run, shown []figure, header []string, names func(run int) []string) table {
	t, tuned := newTable(file, append(header, "Status")...), anyResult(runs, wasTuned)
	for _, f := range shown {
		t.Header = append(t.Header, cell{Text: f.name, Number: true})
	}
	if tuned {
		t.Header = append(t.Header, cell{Text: "Tuned to"}, cell{Text: "Tuning evaluations", Number: true})
	}
	for n, run := range runs {
		r := run.result
		row := append(textCells(names(n)...), statusCell(r))
		for _, f := range shown {
			row = append(row, f.cell(r))
		}
		if r = cmp.Or(r, new(scenarios.Result)); tuned {
			row = append(row, cell{Text: Choice(r)}, number(r.TuningEvaluations, 4))
		}
		t.Rows = append(t.Rows, row)
	}
	if anyResult(runs, func(r *scenarios.Result) bool { return len(r.Trials) > 1 }) {
		t.Note = lines(intervalNote)
		if slices.ContainsFunc(t.Rows, func(row []cell) bool { return slices.Contains(row, noValue) }) {
			t.Note += lines("A mean is left out if any of its trials has no value, as after diverging.")
		}
	}
	if anySpec(runs, untimed) && (anySpec(runs, results.Timed) || anySpec(runs, hasTarget)) {
		t.Note += lines(results.UntimedNote)
	}
	if anyResult(runs, func(r *scenarios.Result) bool { return !complete(r) }) {
		t.Note += "An interrupted, timed-out or failed row has the last figures of trials that were cut short."
	}
	return t
}
