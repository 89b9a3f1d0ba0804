package textfile

import "fmt"

// markUse is how a file uses the point, or the comma, in its numbers.
type markUse struct {
	first   Place
	example string
	certain bool // some number shows that it is a decimal mark
}

// DecimalMarks checks, over a whole file, that each mark read as decimal was meant so.
type DecimalMarks struct{ point, comma markUse }

// Add records the mark of n, which was read from text.
func (m *DecimalMarks) Add(n Number, text string, line, column int) {
	use := &m.point
	if n.Mark == ',' {
		use = &m.comma
	}
	if n.Mark == 0 || use.certain {
		return
	}
	if use.example == "" {
		use.first, use.example = Place{Line: line, Column: column}, text
	}
	use.certain = !n.doubtful
}

// CheckUnmixed refuses a file that uses both the point and the comma.
func (m *DecimalMarks) CheckUnmixed(s *Source) error {
	if m.point.example == "" || m.comma.example == "" {
		return nil
	}
	odd, usual := m.comma, m.point
	if odd.certain && (!usual.certain || odd.first.Line < usual.first.Line) {
		odd, usual = usual, odd
	}
	return s.Wrap(odd.first, fmt.Errorf("%s does not use the same decimal mark as %s at %s; use one mark throughout, and no thousands separators",
		Quote(odd.example), Quote(usual.example), usual.first))
}

// Check is CheckUnmixed that also refuses a mark that may separate thousands wherever it occurs,
// unless it is the decimal mark that goes with the delimiter.
func (m *DecimalMarks) Check(s *Source, delimiter byte) error {
	if err := m.CheckUnmixed(s); err != nil {
		return err
	}
	unusual := m.comma
	if delimiter == ';' {
		unusual = m.point
		if m.comma.example != "" && !m.comma.certain {
			s.Note(fmt.Sprintf("the comma in numbers such as %s was read as a decimal mark", Quote(m.comma.example)))
		}
	}
	if unusual.example != "" && !unusual.certain {
		return s.Wrap(unusual.first, fmt.Errorf("%s may be a decimal or a number in thousands; remove the thousands separators or, if it is a decimal, add a 0 to its end",
			Quote(unusual.example)))
	}
	return nil
}
