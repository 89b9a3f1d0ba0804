package report

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

// Overview is what the live page shows of the runs that have ended, in the words of the report to come.
type Overview struct {
	Warnings []string
	Tables   []section
	// Best are the complete runs, in the order of their ranks.
	Best []Run `json:"-"`
	// Status is empty until all are complete. Then, unless none leads, Subtitle and Means are those of Best[0].
	Status   cell
	Subtitle string
	Means    []Reading
}

// OverviewOf a sweep ranks the cells that are complete. A single run is a sweep with no axes. limits is nil unless it is a search.
func OverviewOf(s *results.Sweep, limits *results.Limits) (o Overview) {
	if limits != nil {
		o.Warnings, o.Tables = limits.Warnings, []section{{Title: "Limits", Table: limitsTable(limits)}}
		if limits.Status == scenarios.Finished {
			o.Status.Text = StatusText(limits.Status)
		}
		return o
	}
	g := newGrid("", s)
	o.Warnings = append(s.Caveats(g.ranking), gather(g.runs, warningsOf)...)
	done := slices.DeleteFunc(g.ranking.Order(), func(n int) bool { return !complete(s.Cells[n].Result) })
	for _, n := range done {
		o.Best = append(o.Best, g.runs[n])
	}
	if len(s.Axes) > 0 {
		t := g.rankedTable(done, false)
		t.rest = results.SweepFile + " will have them all"
		t.Rows, t.Note = t.Shown(), lines(t.Note, t.Omission())
		title := fmt.Sprintf("Ranking, with %d of %d cells complete", len(o.Best), len(s.Cells))
		o.Tables = []section{{Title: "Winners", Table: g.winnersTable()}, {Title: title, Table: t}}
	}
	if len(o.Best) < len(s.Cells) {
		return o
	}
	r := o.Best[0].result
	if o.Status = g.statusCell(); len(s.Cells) == 1 {
		o.Status = statusCell(r)
	}
	if len(s.Cells) == 1 || g.ranking.Groups[0].By != "" {
		o.Subtitle, o.Means = Describe(&r.Spec, r.Agents, r.Links), means(r, true)
	}
	return o
}

// Reading is a figure on the live page.
type Reading struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Readings are what the live page shows of a trial so far. They leave out what is unknown.
func Readings(spec *scenarios.Spec, o scenarios.Outcome) []Reading {
	return means(&scenarios.Result{Spec: *spec, Trials: []*scenarios.Trial{{Outcome: o}}}, false)
}

// means are the Readings over all the trials of a run. Only one that has ended has a time to the target.
func means(r *scenarios.Result, ended bool) (readings []Reading) {
	for _, f := range figuresOf([]Run{runOf("", "", r)}) {
		if f.Figure.Live != "" || ended && f.Quantity == timeToTarget.Quantity {
			readings = append(readings, Reading{cmp.Or(f.Figure.Live, f.name), f.text(r)})
		}
	}
	return readings
}
