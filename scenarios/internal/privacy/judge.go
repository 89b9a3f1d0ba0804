package privacy

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios/internal/problem"
)

// judge holds what the eavesdropper has learnt against the true costs.
type judge struct {
	dim         int
	targets     []*target // by agent; nil for a colluder
	round       int       // of the answers in hand
	slope       []float64
	evaluations float64
}

// target is one agent under attack.
type target struct {
	cost         oracle.Cost
	guess, truth []float64 // sums of gradients over the rounds
	regressed    bool
	// If it is regressed, these hold d numbers for each round.
	points, answers, gradients []float64
}

func newJudge(costs *problem.Problem, colluders Colluders) *judge {
	d := costs.Dim
	j := &judge{dim: d, targets: make([]*target, costs.Agents), slope: make([]float64, d)}
	for agent := range j.targets {
		if !colluders[agent] {
			j.targets[agent] = &target{cost: costs.TrueCost(agent), guess: make([]float64, d), truth: make([]float64, d)}
		}
	}
	return j
}

func (j *judge) learn(agent int, x, answer []float64) {
	t := j.targets[agent]
	if t == nil {
		return
	}
	t.cost.Gradient(j.round, j.slope, x)
	j.evaluations++
	floats.Add(t.guess, answer)
	floats.Add(t.truth, j.slope)
	if t.regressed {
		t.points, t.answers, t.gradients = append(t.points, x...), append(t.answers, answer...), append(t.gradients, j.slope...)
	}
}

// meanError is that of the averaging attack.
func (j *judge) meanError() float64 {
	var guess, truth []float64
	for _, t := range j.targets {
		if t != nil {
			guess, truth = append(guess, t.guess...), append(truth, t.truth...)
		}
	}
	return relativeError(guess, truth)
}

func relativeError(guess, truth []float64) float64 {
	if norm := floats.Norm(truth, 2); norm > 0 {
		return floats.Distance(guess, truth, 2) / norm
	}
	return math.NaN()
}
