package input

import (
	"fmt"
	"strconv"
	"strings"
)

// source is a file's text, in UTF-8 with \n line ends, and what the user should know of how it was read.
type source struct {
	name  string
	text  string
	notes []string
}

// place is a line and a column, both from 1. Zero means not known.
type place struct {
	line, column int
	heading      string
}

func (p place) String() string {
	text := "line " + strconv.Itoa(p.line)
	if p.column > 0 {
		text += ", column " + strconv.Itoa(p.column)
	}
	if p.heading != "" {
		text += " (" + quote(p.heading) + ")"
	}
	return text
}

// wrap says where err arose.
func (s *source) wrap(at place, err error) error {
	if at.line == 0 {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	return fmt.Errorf("%s, %s: %w", s.name, at, err)
}

// note records a sentence that goes on from the file's name.
func (s *source) note(sentence string) {
	s.notes = append(s.notes, "In "+s.name+", "+sentence+".")
}

// quote shows a piece of the file in a message, cut short and with control characters escaped.
func quote(text string) string {
	const longest = 48
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}
