package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/starling/internal/limit"
)

// blanks as a delimiter stands for any run of spaces and tabs.
const blanks = ' '

// mostCells leaves room for columns that are not features.
const mostCells = limit.Dim + 1000

// record is one row of trimmed, unquoted cells.
type record struct {
	line    int
	cells   []string // without the empty cells at the end
	written int      // the number of cells with them
}

func (r record) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

func (r record) filled() int {
	n := 0
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// scanner splits text into records, passing over blank rows and comment lines. Unlike encoding/csv,
// it takes spaces around quotes and runs of blanks, and allocates nothing for a row. A copy scans on its own.
type scanner struct {
	source    *source
	delimiter byte
	rest      string
	linesRead int

	record       record // valid until the next scan
	comment      string // the last one above record
	commentLines int
	err          error
}

// scan moves to the next record, and reports whether there is one.
func (s *scanner) scan() bool {
	s.comment = ""
	for s.rest != "" && s.err == nil {
		s.linesRead++
		line, after, _ := strings.Cut(s.rest, "\n")
		if start := trim(line); isComment(start) {
			s.comment, s.rest = start, after
			s.commentLines++
			continue
		}
		cells := s.record.cells[:0]
		s.record = record{line: s.linesRead}
		if s.delimiter != blanks && strings.IndexByte(line, '"') < 0 {
			cells, s.rest = s.splitPlain(line, cells), after
		} else {
			cells = s.splitQuoted(cells)
		}
		if len(cells) > mostCells {
			s.fail(0, errTooWide)
		}
		s.record.written = len(cells)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if s.record.cells = cells; len(cells) > 0 {
			return s.err == nil
		}
	}
	return false
}

func (s *scanner) fail(column int, err error) {
	s.err = s.source.wrap(place{line: s.linesRead, column: column}, err)
}

func (s *scanner) splitPlain(line string, cells []string) []string {
	if len(line) > mostCells && strings.Count(line, string(s.delimiter)) >= mostCells {
		s.fail(0, errTooWide)
		return cells
	}
	start := 0
	for n := range len(line) {
		if line[n] == s.delimiter {
			cells = append(cells, trim(line[start:n]))
			start = n + 1
		}
	}
	return append(cells, trim(line[start:]))
}

// splitQuoted takes one record from s.rest. A quoted cell may span lines.
func (s *scanner) splitQuoted(cells []string) []string {
	for s.err == nil && len(cells) <= mostCells {
		s.rest = s.skipPadding(s.rest)
		cell, quoted := s.takeQuoted(len(cells) + 1)
		if !quoted {
			end := 0
			for end < len(s.rest) && !s.endsCell(s.rest[end]) {
				end++
			}
			cell, s.rest = s.rest[:end], s.rest[end:]
		}
		if cell = trim(cell); cell != "" || quoted || s.delimiter != blanks {
			cells = append(cells, cell)
		}
		if s.rest == "" {
			break
		}
		ending := s.rest[0]
		if s.rest = s.rest[1:]; ending == '\n' {
			break
		}
	}
	return cells
}

func (s *scanner) endsCell(b byte) bool {
	return b == s.delimiter || b == '\n' || b == '\t' && s.delimiter == blanks
}

func (s *scanner) skipPadding(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && s.delimiter != '\t') {
		text = text[1:]
	}
	return text
}

// takeQuoted takes a cell that is wholly in quotes. Other quotes are part of the text.
func (s *scanner) takeQuoted(column int) (cell string, quoted bool) {
	if !strings.HasPrefix(s.rest, `"`) {
		return "", false
	}
	end := 1
	for {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			s.fail(column, errOpenQuote)
			return "", false
		}
		if end += next + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	cell, after := s.rest[1:end-1], s.rest[end:]
	if s.delimiter != blanks {
		after = s.skipPadding(after)
	}
	lineEnds := strings.Count(cell, "\n")
	if after != "" && !s.endsCell(after[0]) {
		if lineEnds > 0 {
			s.fail(column, errOpenQuote)
		}
		return "", false
	}
	s.rest = after
	s.linesRead += lineEnds
	return strings.ReplaceAll(cell, `""`, `"`), true
}

var (
	errOpenQuote = errors.New("a quote opens here and is not closed; close it or remove it")
	errTooWide   = fmt.Errorf("the row has more columns than the limit of %d; use fewer", limit.Dim)
)

// sample returns copies of the first records, and leaves s where it is.
func (s *scanner) sample() ([]record, error) {
	const mostRecords, fewestRecords, mostBytes = 200, 6, 1 << 20
	ahead := *s
	ahead.record = record{}
	var records []record
	for len(records) < mostRecords && (len(records) < fewestRecords || len(s.rest)-len(ahead.rest) < mostBytes) && ahead.scan() {
		r := ahead.record
		r.cells = slices.Clone(r.cells)
		records = append(records, r)
	}
	return records, ahead.err
}

// laterHalf is the part of a sample that lies below any title and header.
func laterHalf(sample []record) []record { return sample[len(sample)/2:] }

var spreadsheetErrors = []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}

func isComment(line string) bool {
	return strings.HasPrefix(line, "#") &&
		!slices.ContainsFunc(spreadsheetErrors, func(e string) bool { return strings.HasPrefix(line, e) })
}

// trim removes spaces of every kind, the invisible ones that pasting leaves included.
func trim(text string) string {
	if text == "" || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, isSpace)
}

func isVisibleASCII(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// rewriteLines changes each line and keeps the line numbers.
func rewriteLines(text string, change func(line string) string) string {
	var changed strings.Builder
	changed.Grow(len(text) + 1)
	for line := range strings.SplitSeq(text, "\n") {
		changed.WriteString(change(line))
		changed.WriteByte('\n')
	}
	return changed.String()
}
