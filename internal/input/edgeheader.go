package input

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// edgeHeader says which columns of an edge list hold a link's ends.
type edgeHeader struct {
	line      int // the last above the links; 0 with neither title nor header
	width     int
	from, to  int
	namesEnds bool // by words such as source and target
}

var (
	senderHeading   = regexp.MustCompile(`^(node|vertex)?(source|src|from|sender|origin|start)(node|vertex)?(id|name)?$`)
	receiverHeading = regexp.MustCompile(`^(node|vertex)?(target|tgt|dst|dest|destination|to|receiver|recipient|end)(node|vertex)?(id|name)?$`)
	// These could be nodes too, and are headings only if they never come again.
	plainHeadings = regexp.MustCompile(`^((node|vertex|agent|id|v)[1a],(node|vertex|agent|id|v)[2b]|u,v|i,j|node,neighbou?r|parent,child)$`)
	headingFiller = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "")
)

func plainHeading(cell string) string { return headingFiller.Replace(fold(cell)) }

// findEdgeHeader looks for a header in the first lines. Those above it are a title.
func findEdgeHeader(s *source, sample []record) edgeHeader {
	const mostTitleLines = 10
	width := len(typicalRow(laterHalf(sample)).cells)
	for n, r := range sample[:min(len(sample), mostTitleLines+1)] {
		header, found := readEdgeHeader(r, sample[n+1:], width)
		if found {
			noteTitles(s, sample[:n])
			if !header.namesEnds {
				s.note(fmt.Sprintf("line %d (%s) was read as the header", r.line, quote(strings.Join(r.cells, " "))))
			}
			return header
		}
		if n > 0 && isNumber(r.cells[0]) && isNumber(r.cell(1)) && !slices.ContainsFunc(sample[:n], func(above record) bool {
			return len(above.cells) == width || isNumber(above.cell(1))
		}) {
			noteTitles(s, sample[:n])
			return edgeHeader{line: sample[n-1].line, from: 0, to: 1}
		}
		// What may be a link is never a title, unless a blank line sets it apart from a header.
		isSetApart := n+1 < len(sample) && sample[n+1].line > r.line+1
		if len(r.cells) == width && r.filled() > 1 && !isSetApart || isNumber(r.cells[0]) {
			break
		}
	}
	return edgeHeader{from: 0, to: 1}
}

func readEdgeHeader(r record, below []record, width int) (edgeHeader, bool) {
	header := edgeHeader{line: r.line, width: r.written, from: 0, to: 1}
	if r.filled() < 2 || len(r.cells) < width {
		return header, false
	}
	recurs := func(column int) bool {
		return slices.ContainsFunc(below, func(other record) bool { return slices.Contains(other.cells, r.cell(column)) })
	}
	from := slices.IndexFunc(r.cells, func(cell string) bool { return senderHeading.MatchString(plainHeading(cell)) })
	to := slices.IndexFunc(r.cells, func(cell string) bool { return receiverHeading.MatchString(plainHeading(cell)) })
	if from >= 0 && to >= 0 && !recurs(from) && !recurs(to) {
		header.from, header.to, header.namesEnds = from, to, true
		return header, true
	}
	if r.cells[0] == "" && len(r.cells) > 2 { // pandas' index
		header.from, header.to = 1, 2
		if r.cells[1] == "0" && r.cells[2] == "1" {
			return header, true
		}
	}
	if len(below) == 0 || len(r.cells) != width || recurs(header.from) || recurs(header.to) ||
		isNumber(r.cells[header.from]) || isNumber(r.cells[header.to]) {
		return header, false
	}
	for column, cell := range r.cells {
		if !isNumber(cell) && !slices.ContainsFunc(below, func(other record) bool { return !isNumber(other.cell(column)) }) {
			return header, true
		}
	}
	return header, plainHeadings.MatchString(plainHeading(r.cells[header.from]) + "," + plainHeading(r.cells[header.to]))
}
