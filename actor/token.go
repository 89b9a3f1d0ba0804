package actor

import (
	"math/rand/v2"
	"slices"
	"time"

	"example.com/starling/algorithms"
	"example.com/starling/internal/codec"
	"example.com/starling/internal/random"
	"example.com/starling/network"
)

// courier is an agent's part in passing the token. The token's time is counted in slots of 1/N
// round, the length of a Sync update, so that rounds end on whole numbers.
type courier struct {
	holds   bool    // the token is in agent.in, or on its way there
	counted bool    // it needs no counting as delivered
	arrival float64 // of the token
	due     float64 // when the agent acts on it
	updates int64   // made by all agents so far
	made    int64   // the number of this agent's latest update

	route, gaps random.Stream
	draws       *rand.Rand
	links       []network.Link // to each out-neighbour, if there is delay
	traffic     Counts
}

// halt, as a packet's tag, tells an agent that the token will not come before the barrier.
const halt = -1

func newCourier(a *agent) *courier {
	cfg := &a.swarm.cfg
	seed, trial := cfg.Settings.Seed, cfg.Settings.Trial
	c := &courier{route: random.New(seed, trial, random.Route, a.id), gaps: random.New(seed, trial, random.Clock, a.id)}
	c.draws = c.route.Rand()
	if cfg.Faults.Any() {
		_, receivers := a.swarm.graph.Out(a.id)
		for _, receiver := range receivers {
			c.links = append(c.links, cfg.Faults.Link(a.swarm.graph, a.id, int(receiver), seed, trial, a.inStep()))
		}
	}
	return c
}

func (a *agent) inStep() bool { return a.swarm.cfg.Mode != Async && a.swarm.cfg.Mode != Realtime }

// dealToken gives the first holder its own start as the token.
func (a *agent) dealToken() {
	cfg, holder := &a.swarm.cfg, 0
	if cfg.Method.Needs.Token == algorithms.AtRandom {
		deal := random.New(cfg.Settings.Seed, cfg.Settings.Trial, random.Route, -1)
		holder = deal.Rand().IntN(a.swarm.graph.Agents())
	}
	if a.id == holder {
		a.take(packet{values: a.law.X})
		a.courier.counted = true
	}
}

// runToken waits for the token, and works on it and passes it on whenever it comes. The agent that
// holds it at the end of the leg reports first, upon which the swarm halts the others.
func (a *agent) runToken() {
	s, c := a.swarm, a.courier
	slots := float64(s.graph.Agents())
	end := float64(a.order.to) * slots
	for {
		if !c.holds {
			p := <-s.mail[a.id]
			if p.tag == halt {
				break
			}
			a.take(p)
		}
		if !c.counted && (c.arrival < end || c.arrival == end && a.inStep()) {
			c.counted = true
			c.traffic.Delivered++
		}
		k := int(c.due/slots) + 1
		if c.due >= end || !a.computes(k) {
			break
		}
		if s.cfg.Mode == Realtime {
			time.Sleep(a.untilTime(c.due / slots))
		}
		a.recordStates(k)
		a.updateToken(k)
		if !a.failed {
			a.pass(slots)
		}
	}
	a.recordStates(a.order.to)
}

// take makes the agent the holder. Out of step, it acts at its next wake-up, and a Poisson clock
// has no memory of the last.
func (a *agent) take(p packet) {
	c := a.courier
	copy(a.in, p.values)
	c.holds, c.counted, c.arrival, c.due, c.updates = true, false, p.time, p.time, p.tag
	if !a.inStep() {
		c.due += c.gaps.Exponential() / a.swarm.cfg.rate(a.id) * float64(a.swarm.graph.Agents())
	}
}

func (a *agent) updateToken(k int) {
	cfg, c := &a.swarm.cfg, a.courier
	values, err := cfg.Schedule(int(c.updates) + 1)
	a.law.Round, a.law.K = values, k
	if err != nil {
		a.fail(err)
		return
	}
	cfg.Method.Update(&a.law, a.message(a.in))
	a.compose()
	c.updates++
	c.made = c.updates
}

func (a *agent) pass(slots float64) {
	s, c := a.swarm, a.courier
	next := (a.id + 1) % s.graph.Agents()
	if s.cfg.Method.Needs.Token == algorithms.AtRandom {
		next = c.draws.IntN(s.graph.Agents())
	}
	p := packet{values: a.out, time: c.due, tag: c.updates}
	if a.inStep() {
		p.time++
	}
	if next == a.id {
		a.take(p)
		c.counted = true
		return
	}
	delay := 0.0
	if c.links != nil {
		_, receivers := s.graph.Out(a.id)
		n, _ := slices.BinarySearch(receivers, int32(next))
		delay, _ = c.links[n].Carry(c.due / slots)
	}
	p.time += delay * slots
	c.traffic.Sent++
	c.traffic.Delay.observe(delay)
	c.holds = false
	s.mail[next] <- p
}

// haltTokenWait sends every agent but the token's holder to the barrier.
func (s *Swarm) haltTokenWait(holder int) {
	for agent, inbox := range s.mail {
		if agent != holder {
			inbox <- packet{tag: halt}
		}
	}
}

func (c *courier) walk(w *codec.Codec) {
	w.Bool(&c.holds)
	w.Bool(&c.counted)
	w.Float(&c.arrival, &c.due)
	w.Int(&c.updates, &c.made)
	w.Stream(&c.route, &c.gaps)
	for n := range c.links {
		c.links[n].Walk(w)
	}
	c.traffic.walk(w)
}
