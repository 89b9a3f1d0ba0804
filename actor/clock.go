package actor

import (
	"math"

	"example.com/starling/internal/codec"
	"example.com/starling/internal/random"
)

// clock says when an agent out of step acts: at Poisson times, or as its steps end. Every agent first acts at time 0, only to send its start.
type clock struct {
	next     float64 // the time of the next wake-up
	lastStep float64 // the time of the last one
	kept     float64 // the agent's C for its own share, as of its latest message
	spoken   bool    // it has sent its start
	meanGap  float64
	gaps     random.Stream
	promises []promise // in virtual time
	real     *realClock
}

func newClock(a *agent) *clock {
	cfg := &a.swarm.cfg
	c := &clock{meanGap: 1 / cfg.rate(a.id), gaps: random.New(cfg.Settings.Seed, cfg.Settings.Trial, random.Clock, a.id)}
	if a.swarm.style == realTime {
		c.real = newRealClock()
		return c
	}
	_, senders := a.swarm.graph.In(a.id)
	for n, sender := range senders {
		c.promises = append(c.promises, promise{sender: sender, inlet: int32(n)})
	}
	return c
}

// after draws the time of the wake-up that follows one at this time.
func (c *clock) after(time float64) float64 {
	if next := time + c.meanGap*c.gaps.Exponential(); next > time {
		return next
	}
	return math.Nextafter(time, math.Inf(1))
}

func (c *clock) walk(w *codec.Codec) {
	w.Float(&c.next, &c.lastStep, &c.kept)
	w.Bool(&c.spoken)
	w.Stream(&c.gaps)
	for n := range c.promises {
		p := &c.promises[n]
		sender, inlet := int64(p.sender), int64(p.inlet)
		w.Float(&p.time)
		w.Int(&sender, &inlet)
		p.sender, p.inlet = int32(sender), int32(inlet)
	}
}

// wake runs one round on what has arrived, and composes the message that tells of it.
// It returns the weights to send with, or nil if the agent is down.
func (a *agent) wake(time float64) (column []float64) {
	cfg, c := &a.swarm.cfg, a.clock
	k := int(time) + 1
	a.recordStates(k)
	// A wake-up while down counts too, or the first step after a crash would be as long as the crash.
	elapsed := time - c.lastStep
	c.lastStep = time
	if !a.computes(k) || a.links.down(k) {
		return nil
	}
	now := a.order.round(k)
	a.law.Round = now.Round
	if c.spoken {
		if a.swarm.scalesSteps {
			a.law.Step *= elapsed
		}
		a.links.deliver(time)
		a.links.mix(a.in, a.out, now.weights, c.kept, time)
		cfg.Method.Update(&a.law, a.message(a.in))
	}
	a.compose(now.weights.Column)
	c.kept, c.spoken = now.weights.ColumnSelf[a.id], true
	return now.weights.Column
}

// closeLeg brings the records and the counts up to the barrier.
func (a *agent) closeLeg() {
	a.recordStates(a.order.to)
	a.links.deliver(math.Nextafter(a.swarm.cfg.Faults.End(a.order.to), 0))
}
