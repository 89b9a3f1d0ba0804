package actor

import "slices"

// Glance has the figures that a Snapshot would have had, after a round with no barrier.
type Glance struct {
	Round     int
	Time      float64
	Estimates []float64
	clocks    []float64 // by agent, if they wait
}

// addGlance returns the new number of glances, or 0 if another would take much memory.
func (s *Swarm) addGlance(round int) int {
	const mostNumbers = 1 << 21
	now, count := &s.snapshot, len(s.snapshot.Glances)+1
	if count*len(now.Estimates) > mostNumbers {
		return 0
	}
	now.Glances = slices.Grow(now.Glances, 1)[:count] // with the room of an earlier leg's
	g := &now.Glances[count-1]
	if g.Round = round; g.Estimates == nil {
		g.Estimates, g.clocks = make([]float64, len(now.Estimates)), make([]float64, len(now.Accounts))
	}
	return count
}

// glance fills in the agent's part of a glance at the round before this one, if there is any.
func (a *agent) glance(now *schedule) {
	if now.glance == 0 || a.failed {
		return
	}
	g, dim := &a.order.snapshot.Glances[now.glance-1], len(a.law.X)
	if a.swarm.cfg.Method.Estimate(&a.law, g.Estimates[a.id*dim:][:dim]); a.swarm.waits() {
		g.clocks[a.id] = a.watch.now
	}
}
