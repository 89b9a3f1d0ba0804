package graphfile

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// Pajek and Matrix Market both count their nodes first, and number them from 1.

var (
	marketStart = regexp.MustCompile(`(?i)^\s*%%? ?MatrixMarket(.*)`)
	pajekStart  = regexp.MustCompile(`(?i)^(\s*[%#].*\n)*\s*\*(vertices|network)\s`)
)

// weightName is what the formats that do not name a link's number call it.
const weightName = "weight"

// rowsOfWords has each line that is no comment.
func (b *graphBuilder) rowsOfWords() iter.Seq[textfile.Record] {
	b.RewriteLines(withoutAnnotations)
	rows := textfile.NewScanner(b.Source, textfile.ScoreByNumbers)
	rows.Delimiter = textfile.Blanks
	return rows.From(1)
}

func (b *graphBuilder) addNumberedNodes(count string) {
	nodes, err := strconv.Atoi(count)
	if err != nil || nodes < 1 {
		b.Fail("%q should count the nodes; write a whole number", count)
	} else if nodes > limit.Agents {
		b.Fail(tooManyNodes, limit.Agents)
	}
	for node := range nodes {
		b.nodes.Add(strconv.Itoa(node + 1))
	}
}

func (b *graphBuilder) numbered(id string) int {
	node, found := b.nodes.Find(id)
	if !found {
		b.Fail("%q is not a node; write numbers from 1 to %d, with spaces between them", id, len(b.nodes.Names))
	}
	return node
}

// weightIn is the third cell, if that is wanted.
func (b *graphBuilder) weightIn(r textfile.Record) string {
	if len(r.Cells) > 2 && b.wants(weightName) {
		return r.Cells[2]
	}
	return ""
}

func readMatrixMarket(b *graphBuilder) {
	kind := strings.ToLower(marketStart.FindStringSubmatch(b.Text)[1])
	if !strings.Contains(kind, "coordinate") {
		b.Fail("only Matrix Market's coordinate form is read; write the matrix as a sparse one, or as CSV")
	}
	b.isMatrix = strings.Contains(kind, "general")
	b.directed = b.directed && b.isMatrix
	promised, entries := "", 0
	for r := range b.rowsOfWords() {
		if promised == "" {
			if promised = r.Cell(2); len(r.Cells) != 3 || r.Cells[0] != r.Cells[1] {
				b.Fail("this line should count the rows, as many columns, and the entries; a graph's matrix is square")
			}
			b.addNumberedNodes(r.Cells[0])
			continue
		}
		entries++
		if n, ok := textfile.ParseNumber(r.Cell(2)); !ok || n.Value != 0 {
			b.link(b.numbered(r.Cell(0)), b.numbered(r.Cell(1)), b.weightIn(r))
		}
	}
	if promised != strconv.Itoa(entries) {
		b.Fail("the count of entries is %q, but there are %d; the file may be cut short", promised, entries)
	}
}

func readPajek(b *graphBuilder) {
	b.directed = false // until there is an arc
	section := ""
	for r := range b.rowsOfWords() {
		if strings.HasPrefix(r.Cells[0], "*") {
			section = b.startSection(r)
			continue
		}
		node := b.numbered(r.Cells[0])
		link := declaredLink{from: r.Cells[0], line: r.Line, directed: strings.HasPrefix(section, "*arcs")}
		switch section {
		case "*vertices":
			b.shownNames[node] = cmp.Or(r.Cell(1), link.from)
		case "*edges", "*arcs":
			link.to, link.value = r.Cell(1), b.weightIn(r)
			b.declareLink(link)
		default:
			for _, link.to = range r.Cells[1:] {
				b.declareLink(link)
			}
		}
	}
	if textfile.FirstRepeat(b.shownNames) >= 0 {
		b.shownNames = nil
	}
	b.resolve()
}

func (b *graphBuilder) startSection(r textfile.Record) (section string) {
	switch section = strings.ToLower(r.Cells[0]); section {
	case "*network", "*vertices":
		if b.shownNames != nil {
			b.Fail(secondGraph)
		}
		if section == "*vertices" {
			b.addNumberedNodes(r.Cell(1))
			b.shownNames = slices.Clone(b.nodes.Names)
		}
	case "*edges", "*arcs", "*edgeslist", "*arcslist":
	default:
		b.Fail("the section %q is not read; save the network alone, with *Edges or *Arcs", r.Cells[0])
	}
	return section
}
