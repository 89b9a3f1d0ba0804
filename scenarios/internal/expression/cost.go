package expression

import (
	"math"
	"slices"

	"github.com/expr-lang/expr/vm"
)

type costEnv struct {
	X  []float64 `expr:"x"`
	I  int       `expr:"i"`
	N  int       `expr:"N"`
	D  int       `expr:"d"`
	K  int       `expr:"k"`
	Pi float64   `expr:"pi"`
}

// Cost is a formula in x, i, N, d and k. It is safe for concurrent use.
type Cost struct {
	program *vm.Program
	// LeastDim is one more than the highest literal index of x.
	LeastDim int
	// FixesDim says that x appears only with literal indices, so that LeastDim is the natural dimension.
	FixesDim bool
	// Varies says that the cost changes with the round.
	Varies bool
}

// NewCost compiles a cost.
func NewCost(text string) (*Cost, error) {
	program, used, err := compile(text, costEnv{}, "x", "i", "N", "d", "k")
	if err != nil {
		return nil, err
	}
	varies := slices.Contains(used.identifiers, "k")
	usesOfX := len(slices.DeleteFunc(used.identifiers, func(name string) bool { return name != "x" }))
	return &Cost{program: program, LeastDim: used.highestIndex + 1, FixesDim: usesOfX == used.indexed, Varies: varies}, nil
}

// ForAgent returns the cost of one agent, for that agent's goroutine alone.
func (c *Cost) ForAgent(agent, agents, dim int) func(k int, x []float64) (float64, error) {
	env, machine := &costEnv{I: agent, N: agents, D: dim, Pi: math.Pi}, new(vm.VM)
	return func(k int, x []float64) (float64, error) {
		env.K, env.X = k, x
		return run(machine, c.program, env)
	}
}
