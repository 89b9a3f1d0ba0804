package problem

import (
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/scenarios/internal/expression"
)

// columnRows is some rows of a table, column by column.
type columnRows struct {
	columns [][]float64
	labels  []float64
}

func gather(data *tablefile.Table, rows []int) columnRows {
	c := columnRows{columns: make([][]float64, data.Features.Cols), labels: make([]float64, len(rows))}
	for s := range c.columns {
		c.columns[s] = make([]float64, len(rows))
	}
	c.copyFrom(data, rows)
	return c
}

func (c columnRows) copyFrom(data *tablefile.Table, rows []int) {
	for n, r := range rows {
		c.labels[n] = data.Labels[r]
		for s, v := range data.Features.Row(r).Value {
			c.columns[s][n] = v
		}
	}
}

// formulaRows gives each agent the mean of a formula over its rows or, for a curve, of half its squared error.
type formulaRows struct {
	split
	setup   Setup
	formula *expression.Formula
	curve   bool
	data    *tablefile.Table
	owned   [][]int // each agent's rows of data
	shares  []columnRows
	test    columnRows
}

func (f *formulaRows) problem() (*Problem, error) {
	for agent, rows := range f.owned {
		f.shares = append(f.shares, gather(f.data, rows))
		if err := f.setup.tryFormula(agent, f.meanLoss(agent, f.shares[agent], 1)); err != nil {
			return nil, err
		}
	}
	if test := f.data.Test; test != nil {
		f.test = gather(test, numeric.Indices(len(test.Labels)))
	}
	p := blackBox(&Problem{Setup: f.setup, Varies: f.formula.Uses["k"], columns: f}, f.open)
	if p.Probe.Sizes {
		return p, nil // it is built again, with the sizes
	}
	const workOfRow = 20
	for agent := range p.Agents {
		f.addWork(&p.Scale, agent, workOfRow*float64(f.count(agent))/float64(p.Agents))
	}
	f.report(p)
	return p, nil
}

func (f *formulaRows) open(_ *Costs, agent int) oracle.Cost {
	loss := func(rows columnRows) valuesOnly { return f.setup.ownLoss(f.meanLoss(agent, rows, f.weight(agent))) }
	if f.scatter(agent) == 0 {
		return loss(f.shares[agent])
	}
	owned := f.owned[agent]
	batch := gather(f.data, owned[:f.batch])
	return &drawnRows{loss(batch), loss(f.shares[agent]), newPicker(f.batch, len(owned)), owned, f.data, batch}
}

// meanLoss is in the user's units, and for one goroutine.
func (f *formulaRows) meanLoss(agent int, rows columnRows, weight float64) evaluation {
	over, count := f.formula.ForAgent(agent, f.setup.Agents, f.setup.Dim), len(rows.labels)
	if f.curve {
		weight /= 2
	}
	return func(k int, x []float64) (float64, error) {
		total := 0.0
		err := over.Each(k, x, rows.columns, count, func(first int, values []float64) {
			if !f.curve {
				total += numeric.Sum(values)
				return
			}
			total += numeric.SquaresApart(values, rows.labels[first:])
		})
		return weight * total / float64(count), err
	}
}

// drawnRows is a formula's loss on a batch of an agent's rows.
type drawnRows struct {
	valuesOnly
	all oracle.Cost
	picker
	owned []int
	data  *tablefile.Table
	batch columnRows
}

func (d *drawnRows) Draw(draws *random.Stream) {
	d.pick(draws)
	for n, pick := range d.picks {
		d.picks[n] = d.owned[pick]
	}
	d.batch.copyFrom(d.data, d.picks)
}
