package tablefile

import (
	"fmt"
	"slices"

	"example.com/starling/internal/input/textfile"
)

// startOfText finds the first row of data where no column holds numbers. A header is then known by words that do not recur.
func (f layoutFinder) startOfText() (start int, hasHeader bool) {
	width := len(f.numeric)
	first := slices.IndexFunc(f.sample, func(r textfile.Record) bool { return r.FilledCells() > 1 && len(r.Cells) >= width-1 })
	if first < 0 || len(f.sample) == 1 && f.trained == nil {
		f.failWithNoRows()
	}
	r := f.sample[first]
	if f.trained != nil && f.trained.plan.label >= 0 {
		_, isClass := f.trained.labels.labelFor(r.Cell(f.trained.plan.label))
		if isClass || textfile.IsMissing(r.Cell(f.trained.plan.label)) && !f.hasNamedColumn(first) {
			return first, false
		}
	}
	recurring := 0
	for column, cell := range r.Cells {
		key := textfile.FoldName(cell)
		if cell != "" && slices.ContainsFunc(f.sample[first+1:], func(below textfile.Record) bool { return textfile.FoldName(below.Cell(column)) == key }) {
			recurring++
		}
	}
	switch {
	case f.hasNamedColumn(first), r.WrittenCells < width:
		return first + 1, true
	case recurring == 0:
		f.Note("line %d was read as the header, since none of its words recurs below", r.Line)
		return first + 1, true
	case 2*recurring < r.FilledCells():
		f.FailAt(r.Line, 1, headerOrData)
	case recurring < r.FilledCells():
		f.Note("line %d was read as data; if it is the header, name the label's column with -label", r.Line)
	}
	return first, false
}

// hasRowNames reports whether the rows below a header that is one cell short start with names, as R's write.table has it.
func hasRowNames(rows []textfile.Record) bool {
	var names textfile.NameList
	quoted, counted, words := true, true, true
	for n, r := range rows {
		names.Add(r.Cells[0])
		quoted, counted, words = quoted && r.StartsQuoted, counted && r.Cells[0] == fmt.Sprint(n+1), words && !isValue(r.Cells[0])
	}
	return len(names.Names) == len(rows) && (quoted || counted || words)
}
