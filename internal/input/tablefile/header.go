package tablefile

import (
	"slices"

	"example.com/starling/internal/input/textfile"
)

// layout is where a table lies in its file. The source has a heading for each column, or none.
type layout struct {
	*textfile.Source
	width   int
	rows    []textfile.Record // the first rows of data
	widthAt int               // the line of a row that has the right width, for messages
}

// layoutFinder tells title, header and data apart by what the rows further down hold.
type layoutFinder struct {
	*textfile.Source
	options Options
	sample  []textfile.Record
	numeric []bool  // by column
	trained *parsed // the training file, if this is a test file
}

const (
	noRows       = "there are no rows of data; give a row for each example, with its features and its label"
	headerOrData = "the row may be a header or data; if it is the header, name the label's column with -label; if it is data, add a line of column names above it"
)

func findLayout(s *textfile.Source, rows textfile.Scanner, o Options, trained *parsed) layout {
	sample, err := rows.Sample()
	textfile.Check(err)
	if len(sample) == 0 {
		s.Fail(noRows)
	}
	if s.Headings != nil {
		return layout{Source: s, width: len(s.Headings), rows: sample}
	}
	typical := textfile.TypicalRow(textfile.LaterHalf(sample))
	f := layoutFinder{s, o, sample, numericColumns(textfile.LaterHalf(sample), len(typical.Cells)), trained}
	findStart := f.startOfNumbers
	if !slices.Contains(f.numeric, true) {
		findStart = f.startOfText
	}
	start, isHeader := findStart()
	if start == len(sample) {
		s.Fail(noRows)
	}
	found := layout{Source: s, width: len(typical.Cells), rows: sample[start:], widthAt: typical.Line}
	titles := sample[:start]
	if start > 0 && (isHeader || !isLoneTitle(sample[start-1])) {
		header := sample[start-1]
		titles = sample[:start-1]
		if header.WrittenCells == found.width-1 && hasRowNames(found.rows) {
			header.Cells, header.WrittenCells = append([]string{""}, header.Cells...), found.width
		}
		f.checkHeader(titles, header)
		found.width, found.widthAt = max(found.width, len(header.Cells)), header.Line
		s.Headings = make([]string, found.width)
		copy(s.Headings, header.Cells)
	} else if names := rows.CommentCells(); start == 0 && len(names) == found.width && !slices.ContainsFunc(names, textfile.IsNumber) {
		s.Headings = names // as numpy.savetxt writes them
	} else if typical.WrittenCells > found.width {
		s.Note("the rows end with a delimiter, so column %d was taken as the last", found.width)
	}
	s.NoteTitles(titles)
	return found
}

// startOfNumbers finds the first row of data. isHeader is set if the row above must be the header.
func (f layoutFinder) startOfNumbers() (start int, isHeader bool) {
	if start = slices.IndexFunc(f.sample, f.holdsValues); start < 0 {
		f.failWithNoRows()
	}
	start = f.backToHeader(f.skipNumberedTitle(start))
	if f.isHeaderWithNumbers(start) {
		return start + 1, true
	}
	return start, false
}

func numericColumns(rows []textfile.Record, width int) []bool {
	numeric := make([]bool, width)
	for column := range numeric {
		values := textfile.Count(rows, func(r textfile.Record) bool { return isValue(r.Cell(column)) })
		numeric[column] = 2*values >= len(rows)
	}
	return numeric
}

func isValue(cell string) bool { return isTruth(cell) || textfile.IsNumber(cell) }

// tally counts what a row has in the columns of numbers, and finds the first word there.
func (f layoutFinder) tally(r textfile.Record) (values, words, firstWord int) {
	for column, cell := range r.Cells[:min(len(r.Cells), len(f.numeric))] {
		switch {
		case !f.numeric[column], textfile.IsMissing(cell), textfile.IsInfinite(cell):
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
func (f layoutFinder) holdsValues(r textfile.Record) bool {
	values, words, _ := f.tally(r)
	isFullRow := len(r.Cells) == len(f.numeric) || r.FilledCells() > 1 && r.WrittenCells >= len(f.numeric)
	return values > 0 || words == 0 && isFullRow && slices.Contains(f.numeric, true)
}

func (f layoutFinder) failWithNoRows() {
	if len(f.sample) == 1 {
		f.Fail(noRows)
	}
	last := f.sample[len(f.sample)-1]
	f.FailAt(last.Line, 1, "%w", textfile.NotANumberError(last.Cells[0], "give columns of features and a label, separated by commas, semicolons, tabs or spaces"))
}

// skipNumberedTitle passes over lines such as "Survey, 2024", provided that a header follows them.
func (f layoutFinder) skipNumberedTitle(start int) int {
	for n := start; n+1 < len(f.sample); n++ {
		r := f.sample[n]
		values, words, _ := f.tally(r)
		switch {
		case values == 0 && words > 0 && r.FilledCells() > 1 && len(r.Cells) == len(f.numeric) && f.holdsValues(f.sample[n+1]):
			return n + 1
		case values > 0 && words == 0 && (len(r.Cells) == len(f.numeric) || isValue(r.Cells[0]) && r.FilledCells() > 1):
			return start
		}
	}
	return start
}

// backToHeader keeps a stray line below the header from turning both into a title. As data, it is refused.
func (f layoutFinder) backToHeader(start int) int {
	for n := start; n > 0; n-- {
		if above := f.sample[n-1]; !isLoneTitle(above) {
			if above.FilledCells() == len(f.numeric) {
				return n
			}
			break
		}
	}
	return start
}

func isLoneTitle(r textfile.Record) bool { return len(r.Cells) == 1 }

func (f layoutFinder) checkHeader(titles []textfile.Record, header textfile.Record) {
	width := len(f.numeric)
	if header.WrittenCells < width {
		f.FailAt(header.Line, header.WrittenCells+1,
			"the header has %s but the rows have %d cells; name every column (in R, write with row.names=FALSE), put semicolons between numbers with decimal commas or, if the line is a title, start it with #",
			textfile.Plural(header.WrittenCells, "name"), width)
	}
	if len(titles) == 0 {
		return
	}
	above := titles[len(titles)-1]
	if above.Line+1 == header.Line && len(above.Cells) == width && above.FilledCells() >= max(2, width-1) {
		_, _, column := f.tally(header)
		f.FailAt(header.Line, column+1, "%q is not a number, and line %d already names the columns; keep one header line, or start the other with #", header.Cell(column), above.Line)
	}
}
