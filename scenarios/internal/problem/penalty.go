package problem

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/scenarios/internal/linear"
)

// fullCost is a loss with the regularisers added, and with any mask.
type fullCost struct {
	loss   oracle.Cost
	l1, l2 float64
	*Mask
}

// The oracle takes the shortcuts whose methods a cost has. Each of these types passes on one more of the loss's.
type (
	axesCost  struct{ *fullCost }
	pairCost  struct{ axesCost }
	batchCost struct{ pairCost }
	drawnCost struct{ *fullCost }

	axesLoss interface {
		Axes(k int, x []float64, axes []int, mu float64, ahead, behind []float64)
	}
	pairLoss interface {
		axesLoss
		Pair(k int, x, y []float64) (fx, fy float64)
	}
)

// complete adds the regularisers to a loss, and the mask if that is not nil.
func complete(loss oracle.Cost, l1, l2 float64, m *Mask) oracle.Cost {
	if l1 == 0 && l2 == 0 && m == nil {
		return loss
	}
	full := &fullCost{loss: loss, l1: l1, l2: l2, Mask: m}
	switch loss.(type) {
	case *batchRows:
		return batchCost{pairCost{axesCost{full}}}
	case *drawnRows:
		return drawnCost{full}
	case pairLoss:
		return pairCost{axesCost{full}}
	case axesLoss:
		return axesCost{full}
	}
	return full
}

// bare undoes complete, and gives all the rows in place of a batch.
func bare(cost oracle.Cost) oracle.Cost {
	if full, ok := cost.(interface{ inner() oracle.Cost }); ok {
		cost = full.inner()
	}
	switch batch := cost.(type) {
	case *batchRows:
		return &batch.all
	case *drawnRows:
		return batch.all
	}
	return cost
}

func (f *fullCost) inner() oracle.Cost { return f.loss }

func (f *fullCost) Value(k int, x []float64) float64 { return f.addTo(f.loss.Value(k, x), x) }

func (f *fullCost) addTo(loss float64, x []float64) float64 {
	if loss += penalty(x, f.l1, f.l2); f.Mask != nil {
		return loss + f.value(x)
	}
	return loss
}

func (f *fullCost) Gradient(k int, g, x []float64) {
	f.loss.Gradient(k, g, x)
	for s, v := range x {
		g[s] += f.l2*v + f.l1*linear.Sign(v)
	}
	if f.Mask != nil {
		f.AddGradient(g, x)
	}
}

func (c axesCost) Axes(k int, x []float64, axes []int, mu float64, ahead, behind []float64) {
	c.loss.(axesLoss).Axes(k, x, axes, mu, ahead, behind)
	l1, tilt, rise := c.l1, c.l2*mu, penalty(x, c.l1, c.l2)+c.l2*mu*mu/2
	ahead, behind = ahead[:len(axes)], behind[:len(axes)]
	for n, axis := range axes {
		ahead[n] += rise + tilt*x[axis]
		behind[n] += rise - tilt*x[axis]
	}
	for n := 0; l1 > 0 && n < len(axes); n++ {
		v := x[axes[n]]
		ahead[n] += l1 * (math.Abs(v+mu) - math.Abs(v))
		behind[n] += l1 * (math.Abs(v-mu) - math.Abs(v))
	}
	if c.Mask == nil {
		return
	}
	c.point = append(c.point[:0], x...)
	for n, axis := range axes {
		c.point[axis] = x[axis] + mu
		ahead[n] += c.value(c.point)
		c.point[axis] = x[axis] - mu
		behind[n] += c.value(c.point)
		c.point[axis] = x[axis]
	}
}

func (c pairCost) Pair(k int, x, y []float64) (fx, fy float64) {
	fx, fy = c.loss.(pairLoss).Pair(k, x, y)
	return c.addTo(fx, x), c.addTo(fy, y)
}

func (c batchCost) Draw(draws *random.Stream) { c.loss.(*batchRows).Draw(draws) }

func (c drawnCost) Draw(draws *random.Stream) { c.loss.(*drawnRows).Draw(draws) }

// Penalty is what the regularisers add to one agent's cost.
func (p *Problem) Penalty(x []float64) float64 { return penalty(x, p.L1, p.L2) }

func penalty(x []float64, l1, l2 float64) float64 {
	sum := 0.0
	if l1 > 0 {
		sum = l1 * floats.Norm(x, 1)
	}
	if l2 > 0 {
		sum += l2 / 2 * numeric.Squares(x)
	}
	return sum
}
