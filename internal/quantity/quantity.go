// Package quantity is the one table of results. The summary, the CSV files, the terminal, the report,
// the live page and the metrics all go by its rows.
package quantity

import "cmp"

// Quantity is a row of the table. Each part that it leaves out keeps it off that display.
type Quantity struct {
	// Name is its key in summary.json, and if it is a number its column.
	Name string
	// Field holds it: in Sample if every sample has it, and else in scenarios.Outcome. It is a number,
	// which is NaN if unknown, or text or a list, which is empty.
	Field   string
	Combine Rule
	// OfStates says that it means nothing once the agents' states are not sound, unlike a count.
	OfStates bool
	// Interval has the summary give its 95% confidence interval.
	Interval bool
	// Share is one of a whole, which the live page and a line in the terminal give as a percentage.
	Share bool

	Figure Figure
	Line   Line
	// Curve plots it against the rounds, or if runs spend it, the progress against it. Final plots it
	// against the settings that a sweep varies.
	Curve, Final Plot
	Gauge        Gauge
}

// Rule says how the trials' values become the run's.
type Rule int

const (
	// Mean is for a number or a vector. It is unknown if any trial's value is.
	Mean Rule = iota
	// Largest is for a guarantee, which is only as good as its worst trial.
	Largest
	// Special leaves it to a rule in Plan.Combine.
	Special
)

// Figure is a number as the report and the live page show it.
type Figure struct {
	// Place orders the figures.
	Place       int
	Label, Unit string
	// Scale turns the stored value into the label's unit. 0 stands for 1.
	Scale      float64
	Digits     int
	Scientific bool
	// Key figures also go into tables with a row for each run or trial.
	Key bool
	// Live is its label on the live page, if it belongs there.
	Live string
	// HideZero leaves it out where it is 0 throughout, and Timed where steps take no time.
	HideZero, Timed bool
}

// Clock is the unit of simulated time, which is the round where steps take no time.
const Clock = "time"

// Shown is a value in the figure's unit.
func (f *Figure) Shown(value float64) float64 { return cmp.Or(f.Scale, 1) * value }

// Line gives a Figure a line in the terminal's summary of a run. After follows the number.
type Line struct{ Label, After string }

// Plot is the words and the axis of a plot.
type Plot struct {
	// Name is its part of a file name, and Label that of its axis.
	Name, Title, Label string
	// Caption says how to read it.
	Caption string
	Log     bool
	// Quality says that it measures how good the answer is. Such a curve is drawn wherever it is known.
	Quality bool
	// Privacy keeps it to the sweeps that vary a defence.
	Privacy bool
}

// Gauge is a metric that shows the latest sample. Extreme, if set, is its label of that name.
type Gauge struct{ Name, Help, Extreme string }
