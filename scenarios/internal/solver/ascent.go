package solver

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
)

// dualAscent maximises the dual of a loss with a kink, one multiplier at a time. It needs a strongly
// convex penalty, so where L2 is too small it adds (pull/2)‖x − anchor‖² and keeps moving the anchor to x.
type dualAscent struct {
	m                         *model
	pull                      float64
	multiplier, squaredLength []float64 // of each row
	x, anchor, price          []float64

	// The ball adds to the stiffness and the simplex to the level, which makes x separable.
	stiffness, level float64
}

func ascendDual(c *certificate) {
	m := c.m
	a := &dualAscent{
		m: m, multiplier: m.perRow(), squaredLength: m.perRow(),
		x: m.perColumn(), anchor: slices.Clone(c.x), price: m.perColumn(),
	}
	all := make([]int, len(m.weight))
	for r := range all {
		values := m.rows.Row(r).Value
		all[r], a.squaredLength[r] = r, m.slope[r]*m.slope[r]*floats.Dot(values, values)
	}
	// With this stiffness, a typical multiplier crosses its range to move its argument by about 1.
	natural := floats.Dot(m.weight, a.squaredLength) / float64(len(all))
	if m.l2 < 0.001*natural {
		a.pull = 0.1 * natural
	}
	order := rand.New(rand.NewPCG(1, 1))
	var moving []int
	for round := 1; !m.work.exhausted() && c.gap() > 1e-14*c.upper; round++ {
		a.settle()
		moving = a.sweep(all, order, moving[:0])
		// Most multipliers soon rest at an end of their range, and are visited less often.
		for range 10 {
			if m.coupled() {
				a.settle()
			}
			moving = a.sweep(moving, order, moving[:0])
		}
		a.settle()
		copy(a.anchor, a.x)
		if round%4 == 0 {
			before := c.gap()
			c.offerPoint(a.x)
			c.offerMultipliers(a.multiplier)
			if c.gap() <= 1e-12*max(1, c.upper) && c.gap() > 0.9*before { // only rounding is left
				return
			}
		}
	}
}

// settle recomputes x from the prices, with the multiplier of the ball or the simplex at its best.
func (a *dualAscent) settle() {
	m := a.m
	m.work.spend(float64(15 * len(a.x)))
	a.stiffness, a.level = m.l2+a.pull, 0
	if m.coupled() {
		for j := range a.x {
			a.x[j] = a.force(j)
		}
	}
	switch m.kind {
	case geometry.Ball:
		a.stiffness = max(a.stiffness, floats.Norm(a.x, 2)/m.radius)
	case geometry.Simplex:
		m.work.spend(float64(100 * len(a.x)))
		top := floats.MaxIdx(a.x)
		floats.Scale(1/a.stiffness, a.x)
		projectOnSimplex(a.x)
		a.level = a.force(top) - a.stiffness*a.x[top]
	}
	for j := range a.x {
		a.x[j] = clamp(a.force(j)/a.stiffness, m.low, m.high)
	}
}

func (a *dualAscent) force(j int) float64 {
	force := a.pull*a.anchor[j] - a.price[j]
	if a.m.kind == geometry.Simplex {
		return force - a.level
	}
	return shrink(force, a.m.l1)
}

// sweep visits the rows in random order, and appends those that moved. The lists may share storage.
func (a *dualAscent) sweep(rows []int, order *rand.Rand, moved []int) []int {
	m := a.m
	low, high := m.loss.Slopes()
	order.Shuffle(len(rows), func(i, k int) { rows[i], rows[k] = rows[k], rows[i] })
	for _, r := range rows {
		row := m.rows.Row(r)
		m.work.spend(150 + m.entryCost()*float64(len(row.Value)))
		t := m.slope[r]*row.Dot(a.x) + m.offset[r]
		if t == 0 {
			continue
		}
		next := clamp(a.multiplier[r]+t*a.stiffness/a.squaredLength[r], low*m.weight[r], high*m.weight[r])
		change := (next - a.multiplier[r]) * m.slope[r]
		a.multiplier[r] = next
		if change == 0 {
			continue
		}
		moved = append(moved, r)
		a.shiftPrices(row, change)
	}
	return moved
}

// shiftPrices adds a multiple of the row to the prices, and lets x respond.
func (a *dualAscent) shiftPrices(row numeric.Row, change float64) {
	m, compliance := a.m, 1/a.stiffness
	if m.l1 == 0 && (m.kind == geometry.Everywhere || m.kind == geometry.Ball) {
		m.work.spend(2 * m.entryCost() * float64(len(row.Value)))
		row.AddTo(a.price, change)
		row.AddTo(a.x, -change*compliance)
		return
	}
	m.work.spend(float64(10 * len(row.Value)))
	for n, v := range row.Value {
		j := row.Column(n)
		a.price[j] += change * v
		a.x[j] = clamp(a.force(j)*compliance, m.low, m.high)
	}
}
