package graphfile

import (
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// widestUnnamedLink allows a link three attributes before a header must say where its ends are.
const widestUnnamedLink = 5

// readEdgeList reads a link a line. Every row must have the same width, which keeps an adjacency list,
// or a name with a space in it, from being cut down to its first two words.
func readEdgeList(b *graphBuilder) {
	b.RefuseOtherFormats("the graph as an edge list, GraphML, GML or DOT")
	written := b.Text
	saysDirected := strings.HasPrefix(written, "# Directed graph") || strings.HasPrefix(written, "% asym")
	if saysDirected && !b.directed {
		b.Note("a comment calls the graph directed, but it was read as undirected; add -directed to keep the directions")
	}
	if strings.ContainsAny(written, "{#%/") {
		b.RewriteLines(withoutAnnotations)
	}
	rows, sample := edgeScanner(b.Source)
	if len(sample) == 0 {
		return
	}
	earlierNotes := len(b.Notes)
	header := findEdgeHeader(b.Source, sample)
	headerNotes := len(b.Notes)
	if !header.namesEnds {
		if readAdjacency(b, written, rows, sample) {
			b.Notes = slices.Delete(b.Notes, earlierNotes, headerNotes)
			return
		}
		if rows.Delimiter == textfile.Blanks && !strings.ContainsAny(b.Text, "\t\"") {
			checkWholeNames(b.Source, sample)
		}
	}
	b.delimiter = rows.Delimiter
	column, braces := b.wantedColumn(header, sample), linesWithBraces(written)
	var first textfile.Record
	for r := range rows.From(header.line + 1) {
		if first.Line == 0 {
			first = r.Clone()
		}
		b.checkLink(r, first, header)
		value := b.wantedInBraces(braces, r.Line)
		if column >= 0 {
			value = r.Cell(column)
		}
		b.link(b.addNode(r.Cells[header.from]), b.addNode(r.Cells[header.to]), value)
	}
	if len(first.Cells) > 2 && b.wanted == "" {
		b.Note("columns %d and %d were read as the links and the rest left out; -latency edge:COLUMN takes one as delays, and mixing weights come from -weights", header.from+1, header.to+1)
	}
	if header.line == 0 && first.Line > 0 {
		noteDoubtfulFirstLink(b, first)
	}
	tidyNodeNames(b)
}

// withoutAnnotations removes comments, and the attributes that NetworkX writes in braces.
func withoutAnnotations(line string) string {
	if start := textfile.Trim(line); strings.HasPrefix(start, "%") || strings.HasPrefix(start, "//") || textfile.IsComment(start) {
		return ""
	}
	quoted := false
	for n := 1; n < len(line); n++ {
		if line[n-1] == '"' {
			quoted = !quoted
		}
		isAttributes := strings.HasPrefix(line[n:], "{}") || strings.HasPrefix(line[n:], "{'") || strings.HasPrefix(line[n:], `{"`)
		// "Room #2" is a name.
		isRemark := line[n-1] <= ' ' && textfile.IsComment(line[n:]) && (n+1 == len(line) || !textfile.IsDigit(line[n+1]))
		if !quoted && (isAttributes || isRemark) {
			return line[:n]
		}
	}
	return line
}

func edgeScanner(s *textfile.Source) (textfile.Scanner, []textfile.Record) {
	rows := textfile.NewScanner(s, func(sample []textfile.Record) float64 {
		// In "a,<tab>b" the tab is only padding.
		if strings.HasSuffix(sample[0].Cells[0], ",") || strings.HasSuffix(sample[0].Cells[0], ";") {
			return 0
		}
		return 1
	})
	// Unless some name has a space in it, or the tabs make a table, tabs and spaces may be mixed.
	sample, err := rows.Sample()
	hasSpacedName := func(r textfile.Record) bool {
		return len(r.Cells) > 1 && slices.ContainsFunc(r.Cells, func(cell string) bool { return cell == "" || strings.Contains(cell, " ") })
	}
	isUneven := func(r textfile.Record) bool { return r.WrittenCells != sample[len(sample)-1].WrittenCells }
	if rows.Delimiter == '\t' && !slices.ContainsFunc(sample, hasSpacedName) && slices.ContainsFunc(sample, isUneven) {
		rows.Delimiter = textfile.Blanks
		sample, err = rows.Sample()
	}
	textfile.Check(err)
	return rows, sample
}

func (b *graphBuilder) checkLink(r, first textfile.Record, header edgeHeader) {
	for _, column := range []int{header.from, header.to} {
		switch cell := r.Cell(column); {
		case cell == "":
			b.FailAt(r.Line, column+1, `a node's name is missing; write both ends of a link on one line, such as "a b", and start other lines with #`)
		case cell[0] == '#' && textfile.IsMissing(cell):
			b.FailAt(r.Line, column+1, "%w", textfile.NotANumberError(cell, ""))
		case cell == "->", cell == "--", cell == "-", cell == "<->", cell == "<-", cell == "=>", cell == "→":
			b.FailAt(r.Line, column+1, `%q is not a node; write a link as "a b", or make the file DOT with digraph { … }`, cell)
		case strings.HasSuffix(cell, ":"), strings.HasPrefix(cell, "(") && !strings.Contains(cell, ")"), strings.HasPrefix(cell, "[") && !strings.Contains(cell, "]"):
			b.FailAt(r.Line, column+1, `%q does not look like a node's name; write a link as "a b", with no brackets or colons`, cell)
		}
	}
	if !header.namesEnds && len(r.Cells) > widestUnnamedLink {
		b.FailAt(r.Line, widestUnnamedLink+1,
			"%d columns are more like data than a link; give one link a line, or add a header that calls them source and target", len(r.Cells))
	}
	width, widthAt := first.WrittenCells, first.Line
	if header.namesEnds {
		width, widthAt = header.width, header.line
	}
	if len(r.Cells) > width || !header.namesEnds && r.WrittenCells < len(first.Cells) {
		b.FailAt(r.Line, min(len(r.Cells), width)+1,
			"the row has %s but line %d has %d; give one link a line, with quotes around a name that has spaces, and start other lines with #",
			textfile.Plural(len(r.Cells), "cell"), widthAt, width)
	}
}

// noteDoubtfulFirstLink speaks up when the first line may be a header with unusual names, or the graph's size.
func noteDoubtfulFirstLink(b *graphBuilder, first textfile.Record) {
	if len(b.links) < 3 {
		return
	}
	usedAgain := slices.ContainsFunc(b.links[1:], func(link [2]int) bool { return min(link[0], link[1]) < 2 })
	nodes, isWhole := textfile.ParseInteger(first.Cells[0])
	links, _ := textfile.ParseInteger(first.Cells[1])
	others := len(b.nodes.Names) - int(nodes)
	switch {
	case !usedAgain && !isWhole:
		b.Note("line %d was read as a link; if it is a header, start it with #", first.Line)
	case isWhole && int(links) == len(b.links)-1 && others >= 0 && others <= 2:
		b.Note("line %d was read as a link; if it counts the nodes and links, start it with #", first.Line)
	}
}
