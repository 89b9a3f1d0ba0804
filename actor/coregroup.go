package actor

import "runtime"

// coreGroup is a run of consecutive agents that share a core up to the next barrier. One of them runs at a time.
type coreGroup struct {
	turns  *turns
	agents []turn
	begun  []*turn  // and not yet at the barrier
	run    func()   // made once, so that starting it allocates nothing
	_      [64]byte // keeps two groups off one cache line
}

// turn is an agent's place in its group.
type turn struct {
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

// work sweeps over the agents until all stand at the barrier. It lets more of them begin only when the
// others are stuck, so that on a ring a few agents make many rounds while they are in the cache.
func (g *coreGroup) work() {
	const leastBatch = 64
	for rest := g.agents; len(rest)+len(g.begun) > 0; {
		seen := g.turns.moves.Load()
		switch {
		case g.sweep():
			if g.turns.announceMove(); g.turns.bridged {
				runtime.Gosched() // so that the exchange overlaps the steps
			}
		case len(rest) > 0:
			batch := min(len(rest), max(leastBatch, len(g.begun)/4))
			for parity := range 2 { // on a ring, each agent then makes two rounds a turn
				for n := parity; n < batch; n += 2 {
					g.begun = append(g.begun, &rest[n])
				}
			}
			rest = rest[batch:]
		default:
			g.turns.awaitMove(seen)
		}
	}
}

// sweep resumes each agent that can go on, and reports whether any could.
func (g *coreGroup) sweep() (moved bool) {
	kept := 0
	for _, own := range g.begun {
		if own.wire == nil || len(own.wire) != own.stuckAt {
			own.wire, moved = nil, true
			own.resume()
		}
		if own.wire != nil {
			g.begun[kept] = own
			kept++
		}
	}
	g.begun = g.begun[:kept]
	return moved
}

// receive takes the next packet from the agent's n-th sender.
func (a *agent) receive(n int, p *packet) {
	wire := a.inWires[n]
	if a.turn != nil {
		select {
		case *p = <-wire:
			return
		default:
			a.turn.await(wire, 0)
		}
	}
	*p = <-wire
}

// send gives a packet to the agent's n-th receiver.
func (a *agent) send(n int, p *packet) {
	wire := a.outWires[n]
	if a.turn != nil {
		select {
		case wire <- *p:
			return
		default:
			a.turn.await(wire, cap(wire))
		}
	}
	wire <- *p
}

func (t *turn) await(wire chan packet, stuckAt int) {
	t.wire, t.stuckAt = wire, stuckAt
	t.pause(struct{}{})
}
