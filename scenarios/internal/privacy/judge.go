package privacy

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios/internal/privacy/eavesdropper"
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
	// If it is regressed, each round is kept: in the first list if its answer looks intact, and else in the second.
	regressed       bool
	intact, clipped record
}

// record holds d numbers for each round. The gradients are the true ones.
type record struct{ points, answers, gradients []float64 }

func (r *record) add(more record) {
	r.points, r.answers, r.gradients = append(r.points, more.points...), append(r.answers, more.answers...), append(r.gradients, more.gradients...)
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

func (j *judge) learn(agent int, a eavesdropper.Answer) {
	t := j.targets[agent]
	if t == nil {
		return
	}
	t.cost.Gradient(j.round, j.slope, a.Point)
	j.evaluations++
	floats.Add(t.guess, a.Gradient)
	floats.Add(t.truth, j.slope)
	if t.regressed && a.Clipped {
		t.clipped.add(record{a.Point, a.Gradient, j.slope})
	} else if t.regressed {
		t.intact.add(record{a.Point, a.Gradient, j.slope})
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
