package problem

import (
	"math"

	"example.com/starling/internal/random"
)

// mask is the random functions that an agent adds to its cost. It subtracts each function that it sends and
// adds each that it receives, so the masks cancel in the sum of the costs.
// A function is Σ (a x_s² + b x_s)/(x_s² + c) over the coordinates s.
type mask struct {
	dim   int
	scale float64
	draws random.Stream
	terms []float64 // (a, b, c) for each coordinate of each function
}

func (p *Problem) newMask(trial, agent int) *mask {
	return &mask{dim: p.Dim, scale: p.Mask, draws: random.New(p.Seed, trial, random.Mask, agent)}
}

// Greeting draws the function for one out-neighbour.
func (m *mask) Greeting(int) []float64 {
	function := make([]float64, 3*m.dim)
	m.draws.FillNormal(function)
	for t := 0; t < len(function); t += 3 {
		a, b, c := m.scale*function[t], m.scale*function[t+1], 1+math.Abs(function[t+2])
		function[t], function[t+1], function[t+2] = a, b, c
		m.terms = append(m.terms, -a, -b, c)
	}
	return function
}

// Greeted takes the function of one in-neighbour.
func (m *mask) Greeted(_ int, function []float64) { m.terms = append(m.terms, function...) }

func (m *mask) value(x []float64) float64 {
	sum := 0.0
	for terms := m.terms; len(terms) > 0; terms = terms[3*len(x):] {
		for s, v := range x {
			t := terms[3*s : 3*s+3]
			sum += (t[0]*v + t[1]) * v / (v*v + t[2])
		}
	}
	return sum
}

func (m *mask) addGradient(g, x []float64) {
	for terms := m.terms; len(terms) > 0; terms = terms[3*len(x):] {
		for s, v := range x {
			a, b, c := terms[3*s], terms[3*s+1], terms[3*s+2]
			below := v*v + c
			g[s] += (2*a*c*v + b*(c-v*v)) / (below * below)
		}
	}
}
