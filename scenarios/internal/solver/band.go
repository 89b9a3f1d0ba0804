package solver

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// bandSize is about how many rows lie so near their kink that a sample of as many leaves their side in doubt.
func (m *model) bandSize() int {
	return int(math.Pow(float64(len(m.weight))*float64(m.rows.Cols), 2.0/3))
}

// narrowToBand is a shortcut for very many rows with kinks, after Portnoy and Koenker, "The Gaussian Hare
// and the Laplacian Tortoise" (1997). A sample gives a rough x.
// Rows far from their kink there will stay on that side, where the loss is linear, so each side is
// summed into one row. Rows that turn out to cross join the band.
func narrowToBand(c *certificate) {
	m := c.m
	rough := newCertificate(m.sample(m.bandSize() / 2))
	minimiseWhole(rough)
	c.offerPoint(rough.x)
	count := m.bandSize()
	side := m.sides(rough.x, count)
	t, multiplier := m.perRow(), m.perRow()
	for crossed := 1; crossed > 0 && !c.closed() && !m.work.exhausted(); {
		part := newCertificate(m.merged(side))
		minimiseWhole(part)
		m.arguments(t, part.x)
		crossed = 0
		next := int(inBand)
		for r, s := range side {
			if s == inBand {
				multiplier[r] = part.multiplier[next]
				next++
				continue
			}
			multiplier[r] = m.weight[r] * part.multiplier[s]
			if t[r] != 0 && (t[r] > 0) != (s == above) {
				side[r] = inBand
				crossed++
			}
		}
		c.offerPoint(part.x)
		c.offerMultipliers(multiplier)
		if crossed > count/2 { // the band was too narrow to hold x in place
			if count *= 2; count > len(side)/2 {
				return
			}
			side = m.sides(c.x, count)
		}
	}
}

// kinkSide is where a row's argument lies. The first two values are also rows of the merged problem.
type kinkSide uint8

const (
	below kinkSide = iota
	above
	inBand
)

// sides puts in the band the count rows whose kinks are nearest to x.
func (m *model) sides(x []float64, count int) []kinkSide {
	m.work.spend(2*m.passCost() + float64(100*len(m.weight)))
	t, distance := m.perRow(), m.perRow()
	m.arguments(t, x)
	for r := range t {
		values := m.rows.Row(r).Value
		distance[r] = math.Inf(1)
		if length := math.Abs(m.slope[r]) * math.Sqrt(floats.Dot(values, values)); length > 0 {
			distance[r] = math.Abs(t[r]) / length
		}
	}
	sorted := slices.Clone(distance)
	slices.Sort(sorted)
	side := make([]kinkSide, len(t))
	for r := range side {
		switch {
		case distance[r] < sorted[count]:
			side[r] = inBand
		case t[r] > 0:
			side[r] = above
		}
	}
	return side
}

// withoutRows is a start for a smaller dense problem with the same penalty.
func (m *model) withoutRows() *model {
	return &model{penalty: m.penalty, loss: m.loss, work: m.work, rows: numeric.Dense(m.rows.Cols, nil)}
}

func (m *model) appendRow(row numeric.Row, weight, slope, offset float64) {
	from := len(m.rows.Value)
	m.rows.Value = append(m.rows.Value, make([]float64, m.rows.Cols)...)
	row.AddTo(m.rows.Value[from:], 1)
	m.rows.Start = append(m.rows.Start, len(m.rows.Value))
	m.weight, m.slope, m.offset = append(m.weight, weight), append(m.slope, slope), append(m.offset, offset)
}

// sample draws count rows, weighted to stand for all of them.
func (m *model) sample(count int) *model {
	part, draws := m.withoutRows(), rand.New(rand.NewPCG(1, 1))
	for range count {
		r := draws.IntN(len(m.weight))
		part.appendRow(m.rows.Row(r), m.weight[r]*float64(len(m.weight))/float64(count), m.slope[r], m.offset[r])
	}
	return part
}

// merged has a row for each side, and then the rows in the band.
func (m *model) merged(side []kinkSide) *model {
	part := m.withoutRows()
	weight, price, size := m.perRow(), m.perColumn(), m.perColumn()
	for _, wanted := range []kinkSide{below, above} {
		var offset sum
		for r, s := range side {
			weight[r] = 0
			if s == wanted {
				weight[r] = m.weight[r]
				offset.add(m.weight[r] * m.offset[r])
			}
		}
		m.exactPrices(price, size, weight)
		part.appendRow(numeric.Row{Value: price}, 1, 1, offset.total())
	}
	for r, s := range side {
		if s == inBand {
			part.appendRow(m.rows.Row(r), m.weight[r], m.slope[r], m.offset[r])
		}
	}
	return part
}
