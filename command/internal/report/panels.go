package report

import (
	"strconv"
	"strings"

	"example.com/starling/command/internal/chart"
)

// Beyond these, plots stop being readable and reports quick.
const (
	mostCurves = 8
	mostPanels = 6
	// mostConditions get a plot of their choices each.
	mostConditions = 16
	// A curve of final values has only a few points, and no band.
	mostFinalCurves = 12
)

// spread picks at most so many items, evenly, with the first and the last among them.
func spread[Item any](items []Item, most int) []Item {
	if len(items) <= most {
		return items
	}
	picked := make([]Item, most)
	for n := range picked {
		picked[n] = items[n*(len(items)-1)/(most-1)]
	}
	return picked
}

// inPanel tells apart the plots of one of several panels. The first keeps the plain file names.
func (p Plot) inPanel(panel int) Plot {
	if panel > 0 {
		p.Name += "-" + strconv.Itoa(panel+1)
	}
	return p
}

func subtitled(title, subtitle string) string { return strings.TrimSuffix(title+", "+subtitle, ", ") }

// panel is runs that share their axes.
type panel struct {
	subtitle string
	runs     []Run
}

// panelCurves plots all that applies for one panel, and only the progress for each of several.
// The panels are taken from all, which settles their axes.
func panelCurves(panels []panel, all []Run) (plots []Plot) {
	add := func(n int, plot Plot) {
		lines := plot.Figure.(chart.Lines)
		lines.Title = subtitled(lines.Title, panels[n].subtitle)
		plot.Figure = lines
		plots = append(plots, plot.inPanel(n))
	}
	if len(panels) == 1 {
		for _, plot := range curvesAgainst(panels[0].runs, costsOf(all)...) {
			add(0, plot)
		}
		return plots
	}
	progress := progressOf(all)
	for _, x := range costsOf(all) {
		for n, p := range panels {
			if rounds.knownIn(p.runs) {
				add(n, overlay(p.runs, progress, x))
			}
		}
	}
	return plots
}
