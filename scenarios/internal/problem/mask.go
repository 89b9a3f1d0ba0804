package problem

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/random"
	"example.com/starling/network"
)

// Mask is the random functions that one agent has received, less those that it has sent, so masks cancel in the sum.
// A function is s Σ (a x_j² + b x_j)/(x_j² + c) over the coordinates j. A coupled one adds ½ xᵀMx, with M = s (G + Gᵀ)/√(2d).
type Mask struct {
	dim         int
	scale       float64
	draws, keys random.Stream
	terms       []float64 // (a, b, c) for each coordinate of each function
	triangle    []float64 // the lower triangle T, row by row, for which xᵀTx is the sum of the ½ xᵀMx; nil unless coupled
	point       []float64 // room for the points at which Axes evaluates it
}

func (p *Problem) newMask(trial, agent int) *Mask {
	m := &Mask{dim: p.Dim, scale: p.Mask, draws: random.New(p.Seed, trial, random.Mask, agent)}
	if p.Coupled {
		m.keys, m.triangle = random.New(p.Seed, trial, random.Coupling, agent), make([]float64, p.Dim*(p.Dim+1)/2)
	}
	return m
}

// draw returns a new function's terms. In place of its M there follows the key to draw it from, so that links carry no matrices.
func (m *Mask) draw() []float64 {
	function := make([]float64, 3*m.dim, 3*m.dim+1)
	m.draws.FillNormal(function)
	for t := 0; t < len(function); t += 3 {
		function[t], function[t+1], function[t+2] = m.scale*function[t], m.scale*function[t+1], 1+math.Abs(function[t+2])
	}
	if m.triangle != nil {
		function = append(function, m.keys.Float64())
	}
	return function
}

func (m *Mask) add(sign float64, function []float64) {
	for t := 0; t < 3*m.dim; t += 3 {
		m.terms = append(m.terms, sign*function[t], sign*function[t+1], function[t+2])
	}
	if m.triangle == nil {
		return
	}
	entries, size := random.New(math.Float64bits(function[3*m.dim]), 0, random.Coupling, 0), sign*m.scale/math.Sqrt(float64(m.dim))
	for s := range m.dim {
		row := m.row(s)
		for t := range s {
			row[t] += size * entries.Normal()
		}
		row[s] += size * entries.Normal() / math.Sqrt2
	}
}

func (m *Mask) row(s int) []float64 { return m.triangle[s*(s+1)/2:][:s+1] }

// Greeting draws the function for one out-neighbour.
func (m *Mask) Greeting(int) []float64 {
	function := m.draw()
	m.add(-1, function)
	return function
}

// Greeted takes the function of one in-neighbour.
func (m *Mask) Greeted(_ int, function []float64) { m.add(1, function) }

func (m *Mask) value(x []float64) (sum float64) {
	for terms := m.terms; len(terms) > 0; terms = terms[3*len(x):] {
		for s, v := range x {
			t := terms[3*s : 3*s+3]
			sum += (t[0]*v + t[1]) * v / (v*v + t[2])
		}
	}
	if m.triangle != nil {
		for s, v := range x {
			sum += v * floats.Dot(m.row(s), x[:s+1])
		}
	}
	return sum
}

// AddGradient adds its gradient at x to g.
func (m *Mask) AddGradient(g, x []float64) {
	for terms := m.terms; len(terms) > 0; terms = terms[3*len(x):] {
		for s, v := range x {
			a, b, c := terms[3*s], terms[3*s+1], terms[3*s+2]
			below := v*v + c
			g[s] += (2*a*c*v + b*(c-v*v)) / (below * below)
		}
	}
	if m.triangle != nil {
		for s, v := range x {
			g[s] += floats.Dot(m.row(s), x[:s+1])
			floats.AddScaled(g[:s+1], v, m.row(s))
		}
	}
}

// MaskWork is about the multiplications that a coupled mask adds to an evaluation.
func (p *Problem) MaskWork() float64 {
	if p.Mask == 0 || !p.Coupled {
		return 0
	}
	return float64(p.Dim) * float64(p.Dim) / 2
}

// MaskParts draws a trial's masks again, and keeps for each agent the functions of the links that count.
func (p *Problem) MaskParts(trial int, graph *network.Graph, counts func(sender, receiver int) bool) []*Mask {
	masks := make([]*Mask, p.Agents)
	for agent := range masks {
		masks[agent] = p.newMask(trial, agent)
	}
	for sender, own := range masks {
		_, receivers := graph.Out(sender)
		for _, receiver := range receivers {
			if function := own.draw(); counts(sender, int(receiver)) {
				own.add(-1, function)
				masks[receiver].add(1, function)
			}
		}
	}
	return masks
}
