package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// layout is where a table lies in its file.
type layout struct {
	width   int
	names   []string // one for each column; nil without a header
	rows    []record // the first rows of data
	widthAt int      // the line of a row that has the right width, for messages
}

// layoutFinder tells title, header and data apart by what the rows further down hold.
type layoutFinder struct {
	source  *source
	options TableOptions
	sample  []record
	numeric []bool // by column
}

var errNoRows = errors.New("there are no rows of numbers; give a row for each example, with its features and its label")

func findLayout(rows scanner, o TableOptions) (layout, error) {
	sample, err := rows.sample()
	if err != nil {
		return layout{}, err
	}
	if len(sample) == 0 {
		return layout{}, rows.source.wrap(place{}, errNoRows)
	}
	typical := typicalRow(laterHalf(sample))
	f := layoutFinder{rows.source, o, sample, numericColumns(laterHalf(sample), len(typical.cells))}
	start := slices.IndexFunc(sample, f.holdsValues)
	if start < 0 {
		return layout{}, f.whyNoRows()
	}
	start = f.backToHeader(f.skipNumberedTitle(start))
	isHeader, err := f.isHeaderWithNumbers(start)
	if err != nil {
		return layout{}, err
	}
	if isHeader {
		start++
	}
	if start == len(sample) {
		return layout{}, f.source.wrap(place{}, errNoRows)
	}
	found := layout{width: len(typical.cells), rows: sample[start:], widthAt: typical.line}
	titles := sample[:start]
	if start > 0 && (isHeader || !isLoneTitle(sample[start-1])) {
		header := sample[start-1]
		titles = sample[:start-1]
		if err := f.checkHeader(titles, header); err != nil {
			return layout{}, err
		}
		found.width, found.widthAt = max(found.width, len(header.cells)), header.line
		found.names = make([]string, found.width)
		copy(found.names, header.cells)
	} else if start == 0 {
		found.names = commentedHeader(rows, found.width)
	}
	if found.names == nil && typical.written > found.width {
		f.source.note(fmt.Sprintf("the rows end with a delimiter, so column %d was taken as the last", found.width))
	}
	noteTitles(f.source, titles)
	return found, nil
}

// typicalRow is the first row of the commonest width.
func typicalRow(rows []record) record {
	counts := map[int]int{}
	for _, r := range rows {
		counts[len(r.cells)]++
	}
	return slices.MaxFunc(rows, func(a, b record) int { return counts[len(a.cells)] - counts[len(b.cells)] })
}

func numericColumns(rows []record, width int) []bool {
	numeric := make([]bool, width)
	for column := range numeric {
		values := 0
		for _, r := range rows {
			if isValue(r.cell(column)) {
				values++
			}
		}
		numeric[column] = 2*values >= len(rows)
	}
	return numeric
}

func isValue(cell string) bool {
	_, isTruth := parseTruth(cell)
	return isTruth || isNumber(cell)
}

// tally counts what a row has in the columns of numbers, and finds the first word there.
func (f layoutFinder) tally(r record) (values, words, firstWord int) {
	for column, cell := range r.cells[:min(len(r.cells), len(f.numeric))] {
		switch {
		case !f.numeric[column], isMissing(cell), isInfinite(cell):
		case isValue(cell):
			values++
		default:
			if words++; words == 1 {
				firstWord = column
			}
		}
	}
	return values, words, firstWord
}

// holdsValues reports whether r may be data, however flawed.
func (f layoutFinder) holdsValues(r record) bool {
	values, words, _ := f.tally(r)
	isFullRow := len(r.cells) == len(f.numeric) || r.filled() > 1 && r.written >= len(f.numeric)
	return values > 0 || words == 0 && isFullRow && slices.Contains(f.numeric, true)
}

func (f layoutFinder) whyNoRows() error {
	last := f.sample[len(f.sample)-1]
	if len(f.sample) == 1 {
		return f.source.wrap(place{}, errNoRows)
	}
	return f.source.wrap(place{line: last.line, column: 1},
		whyNoNumber(last.cells[0], "give columns of numbers, separated by commas, semicolons, tabs or spaces"))
}

// skipNumberedTitle passes over lines such as "Survey, 2024", provided that a header follows them.
func (f layoutFinder) skipNumberedTitle(start int) int {
	for n := start; n+1 < len(f.sample); n++ {
		r := f.sample[n]
		values, words, _ := f.tally(r)
		switch {
		case values == 0 && words > 0 && r.filled() > 1 && len(r.cells) == len(f.numeric) && f.holdsValues(f.sample[n+1]):
			return n + 1
		case values > 0 && words == 0 && (len(r.cells) == len(f.numeric) || isValue(r.cells[0]) && r.filled() > 1):
			return start
		}
	}
	return start
}

// backToHeader keeps a stray line below the header from turning both into a title. As data, it is refused.
func (f layoutFinder) backToHeader(start int) int {
	for n := start; n > 0; n-- {
		if above := f.sample[n-1]; !isLoneTitle(above) {
			if above.filled() == len(f.numeric) {
				return n
			}
			break
		}
	}
	return start
}

func isLoneTitle(r record) bool { return len(r.cells) == 1 }

func (f layoutFinder) checkHeader(titles []record, header record) error {
	width := len(f.numeric)
	if header.written < width {
		return f.source.wrap(place{line: header.line, column: header.written + 1}, fmt.Errorf(
			"the header has %s but the rows have %d cells; name every column (in R, write with row.names=FALSE), put semicolons between numbers with decimal commas or, if the line is a title, start it with #",
			counted(header.written, "name"), width))
	}
	if len(titles) == 0 {
		return nil
	}
	above := titles[len(titles)-1]
	if above.line+1 == header.line && len(above.cells) == width && above.filled() >= max(2, width-1) {
		_, _, column := f.tally(header)
		return f.source.wrap(place{line: header.line, column: column + 1}, fmt.Errorf(
			"%s is not a number, and line %d already names the columns; keep one header line, or start the other with #",
			quote(header.cell(column)), above.line))
	}
	return nil
}

// commentedHeader finds the names that numpy.savetxt writes after a #.
func commentedHeader(rows scanner, width int) []string {
	rows.scan()
	comment := scanner{source: rows.source, delimiter: rows.delimiter, rest: strings.TrimLeft(rows.comment, "#")}
	if !comment.scan() || len(comment.record.cells) != width || slices.ContainsFunc(comment.record.cells, isNumber) {
		return nil
	}
	return comment.record.cells
}

func noteTitles(s *source, titles []record) {
	if len(titles) == 0 {
		return
	}
	start := quote(trim(strings.Join(titles[0].cells, " ")))
	if len(titles) == 1 {
		s.note(fmt.Sprintf("line %d (%s) was skipped as a title", titles[0].line, start))
		return
	}
	s.note(fmt.Sprintf("lines %d to %d (from %s) were skipped as a title", titles[0].line, titles[len(titles)-1].line, start))
}
