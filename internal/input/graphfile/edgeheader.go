package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// edgeHeader says which columns of an edge list hold a link's ends.
type edgeHeader struct {
	line      int // the last above the links; 0 with neither title nor header
	width     int
	from, to  int
	headings  []string
	namesEnds bool // by words such as source and target
}

var (
	senderHeading   = regexp.MustCompile(`^(node|vertex)?(source|src|from|sender|origin|start)(node|vertex)?(id|name)?$`)
	receiverHeading = regexp.MustCompile(`^(node|vertex)?(target|tgt|dst|dest|destination|to|receiver|recipient|end)(node|vertex)?(id|name)?$`)
	// These could be nodes too, and are headings only if they never come again.
	plainHeadings = regexp.MustCompile(`^((node|vertex|agent|id|v)[1a],(node|vertex|agent|id|v)[2b]|u,v|i,j|node,neighbou?r|parent,child)$`)
	headingFiller = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "")
)

func plainHeading(cell string) string { return headingFiller.Replace(textfile.FoldName(cell)) }

// endColumns finds headings such as source and target, or gives −1.
func endColumns(headings []string) (from, to int) {
	from = slices.IndexFunc(headings, func(cell string) bool { return senderHeading.MatchString(plainHeading(cell)) })
	to = slices.IndexFunc(headings, func(cell string) bool { return receiverHeading.MatchString(plainHeading(cell)) })
	return from, to
}

// findEdgeHeader looks for a header in the first lines. Those above it are a title.
func findEdgeHeader(s *textfile.Source, sample []textfile.Record) edgeHeader {
	const mostTitleLines = 10
	width := len(textfile.TypicalRow(textfile.LaterHalf(sample)).Cells)
	for n, r := range sample[:min(len(sample), mostTitleLines+1)] {
		header, found := readEdgeHeader(r, sample[n+1:], width)
		if found {
			s.NoteTitles(sample[:n])
			if !header.namesEnds {
				s.Note("line %d (%q) was read as the header", r.Line, strings.Join(r.Cells, " "))
			}
			return header
		}
		if n > 0 && textfile.IsNumber(r.Cells[0]) && textfile.IsNumber(r.Cell(1)) && !slices.ContainsFunc(sample[:n], func(above textfile.Record) bool {
			return len(above.Cells) == width || textfile.IsNumber(above.Cell(1))
		}) {
			s.NoteTitles(sample[:n])
			return edgeHeader{line: sample[n-1].Line, from: 0, to: 1}
		}
		// What may be a link is never a title, unless a blank line sets it apart from a header.
		isSetApart := n+1 < len(sample) && sample[n+1].Line > r.Line+1
		if len(r.Cells) == width && r.FilledCells() > 1 && !isSetApart || textfile.IsNumber(r.Cells[0]) {
			break
		}
	}
	return edgeHeader{from: 0, to: 1}
}

func readEdgeHeader(r textfile.Record, below []textfile.Record, width int) (edgeHeader, bool) {
	header := edgeHeader{line: r.Line, width: r.WrittenCells, from: 0, to: 1, headings: r.Cells}
	if r.FilledCells() < 2 || len(r.Cells) < width {
		return header, false
	}
	recurs := func(column int) bool {
		return slices.ContainsFunc(below, func(other textfile.Record) bool { return slices.Contains(other.Cells, r.Cell(column)) })
	}
	from, to := endColumns(r.Cells)
	if from >= 0 && to >= 0 && !recurs(from) && !recurs(to) {
		header.from, header.to, header.namesEnds = from, to, true
		return header, true
	}
	if r.Cells[0] == "" && len(r.Cells) > 2 { // pandas' index
		header.from, header.to = 1, 2
		if r.Cells[1] == "0" && r.Cells[2] == "1" {
			return header, true
		}
	}
	if len(below) == 0 || len(r.Cells) != width || recurs(header.from) || recurs(header.to) ||
		textfile.IsNumber(r.Cells[header.from]) || textfile.IsNumber(r.Cells[header.to]) {
		return header, false
	}
	for column, cell := range r.Cells {
		if !textfile.IsNumber(cell) && !slices.ContainsFunc(below, func(other textfile.Record) bool { return !textfile.IsNumber(other.Cell(column)) }) {
			return header, true
		}
	}
	return header, plainHeadings.MatchString(plainHeading(r.Cells[header.from]) + "," + plainHeading(r.Cells[header.to]))
}
