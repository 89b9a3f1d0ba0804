package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

// Entry is one element of a matrix. Row and Col count from 0.
type Entry struct {
	Row, Col int
	Value    float64
}

// ReadWeights returns the nonzero entries of an agents×agents matrix, row by row. It checks the shape
// and that the entries are numbers. Rows and columns are in the agents' order, unless headings name the nodes.
func ReadWeights(f File, agents int, nodes []string) ([]Entry, error) {
	s, err := decode(f)
	if err != nil {
		return nil, err
	}
	if err := s.refuseForeignText("the weights as a row of numbers for each agent"); err != nil {
		return nil, err
	}
	if strings.Contains(s.text, "#") {
		s.text = rewriteLines(s.text, withoutTrailingComment)
	}
	rows := newScanner(s, numericMerit)
	w := weightsReader{source: s, agents: agents}
	if err := w.findHeadings(rows); err != nil {
		return nil, err
	}
	for row := 0; rows.scan(); {
		if rows.record.line >= w.firstLine {
			if err := w.addRow(row, rows.record); err != nil {
				return nil, err
			}
			row++
		}
	}
	if err := w.marks.checkUnmixed(s); err != nil {
		return nil, err
	}
	if err := w.seatByName(nodes); err != nil {
		return nil, s.wrap(place{}, err)
	}
	return w.entries, nil
}

// seatByName reorders the entries if the headings are the nodes' names. Numbers may count from anywhere, and are left alone.
func (w *weightsReader) seatByName(nodes []string) error {
	headings, agentOf := w.headings, map[string]int{}
	for agent, name := range nodes {
		agentOf[fold(name)] = agent
	}
	for agent, name := range nodes {
		agentOf[name] = agent
	}
	find := func(heading string) (int, bool) {
		if agent, ok := agentOf[heading]; ok {
			return agent, true
		}
		agent, ok := agentOf[fold(heading)]
		return agent, ok
	}
	namesNode := func(heading string) bool { _, ok := find(heading); return ok && !isNumber(heading) }
	if !slices.ContainsFunc(headings, namesNode) {
		headings = w.rowNames
	}
	if !slices.ContainsFunc(headings, namesNode) {
		return nil
	}
	seats, taken := make([]int, w.agents), make([]bool, w.agents)
	for n, heading := range headings {
		agent, ok := find(heading)
		if !ok {
			return syntax.Unknown("node", heading, nodes)
		}
		if taken[agent] {
			return fmt.Errorf("the heading %s comes twice; give each node one row and one column", quote(heading))
		}
		seats[n], taken[agent] = agent, true
	}
	for n, e := range w.entries {
		w.entries[n] = Entry{seats[e.Row], seats[e.Col], e.Value}
	}
	slices.SortFunc(w.entries, func(a, b Entry) int { return cmp.Or(a.Row-b.Row, a.Col-b.Col) })
	return nil
}

func withoutTrailingComment(line string) string {
	if at := strings.IndexByte(line, '#'); at >= 0 && isComment(line[at:]) {
		return line[:at]
	}
	return line
}

// parseWeight reads a number or a fraction.
func parseWeight(cell string) (number, bool) {
	top, bottom, isFraction := strings.Cut(cell, "/")
	n, ok := parseNumber(trim(top))
	if !ok || !isFraction {
		return n, ok
	}
	divisor, ok := parseNumber(trim(bottom))
	n.value /= divisor.value
	return n, ok && !math.IsInf(n.value, 0) && !math.IsNaN(n.value)
}

func isWeight(cell string) bool {
	_, ok := parseWeight(cell)
	return ok
}

// weightsReader gathers a matrix that may have headings above it and to its left.
type weightsReader struct {
	source    *source
	agents    int
	firstLine int
	headings  []string // of the columns
	left      int      // 1 if the rows have headings
	rowNames  []string
	marks     decimalMarks
	entries   []Entry
}

// findHeadings takes a row or column for headings only if it is one too many and cannot be weights.
func (w *weightsReader) findHeadings(rows scanner) error {
	var above, first, second record
	height := 0
	for rows.scan() {
		r := rows.record
		if height > 1 {
			height++
			continue
		}
		r.cells = slices.Clone(r.cells)
		switch {
		case height == 0 && isWordy(r):
			above = r
		case height == 0:
			first, height = r, 1
		default:
			second, height = r, 2
		}
	}
	if rows.err != nil {
		return rows.err
	}
	if height == w.agents+1 && isNumberedHeader(first) {
		above, first, height = first, second, w.agents
	}
	if height == 0 {
		return w.source.wrap(place{}, errors.New("there are no rows of numbers; give a row and a column for each agent"))
	}
	if height != w.agents {
		return w.source.wrap(place{line: first.line}, fmt.Errorf("the matrix that starts here has %s, but the graph has %s; give a row and a column for each agent",
			counted(height, "row"), counted(w.agents, "agent")))
	}
	w.firstLine = first.line
	if extra := len(above.cells) - w.agents; extra == 0 || extra == 1 {
		w.headings = above.cells[extra:]
	}
	hasCorner := len(above.cells) == w.agents+1 && above.cells[0] == ""
	if hasCorner || len(first.cells) == w.agents+1 && w.startWithHeadings(first, second) {
		w.left = 1
	}
	for n := 1; n < len(w.headings); n++ {
		if isOutOfOrder(w.headings[n-1], w.headings[n]) {
			return w.source.wrap(place{line: above.line, column: len(above.cells) - w.agents + n + 1}, errOutOfOrder(w.headings[n-1], w.headings[n]))
		}
	}
	return nil
}

func (w *weightsReader) startWithHeadings(first, second record) bool {
	return !isWeight(first.cells[0]) || len(w.headings) > 0 && first.cells[0] == w.headings[0] ||
		first.cells[0] == "0" && second.cell(0) == "1"
}

// isWordy reports whether a row is a title or names, and not weights with a slip or a heading among them.
func isWordy(r record) bool {
	weights := 0
	for _, cell := range r.cells {
		if isWeight(cell) || cell != "" && isMissing(cell) {
			weights++
		}
	}
	return weights == 0 || 2*weights < r.filled() && !isWeight(r.cells[0])
}

// isNumberedHeader reports whether a row is distinct integers, perhaps after a corner cell.
func isNumberedHeader(r record) bool {
	cells := r.cells
	if !isWeight(r.cell(0)) && len(cells) > 0 {
		cells = cells[1:]
	}
	var distinct nameList
	for n, cell := range cells {
		if _, isWhole := parseWhole(cell); !isWhole || distinct.add(cell) != n {
			return false
		}
	}
	return len(cells) > 0
}

func isOutOfOrder(before, after string) bool {
	a, isWholeA := parseWhole(before)
	b, isWholeB := parseWhole(after)
	return isWholeA && isWholeB && a >= b
}

func errOutOfOrder(before, after string) error {
	return fmt.Errorf("heading %s comes after %s; sort the rows and columns by number, as the agents are", quote(after), quote(before))
}

// checkRowName keeps rows that were sorted apart from their columns from being read in the wrong order.
func (w *weightsReader) checkRowName(row int, name string) error {
	if w.rowNames = append(w.rowNames, name); row > 0 && isOutOfOrder(w.rowNames[row-1], name) {
		return errOutOfOrder(w.rowNames[row-1], name)
	}
	if w.headings != nil && !isNumber(name) && fold(name) != fold(w.headings[row]) && len(columnsNamed(name, w.headings)) > 0 {
		return fmt.Errorf("the row is called %s but its column %s; put the rows and columns in the same order", quote(name), quote(w.headings[row]))
	}
	return nil
}

func (w *weightsReader) addRow(row int, r record) error {
	if width := w.left + w.agents; len(r.cells) > width || r.written < width {
		return w.source.wrap(place{line: r.line, column: min(len(r.cells), width) + 1},
			fmt.Errorf("the row has %s, but the graph has %s; give a weight for each agent, with 0 where there is no link",
				counted(len(r.cells)-w.left, "weight"), counted(w.agents, "agent")))
	}
	if w.left == 1 {
		if err := w.checkRowName(row, r.cells[0]); err != nil {
			return w.source.wrap(place{line: r.line, column: 1}, err)
		}
	}
	for col := range w.agents {
		cell, at := r.cell(w.left+col), place{line: r.line, column: w.left + col + 1}
		n, ok := parseWeight(cell)
		if cell == "" {
			return w.source.wrap(at, errEmptyWeight)
		}
		if !ok {
			return w.source.wrap(at, whyNoNumber(cell, "write a decimal such as 0.25 or a fraction such as 1/3"))
		}
		if w.marks.see(n, cell, at.line, at.column); n.value != 0 {
			w.entries = append(w.entries, Entry{row, col, n.value})
		}
	}
	if len(w.entries) > limit.Arcs+w.agents {
		return w.source.wrap(place{line: r.line}, errTooManyLinks)
	}
	return nil
}

var errEmptyWeight = errors.New("the cell is empty; write 0 where there is no link")
