package input

import "slices"

// isAdjacencyMatrix reports whether the rows are a square of numbers, with or without headings.
// A small square could also be a few links with attributes, so there the entries decide.
func isAdjacencyMatrix(rows scanner, sample []record) bool {
	const widestLink = 4
	last := sample[len(sample)-1]
	width := len(last.cells)
	if width < 3 || slices.ContainsFunc(last.cells[1:], func(cell string) bool { return !isWeight(cell) }) {
		return false
	}
	height := 0
	for height <= width+1 && rows.scan() {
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

func hasMatrixHeadings(sample []record, top, left int) bool {
	first := sample[0]
	if top == 1 && left == 1 {
		return len(first.cells) > 1 && first.cells[len(first.cells)-1] == sample[len(sample)-1].cells[0]
	}
	_, run := countingRun(first)
	if top == 1 {
		return run == len(first.cells) || !isNumber(first.cells[0])
	}
	return left == 0 || len(sample) > 2
}

// hasMatrixEntries reports whether a square is symmetric, has a zero diagonal, or lies between 0 and 1.
func hasMatrixEntries(square []record, left int) bool {
	symmetric, hollow, unit := true, true, true
	for i, r := range square {
		for j := range square {
			n, ok := parseWeight(r.cell(left + j))
			if !ok {
				return false
			}
			symmetric = symmetric && r.cell(left+j) == square[j].cell(left+i)
			hollow = hollow && (i != j || n.value == 0)
			unit = unit && n.value >= 0 && n.value <= 1
		}
	}
	return symmetric || hollow || unit
}

// isAdjacencyList finds a node and its neighbours on each row, where all have as many and so the rows are
// not ragged. Every neighbour within the sample must then name the node in turn, which attributes would not.
func isAdjacencyList(sample []record) bool {
	neighbours := make(map[string][]string, len(sample))
	for _, r := range sample {
		if _, repeated := neighbours[r.cells[0]]; repeated || len(r.cells) < 3 || len(r.cells) > widestUnnamedLink {
			return false
		}
		neighbours[r.cells[0]] = r.cells[1:]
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
