package actor

import (
	"math"
	"slices"
	"time"
)

// longestBacklog is how many rounds' wake-ups a late agent makes up for. It skips any older ones.
const longestBacklog = 4

// endOfLeg, as a packet's tag, says that its sender has reached the barrier.
const endOfLeg = -1

type realClock struct {
	timer    *time.Timer
	finished int // in-neighbours that have reached the barrier
}

func newRealClock() *realClock {
	timer := time.NewTimer(time.Hour)
	timer.Stop()
	return &realClock{timer: timer}
}

// runRealTime is Realtime mode: an agent sleeps until its timer fires, and waits for nobody.
// Time stands still during a barrier.
func (a *agent) runRealTime() {
	c, end := a.clock, float64(a.order.to)
	for c.next < end && a.computes(int(c.next)+1) {
		a.listenUntil(c.next)
		// An agent that is late acts now. Past the barrier it keeps the time that was due, since
		// this leg's schedules end there. Each packet needs a time of its own.
		now := a.realNow()
		if now >= end {
			now = max(c.next, float64(a.order.from))
		}
		if now = max(now, math.Nextafter(c.lastStep, end)); now >= end {
			break
		}
		column := a.wake(now)
		caughtUp := max(c.next, min(a.realNow()-longestBacklog, float64(a.swarm.cfg.Rounds)))
		a.links.traffic.Skipped += (caughtUp - c.next) / c.meanGap
		c.next = c.after(caughtUp)
		if column != nil {
			a.post(packet{time: c.lastStep}, column)
		}
	}
	a.post(packet{tag: endOfLeg}, nil)
	for c.real.finished < len(a.links.inlets) {
		a.open(<-a.swarm.mail[a.id])
	}
	if a.computes(a.order.to) {
		a.listenUntil(end)
	}
	c.real.finished = 0
	a.closeLeg()
}

// realNow is the time in rounds.
func (a *agent) realNow() float64 {
	return float64(a.order.from) + float64(time.Since(a.order.began))/float64(a.swarm.cfg.Tick)
}

// untilTime is how long it is until this time in rounds.
func (a *agent) untilTime(rounds float64) time.Duration {
	return time.Duration((rounds - a.realNow()) * float64(a.swarm.cfg.Tick))
}

func (a *agent) listenUntil(rounds float64) {
	timer, inbox := a.clock.real.timer, a.swarm.mail[a.id]
	timer.Reset(a.untilTime(rounds))
	for {
		select {
		case p := <-inbox:
			a.open(p)
		case <-timer.C:
			for range len(inbox) {
				a.open(<-inbox)
			}
			return
		}
	}
}

// post sends to every out-neighbour. It keeps reading meanwhile, or two full inboxes could deadlock.
func (a *agent) post(p packet, column []float64) {
	arcs, receivers := a.swarm.graph.Out(a.id)
	for n := 0; n < len(arcs); {
		if column != nil {
			// A receiver may lag without bound, so this mode copies where the others rotate buffers.
			p.values, p.weight, p.tag = slices.Clone(a.outFor(n)), column[arcs[n]], int64(arcs[n])
		}
		select {
		case a.swarm.mail[receivers[n]] <- p:
			n++
		case received := <-a.swarm.mail[a.id]:
			a.open(received)
		}
	}
}

func (a *agent) open(p packet) {
	if p.tag == endOfLeg {
		a.clock.real.finished++
		return
	}
	a.links.accept(int(p.tag)-a.firstArc, p, p.time)
}
