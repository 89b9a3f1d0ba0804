package actor

import "example.com/starling/network"

// role is what an agent is to a run in one round: whether it runs its method, sends and receives;
// whether its cost and state count; and whether it has left, or has yet to join.
type role struct{ Steps, Counted, Away bool }

// presence says when an agent takes part. A nil one is that of an agent that always does, which a loop can then ask at no cost.
type presence struct {
	faults *network.Faults
	agent  int
}

func presenceOf(f *network.Faults, agent int) *presence {
	if len(f.Crashes[agent])+len(f.Leaves[agent]) > 0 || f.Lies(agent) || f.Availability.Share() < 1 {
		return &presence{f, agent}
	}
	return nil
}

// In gives the agent's role in a round. A crashed agent still counts: the others must do without it.
// Where agents wait, they crash by the clock, but leave by their own rounds.
func (p *presence) In(round int) role {
	if p == nil {
		return role{Steps: true, Counted: true}
	}
	return p.lookUp(round)
}

func (p *presence) lookUp(round int) role {
	away := p.faults.Away(p.agent, round)
	return role{Steps: !away && !p.faults.Down(p.agent, round), Counted: !away && !p.faults.Lies(p.agent), Away: away}
}

// Back is the first time from this one on at which the agent is not crashed.
func (p *presence) Back(time float64) float64 {
	if p == nil {
		return time
	}
	return p.faults.Back(p.agent, time)
}

// NextOutage is the first time from this one on at which a crash begins, or until if that is sooner.
func (p *presence) NextOutage(time, until float64) float64 {
	const longestSearch = 10_000 // rounds; in a longer wait, random crashes pass for waiting
	if p == nil {
		return until
	}
	f := p.faults
	for _, window := range f.Crashes[p.agent] {
		if begins := f.End(window.From - 1); begins >= time && f.Down(p.agent, window.From) {
			until = min(until, begins)
		}
	}
	if from, to := f.Round(time), f.Round(until); f.Availability.Share() < 1 && to-from < longestSearch {
		for round := from + 1; round <= to; round++ {
			if f.Down(p.agent, round) {
				return f.End(round - 1)
			}
		}
	}
	return until
}
