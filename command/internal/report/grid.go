package report

import (
	"slices"

	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

// grid is a sweep, cut into slices that fit a plot.
type grid struct {
	*results.Sweep
	// results and runs have an entry for each cell.
	results []*scenarios.Result
	runs    []Run
}

func newGrid(s *results.Sweep) *grid {
	g := &grid{Sweep: s}
	for _, c := range s.Cells {
		g.results = append(g.results, c.Result)
	}
	g.runs = runsOf(g.results)
	return g
}

func (g *grid) varies(key string) bool {
	return slices.ContainsFunc(g.Axes, func(axis results.Axis) bool { return axis.Key == key })
}

// label names a cell by some of its axes.
func (g *grid) label(cell int, axes []int) string {
	settings := make([]setting, len(axes))
	for n, axis := range axes {
		settings[n] = setting{g.Axes[axis].Key, g.Cells[cell].Values[axis]}
	}
	return legendName(settings)
}

// slice is the cells, in order, that agree on all the axes but some.
type slice struct {
	label string
	cells []int
}

// slices cuts the grid so that only the free axes vary within a slice.
func (g *grid) slices(free ...int) []slice {
	var fixed []int
	for axis := range g.Axes {
		if !slices.Contains(free, axis) {
			fixed = append(fixed, axis)
		}
	}
	var cuts []slice
	places := map[string]int{}
	for n := range g.Cells {
		label := g.label(n, fixed)
		if _, ok := places[label]; !ok {
			places[label], cuts = len(cuts), append(cuts, slice{label: label})
		}
		cuts[places[label]].cells = append(cuts[places[label]].cells, n)
	}
	return cuts
}

// place is the index of a cell's value among those of an axis.
func (g *grid) place(cell, axis int) int {
	return slices.Index(g.Axes[axis].Values, g.Cells[cell].Values[axis])
}

// wideAxes are those with more than one value.
func (g *grid) wideAxes() (axes []int) {
	for n, axis := range g.Axes {
		if len(axis.Values) > 1 {
			axes = append(axes, n)
		}
	}
	return axes
}
