package expression

import (
	"math"
	"slices"

	"github.com/expr-lang/expr/vm"
)

type scheduleEnv struct {
	K  float64 `expr:"k"`
	T  float64 `expr:"T"`
	D  float64 `expr:"d"`
	N  float64 `expr:"N"`
	Pi float64 `expr:"pi"`
}

// Schedule is a formula in k, T, d and N. It is not safe for concurrent use, but a copy of an unused one is independent.
type Schedule struct {
	program *vm.Program
	machine vm.VM
	env     scheduleEnv // K is 0 until the first call
	varies  bool
	last    float64
}

// NewSchedule compiles a schedule for a run of this size.
func NewSchedule(text string, rounds, dim, agents int) (Schedule, error) {
	env := scheduleEnv{T: float64(rounds), D: float64(dim), N: float64(agents), Pi: math.Pi}
	program, used, err := compile(text, env, "k", "T", "d", "N")
	if err != nil {
		return Schedule{}, err
	}
	return Schedule{program: program, env: env, varies: slices.Contains(used.identifiers, "k")}, nil
}

// Varies reports whether the formula mentions k.
func (s *Schedule) Varies() bool { return s.varies }

// At is the value at k, from 1. The zero Schedule is 0 everywhere.
func (s *Schedule) At(k int) (float64, error) {
	if s.program == nil || s.env.K == float64(k) || s.env.K != 0 && !s.varies {
		return s.last, nil
	}
	s.env.K = float64(k)
	var err error
	if s.last, err = run(&s.machine, s.program, &s.env); err != nil {
		s.env.K = 0
	}
	return s.last, err
}
