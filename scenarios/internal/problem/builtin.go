package problem

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/scenarios/internal/linear"
)

// Synthetic draws rows for each agent: standard normal features a, and labels from a hidden standard
// normal x₀. A class is +1 with chance 1/(1 + exp(−a·x₀)); a value is a·x₀ plus normal noise of deviation ½.
// An agent's rows do not depend on the number of agents.
func Synthetic(setup Setup, loss linear.Loss, rowsEach int, stream bool) *Problem {
	d := setup.Dim
	hidden := make([]float64, d)
	draws := random.New(setup.Seed, 0, random.Data, -1)
	draws.FillNormal(hidden)
	values, labels := make([]float64, setup.Agents*rowsEach*d), make([]float64, setup.Agents*rowsEach)
	for r := range labels {
		if r%rowsEach == 0 {
			draws = random.New(setup.Seed, 0, random.Data, r/rowsEach)
		}
		row := values[r*d : (r+1)*d]
		draws.FillNormal(row)
		z := floats.Dot(row, hidden)
		switch {
		case !loss.Classifies():
			labels[r] = z + draws.Normal()/2
		case draws.Float64() < 1/(1+math.Exp(-z)):
			labels[r] = 1
		default:
			labels[r] = -1
		}
	}
	drawn := table{features: numeric.Dense(d, values), labels: labels, loss: loss}
	return fromRows(setup, &sharedRows{table: drawn, split: split{first: evenRuns(len(labels), setup.Agents)}, stream: stream})
}

// Nesterov gives agent i the loss c_i (|x₁ − 1| + Σ |1 + x_{s+1} − 2x_s|), with c_i uniform between ½ and 3/2
// and then scaled to have mean 1.
func Nesterov(setup Setup) *Problem {
	d := setup.Dim
	rows := newAbsoluteRows(setup)
	draws := random.New(setup.Seed, 0, random.Data, 0)
	for agent := range setup.Agents {
		rows.weights[agent] = 0.5 + draws.Float64()
		rows.add(1, []int32{0}, 1)
		for s := range int32(d - 1) {
			rows.add(-1, []int32{s, s + 1}, -2, 1)
		}
	}
	floats.Scale(float64(d*setup.Agents)/numeric.Sum(rows.weights), rows.weights)
	return fromRows(setup, rows)
}

// NonconvexSum gives agent i the loss Σ |x_s − c_i| + sin(2x_s + 2πi/N) over the coordinates, with c
// repeating 1, 1, 0, 3. Each loss is neither convex nor smooth, but the sines cancel in the sum.
// A single agent has no sine.
func NonconvexSum(setup Setup) *Problem {
	rows := newAbsoluteRows(setup)
	for agent := range setup.Agents {
		rows.weights[agent] = float64(setup.Dim)
		for s := range int32(setup.Dim) {
			rows.add([]float64{1, 1, 0, 3}[agent%4], []int32{s}, 1)
		}
	}
	p := fromRows(setup, rows)
	if setup.Agents > 1 {
		p.model = rippledRows{rows}
		p.Scale.Slope += math.Sqrt(2 * float64(setup.Dim))
	}
	return p
}

// checkRipples refuses a stage in which the sines of NonconvexSum do not cancel, since the objective leaves them out.
func checkRipples(setup Setup) error {
	for _, stage := range setup.Stages {
		var lost complex128
		for _, agent := range stage.Omitted {
			lost += cmplx.Rect(1, 2*math.Pi*float64(agent)/float64(setup.Agents))
		}
		if cmplx.Abs(lost) > 1e-9 {
			return errors.New("without the agents of -leave or -liars, the sines of nonconvex-sum do not cancel, and its optimum is unknown; write the costs with -cost, and use -optimum local")
		}
	}
	return nil
}

// newAbsoluteRows is room for Dim sparse rows an agent.
func newAbsoluteRows(setup Setup) *sharedRows {
	return &sharedRows{
		table:   table{features: &numeric.Rows{Cols: setup.Dim, Start: []int{0}}, loss: linear.Absolute},
		split:   split{first: evenRuns(setup.Agents*setup.Dim, setup.Agents), weights: make([]float64, setup.Agents)},
		formula: true,
	}
}

func (t *table) add(label float64, columns []int32, values ...float64) {
	m := t.features
	m.Index, m.Value = append(m.Index, columns...), append(m.Value, values...)
	m.Start, t.labels = append(m.Start, len(m.Value)), append(t.labels, label)
}

// rippledRows adds to each agent's loss a sine that the others cancel.
type rippledRows struct{ *sharedRows }

func (r rippledRows) loss(agent int) oracle.Cost {
	return &rippled{r.sharedRows.loss(agent), 2 * math.Pi * float64(agent) / float64(len(r.weights))}
}

type rippled struct {
	loss  oracle.Cost
	phase float64
}

func (r *rippled) Value(k int, x []float64) float64 {
	sum := r.loss.Value(k, x)
	for _, v := range x {
		sum += math.Sin(2*v + r.phase)
	}
	return sum
}

func (r *rippled) Gradient(k int, g, x []float64) {
	r.loss.Gradient(k, g, x)
	for s, v := range x {
		g[s] += 2 * math.Cos(2*v+r.phase)
	}
}

// DrawnRows are those of a Synthetic problem, each with its agent first and its label last.
func (p *Problem) DrawnRows() (header []string, rows iter.Seq[[]float64]) {
	drawn := p.model.(*sharedRows)
	header = []string{"agent"}
	for s := range p.Dim {
		header = append(header, fmt.Sprint("a", s+1))
	}
	return append(header, "label"), func(yield func([]float64) bool) {
		row := make([]float64, p.Dim+2)
		for agent := range p.Agents {
			for r := drawn.first[agent]; r < drawn.first[agent+1]; r++ {
				row[0], row[p.Dim+1] = float64(agent), drawn.labels[r]
				copy(row[1:], drawn.features.Row(r).Value)
				if !yield(row) {
					return
				}
			}
		}
	}
}
