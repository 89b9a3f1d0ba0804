package network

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
