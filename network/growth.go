package network

import (
	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
	"example.com/starling/network/internal/eigen"
)

// affordableRounds is how many rounds of both R and C the effort pays for.
func affordableRounds(m *Mixing, e effort) int {
	const mostRounds = 100_000 // for a unit of effort: enough, and a tiny graph should be quick
	perRound := 2
	if !m.Static() {
		perRound = 8 // drawing the weights costs more than applying them
	}
	return min(e.products(m.graph)/perRound, int(mostRounds*e))
}

// disagreementTrend follows the slower of R and C from start.
func disagreementTrend(m *Mixing, start []float64, rounds int) eigen.Trend {
	g, agents := m.graph, m.graph.Agents()
	eigen.Centre(start)
	var w *Weights
	return eigen.PowerIteration(append(start, start...), rounds, func(k int, dst, src []float64) {
		w = m.Round(0, k, w)
		w.rowMatrix(g).Multiply(dst[:agents], src[:agents])
		w.columnMatrix(g).Multiply(dst[agents:], src[agents:])
		eigen.Centre(dst[:agents])
		eigen.Centre(dst[agents:])
	})
}

// judgeByGrowth runs the surplus law with no cost, on the rounds of trial 0.
func judgeByGrowth(m *Mixing, epsilon float64, e effort) verdict {
	rounds := affordableRounds(m, e)
	if rounds < eigen.FewestSteps {
		return verdict{}
	}
	g, agents := m.graph, m.graph.Agents()
	var w *Weights
	t := eigen.PowerIteration(eigen.RandomVector(2*agents), rounds, func(k int, dst, src []float64) {
		w = m.Round(0, k, w)
		x, y, newX, newY := src[:agents], src[agents:], dst[:agents], dst[agents:]
		w.rowMatrix(g).Multiply(newX, x)
		w.columnMatrix(g).Multiply(newY, y)
		for i := range x {
			newX[i] += epsilon * y[i]
			newY[i] += x[i] - newX[i]
		}
		floats.AddConst(-numeric.Sum(dst)/float64(agents), newX)
	})
	v := verdict{gap: t.Gap(), sure: t.Sure()}
	if !v.sure && epsilon*float64(t.Steps) < 10 { // surplus builds up for 1/ε rounds, so growth hints at nothing
		return verdict{}
	}
	return v
}
