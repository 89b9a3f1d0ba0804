package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/scenarios/internal/linear"
)

// priceRounding bounds the rounding error of a price, relative to the size of its terms.
const priceRounding = 4 * epsilon

// certificate traps f* between the best feasible point and the best dual value offered so far.
// It checks every offer itself, so a method can fail to close the gap but cannot misstate it.
type certificate struct {
	m            *model
	x            []float64
	multiplier   []float64
	upper, lower float64

	candidate, price, size []float64
	t, offered             []float64
}

func newCertificate(m *model) *certificate {
	c := &certificate{
		m: m, x: m.perColumn(),
		candidate: m.perColumn(), price: m.perColumn(), size: m.perColumn(),
		t: m.perRow(), multiplier: m.perRow(), offered: m.perRow(),
	}
	// The point of the set nearest to 0 minimises the penalty, and no loss is negative.
	m.project(c.x)
	m.arguments(c.t, c.x)
	c.upper, c.lower = m.objective(c.x, c.t), m.value(c.x)*(1-2*epsilon)
	return c
}

func (c *certificate) gap() float64 { return math.Abs(c.upper - c.lower) }

// closed says whether the gap is as small as Solve aims for.
func (c *certificate) closed() bool { return c.gap() <= 1e-10*max(1, c.upper) }

// offerPoint keeps the projection of x if it is the best so far. A tie to within rounding goes to
// the newcomer, since a smooth method still improves x after the value has stopped changing.
func (c *certificate) offerPoint(x []float64) {
	copy(c.candidate, x)
	c.m.project(c.candidate)
	c.m.arguments(c.t, c.candidate)
	tie := 0.0
	if c.m.loss.Smooth() {
		tie = 16 * epsilon * c.upper
	}
	if value := c.m.objective(c.candidate, c.t); value <= c.upper+tie {
		c.upper = value
		copy(c.x, c.candidate)
	}
}

// offerMultipliers raises the lower bound to their Fenchel dual value, less its rounding error.
func (c *certificate) offerMultipliers(multiplier []float64) {
	m := c.m
	low, high := m.loss.Slopes()
	for r, u := range multiplier {
		c.offered[r] = clamp(u, low*m.weight[r], high*m.weight[r])
	}
	m.limitSoftmaxMultipliers(c.offered)
	m.exactPrices(c.price, c.size, c.offered)

	// Without a penalty the dual needs prices of exactly 0, which floating point cannot deliver.
	// So a price is forgiven its rounding error, and the bound is charged what that is worth at x.
	allowance := 0.0
	for j, size := range c.size {
		c.price[j] = shrink(c.price[j], priceRounding*size)
		allowance += 2 * priceRounding * size * math.Abs(c.x[j])
	}
	c.offerScaled(1, allowance)

	// Prices that L1 outweighs cost nothing, however far the set extends.
	steepest := max(m.gain(floats.Min(c.price)), m.gain(floats.Max(c.price)))
	if steepest > m.l1 && m.l1 > 0 && m.l2 == 0 && m.kind != geometry.Simplex {
		scale := m.l1 / steepest * (1 - 2*epsilon)
		floats.Scale(scale, c.price)
		c.offerScaled(scale, allowance)
	}
}

// offerScaled takes the multipliers times scale, and the prices as they are.
func (c *certificate) offerScaled(scale, allowance float64) {
	m := c.m
	var dual sum
	add := func(term float64) {
		dual.add(term)
		allowance += 2 * epsilon * math.Abs(term)
	}
	m.work.spend(2 * m.lossCost())
	if m.loss == linear.Softmax {
		for r := range m.own {
			add(-m.softmaxConjugate(r, scale, c.offered))
		}
	} else {
		for r, u := range c.offered {
			add(scale * u * m.offset[r])
			add(-m.weight[r] * m.loss.Conjugate(scale*u/m.weight[r]))
		}
	}
	m.respond(c.candidate, c.price)
	add(m.value(c.candidate))
	for j, v := range c.candidate {
		add(c.price[j] * v)
	}
	if lower := dual.total() - allowance; lower > c.lower && !math.IsInf(lower, 0) {
		c.lower = lower
		copy(c.multiplier, c.offered)
	}
}
