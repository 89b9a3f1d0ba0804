package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// widestUnnamedLink allows a link three attributes before a header must say where its ends are.
const widestUnnamedLink = 5

// readEdgeList reads a link a line. Every row must have the same width, which keeps an adjacency list,
// or a name with a space in it, from being cut down to its first two words.
func readEdgeList(b *graphBuilder) error {
	s := b.source
	if err := s.refuseForeignText("the graph as an edge list, GraphML, GML or DOT"); err != nil {
		return err
	}
	saysDirected := strings.HasPrefix(s.text, "# Directed graph") || strings.HasPrefix(s.text, "% asym")
	if saysDirected && !b.directed {
		s.note("a comment calls the graph directed, but it was read as undirected; add -directed to keep the directions")
	}
	if strings.ContainsAny(s.text, "{#%/") {
		s.text = rewriteLines(s.text, withoutAnnotations)
	}
	rows, sample, err := edgeScanner(s)
	if err != nil || len(sample) == 0 {
		return err
	}
	header := findEdgeHeader(s, sample)
	if !header.namesEnds && isAdjacencyMatrix(rows, sample) {
		return s.wrap(place{line: sample[0].line}, errors.New(
			"this looks like an adjacency matrix; give -graph a link a line, such as \"0 1\", and mixing weights to -weights (if these are links, add the header source,target,…)"))
	}
	if !header.namesEnds && isAdjacencyList(sample) {
		return s.wrap(place{line: sample[0].line}, errors.New(
			"this looks like an adjacency list; give one link a line, such as \"0 1\" (if these are links, add the header source,target,…)"))
	}
	var first record
	for rows.scan() {
		r := rows.record
		if r.line <= header.line {
			continue
		}
		if first.line == 0 {
			first = record{line: r.line, cells: slices.Clone(r.cells), written: r.written}
		}
		if column, err := checkLink(r, first, header); err != nil {
			return s.wrap(place{line: r.line, column: column + 1}, err)
		}
		if err := b.addLink(r.cells[header.from], r.cells[header.to]); err != nil {
			return s.wrap(place{line: r.line}, err)
		}
	}
	if rows.err != nil {
		return rows.err
	}
	if len(first.cells) > 2 {
		s.note(fmt.Sprintf("columns %d and %d were read as the links and the rest left out; mixing weights come from -weights", header.from+1, header.to+1))
	}
	if header.line == 0 && first.line > 0 {
		noteDoubtfulFirstLink(b, first)
	}
	return tidyNodeNames(b)
}

// withoutAnnotations removes comments, and the attributes that NetworkX writes in braces.
func withoutAnnotations(line string) string {
	if start := trim(line); strings.HasPrefix(start, "%") || strings.HasPrefix(start, "//") || isComment(start) {
		return ""
	}
	quoted := false
	for n := 1; n < len(line); n++ {
		if line[n-1] == '"' {
			quoted = !quoted
		}
		isAttributes := strings.HasPrefix(line[n:], "{}") || strings.HasPrefix(line[n:], "{'") || strings.HasPrefix(line[n:], `{"`)
		// "Room #2" is a name.
		isRemark := line[n-1] <= ' ' && isComment(line[n:]) && (n+1 == len(line) || !isDigit(line[n+1]))
		if !quoted && (isAttributes || isRemark) {
			return line[:n]
		}
	}
	return line
}

func edgeScanner(s *source) (scanner, []record, error) {
	rows := newScanner(s, func(sample []record) float64 {
		// In "a,<tab>b" the tab is only padding.
		if strings.HasSuffix(sample[0].cells[0], ",") || strings.HasSuffix(sample[0].cells[0], ";") {
			return 0
		}
		return 1
	})
	// Unless some name has a space in it, tabs and spaces may be mixed.
	sample, err := rows.sample()
	hasSpacedName := func(r record) bool {
		return len(r.cells) > 1 && slices.ContainsFunc(r.cells, func(cell string) bool { return cell == "" || strings.Contains(cell, " ") })
	}
	if rows.delimiter == '\t' && !slices.ContainsFunc(sample, hasSpacedName) {
		rows.delimiter = blanks
		sample, err = rows.sample()
	}
	return rows, sample, err
}

// checkLink returns the column at fault with its error.
func checkLink(r, first record, header edgeHeader) (int, error) {
	for _, column := range []int{header.from, header.to} {
		switch cell := r.cell(column); {
		case cell == "":
			return column, errors.New("a node's name is missing; write both ends of a link on one line, such as \"a b\", and start other lines with #")
		case cell[0] == '#' && isMissing(cell):
			return column, whyNoNumber(cell, "")
		case cell == "->", cell == "--", cell == "-", cell == "<->", cell == "<-", cell == "=>", cell == "→":
			return column, fmt.Errorf("%s is not a node; write a link as \"a b\", or make the file DOT with digraph { … }", quote(cell))
		case strings.HasSuffix(cell, ":"), strings.HasPrefix(cell, "(") && !strings.Contains(cell, ")"), strings.HasPrefix(cell, "[") && !strings.Contains(cell, "]"):
			return column, fmt.Errorf("%s does not look like a node's name; write a link as \"a b\", with no brackets or colons", quote(cell))
		}
	}
	if !header.namesEnds && len(r.cells) > widestUnnamedLink {
		return widestUnnamedLink, fmt.Errorf(
			"%d columns are more like data than a link; give one link a line, or add a header that calls them source and target", len(r.cells))
	}
	width, widthAt := first.written, first.line
	if header.namesEnds {
		width, widthAt = header.width, header.line
	}
	if len(r.cells) > width || !header.namesEnds && r.written < len(first.cells) {
		return min(len(r.cells), width), fmt.Errorf(
			"the row has %s but line %d has %d; give one link a line, with quotes around a name that has spaces, and start other lines with #",
			counted(len(r.cells), "cell"), widthAt, width)
	}
	return 0, nil
}

// noteDoubtfulFirstLink speaks up when the first line may be a header with unusual names, or the graph's size.
func noteDoubtfulFirstLink(b *graphBuilder, first record) {
	if len(b.links) < 3 {
		return
	}
	usedAgain := slices.ContainsFunc(b.links[1:], func(link [2]int) bool { return min(link[0], link[1]) < 2 })
	nodes, isWhole := parseWhole(first.cells[0])
	links, _ := parseWhole(first.cells[1])
	others := len(b.nodes.names) - int(nodes)
	switch {
	case !usedAgain && !isWhole:
		b.source.note(fmt.Sprintf("line %d was read as a link; if it is a header, start it with #", first.line))
	case isWhole && int(links) == len(b.links)-1 && others >= 0 && others <= 2:
		b.source.note(fmt.Sprintf("line %d was read as a link; if it counts the nodes and links, start it with #", first.line))
	}
}
