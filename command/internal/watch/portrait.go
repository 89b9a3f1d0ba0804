package watch

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/actor"
	"example.com/starling/network"
	"example.com/starling/scenarios"
)

const (
	// mostNetworkAgents can be drawn with their links. More become tiles, at most mostTiles of them.
	mostNetworkAgents = 400
	mostTiles         = 10_000
)

// portrait is the agents at one round.
type portrait struct {
	round int
	clock float64
	// distances are from the mean of the agents drawn, which are every stride-th. One that is away, or lies, has none.
	distances []float64
	stride    int
	// peak is the largest distance in this trial so far. It anchors the colours, so that they fade as the agents agree.
	peak float64
	// paces and waits have an item for every agent, if steps take time. A pace below slow is a straggler's.
	paces, waits []float64
	slow         float64
	// cut is how many agents a split keeps from the rest.
	cut   int
	marks []mark
}

// takePortrait follows on from an earlier portrait, which may be nil.
func takePortrait(plan *scenarios.Plan, s *subject, now *actor.Snapshot, earlier *portrait) *portrait {
	p := &portrait{round: now.Round, clock: now.Time, stride: (s.agents + mostTiles - 1) / mostTiles, cut: cutAt(plan.Faults(), s.agents, now.Time)}
	if earlier != nil {
		p.peak = earlier.peak
	}
	dim := s.spec.Dim
	p.distances = slices.Repeat([]float64{math.NaN()}, (s.agents+p.stride-1)/p.stride)
	estimate := func(n int) []float64 { return now.Estimates[n*p.stride*dim:][:dim] }
	mean := make([]float64, dim)
	var present []int
	for n := range p.distances {
		if faults := plan.Faults(); !faults.Away(n*p.stride, max(1, p.round)) && !faults.Lies(n*p.stride) {
			present = append(present, n)
			floats.Add(mean, estimate(n))
		}
	}
	floats.Scale(1/float64(len(present)), mean)
	for _, n := range present {
		p.distances[n] = floats.Distance(estimate(n), mean, 2)
		if p.distances[n] > p.peak && !math.IsInf(p.distances[n], 0) {
			p.peak = p.distances[n]
		}
	}
	if s.timed() && len(now.Accounts) > 0 {
		p.time(now.Accounts)
	}
	p.marks = marksOf(plan, p, s.agents)
	return p
}

// time leaves waiting out of the pace, since at a barrier all agents make the same steps in the same time.
func (p *portrait) time(accounts []actor.Account) {
	const leastRounds = 10 // before then, chance makes stragglers
	for _, a := range accounts {
		p.paces, p.waits = append(p.paces, float64(a.Steps)/(a.Clock-a.Waited)), append(p.waits, a.WaitingShare())
	}
	if p.round >= leastRounds {
		p.slow = slices.Sorted(slices.Values(p.paces))[len(p.paces)/2] / 2
	}
}

// cutAt is how many agents, from the first, a split cuts off from the rest at a snapshot's time. It is 0 while they are joined.
func cutAt(f *network.Faults, agents int, time float64) int {
	if round := f.Round(math.Nextafter(time, 0)); round < f.Split.From || round > min(f.Split.To, cmp.Or(f.Heal, network.Forever)) {
		return 0
	}
	return agents / 2
}
