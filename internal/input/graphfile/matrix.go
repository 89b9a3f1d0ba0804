package graphfile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// Entry is one element of a matrix. Row and Col count from 0.
type Entry struct {
	Row, Col int
	Value    float64
}

func byPlace(a, b Entry) int { return cmp.Or(a.Row-b.Row, a.Col-b.Col) }

func withoutTrailingComment(line string) string {
	if at := strings.IndexByte(line, '#'); at >= 0 && textfile.IsComment(line[at:]) {
		return line[:at]
	}
	return line
}

// matrixReader gathers a matrix that may have headings above it and to its left.
type matrixReader struct {
	*textfile.Source
	agents int // if 0, the matrix sets it
	// mayHaveGaps takes an empty cell, or a mark such as NA or inf, as NaN.
	mayHaveGaps bool

	above    []string // the last row of words above the numbers
	headings []string // of the columns
	left     int      // 1 if the rows have headings
	rowNames []string
	entries  []Entry
}

// read fills in the entries that are not 0.
func (w *matrixReader) read() {
	w.StripMarkdown()
	if strings.Contains(w.Text, "#") {
		w.RewriteLines(withoutTrailingComment)
	}
	rows, row := textfile.NewScanner(w.Source, textfile.ScoreByNumbers), 0
	for r := range rows.From(w.findHeadings(rows)) {
		w.addRow(row, r)
		row++
	}
	if w.mayHaveGaps { // and so, unlike weights, numbers in thousands
		w.CheckMarks(rows.Delimiter)
	} else {
		w.CheckUnmixedMarks()
	}
}

// names are those of the rows, or of the columns if only they are words. They are nil if there are none.
func (w *matrixReader) names() []string {
	names := w.rowNames
	if w.headings != nil && (names == nil || textfile.IsNumber(names[0])) {
		names = w.headings
	}
	var distinct textfile.NameList
	for n, name := range names {
		if name == "" || distinct.Add(textfile.TidyName(name)) != n {
			w.Fail("the name %q is empty or comes twice; give each row and its column a name of their own", name)
		}
	}
	return distinct.Names
}

// findHeadings takes a row or column for headings only if it is one too many and cannot be weights.
func (w *matrixReader) findHeadings(rows textfile.Scanner) (firstLine int) {
	var above, first, second textfile.Record
	height := 0
	for r := range rows.From(1) {
		switch {
		case height == 0 && isWordy(r):
			above = r.Clone()
			w.above = above.Cells
			continue
		case height == 0:
			first = r.Clone()
		case height == 1:
			second = r.Clone()
		}
		height++
	}
	if w.agents == 0 {
		if w.agents = height; headsSquare(first, second, height-1) {
			w.agents--
		}
	}
	if height == w.agents+1 && isNumberedHeader(first) {
		above, first, height = first, second, w.agents
	}
	if height == 0 {
		w.Fail("there are no rows of numbers; give a row and a column for each agent, with no units in the cells")
	}
	if height != w.agents {
		w.FailAt(first.Line, 0, "the matrix that starts here has %s, but the graph has %s; give a row and a column for each agent",
			textfile.Plural(height, "row"), textfile.Plural(w.agents, "agent"))
	}
	extra := len(above.Cells) - w.agents
	if extra == 0 || extra == 1 {
		w.headings = above.Cells[extra:]
	}
	hasCorner := extra == 1 && above.Cells[0] == ""
	startsWithName := w.mayHaveGaps && !textfile.IsNumberOrFraction(first.Cells[0]) && !textfile.IsMissing(first.Cells[0])
	if hasCorner || startsWithName || len(first.Cells) == w.agents+1 && w.startWithHeadings(first, second) {
		w.left = 1
	}
	for n := 1; n < len(w.headings); n++ {
		w.checkOrder(above.Line, extra+n+1, w.headings[n-1], w.headings[n])
	}
	return first.Line
}

// headsSquare reports whether the first row numbers the columns of a square of this size.
func headsSquare(first, second textfile.Record, size int) bool {
	if size < 1 || !isNumberedHeader(first) {
		return false
	}
	if textfile.IsNumberOrFraction(first.Cells[0]) {
		return len(first.Cells) == size
	}
	// What looks like a corner may be the start of an empty diagonal.
	start, run := textfile.CountingRun(first)
	return len(first.Cells) == size+1 && second.Cell(0) == first.Cells[1] && (run == size && start <= 1 || !textfile.IsMissing(second.Cell(1)))
}

func (w *matrixReader) startWithHeadings(first, second textfile.Record) bool {
	return !textfile.IsNumberOrFraction(first.Cells[0]) || len(w.headings) > 0 && first.Cells[0] == w.headings[0] ||
		first.Cells[0] == "0" && second.Cell(0) == "1"
}

// isWordy reports whether a row is a title or names, and not weights with a slip or a heading among them.
func isWordy(r textfile.Record) bool {
	weights := textfile.Count(r.Cells, func(cell string) bool {
		return textfile.IsNumberOrFraction(cell) || cell != "" && textfile.IsMissing(cell)
	})
	return weights == 0 || 2*weights < r.FilledCells() && !textfile.IsNumberOrFraction(r.Cells[0])
}

// isNumberedHeader reports whether a row is distinct integers, perhaps after a corner cell.
func isNumberedHeader(r textfile.Record) bool {
	cells := r.Cells
	if !textfile.IsNumberOrFraction(r.Cell(0)) && len(cells) > 0 {
		cells = cells[1:]
	}
	isOther := func(cell string) bool { _, isWhole := textfile.ParseInteger(cell); return !isWhole }
	return len(cells) > 0 && !slices.ContainsFunc(cells, isOther) && textfile.FirstRepeat(cells) < 0
}

func (w *matrixReader) checkOrder(line, column int, before, after string) {
	a, isWholeA := textfile.ParseInteger(before)
	b, isWholeB := textfile.ParseInteger(after)
	if isWholeA && isWholeB && a >= b {
		w.FailAt(line, column, "heading %q comes after %q; sort the rows and columns by number, as the agents are", after, before)
	}
}

// checkRowName keeps rows that were sorted apart from their columns from being read in the wrong order.
func (w *matrixReader) checkRowName(row int, name string) {
	if w.rowNames = append(w.rowNames, name); row > 0 {
		w.checkOrder(w.Line, 1, w.rowNames[row-1], name)
	}
	if w.headings != nil && !textfile.IsNumber(name) && textfile.FoldName(name) != textfile.FoldName(w.headings[row]) && len(textfile.ColumnsNamed(name, w.headings)) > 0 {
		w.Fail("the row is called %q but its column %q; put the rows and columns in the same order", name, w.headings[row])
	}
}

func (w *matrixReader) addRow(row int, r textfile.Record) {
	if width := w.left + w.agents; len(r.Cells) > width || r.WrittenCells < width {
		w.FailAt(r.Line, min(len(r.Cells), width)+1, "the row has %s, but the matrix has %s; give a row and a column for each agent, with 0 where there is no link",
			textfile.Plural(len(r.Cells)-w.left, "number"), textfile.Plural(w.agents, "row"))
	}
	if w.left == 1 {
		w.checkRowName(row, w.Visit(r, 0))
	}
	for col := range w.agents {
		cell := w.Visit(r, w.left+col)
		n, ok := textfile.ParseNumberOrFraction(cell)
		switch {
		case w.mayHaveGaps && (textfile.IsMissing(cell) || !ok && textfile.IsInfinite(cell)):
			n.Value = math.NaN()
		case cell == "":
			w.Fail("the cell is empty; write 0 where there is no link")
		case !ok:
			w.Fail("%w", textfile.NotANumberError(cell, "write a decimal such as 0.25 or a fraction such as 1/3"))
		}
		if w.SeeMark(n, cell); n.Value != 0 {
			w.entries = append(w.entries, Entry{row, col, n.Value})
		}
	}
	if len(w.entries) > limit.Arcs+w.agents {
		w.FailAt(r.Line, 0, tooManyLinks, limit.Arcs)
	}
}
