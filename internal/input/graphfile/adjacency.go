package graphfile

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/textfile"
)

const ifLinks = "; if its rows are links, add the header source,target,…"

// networkXStamp is the second line of an adjacency list that NetworkX wrote.
var networkXStamp = regexp.MustCompile(`^#.*\n# GMT `)

// readAdjacency reads the rows as an adjacency matrix or list, if that is what they are.
func readAdjacency(b *graphBuilder, written string, rows textfile.Scanner, sample []textfile.Record) (found bool) {
	const mostHeadings = 12
	width := widest(sample)
	if strings.Contains(strings.ToLower(filepath.Base(b.fileName)), ".adjlist") || networkXStamp.MatchString(written) {
		if width == 1 {
			rows.Delimiter = textfile.Blanks // which split too few rows to be chosen
		}
		b.addNeighbours(b.readNeighbours(rows))
		return true
	}
	if width < 3 {
		return false
	}
	var notMatrix error
	if len(sample) <= width+mostHeadings {
		m := matrixReader{Source: new(*b.Source), mayHaveGaps: true} // a copy, since a matrix may yet be links
		if notMatrix = m.Try(m.read); notMatrix == nil && m.isAdjacency() {
			b.addMatrix(&m)
			return true
		}
	}
	var lists [][]string
	if b.wanted == "" && b.Try(func() { lists = b.readNeighbours(rows) }) == nil && listsOnlyNodes(lists) {
		if !mayBeWeighted(lists) {
			b.Note("each row was read as a node and its neighbours" + ifLinks)
			b.addNeighbours(lists)
			return true
		}
		b.Note("each row was read as one link; if it is a node and its neighbours, end the file's name with .adjlist")
	}
	if notMatrix != nil && resemblesMatrix(sample) {
		textfile.Refuse("%w (the file looks like an adjacency matrix%s)", notMatrix, ifLinks)
	}
	return false
}

// resemblesMatrix finds a matrix with a slip in it, which must not be cut down to two columns of links:
// its rows are wide, or only 0 and 1, or are named as its columns.
func resemblesMatrix(sample []textfile.Record) bool {
	last, onlyBits, named := sample[len(sample)-1].Cells, len(sample) > 2, 0
	for _, r := range sample[1:] {
		for _, cell := range r.Cells {
			onlyBits = onlyBits && (cell == "0" || cell == "1")
			if cell != "" && !textfile.IsNumber(cell) && slices.Contains(sample[0].Cells, cell) {
				named++
			}
		}
	}
	numbers := textfile.Count(last, textfile.IsNumber)
	isHeaded := named >= 3 && numbers >= 3 && !slices.ContainsFunc(sample[0].Cells, textfile.IsNumber)
	return onlyBits || isHeaded || len(last) > widestUnnamedLink && textfile.IsNumber(last[len(last)-1])
}

func widest(sample []textfile.Record) (width int) {
	for _, r := range sample {
		width = max(width, len(r.Cells))
	}
	return width
}

// isAdjacency tells a matrix from a few links with attributes: it is symmetric, has an empty diagonal, or lies between 0 and 1.
func (w *matrixReader) isAdjacency() bool {
	w.entries = slices.DeleteFunc(w.entries, func(e Entry) bool { return math.IsNaN(e.Value) })
	symmetric, hollow, unit := true, true, true
	for _, e := range w.entries {
		mirror, found := slices.BinarySearchFunc(w.entries, Entry{Row: e.Col, Col: e.Row}, byPlace)
		symmetric = symmetric && found && w.entries[mirror].Value == e.Value
		hollow = hollow && e.Row != e.Col
		unit = unit && e.Value >= 0 && e.Value <= 1
	}
	return (symmetric || hollow || unit) && (w.agents > 2 || w.headings != nil && w.left == 1)
}

func (b *graphBuilder) addMatrix(m *matrixReader) {
	names := m.names()
	b.Notes = m.Notes
	if m.agents <= widestUnnamedLink && (m.headings == nil || m.left == 0) {
		b.Note("the numbers were read as an adjacency matrix" + ifLinks)
	}
	for node := len(names); node < m.agents; node++ {
		names = append(names, strconv.Itoa(node))
	}
	b.nodes.Respell(names)
	b.isMatrix = true
	for _, e := range m.entries {
		if b.links = append(b.links, [2]int{e.Row, e.Col}); b.wants(weightName) && e.Value > 0 {
			b.values = append(b.values, linkValue{len(b.links) - 1, e.Value})
		}
	}
}

// readNeighbours reads a node and then its neighbours from each row.
func (b *graphBuilder) readNeighbours(rows textfile.Scanner) (lists [][]string) {
	var heads textfile.NameList
	for r := range rows.From(1) {
		if heads.Add(r.Cells[0]) != len(lists) || slices.Contains(r.Cells, "") {
			b.Fail("node %q has a second row or an empty cell; an adjacency list has one row for each node, with its neighbours", r.Cells[0])
		}
		lists = append(lists, slices.Clone(r.Cells))
	}
	return lists
}

// listsOnlyNodes reports whether every cell is a node with a row of its own, and comes once in its row.
func listsOnlyNodes(lists [][]string) bool {
	lastRow := make(map[string]int, len(lists))
	for _, list := range lists {
		lastRow[list[0]] = -1
	}
	for row, list := range lists {
		for _, node := range list {
			if last, isNode := lastRow[node]; !isNode || last == row {
				return false
			}
			lastRow[node] = row
		}
	}
	return true
}

// mayBeWeighted reports whether such lists could still be links, with weights that happen to be nodes' numbers.
// Weights would hardly name every node, nor be named in turn.
func mayBeWeighted(lists [][]string) bool {
	later, listed := map[string]bool{}, map[[2]string]bool{}
	for _, list := range lists {
		if len(list) < 3 || len(list) != len(lists[0]) || len(list) > widestUnnamedLink || !textfile.IsNumber(list[0]) {
			return false
		}
		for _, node := range list[1:] {
			listed[[2]string{list[0], node}] = true
		}
		later[list[2]] = true
	}
	for link := range listed {
		if !listed[[2]string{link[1], link[0]}] {
			return len(later) < len(lists)
		}
	}
	return false
}

func (b *graphBuilder) addNeighbours(lists [][]string) {
	b.listsBothWays = true
	for _, list := range lists {
		node := b.addNode(list[0])
		for _, neighbour := range list[1:] {
			b.link(node, b.addNode(neighbour), "")
		}
	}
	tidyNodeNames(b)
}
