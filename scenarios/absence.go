package scenarios

import (
	"cmp"
	"math"

	"example.com/starling/network"
)

// Away reports whether an agent has left, or has yet to join, in a round. Round 0 goes with round 1.
func (p *Plan) Away(agent, round int) bool {
	return p.run.Faults.Away(agent, max(1, round))
}

// CutAt is how many agents, from the first, Spec.Split cuts off from the rest at a snapshot's time. It is 0 while they are joined.
func (p *Plan) CutAt(time float64) int {
	f := &p.run.Faults
	if round := f.Round(math.Nextafter(time, 0)); round < f.Split.From || round > min(f.Split.To, cmp.Or(f.Heal, network.Forever)) {
		return 0
	}
	return p.topology.Graph.Agents() / 2
}
