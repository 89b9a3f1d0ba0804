package textfile

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/starling/internal/limit"
)

// Blanks as a delimiter stands for any run of spaces and tabs.
const Blanks = ' '

// mostCells leaves room for columns that are not features.
const mostCells = limit.Dim + 1000

// Record is one row of trimmed, unquoted cells.
type Record struct {
	Line         int
	Cells        []string // without the empty cells at the end
	WrittenCells int      // the number of cells with them
	StartsQuoted bool     // its first cell was in quotes
}

// Cell returns the cell in a column, counted from 0, or "" past the end.
func (r Record) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Clone returns a copy that outlasts the next record.
func (r Record) Clone() Record {
	r.Cells = slices.Clone(r.Cells)
	return r
}

// FilledCells counts the cells that are not empty.
func (r Record) FilledCells() int {
	return Count(r.Cells, func(cell string) bool { return cell != "" })
}

// Scanner splits text into records, passing over blank rows and comment lines. Unlike encoding/csv,
// it takes spaces around quotes and runs of blanks, and allocates nothing for a row. Each pass starts at the top.
type Scanner struct {
	Delimiter byte

	source       *Source
	singleQuotes bool // may enclose a cell too
	rest         string
	linesRead    int
	record       Record
	comment      string // the last one above record
	comments     int
}

// From moves the reader through the records that start on this line or later. Each is valid until the next.
func (s Scanner) From(line int) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		for s.scan() {
			if s.record.Line <= line {
				s.comments = 0
			}
			s.source.Line, s.source.Column = s.record.Line, 0
			if s.record.Line >= line && !yield(s.record) {
				break
			}
		}
		s.source.Line, s.source.Column, s.source.CommentLines = 0, 0, s.comments
	}
}

// scan moves to the next record, and reports whether there is one.
func (s *Scanner) scan() bool {
	s.comment = ""
	for s.rest != "" {
		s.linesRead++
		line, after, _ := strings.Cut(s.rest, "\n")
		if start := Trim(line); IsComment(start) {
			s.comment, s.rest = start, after
			s.comments++
			continue
		}
		cells := s.record.Cells[:0]
		s.record.Line, s.record.StartsQuoted = s.linesRead, false
		if s.Delimiter != Blanks && strings.IndexByte(line, '"') < 0 && (!s.singleQuotes || strings.IndexByte(line, '\'') < 0) {
			cells, s.rest = s.splitPlain(line, cells), after
		} else {
			cells = s.splitQuoted(cells)
		}
		if len(cells) > mostCells {
			s.source.FailAt(s.linesRead, 0, tooWide, limit.Dim)
		}
		s.record.WrittenCells = max(len(cells), s.source.tabbedWidth)
		// A spreadsheet that took semicolons for text pads the lines with commas.
		for len(cells) > 0 && (cells[len(cells)-1] == "" || s.Delimiter == ';' && strings.Trim(cells[len(cells)-1], ",") == "") {
			cells = cells[:len(cells)-1]
		}
		if s.record.Cells = cells; len(cells) > 0 {
			return true
		}
	}
	return false
}

// CommentCells splits the last comment line above the first record as if it were a row.
func (s Scanner) CommentCells() []string {
	s.scan()
	s.rest = strings.TrimLeft(s.comment, "#")
	if comment, _ := s.Sample(); len(comment) > 0 {
		return comment[0].Cells
	}
	return nil
}

func (s *Scanner) splitPlain(line string, cells []string) []string {
	if len(line) > mostCells && strings.Count(line, string(s.Delimiter)) >= mostCells {
		s.source.FailAt(s.linesRead, 0, tooWide, limit.Dim)
	}
	start := 0
	for n := range len(line) {
		if line[n] == s.Delimiter {
			cells = append(cells, Trim(line[start:n]))
			start = n + 1
		}
	}
	return append(cells, Trim(line[start:]))
}

// splitQuoted takes one record from s.rest. A quoted cell may span lines.
func (s *Scanner) splitQuoted(cells []string) []string {
	for len(cells) <= mostCells {
		s.rest = s.skipPadding(s.rest)
		cell, quoted := s.takeQuoted(len(cells) + 1)
		if !quoted && s.singleQuotes {
			cell, quoted = s.takeSingleQuoted()
		}
		if len(cells) == 0 {
			s.record.StartsQuoted = quoted
		}
		if !quoted {
			end := 0
			for end < len(s.rest) && !s.endsCell(s.rest[end]) {
				end++
			}
			cell, s.rest = s.rest[:end], s.rest[end:]
		}
		if cell = Trim(cell); cell != "" || quoted || s.Delimiter != Blanks {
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

func (s *Scanner) endsCell(b byte) bool {
	return b == s.Delimiter || b == '\n' || b == '\t' && s.Delimiter == Blanks
}

func (s *Scanner) skipPadding(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && s.Delimiter != '\t') {
		text = text[1:]
	}
	return text
}

// takeQuoted takes a cell that is wholly in quotes. Other quotes are part of the text.
func (s *Scanner) takeQuoted(column int) (cell string, quoted bool) {
	if !strings.HasPrefix(s.rest, `"`) {
		return "", false
	}
	end := 1
	for {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			s.source.FailAt(s.linesRead, column, openQuote)
		}
		if end += next + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
		end++
	}
	cell = s.rest[1 : end-1]
	lineEnds := strings.Count(cell, "\n")
	if quoted = s.closesCell(end); !quoted && lineEnds > 0 {
		s.source.FailAt(s.linesRead, column, openQuote)
	}
	s.linesRead += lineEnds
	return strings.ReplaceAll(cell, `""`, `"`), quoted
}

var singleQuoteEscapes = strings.NewReplacer(`''`, `'`, `\'`, `'`)

// takeSingleQuoted takes a cell that is wholly in single quotes, on one line. Any other is an apostrophe, as in 's-Hertogenbosch.
func (s *Scanner) takeSingleQuoted() (cell string, quoted bool) {
	if !strings.HasPrefix(s.rest, "'") {
		return "", false
	}
	for end := 1; end < len(s.rest) && s.rest[end] != '\n'; end++ {
		if strings.HasPrefix(s.rest[end:], `''`) || strings.HasPrefix(s.rest[end:], `\'`) {
			end++
		} else if s.rest[end] == '\'' {
			if cell = s.rest[1:end]; strings.Contains(cell, "'") {
				cell = singleQuoteEscapes.Replace(cell)
			}
			return cell, s.closesCell(end + 1)
		}
	}
	return "", false
}

// closesCell moves past a closing quote that ends at end, provided that the cell ends there too.
func (s *Scanner) closesCell(end int) bool {
	after := s.rest[end:]
	if s.Delimiter != Blanks {
		after = s.skipPadding(after)
	}
	if after != "" && !s.endsCell(after[0]) {
		return false
	}
	s.rest = after
	return true
}

const (
	openQuote = "a quote opens here and is not closed; close it or remove it"
	tooWide   = "the row has more columns than the limit of %d; use fewer"
)

var spreadsheetErrors = []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
	"#FIELD!", "#BLOCKED!", "#CONNECT!", "#BUSY!", "#UNKNOWN!", "#PYTHON!", "#EXTERNAL!", "#TIMEOUT!", "#GETTING_DATA", "#ERROR!"}

// IsComment reports whether line starts with a # that is not a spreadsheet's, as in #N/A.
func IsComment(line string) bool {
	return strings.HasPrefix(line, "#") &&
		!slices.ContainsFunc(spreadsheetErrors, func(e string) bool { return strings.HasPrefix(line, e) })
}

// Trim removes spaces of every kind, the invisible ones that pasting leaves included.
func Trim(text string) string {
	if text == "" || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, isSpace)
}

func isVisibleASCII(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }
