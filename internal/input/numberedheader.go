package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// isHeaderWithNumbers decides on the first row that has numbers, which may be names of columns.
func (f layoutFinder) isHeaderWithNumbers(start int) (bool, error) {
	r := f.sample[start]
	_, words, firstWord := f.tally(r)
	first, run := countingRun(r)
	fromZero, unlike := run > 0 && first == 0, f.isUnlikeRowsBelow(start)
	asData := fmt.Sprintf("line %d was read as data; if it only numbers the columns, delete it", r.line)
	switch {
	case start > 0 && len(f.sample[start-1].cells) >= len(f.numeric) && !isLoneTitle(f.sample[start-1]):
		if fromZero && run >= 3 && unlike {
			f.source.note(asData)
		}
	case f.hasNamedColumn(start):
		return true, nil
	case fromZero && (r.cells[0] == "" && f.isIndexedBelow(start) || run >= 2 && words > 0 || run >= 3 && unlike || run >= 6):
		f.source.note(fmt.Sprintf("line %d numbers the columns from 0, as pandas does, and was read as the header", r.line))
		return true, nil
	case words > 0:
		return false, f.source.wrap(place{line: r.line, column: firstWord + 1}, fmt.Errorf(
			"%s is not a number, but other cells in the row are; correct it or, if this row is the header, name the label's column with -label",
			quote(r.cells[firstWord])))
	case fromZero && run >= 3, unlike && run >= 4:
		return false, f.source.wrap(place{line: r.line, column: 1}, errors.New(
			"the row counts upwards, so it may be a header or data; if it is a header, delete it; if it is data, add a line of column names above it"))
	case run >= 2 && (unlike || fromZero && len(r.cells) == 2):
		f.source.note(asData)
	}
	return false, nil
}

// countingRun measures how far the numbers in r count up by one. It gives no run if other numbers follow,
// save the 0 that pandas writes over a label that was joined on.
func countingRun(r record) (first, run int) {
	for column, cell := range r.cells {
		if !isNumber(cell) {
			continue
		}
		n, err := strconv.Atoi(cell)
		if run == 0 {
			first = n
		}
		switch {
		case err == nil && n == first+run:
			run++
		case cell != "0" || column+1 < len(r.cells):
			return 0, 0
		}
	}
	return first, run
}

// isUnlikeRowsBelow reports whether the row has a bare integer in a column that otherwise has none.
func (f layoutFinder) isUnlikeRowsBelow(start int) bool {
	below := f.sample[start+1:]
	for column, cell := range f.sample[start].cells {
		isInteger := func(r record) bool { return isDigits(strings.TrimLeft(r.cell(column), "+-")) }
		if isDigits(cell) && len(below) > 0 && !slices.ContainsFunc(below, isInteger) {
			return true
		}
	}
	return false
}

func (f layoutFinder) isIndexedBelow(start int) bool {
	return start+1 < len(f.sample) && f.sample[start+1].cells[0] != ""
}

// hasNamedColumn reports whether the user has called a column by a word that only this row has.
func (f layoutFinder) hasNamedColumn(start int) bool {
	r := f.sample[start]
	for _, name := range append([]string{f.options.Label, f.options.Group}, f.options.Ignore...) {
		for _, column := range columnsNamed(name, r.cells) {
			recurs := func(below record) bool { return strings.EqualFold(below.cell(column), r.cells[column]) }
			if !isNumber(name) && !slices.ContainsFunc(f.sample[start+1:], recurs) {
				return true
			}
		}
	}
	return false
}
