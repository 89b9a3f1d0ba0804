package report

import (
	"fmt"
	"path/filepath"
	"slices"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
)

// grid is a sweep, cut into slices that fit a plot; a single run has no axes. It is a copy, in which files have short names.
type grid struct {
	*results.Sweep
	dir string
	// runs has an entry for each cell, under its label.
	runs    []Run
	ranking *results.Ranking
}

func newGrid(dir string, s *results.Sweep) *grid {
	g := &grid{Sweep: new(*s), dir: dir, ranking: s.RankChoices()}
	g.Axes, g.Cells = nil, slices.Clone(s.Cells)
	for _, axis := range s.Axes {
		short := results.Axis{Key: axis.Key}
		for _, value := range axis.Values {
			short.Values = append(short.Values, shortValue(axis, value))
		}
		g.Axes = append(g.Axes, short)
	}
	for n, c := range s.Cells {
		g.Cells[n].Values = nil
		for a, value := range c.Values {
			g.Cells[n].Values = append(g.Cells[n].Values, shortValue(s.Axes[a], value))
		}
		g.runs = append(g.runs, runOf(g.Label(n), filepath.Join(dir, results.CellDir(n)), c.Result))
	}
	if len(s.Axes) == 0 {
		g.runs[0].dir = dir
	}
	return g
}

// legend has the cells under the names that tell them apart.
func (g *grid) legend() (runs []Run) {
	for n, run := range g.runs {
		runs = append(runs, run.named(g.label(n, g.wideAxes())))
	}
	return runs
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
func (g *grid) slices(free ...int) (cuts []slice) {
	var fixed []int
	for axis := range g.Axes {
		if !slices.Contains(free, axis) {
			fixed = append(fixed, axis)
		}
	}
	labels, cells := results.Gather(len(g.Cells), func(cell int) []string { return []string{g.label(cell, fixed)} })
	for _, label := range labels {
		cuts = append(cuts, slice{label, cells[label]})
	}
	return cuts
}

// place is the index of a cell's value among those of an axis.
func (g *grid) place(cell, axis int) int {
	return slices.Index(g.Axes[axis].Values, g.Cells[cell].Values[axis])
}

func (g *grid) wideAxes() []int { return g.AxesWhere(results.Axis.Wide) }

// longestFirst puts first the axes that make the best use of a plot.
func (g *grid) longestFirst(axes []int) []int {
	return slices.SortedStableFunc(slices.Values(axes), func(a, b int) int { return len(g.Axes[b].Values) - len(g.Axes[a].Values) })
}

// addMaps adds a plot over two axes for each combination of the others, but for those inside a tile.
// draw is given the tile of each cell that is on the map.
func (g *grid) addMaps(s *section, words chart.Tiles, across, up int, inside []int, draw func(chart.Tiles, map[int]int) Plot) {
	cuts := g.slices(append([]int{across, up}, inside...)...)
	for n, cut := range spread(cuts, mostPanels) {
		t, tiles := words, map[int]int{}
		t.Title = subtitled(t.Title, cut.label)
		t.XLabel, t.Columns, t.YLabel, t.Rows = g.Axes[across].Key, g.Axes[across].Values, g.Axes[up].Key, g.Axes[up].Values
		for _, cell := range cut.cells {
			if row, column := g.place(cell, up), g.place(cell, across); min(row, column) >= 0 {
				tiles[cell] = row*len(t.Columns) + column
			}
		}
		s.Plots = append(s.Plots, draw(t, tiles).inPanel(n))
	}
	if len(cuts) > mostPanels {
		s.Note = fmt.Sprintf("Maps for %d of the %d combinations of the other settings. %s has them all.", mostPanels, len(cuts), results.SweepFile)
	}
}
