package problem

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios/internal/expression"
	"example.com/starling/scenarios/internal/process"
)

// blackBox opens one agent's loss, of which only values can be had. closer may be nil.
type blackBox func(ctx context.Context, agent int) (loss oracle.Cost, closer func() error)

// valuesOnly is a loss with no gradient.
type valuesOnly func(k int, x []float64) (float64, error)

func (f valuesOnly) Value(k int, x []float64) float64 {
	// A run this far out has diverged. Asking would only make the user's code overflow, and take the blame.
	const farOut = 1e100
	for _, v := range x {
		if !(math.Abs(v) < farOut) {
			return math.NaN()
		}
	}
	value, err := f(k, x)
	if err != nil {
		panic(err)
	}
	return value
}

func (valuesOnly) Gradient(int, []float64, []float64) {
	panic(errors.New("this cost has no gradient; use an oracle that needs only values"))
}

// FromFunctions is the problem with one Go function for each agent.
func FromFunctions(setup Setup, functions []func(x []float64) float64) *Problem {
	p := &Problem{Setup: setup, UserCode: true, blackBox: func(_ context.Context, agent int) (oracle.Cost, func() error) {
		own := make([]float64, setup.Dim) // so that a function which changes its argument does no harm
		return valuesOnly(func(_ int, x []float64) (float64, error) {
			copy(own, x)
			return functions[agent](own), nil
		}), nil
	}}
	p.Scale = p.probeScale()
	return p
}

// FromExpression is the problem whose losses are one formula.
func FromExpression(setup Setup, cost *expression.Cost) (*Problem, error) {
	for _, agent := range slices.Compact([]int{0, setup.Agents - 1}) {
		if _, err := cost.ForAgent(agent, setup.Agents, setup.Dim)(1, make([]float64, setup.Dim)); err != nil {
			return nil, fmt.Errorf("for agent %d with d = %d: %w", agent, setup.Dim, err)
		}
	}
	p := &Problem{Setup: setup, Varies: cost.Varies, blackBox: func(_ context.Context, agent int) (oracle.Cost, func() error) {
		return valuesOnly(cost.ForAgent(agent, setup.Agents, setup.Dim)), nil
	}}
	p.Scale = p.probeScale()
	return p, nil
}

// FromCommand is the problem whose losses come from one process for each agent.
func FromCommand(setup Setup, command *process.Command) *Problem {
	p := &Problem{Setup: setup, UserCode: true, blackBox: func(ctx context.Context, agent int) (oracle.Cost, func() error) {
		simulator, err := command.Start(ctx, agent, setup.Agents, setup.Dim)
		if err != nil {
			panic(err)
		}
		return valuesOnly(func(_ int, x []float64) (float64, error) { return simulator.Ask(x) }), simulator.Close
	}}
	p.Scale = p.unitScale()
	return p
}
