package solver

// epsilon is the spacing of float64 at 1.
const epsilon = 0x1p-52

// sum is a compensated sum, whose error does not grow with the number of terms.
type sum struct{ rounded, lost float64 }

func (s *sum) add(term float64) {
	next := s.rounded + term
	taken := next - s.rounded
	s.lost += (s.rounded - (next - taken)) + (term - taken)
	s.rounded = next
}

func (s *sum) total() float64 { return s.rounded + s.lost }
