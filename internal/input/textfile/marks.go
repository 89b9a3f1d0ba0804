package textfile

// markUse is how a file uses the point, or the comma, in its numbers.
type markUse struct {
	line, column int // of the example
	example      string
	certain      bool // some number shows that it is a decimal mark
}

// SeeMark records the decimal mark of n, which was read from text at the reader's place.
func (s *Source) SeeMark(n Number, text string) {
	use := &s.point
	if n.Mark == ',' {
		use = &s.comma
	}
	if n.Mark == 0 || use.certain {
		return
	}
	if use.example == "" {
		use.line, use.column, use.example = s.Line, s.Column, text
	}
	use.certain = !n.doubtful
}

// CheckUnmixedMarks refuses a file that uses both the point and the comma.
func (s *Source) CheckUnmixedMarks() {
	odd, usual := s.comma, s.point
	if odd.certain && (!usual.certain || odd.line < usual.line) {
		odd, usual = usual, odd
	}
	if odd.example != "" && usual.example != "" {
		s.FailAt(odd.line, odd.column, "%q does not use the same decimal mark as %q at %s; use one mark throughout, and no thousands separators",
			odd.example, usual.example, place(usual.line, usual.column, ""))
	}
}

// CheckMarks is CheckUnmixedMarks that also refuses a mark that may separate thousands wherever it occurs,
// unless it is the decimal mark that goes with the delimiter.
func (s *Source) CheckMarks(delimiter byte) {
	s.CheckUnmixedMarks()
	unusual := s.comma
	if delimiter == ';' {
		unusual = s.point
		if s.comma.example != "" && !s.comma.certain {
			s.Note("the comma in numbers such as %q was read as a decimal mark", s.comma.example)
		}
	}
	if unusual.example != "" && !unusual.certain {
		s.FailAt(unusual.line, unusual.column, "%q may be a decimal or a number in thousands; remove the thousands separators or, if it is a decimal, add a 0 to its end", unusual.example)
	}
}
