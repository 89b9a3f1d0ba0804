package problem

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/scenarios/internal/linear"
)

// OnlineRegression is the experiment of Yuan et al.: each round, each agent gets a fresh row with
// features uniform on (−1, 1), and the label is the sum of the first support features plus standard
// normal noise. The loss is least squares.
func OnlineRegression(setup Setup, support int) *Problem {
	d := float64(setup.Dim)
	rows := &freshRows{setup, support}
	p := &Problem{Setup: setup, Varies: true, model: rows, open: func(_ *Costs, agent int) oracle.Cost { return rows.loss(agent) }}
	labelSquares := 1 + float64(support)/3
	p.Scale = p.withPenalty(Scale{
		Smooth: true, Curvature: d / 3, Trace: d / 3, Convexity: 1.0 / 3, Work: d,
		Slope: math.Sqrt(labelSquares * d / 3), Height: labelSquares / 2, Distance: math.Sqrt(float64(max(1, support))),
	})
	return p
}

// freshRows draws a row whenever it is asked for, so that a long run takes no more memory than a short one.
type freshRows struct {
	Setup
	support int
}

// draw fills row with the features, and then the label.
func (f *freshRows) draw(agent, k int, row []float64) {
	draws := random.New(f.Seed, 0, random.Data, k<<32|agent)
	for s := range f.Dim {
		row[s] = 2*draws.Float64() - 1
	}
	row[f.Dim] = numeric.Sum(row[:f.support]) + draws.Normal()
}

// freshLoss is the sum of some agents' losses. It keeps their rows of the latest round.
type freshLoss struct {
	source     *freshRows
	firstAgent int
	without    omitted // their rows stay 0, which has no loss
	round      int
	rows       []float64
}

func (f *freshRows) loss(agent int) oracle.Cost {
	return &freshLoss{source: f, firstAgent: agent, rows: make([]float64, f.Dim+1)}
}

func (f *freshRows) total(without omitted) func(int, []float64) float64 {
	return (&freshLoss{source: f, without: without, rows: make([]float64, f.Agents*(f.Dim+1))}).Value
}

func (l *freshLoss) turnTo(k int) []float64 {
	if width := l.source.Dim + 1; k != l.round {
		l.round = k
		for n := range len(l.rows) / width {
			if !l.without.has(n) {
				l.source.draw(l.firstAgent+n, k, l.rows[n*width:])
			}
		}
	}
	return l.rows
}

func (l *freshLoss) Value(k int, x []float64) float64 {
	sum, d := 0.0, len(x)
	for rows := l.turnTo(k); len(rows) > 0; rows = rows[d+1:] {
		sum += linear.LeastSquares.Value(floats.Dot(rows[:d], x) - rows[d])
	}
	return sum
}

func (l *freshLoss) Gradient(k int, g, x []float64) {
	clear(g)
	d := len(x)
	for rows := l.turnTo(k); len(rows) > 0; rows = rows[d+1:] {
		floats.AddScaled(g, floats.Dot(rows[:d], x)-rows[d], rows[:d])
	}
}

// average folds all rows, with their labels, into one matrix of second moments. Its eigenvectors,
// weighted by the eigenvalues, are d + 1 rows with the same total loss.
func (f *freshRows) average(ctx context.Context, rounds int, without omitted) (*weightedRows, error) {
	d := f.Dim
	moments, row := mat.NewSymDense(d+1, nil), mat.NewVecDense(d+1, nil)
	for k := 1; k <= rounds; k++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for agent := range f.Agents {
			if without.has(agent) {
				continue
			}
			f.draw(agent, k, row.RawVector().Data)
			moments.SymRankOne(moments, 1/float64(rounds), row)
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(moments, true) {
		return nil, errors.New("the stream's second moments have no eigenvectors")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	weights := eigen.Values(nil)
	var values, labels []float64
	for n := range weights {
		if weights[n] < 1e-13*weights[d] {
			weights[n] = 0 // rounding, where there are fewer rows than columns
		}
		vector := mat.Col(nil, n, &vectors)
		values, labels = append(values, vector[:d]...), append(labels, vector[d])
	}
	return &weightedRows{table{features: numeric.Dense(d, values), labels: labels, loss: linear.LeastSquares}, weights}, nil
}
