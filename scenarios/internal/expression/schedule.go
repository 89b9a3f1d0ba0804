package expression

// Schedule is a formula in k, T, d and N. It is not safe for concurrent use, but a copy of an unused one is independent.
type Schedule struct {
	formula             *Formula
	frame               *Frame // made by the first call
	rounds, dim, agents float64
	varies              bool
	k                   int // of last, or 0
	last                float64
}

// NewSchedule compiles a schedule for a run of this size.
func NewSchedule(text string, rounds, dim, agents int) (Schedule, error) {
	p, err := compile(text, nil, "k", "T", "d", "N")
	if err != nil {
		return Schedule{}, err
	}
	return Schedule{formula: p, rounds: float64(rounds), dim: float64(dim), agents: float64(agents), varies: p.Uses["k"]}, nil
}

// Varies reports whether the formula mentions k.
func (s *Schedule) Varies() bool { return s.varies }

// At is the value at k, from 1. The zero Schedule is 0 everywhere.
func (s *Schedule) At(k int) (float64, error) {
	if s.formula == nil || s.k == k || s.k != 0 && !s.varies {
		return s.last, nil
	}
	if s.frame == nil {
		s.frame = s.formula.newFrame(0, s.rounds, s.dim, s.agents)
	}
	var err error
	s.k = k
	if s.last, err = s.frame.At(k, nil); err != nil {
		s.k = 0
	}
	return s.last, err
}
