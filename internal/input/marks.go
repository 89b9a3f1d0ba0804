package input

import "fmt"

// markUse is how a file uses the point, or the comma, in its numbers.
type markUse struct {
	first   place
	example string
	certain bool // some number shows that it is a decimal mark
}

// decimalMarks checks, over a whole file, that each mark read as decimal was meant so.
type decimalMarks struct{ point, comma markUse }

func (m *decimalMarks) see(n number, text string, line, column int) {
	use := &m.point
	if n.mark == ',' {
		use = &m.comma
	}
	if n.mark == 0 || use.certain {
		return
	}
	if use.example == "" {
		use.first, use.example = place{line: line, column: column}, text
	}
	use.certain = !n.doubtful
}

func (m *decimalMarks) checkUnmixed(s *source) error {
	if m.point.example == "" || m.comma.example == "" {
		return nil
	}
	odd, usual := m.comma, m.point
	if odd.certain && (!usual.certain || odd.first.line < usual.first.line) {
		odd, usual = usual, odd
	}
	return s.wrap(odd.first, fmt.Errorf("%s does not use the same decimal mark as %s at %s; use one mark throughout, and no thousands separators",
		quote(odd.example), quote(usual.example), usual.first))
}

// check also refuses a mark that may separate thousands wherever it occurs, unless it is the
// decimal mark that goes with the delimiter.
func (m *decimalMarks) check(s *source, delimiter byte) error {
	if err := m.checkUnmixed(s); err != nil {
		return err
	}
	unusual := m.comma
	if delimiter == ';' {
		unusual = m.point
		if m.comma.example != "" && !m.comma.certain {
			s.note(fmt.Sprintf("the comma in numbers such as %s was read as a decimal mark", quote(m.comma.example)))
		}
	}
	if unusual.example != "" && !unusual.certain {
		return s.wrap(unusual.first, fmt.Errorf("%s may be a decimal or a number in thousands; remove the thousands separators or, if it is a decimal, add a 0 to its end",
			quote(unusual.example)))
	}
	return nil
}
