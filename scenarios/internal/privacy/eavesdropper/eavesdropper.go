// Package eavesdropper works out what it can of the agents' costs from their messages.
// It is handed no cost, seed or agent, and imports no package that could give it one.
package eavesdropper

import (
	"gonum.org/v1/gonum/floats"

	"example.com/starling/network"
)

// Law is an update law that can be solved for the oracle's answer g.
type Law int

// The laws.
const (
	// Surplus sends x and y, and g = (Σ R x + ε y − next x)/α.
	Surplus Law = iota + 1
	// Descent sends x, and g = (Σ R x − next x)/α.
	Descent
	// Tracking sends x − α y and y, and g = previous g + y − Σ C previous y.
	Tracking
)

// Public is what everyone knows of a run.
type Public struct {
	Law     Law
	Dim     int
	Graph   *network.Graph
	Weights *network.Weights
	Epsilon float64
	// Gain is the mean of an oracle's answer over the gradient.
	Gain float64
	// Clip and Noise are the C and Z of differential privacy.
	Clip, Noise float64
}

// Mask is the part of one agent's mask that colluders have given away.
type Mask interface{ AddGradient(g, x []float64) }

// Eavesdropper turns the messages of each round into the oracle's answers.
type Eavesdropper struct {
	Public
	disclosed []Mask
	step      float64 // the last round's, or 0 before the first
	// These hold d numbers for each agent. expected is its next message's x or y, were it not for a new answer.
	expected, points, answers []float64
	slope, masked             []float64
}

// New returns an eavesdropper who has heard nothing yet. disclosed is nil, or has a mask for each agent.
func New(public Public, disclosed []Mask) *Eavesdropper {
	vector := func(count int) []float64 { return make([]float64, count*public.Dim) }
	agents := public.Graph.Agents()
	return &Eavesdropper{
		Public: public, disclosed: disclosed,
		expected: vector(agents), points: vector(agents), answers: vector(agents), slope: vector(1), masked: vector(1),
	}
}

// Answer is one of an agent's oracle, less any disclosed mask. Its numbers are only lent.
type Answer struct {
	Point, Gradient []float64
	// Clipped says that its norm shows it to have been scaled down.
	Clipped bool
}

// Hear takes the step and messages of the next round. From the second on, it tells learn each agent's answer in the round before.
func (e *Eavesdropper) Hear(step float64, message func(agent int) []float64, learn func(agent int, a Answer)) {
	d := e.Dim
	for agent := range e.Graph.Agents() {
		sent := message(agent)
		expected, x, answer := e.expected[agent*d:][:d], e.points[agent*d:][:d], e.answers[agent*d:][:d]
		if e.step > 0 {
			for s := range x {
				if e.slope[s] = answer[s] / e.Gain; e.Law != Tracking {
					e.slope[s] = (expected[s] - sent[s]) / (e.step * e.Gain)
				}
			}
			clipped := e.looksClipped(e.Gain * floats.Norm(e.slope, 2))
			if e.disclosed != nil {
				clear(e.masked)
				e.disclosed[agent].AddGradient(e.masked, x)
				floats.Sub(e.slope, e.masked)
			}
			learn(agent, Answer{x, e.slope, clipped})
		}
		copy(x, sent)
		weights, own, part := e.Weights.Row, e.Weights.RowSelf[agent], 0
		switch e.Law {
		case Surplus:
			floats.ScaleTo(expected, e.Epsilon, sent[d:])
		case Descent:
			clear(expected)
		case Tracking:
			for s, y := range sent[d:] {
				x[s] += step * y
				answer[s] += y - expected[s]
			}
			clear(expected)
			weights, own, part = e.Weights.Column, e.Weights.ColumnSelf[agent], d
		}
		floats.AddScaled(expected, own, sent[part:][:d])
		firstArc, senders := e.Graph.In(agent)
		for n, sender := range senders {
			floats.AddScaled(expected, weights[firstArc+n], message(int(sender))[part:][:d])
		}
	}
	e.step = step
}

func (e *Eavesdropper) looksClipped(norm float64) bool {
	const rounding, blurred = 1e-6, 0.1 // under more noise the norm tells little
	return e.Clip > 0 && e.Noise <= blurred && norm > e.Clip*(1-rounding-3*e.Noise)
}
