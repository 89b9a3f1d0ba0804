package textfile

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// Source is a file's text, in UTF-8 with \n line ends, how far it has been read, and what the user should know of that.
type Source struct {
	name  string
	Text  string
	Notes []string
	// Line and Column are where the reader is, and so where a fault is reported. They count from 1, and 0 is nowhere.
	Line, Column int
	// CommentLines counts those below the first record of the last pass.
	CommentLines int
	// Headings name the columns, once they are known. An ARFF file gives them from the start.
	Headings []string

	attributes   []attribute // of an ARFF file
	point, comma markUse
	// tabbedWidth is set if the text was made from cells: tabs lie between them, and each row counts as this wide.
	tabbedWidth int
}

// Heading is that of a column, counted from 0, or "".
func (s *Source) Heading(column int) string {
	if column >= 0 && column < len(s.Headings) {
		return s.Headings[column]
	}
	return ""
}

// Lines moves the reader through the lines of the text.
func (s *Source) Lines() iter.Seq[string] {
	return func(yield func(string) bool) {
		for line := range strings.Lines(s.Text) {
			s.Line, s.Column = s.Line+1, 0
			if !yield(line) {
				break
			}
		}
		s.Line, s.Column = 0, 0
	}
}

// Visit moves the reader to a column of the current row, counted from 0, and returns the cell.
func (s *Source) Visit(r Record, column int) string {
	s.Column = column + 1
	return r.Cell(column)
}

func place(line, column int, heading string) string {
	text := "line " + strconv.Itoa(line)
	if column > 0 {
		text += ", column " + strconv.Itoa(column)
	}
	if heading != "" {
		text += " (" + Quote(heading) + ")"
	}
	return text
}

// Errorf describes a fault at the reader's place.
func (s *Source) Errorf(format string, arguments ...any) error {
	where := s.name
	if s.Line > 0 {
		where += ", " + place(s.Line, s.Column, s.Heading(s.Column-1))
	}
	return fmt.Errorf("%s: %w", where, errorf(format, arguments...))
}

// Fail ends the reading with a fault at the reader's place.
func (s *Source) Fail(format string, arguments ...any) { Check(s.Errorf(format, arguments...)) }

// FailAt is Fail for another place.
func (s *Source) FailAt(line, column int, format string, arguments ...any) {
	s.Line, s.Column = line, column
	s.Fail(format, arguments...)
}

// Note records a sentence that goes on from the file's name.
func (s *Source) Note(format string, arguments ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf("In %s, %v.", s.name, errorf(format, arguments...)))
}

// Plural writes a count with its noun: "1 row", "2 rows".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// RewriteLines changes each line and keeps the line numbers.
func (s *Source) RewriteLines(change func(line string) string) {
	var changed strings.Builder
	changed.Grow(len(s.Text) + 1)
	for line := range strings.SplitSeq(s.Text, "\n") {
		changed.WriteString(change(line))
		changed.WriteByte('\n')
	}
	s.Text = changed.String()
}
