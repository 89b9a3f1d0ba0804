package network

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

const (
	batches      = 8 // the second half of a run is cut into these, to measure its noise
	fewestRounds = 2 * batches
)

// trend is what a vector's length did in the second half of a run, once transients had passed.
type trend struct {
	rounds        int
	change, noise float64 // of the logarithm of the length, and its standard error
	// deep is set if the vector shrank so far that a hidden, slower mode would have come to light.
	deep bool
}

func (t trend) gap() float64 {
	if t.rounds == 0 {
		return 0
	}
	return -math.Expm1(t.change / float64(t.rounds))
}

// clear tells geometric change from the polynomial kind, and from chance.
func (t trend) clear() bool { return math.Abs(t.change) > 2+4*t.noise }

func (t trend) verdict() verdict {
	return verdict{gap: t.gap(), sure: t.clear() && (t.change > 0 || t.deep)}
}

// follow applies step, for round k, to v until the trend is plain or the rounds are spent. The step
// must remove the mode at 1. It overwrites v.
func follow(v []float64, rounds int, step func(k int, dst, src []float64)) trend {
	if rounds < fewestRounds {
		return trend{}
	}
	floats.Scale(1/math.Sqrt(floats.Dot(v, v)), v)
	next, logLength := make([]float64, len(v)), []float64{0}
	for k, check := 1, 2*fewestRounds; ; k++ {
		step(k, next, v)
		v, next = next, v
		length := math.Sqrt(floats.Dot(v, v))
		if length < 1e-14 { // exact averaging: only rounding is left
			return trend{rounds: k, change: math.Inf(-1), deep: true}
		}
		floats.Scale(1/length, v)
		logLength = append(logLength, logLength[k-1]+math.Log(length))
		if k < min(check, rounds) {
			continue
		}
		check += check / 2
		t := trendOf(logLength, len(v))
		if k == rounds || math.Abs(t.change) > 15+20*t.noise && t.verdict().sure {
			return t
		}
	}
}

func trendOf(logLength []float64, entries int) trend {
	last := len(logLength) - 1
	batch := last / fewestRounds
	t := trend{rounds: batch * batches}
	t.change = logLength[last] - logLength[last-t.rounds]
	for n := range batches {
		off := logLength[last-n*batch] - logLength[last-(n+1)*batch] - t.change/batches
		t.noise += off * off
	}
	t.noise = math.Sqrt(t.noise * batches / (batches - 1))
	// A random vector starts with about 1/√entries in each mode, and seldom under e⁻⁵ of that.
	t.deep = logLength[last] < -math.Log(float64(entries))/2-5
	return t
}

// multiply sets dst to the matrix with these weights on the arcs and the diagonal, times src.
func multiply(g *Graph, onArc, self, dst, src []float64) {
	for i := range dst {
		first, senders := g.In(i)
		sum := self[i] * src[i]
		for n, weight := range onArc[first : first+len(senders)] {
			sum += weight * src[senders[n]]
		}
		dst[i] = sum
	}
}

func centre(v []float64) { floats.AddConst(-numeric.Sum(v)/float64(len(v)), v) }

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
func disagreementTrend(m *Mixing, start []float64, rounds int) trend {
	g, agents := m.graph, m.graph.Agents()
	centre(start)
	var w *Weights
	return follow(append(start, start...), rounds, func(k int, dst, src []float64) {
		w = m.Round(0, k, w)
		multiply(g, w.Row, w.RowSelf, dst[:agents], src[:agents])
		multiply(g, w.Column, w.ColumnSelf, dst[agents:], src[agents:])
		centre(dst[:agents])
		centre(dst[agents:])
	})
}

// judgeByGrowth runs the surplus law with no cost, on the rounds of trial 0.
func judgeByGrowth(m *Mixing, epsilon float64, e effort) verdict {
	rounds := affordableRounds(m, e)
	if rounds < fewestRounds {
		return verdict{}
	}
	g, agents := m.graph, m.graph.Agents()
	var w *Weights
	t := follow(roughVector(2*agents), rounds, func(k int, dst, src []float64) {
		w = m.Round(0, k, w)
		x, y, newX, newY := src[:agents], src[agents:], dst[:agents], dst[agents:]
		multiply(g, w.Row, w.RowSelf, newX, x)
		multiply(g, w.Column, w.ColumnSelf, newY, y)
		for i := range x {
			newX[i] += epsilon * y[i]
			newY[i] += x[i] - newX[i]
		}
		floats.AddConst(-numeric.Sum(dst)/float64(agents), newX)
	})
	v := t.verdict()
	if !v.sure && epsilon*float64(t.rounds) < 10 { // surplus builds up for 1/ε rounds, so growth hints at nothing
		return verdict{}
	}
	return v
}
