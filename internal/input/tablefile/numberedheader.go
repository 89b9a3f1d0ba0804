package tablefile

import (
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// isHeaderWithNumbers decides on the first row that has numbers, which may be names of columns.
func (f layoutFinder) isHeaderWithNumbers(start int) bool {
	const asData = "line %d was read as data; if it only numbers the columns, delete it"
	r := f.sample[start]
	_, words, firstWord := f.tally(r)
	first, run := textfile.CountingRun(r)
	fromZero, unlike := run > 0 && first == 0, f.isUnlikeRowsBelow(start)
	isIndexed := r.Cells[0] == "" && start+1 < len(f.sample) && f.sample[start+1].Cells[0] != ""
	switch {
	case start > 0 && len(f.sample[start-1].Cells) >= len(f.numeric) && !isLoneTitle(f.sample[start-1]):
		if fromZero && run >= 3 && unlike {
			f.Note(asData, r.Line)
		}
	case f.hasNamedColumn(start):
		return true
	case fromZero && (isIndexed || run >= 2 && words > 0 || run >= 3 && unlike || run >= 6):
		f.Note("line %d numbers the columns from 0, as pandas does, and was read as the header", r.Line)
		return true
	case words > 0:
		f.FailAt(r.Line, firstWord+1, "%q is not a number, but other cells in the row are; correct it or, if this row is the header, name the label's column with -label", r.Cells[firstWord])
	case fromZero && run >= 3, unlike && run >= 4:
		f.FailAt(r.Line, 1, "the row counts upwards, so it may be a header or data; if it is a header, delete it; if it is data, add a line of column names above it")
	case run >= 2 && (unlike || fromZero && len(r.Cells) == 2):
		f.Note(asData, r.Line)
	}
	return false
}

// isUnlikeRowsBelow reports whether the row has a bare integer in a column that otherwise has none.
func (f layoutFinder) isUnlikeRowsBelow(start int) bool {
	below := f.sample[start+1:]
	for column, cell := range f.sample[start].Cells {
		isInteger := func(r textfile.Record) bool { return textfile.IsDigits(strings.TrimLeft(r.Cell(column), "+-")) }
		if textfile.IsDigits(cell) && len(below) > 0 && !slices.ContainsFunc(below, isInteger) {
			return true
		}
	}
	return false
}

// hasNamedColumn reports whether the user has called a column by a word that only this row has.
func (f layoutFinder) hasNamedColumn(start int) bool {
	r := f.sample[start]
	for _, name := range slices.Concat([]string{f.options.Label, f.options.Group}, f.options.Ignore, f.options.Categorical) {
		for _, column := range textfile.ColumnsNamed(name, r.Cells) {
			recurs := func(below textfile.Record) bool { return strings.EqualFold(below.Cell(column), r.Cells[column]) }
			if !textfile.IsNumber(name) && !slices.ContainsFunc(f.sample[start+1:], recurs) {
				return true
			}
		}
	}
	return false
}
