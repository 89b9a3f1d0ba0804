package solver

import (
	"cmp"
	"math"
	"slices"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
)

// favoursZeros says whether the penalty holds a coordinate at 0 until its price passes a threshold.
func (g penalty) favoursZeros() bool {
	return g.kind == geometry.Simplex || g.l1 > 0 && g.low <= 0 && g.high >= 0
}

// growWorkingSet solves on a few columns at a time, and adds those whose prices say that they would help.
func growWorkingSet(c *certificate) {
	m := c.m
	price, multiplier := m.perColumn(), m.perRow()
	m.arguments(multiplier, c.x)
	for r, t := range multiplier {
		multiplier[r] = m.weight[r] * m.loss.Subgradient(t)
	}
	var columns []int
	for round := 0; !m.work.exhausted(); round++ {
		m.prices(price, multiplier)
		var grew bool
		// Dropping idle columns keeps the set small, but could cycle if it went on for ever.
		if columns, grew = m.chooseColumns(columns, price, round < 12); !grew {
			return
		}
		part := newCertificate(m.restrictedTo(columns))
		if !m.loss.Smooth() && typicalSteps*newCholesky(part.m).cost > m.work.left {
			return // a linear programme that is too big to factorise would gain nothing
		}
		minimiseWhole(part)
		x := m.perColumn()
		for k, j := range columns {
			x[j] = part.x[k]
		}
		multiplier = part.multiplier
		c.offerPoint(x)
		c.offerMultipliers(multiplier)
		if c.closed() && !m.loss.Smooth() { // a smooth problem goes on until x is right too
			return
		}
	}
}

// chooseColumns returns the next working set in rising order, and whether any column is new.
func (m *model) chooseColumns(current []int, price []float64, dropIdle bool) (next []int, grew bool) {
	m.work.spend(float64(100 * len(price)))
	threshold := m.l1
	if m.kind == geometry.Simplex {
		threshold = math.Inf(-1)
		for _, j := range current {
			threshold = max(threshold, m.gain(price[j]))
		}
	}
	var wanted []int
	for j, v := range price {
		_, member := slices.BinarySearch(current, j)
		switch gain := m.gain(v); {
		case member && (!dropIdle || gain >= threshold-0.1*math.Abs(threshold)):
			next = append(next, j)
		case !member && (gain > threshold || len(current) == 0):
			wanted = append(wanted, j)
		}
	}
	slices.SortStableFunc(wanted, func(j, k int) int { return cmp.Compare(m.gain(price[k]), m.gain(price[j])) })
	next = append(next, wanted[:min(len(wanted), max(200, len(next)))]...)
	slices.Sort(next)
	return next, len(wanted) > 0
}

// restrictedTo is the problem with every other coordinate held at 0.
func (m *model) restrictedTo(columns []int) *model {
	m.work.spend(4 * m.passCost())
	place := slices.Repeat([]int32{-1}, m.rows.Cols)
	for k, j := range columns {
		place[j] = int32(k)
	}
	rows := &numeric.Rows{Cols: len(columns), Start: []int{0}, Index: []int32{}}
	for r := range m.weight {
		row := m.rows.Row(r)
		for n, a := range row.Value {
			if k := place[row.Column(n)]; k >= 0 {
				rows.Index, rows.Value = append(rows.Index, k), append(rows.Value, a)
			}
		}
		rows.Start = append(rows.Start, len(rows.Value))
	}
	if m.rows.Index == nil {
		rows.Index = nil
	}
	part := *m
	part.rows = rows
	return &part
}
