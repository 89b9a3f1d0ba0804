package report

import (
	"slices"
	"strings"

	"example.com/starling/command/internal/chart"
	"example.com/starling/command/internal/results"
)

func (g *grid) winnersTable() table {
	t := newTable(results.SummaryFile, "Condition", "Winner", "Remark")
	for _, v := range g.Verdicts(g.ranking) {
		t.add(v.Condition, textCells(v.Winner, v.Remark)...)
	}
	return t
}

func (g *grid) winnersSection() section {
	s := section{Title: "Winners", Table: g.winnersTable()}
	if axes := g.longestFirst(g.ranking.Within); len(s.Table.Rows) > 0 && len(axes) > 1 {
		words := chart.Tiles{Title: "Winner", Note: "A pale cell is in doubt: ? too few trials to tell, * not every trial reached the target. = joins equals."}
		g.addMaps(&s, words, axes[0], axes[1], g.ranking.Choices, g.winnerMap)
	}
	return s
}

func (g *grid) winnerMap(t chart.Tiles, tiles map[int]int) Plot {
	m := chart.Regions{Tiles: t, Cells: make([]chart.Region, len(t.Columns)*len(t.Rows))}
	m.Kinds, _ = results.Gather(len(g.Cells), func(n int) []string { return []string{g.label(n, g.ranking.Choices)} })
	for _, group := range g.ranking.Groups {
		if tile, shown := tiles[group.Cells[0]]; shown {
			m.Cells[tile] = g.region(group)
		}
	}
	return Plot{Name: "winner", Caption: "The choice that ranks first under each pair of conditions.", Figure: m, withNumbers: true}
}

// region has a colour only for a sole winner.
func (g *grid) region(group results.Group) chart.Region {
	if slices.ContainsFunc(group.Cells, func(n int) bool { return !complete(g.Cells[n].Result) }) {
		return chart.Region{Text: "incomplete"}
	}
	var names []string
	for _, n := range group.Winners {
		names = append(names, g.label(n, g.ranking.Choices))
	}
	if names == nil {
		return chart.Region{Text: "none"}
	}
	name, doubts := strings.Join(names, " = "), ""
	if g.ranking.Standings[group.Cells[0]].Needed > 0 {
		doubts += " ?"
	}
	if results.Shortfall(g.Cells[group.Cells[0]].Result) != "" {
		doubts += " *"
	}
	return chart.Region{Kind: name, Text: name + doubts, Faint: doubts != ""}
}
