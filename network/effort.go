package network

import (
	"math"

	"example.com/starling/internal/random"
)

// effort bounds an iterative method by a count of operations and not by the clock, so that its
// answer repeats. One unit is about a tenth of a second on a small graph, and seconds on the largest.
type effort float64

const (
	searchEffort  effort = 0.12 // for each ε that a search tries
	fullEffort    effort = 1
	optimalEffort effort = 8 // these weights are a result, not an estimate
)

// work is how many weights may be visited.
func (e effort) work(g *Graph) float64 {
	return float64(e) * min(max(6e7, 100*productCost(g)), 4e8)
}

// products is how many times R or C may be applied to a vector.
func (e effort) products(g *Graph) int { return int(e.work(g) / productCost(g)) }

// productCost counts an agent as several arcs, for its loop and its share of the vector arithmetic.
func productCost(g *Graph) float64 { return float64(g.Arcs() + 4*g.Agents() + 40) }

// roughVector has a part in every mode. It is the same on every call.
func roughVector(length int) []float64 {
	v := make([]float64, length)
	stream := random.New(0, 0, random.Graph, -1)
	stream.FillNormal(v)
	return v
}

// smoothVector falls from one end of the graph to the other, as the slowest mode tends to.
// It also returns the hops between the ends.
func smoothVector(g *Graph) (v []float64, span float64) {
	order, hops := g.endToEnd()
	span = float64(hops[order[len(order)-1]])
	v = make([]float64, g.Agents())
	for i := range v {
		v[i] = math.Cos(math.Pi * (float64(hops[i]) + 0.5) / (span + 1))
	}
	return v, span
}
