package tablefile

import (
	"cmp"

	"example.com/starling/internal/input/textfile"
)

// Missing is what to do about gaps: empty cells, and marks such as NA.
type Missing int

const (
	// Refuse counts the rows with gaps, and fails.
	Refuse Missing = iota
	// Drop leaves out those rows.
	Drop
	// Mean fills in the column's mean, or makes the gap a value of a text column. It drops a row with no label or group.
	Mean
)

// gaps counts those of one file, and decides which rows stay.
type gaps struct {
	*textfile.Source
	policy            Missing
	inRow, mustDrop   bool
	dropped, filled   int // rows
	first, worst      gap // the latter is in the column with the most
	byColumn          map[int]int
	firstWithoutLabel int // a line
}

type gap struct {
	line, column int
	cell         string
}

func (g *gaps) isEmpty() bool { return g.byColumn == nil }

// add records a gap at the reader's place. Only a feature's can be filled.
func (g *gaps) add(cell string, isFeature bool) {
	here := gap{g.Line, g.Column, cell}
	if g.isEmpty() {
		g.byColumn, g.first = map[int]int{}, here
	}
	if g.byColumn[here.column]++; g.byColumn[here.column] > g.byColumn[g.worst.column] {
		g.worst = here
	}
	if !isFeature {
		g.firstWithoutLabel = cmp.Or(g.firstWithoutLabel, here.line)
	}
	g.inRow, g.mustDrop = true, g.mustDrop || !isFeature || g.policy != Mean
}

// keepRow ends a row.
func (g *gaps) keepRow() bool {
	keep := !g.mustDrop
	if !keep {
		g.dropped++
	} else if g.inRow {
		g.filled++
	}
	g.inRow, g.mustDrop = false, false
	return keep
}

// finish refuses the gaps, or says what became of them.
func (g *gaps) finish(kept int, hasColumns bool) {
	where, dropped, all := "", textfile.Plural(g.dropped, "row"), g.dropped+kept
	if hasColumns {
		where = ", most often in " + columnName(g.worst.column-1, g.Heading(g.worst.column-1))
	}
	switch {
	case g.isEmpty():
	case hasColumns && kept == 0 && g.byColumn[g.worst.column] == g.dropped:
		g.FailAt(g.worst.line, g.worst.column, "the column is empty or missing in every row, so no row is left; fill it in, or leave it out with -ignore %d", g.worst.column)
	case g.policy == Refuse:
		fault := "the cell is empty"
		if g.first.cell != "" {
			fault = textfile.Quote(g.first.cell) + " marks a missing value"
		}
		g.FailAt(g.first.line, g.first.column, "%s; there are such gaps in %s of %d%s. Fill them in, leave those rows out with -missing drop, or use -missing mean",
			fault, dropped, all, where)
	case kept == 0:
		g.Fail("no row is left once those with gaps are dropped%s; fill them in, or leave such columns out with -ignore", where)
	case g.policy == Drop:
		g.Note("-missing drop left out %s of %d for gaps%s", dropped, all, where)
	case g.filled > 0:
		g.Note("-missing mean filled the gaps in %s of %d%s: a number by its column's mean over the training rows, and text by a value of its own",
			textfile.Plural(g.filled, "row"), all, where)
	}
	if g.policy == Mean && g.dropped > 0 {
		g.Note("-missing mean left out %s with no label or group, the first on line %d", dropped, g.firstWithoutLabel)
	}
}
