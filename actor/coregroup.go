package actor

import "runtime"

// crew is a run of consecutive agents that share a core up to the next barrier. One of them runs at a time.
type crew struct {
	turns  *turns
	first  int32 // the number of agents[0]
	agents []turn

	head, tail *turn    // the queue of those that can go on
	abroad     []*turn  // those that wait for an agent of another crew
	crossed    bool     // the latest turn used a wire to another crew
	_          [64]byte // keeps two crews off one cache line
}

// turn is an agent's place in its crew.
type turn struct {
	crew *crew
	next *turn
	// wire, if not nil, is what the agent waits for. It can go on once the wire's length is not stuckAt.
	wire    chan packet
	stuckAt int
	pause   func(struct{}) bool
	resume  func() (struct{}, bool)
}

// work resumes the agents until all stand at the barrier. It lets more of them begin only when the
// others are stuck, so that on a sparse graph a few agents make many rounds while they are in the cache.
func (c *crew) work() {
	const batch = 64
	for begun := 0; ; {
		seen := c.turns.moves.Load()
		switch c.checkAbroad(); {
		case c.head != nil:
		case begun < len(c.agents):
			end := min(begun+batch, len(c.agents))
			for parity := range 2 { // on a ring, the odd agents then find both packets waiting
				for n := begun + parity; n < end; n += 2 {
					c.enqueue(&c.agents[n])
				}
			}
			begun = end
		case len(c.abroad) > 0:
			c.turns.awaitMove(seen)
		default:
			return
		}
		for c.head != nil {
			own := c.head
			c.head, own.next, own.crew = own.next, nil, c
			if own.resume(); c.crossed {
				c.crossed = false
				if c.turns.announceMove(); c.turns.bridged {
					runtime.Gosched() // so that the exchange overlaps the steps
				}
			}
		}
	}
}

func (c *crew) enqueue(own *turn) {
	if own.wire = nil; c.head == nil {
		c.head = own
	} else {
		c.tail.next = own
	}
	c.tail = own
}

func (c *crew) checkAbroad() {
	stuck := c.abroad[:0]
	for _, own := range c.abroad {
		if len(own.wire) == own.stuckAt {
			stuck = append(stuck, own)
		} else {
			c.enqueue(own)
		}
	}
	c.abroad = stuck
}

// inWire returns the wire from the agent's n-th sender, which it must then receive from at once.
func (a *agent) inWire(n int) <-chan packet {
	wire := a.inWires[n]
	if a.turn != nil {
		a.turn.await(wire, 0, a.senders[n])
	}
	return wire
}

// outWire returns the wire to the agent's n-th receiver, which it must then send on at once.
func (a *agent) outWire(n int) chan<- packet {
	wire := a.swarm.wires[a.outArcs[n]]
	if a.turn != nil {
		a.turn.await(wire, a.swarm.wireCapacity(), a.receivers[n])
	}
	return wire
}

// await returns once the wire's length is not stuckAt, and readies the peer at its other end if that waits on it.
func (t *turn) await(wire chan packet, stuckAt int, peer int32) {
	c := t.crew
	n := uint(peer - c.first)
	if len(wire) == stuckAt {
		if t.wire, t.stuckAt = wire, stuckAt; n >= uint(len(c.agents)) {
			c.abroad = append(c.abroad, t)
		}
		t.pause(struct{}{})
	}
	if n >= uint(len(c.agents)) {
		c.crossed = true
	} else if c.agents[n].wire == wire {
		c.enqueue(&c.agents[n])
	}
}
