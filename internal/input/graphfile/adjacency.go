package graphfile

import (
	"slices"

	"example.com/starling/internal/input/textfile"
)

// isAdjacencyMatrix reports whether the rows are a square of numbers, with or without headings.
// A small square could also be a few links with attributes, so there the entries decide.
func isAdjacencyMatrix(rows textfile.Scanner, sample []textfile.Record) bool {
	const widestLink = 4
	last := sample[len(sample)-1]
	width := len(last.Cells)
	if width < 3 || slices.ContainsFunc(last.Cells[1:], func(cell string) bool { return !textfile.IsNumberOrFraction(cell) }) {
		return false
	}
	height := 0
	for height <= width+1 && rows.Scan() {
		height++
	}
	for _, headings := range [][2]int{{0, 0}, {1, 1}, {1, 0}, {0, 1}} {
		top, left := headings[0], headings[1]
		if height-top != width-left {
			continue
		}
		if width > widestLink {
			return true
		}
		if len(sample) == height && hasMatrixHeadings(sample, top, left) && hasMatrixEntries(sample[top:], left) {
			return true
		}
	}
	return false
}

func hasMatrixHeadings(sample []textfile.Record, top, left int) bool {
	first := sample[0]
	if top == 1 && left == 1 {
		return len(first.Cells) > 1 && first.Cells[len(first.Cells)-1] == sample[len(sample)-1].Cells[0]
	}
	_, run := textfile.CountingRun(first)
	if top == 1 {
		return run == len(first.Cells) || !textfile.IsNumber(first.Cells[0])
	}
	return left == 0 || len(sample) > 2
}

// hasMatrixEntries reports whether a square is symmetric, has a zero diagonal, or lies between 0 and 1.
func hasMatrixEntries(square []textfile.Record, left int) bool {
	symmetric, hollow, unit := true, true, true
	for i, r := range square {
		for j := range square {
			n, ok := textfile.ParseNumberOrFraction(r.Cell(left + j))
			if !ok {
				return false
			}
			symmetric = symmetric && r.Cell(left+j) == square[j].Cell(left+i)
			hollow = hollow && (i != j || n.Value == 0)
			unit = unit && n.Value >= 0 && n.Value <= 1
		}
	}
	return symmetric || hollow || unit
}

// isAdjacencyList finds a node and its neighbours on each row, where all have as many and so the rows are
// not ragged. Every neighbour within the sample must then name the node in turn, which attributes would not.
func isAdjacencyList(sample []textfile.Record) bool {
	neighbours := make(map[string][]string, len(sample))
	for _, r := range sample {
		if _, repeated := neighbours[r.Cells[0]]; repeated || len(r.Cells) < 3 || len(r.Cells) > widestUnnamedLink {
			return false
		}
		neighbours[r.Cells[0]] = r.Cells[1:]
	}
	confirmed := 0
	for node, listed := range neighbours {
		for n, neighbour := range listed {
			theirs, inSample := neighbours[neighbour]
			if inSample && (neighbour == node || !slices.Contains(theirs, node)) {
				return false
			}
			if inSample && n > 0 {
				confirmed++
			}
		}
	}
	return 2*confirmed >= len(sample)
}
