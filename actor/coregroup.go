package actor

import "runtime"

// coreGroup is a run of consecutive agents that share a core up to the next barrier. One of them runs at a time.
type coreGroup struct {
	turns  *turns
	first  int32 // the number of agents[0]
	agents []turn
	run    func() // made once, so that starting it allocates nothing

	head, tail      *turn    // the queue of those that can go on
	waitingOnOthers []*turn  // those that wait for an agent of another group
	crossed         bool     // the latest turn used a wire to another group
	_               [64]byte // keeps two groups off one cache line
}

// turn is an agent's place in its group.
type turn struct {
	group *coreGroup
	next  *turn
	// wire, if not nil, is what the agent waits for. It can go on once the wire's length is not stuckAt.
	wire    chan packet
	stuckAt int
	pause   func(struct{}) bool
	resume  func() (struct{}, bool)
}

func newCoreGroup(t *turns) *coreGroup {
	g := &coreGroup{turns: t}
	g.run = func() {
		defer t.working.Done()
		g.work()
	}
	return g
}

// work resumes the agents until all stand at the barrier. It lets more of them begin only when the
// others are stuck, so that on a sparse graph a few agents make many rounds while they are in the cache.
func (g *coreGroup) work() {
	const batch = 64
	for begun := 0; ; {
		seen := g.turns.moves.Load()
		switch g.checkOtherGroups(); {
		case g.head != nil:
		case begun < len(g.agents):
			end := min(begun+batch, len(g.agents))
			for parity := range 2 { // on a ring, the odd agents then find both packets waiting
				for n := begun + parity; n < end; n += 2 {
					g.enqueue(&g.agents[n])
				}
			}
			begun = end
		case len(g.waitingOnOthers) > 0:
			g.turns.awaitMove(seen)
		default:
			return
		}
		for g.head != nil {
			own := g.head
			g.head, own.next, own.group = own.next, nil, g
			if own.resume(); g.crossed {
				g.crossed = false
				if g.turns.announceMove(); g.turns.bridged {
					runtime.Gosched() // so that the exchange overlaps the steps
				}
			}
		}
	}
}

func (g *coreGroup) enqueue(own *turn) {
	if own.wire = nil; g.head == nil {
		g.head = own
	} else {
		g.tail.next = own
	}
	g.tail = own
}

func (g *coreGroup) checkOtherGroups() {
	stuck := g.waitingOnOthers[:0]
	for _, own := range g.waitingOnOthers {
		if len(own.wire) == own.stuckAt {
			stuck = append(stuck, own)
		} else {
			g.enqueue(own)
		}
	}
	g.waitingOnOthers = stuck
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
	g := t.group
	n := uint(peer - g.first)
	if len(wire) == stuckAt {
		if t.wire, t.stuckAt = wire, stuckAt; n >= uint(len(g.agents)) {
			g.waitingOnOthers = append(g.waitingOnOthers, t)
		}
		t.pause(struct{}{})
	}
	if n >= uint(len(g.agents)) {
		g.crossed = true
	} else if g.agents[n].wire == wire {
		g.enqueue(&g.agents[n])
	}
}
