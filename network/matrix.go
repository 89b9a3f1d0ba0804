package network

import (
	"fmt"
	"math"
	"slices"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/tree"
)

const (
	// entryRounding is the most that writing six decimals changes an entry.
	entryRounding = 5.01e-7
	// largestRepair bounds what is put down to rounding, however many entries share the blame.
	largestRepair = 2e-5
	// fewDigits is how far from 1 a sum may be and still look like a matter of digits.
	fewDigits  = 0.021
	digitsHint = "write more digits, or fractions such as 1/3"
)

// matrixWeights checks a user's matrix against a connected graph, and makes its sums exact.
func matrixWeights(g *Graph, entries []Entry) (*Weights, error) {
	onArc, self, err := placeEntries(g, entries)
	if err != nil {
		return nil, err
	}
	rows, columns := rowSums(g, onArc, self), columnSums(g, onArc, self)
	badRow, badColumn := firstBadSum(rows, g.inDegree), firstBadSum(columns, g.outDegree)
	if badRow >= 0 && badColumn >= 0 {
		advice := "every row, or every column, must sum to 1"
		if min(math.Abs(rows[badRow]-1), math.Abs(columns[badColumn]-1)) < fewDigits {
			advice += "; " + digitsHint
		}
		return nil, fmt.Errorf("row %d of the weight matrix sums to %.10g, and column %d to %.10g (counting from 0): %s",
			badRow, rows[badRow], badColumn, columns[badColumn], advice)
	}
	if period := periodOf(g); period > 1 && slices.Max(self) == 0 {
		return nil, fmt.Errorf("the weight matrix is periodic: values go round in %d rounds and never mix; put some weight on the diagonal", period)
	}

	if badRow < 0 && badColumn < 0 {
		if err := repairBothSums(g, onArc, self); err != nil {
			return nil, err
		}
		return &Weights{Row: onArc, Column: onArc, RowSelf: self, ColumnSelf: self}, nil
	}
	w := rule(uniform).onEveryArc(g)
	if badRow < 0 {
		repairSums(g, onArc, self, rows, func(a numberedArc) int { return a.to })
		w.Row, w.RowSelf = onArc, self
	} else {
		repairSums(g, onArc, self, columns, func(a numberedArc) int { return a.from })
		w.Column, w.ColumnSelf = onArc, self
	}
	return w, nil
}

func placeEntries(g *Graph, entries []Entry) (onArc, self []float64, err error) {
	onArc, self = make([]float64, g.Arcs()), make([]float64, g.Agents())
	for _, e := range entries {
		refuse := func(format string, args ...any) error {
			return fmt.Errorf("row %d, column %d of the weight matrix (counting from 0) %s", e.Row, e.Col, fmt.Sprintf(format, args...))
		}
		var place *float64
		switch arc, linked := g.Arc(e.Col, e.Row); {
		case min(e.Row, e.Col) < 0 || max(e.Row, e.Col) >= g.Agents():
			return nil, nil, refuse("is out of range: the graph has %d agents", g.Agents())
		case !numeric.Finite(e.Value) || e.Value < 0:
			return nil, nil, refuse("is %g; a weight must be a finite number, and not negative", e.Value)
		case e.Value == 0:
			continue
		case e.Row == e.Col:
			place = &self[e.Row]
		case linked:
			place = &onArc[arc]
		default:
			return nil, nil, refuse("is %g, but the graph has no link from agent %d to agent %d; row i holds the weights that agent i gives to those it hears",
				e.Value, e.Col, e.Row)
		}
		if *place != 0 {
			return nil, nil, refuse("is given twice")
		}
		*place = e.Value
	}
	for a := range g.allArcs() {
		if onArc[a.number] == 0 {
			return nil, nil, fmt.Errorf("row %[1]d, column %[2]d of the weight matrix (counting from 0) is 0, but the graph has a link from agent %[2]d to agent %[1]d; give it a weight, or take the link out",
				a.to, a.from)
		}
	}
	return onArc, self, nil
}

// firstBadSum returns the first agent whose sum is further from 1 than rounding explains, or −1.
func firstBadSum(sums []float64, degree func(agent int) int) int {
	for agent, sum := range sums {
		if math.Abs(sum-1) > min(entryRounding*float64(1+degree(agent)), largestRepair) {
			return agent
		}
	}
	return -1
}

// periodOf is the greatest common divisor of the lengths of a connected graph's cycles.
func periodOf(g *Graph) int {
	hops := tree.BreadthFirst(g, tree.Along, 0).Hops
	period := 0
	for a := range g.allArcs() {
		period = gcd(period, int(hops[a.from]+1-hops[a.to]))
	}
	return period
}

// repairSums makes the sum of each row, or each column, 1 by changing its diagonal entry. If that would
// turn negative, the other entries shrink instead. owner says whose sum an arc is in.
func repairSums(g *Graph, onArc, self, sums []float64, owner func(numberedArc) int) {
	for a := range g.allArcs() {
		onArc[a.number] /= max(sums[owner(a)]-self[owner(a)], 1)
	}
	for i := range self {
		self[i] = max(1-(sums[i]-self[i]), 0)
	}
}

// repairBothSums makes a matrix exactly doubly stochastic. One diagonal can mend both a row and
// its column only once the two are equal, so the arcs are evened out first.
func repairBothSums(g *Graph, onArc, self []float64) error {
	if asymmetry(g, onArc, largestRepair) == nil {
		symmetrise(g, onArc)
	} else if err := balance(g, onArc); err != nil {
		return err
	}
	clear(self)
	others := rowSums(g, onArc, self)
	excess := max(slices.Max(others), 1)
	for arc := range onArc {
		onArc[arc] /= excess
	}
	for i := range self {
		self[i] = 1 - others[i]/excess
	}
	return nil
}

func symmetrise(g *Graph, onArc []float64) {
	for a := range g.allArcs() {
		back, _ := g.Arc(a.to, a.from)
		mean := (onArc[a.number] + onArc[back]) / 2
		onArc[a.number], onArc[back] = mean, mean
	}
}

// balance makes each agent's weight in equal its weight out. Furthest first, an agent passes its
// difference to the heaviest arc that reaches it from nearer agent 0.
func balance(g *Graph, onArc []float64) error {
	const negligible = 1e-15
	none := make([]float64, g.Agents())
	in, out := rowSums(g, onArc, none), columnSums(g, onArc, none)
	walk := tree.BreadthFirst(g, tree.Along, 0)
	for _, agent := range slices.Backward(walk.Order[1:]) {
		change := out[agent] - in[agent]
		if math.Abs(change) < negligible {
			continue
		}
		heaviest := -1
		first, senders := g.In(int(agent))
		for n, from := range senders {
			if walk.Hops[from] < walk.Hops[agent] && (heaviest < 0 || onArc[first+n] > onArc[heaviest]) {
				heaviest = first + n
			}
		}
		if math.Abs(change) > 10*largestRepair || change <= -onArc[heaviest] {
			return fmt.Errorf("the weight matrix is nearly doubly stochastic, but row and column %d (counting from 0) are left %.2g apart; %s",
				agent, math.Abs(change), digitsHint)
		}
		onArc[heaviest] += change
		out[g.senders[heaviest]] += change
	}
	return nil
}
