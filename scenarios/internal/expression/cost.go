package expression

import (
	"math"
	"slices"

	"github.com/expr-lang/expr/vm"
)

type costEnv struct {
	X  []float64 `expr:"x"`
	I  float64   `expr:"i"`
	N  float64   `expr:"N"`
	D  float64   `expr:"d"`
	K  float64   `expr:"k"`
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
	env, machine := &costEnv{I: float64(agent), N: float64(agents), D: float64(dim), Pi: math.Pi}, new(vm.VM)
	return func(k int, x []float64) (float64, error) {
		env.K, env.X = float64(k), x
		return run(machine, c.program, env)
	}
}
