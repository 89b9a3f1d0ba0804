package actor

import (
	"context"
	"math"

	"example.com/starling/internal/numeric"
)

// runWaiting is the modes Barrier and Bounded. The goroutines exchange one packet a round, as in Sync. Each
// packet carries its sender's clock, from which the receiver works out when it arrives and how long to wait.
func (a *agent) runWaiting() {
	cfg, w := &a.swarm.cfg, a.watch
	for a.round < a.order.to {
		k := a.round + 1
		now := a.order.round(k)
		if !w.ready {
			a.sendAndWait(now)
			w.ready = true
		}
		if cfg.Mode == Barrier {
			if k == a.order.meeting {
				a.report.clock = w.now
				return
			}
			a.waitUntil(k, a.order.release)
		}
		a.links.deliver(w.now)
		w.timeline.markLate(k, func(s *Span) bool { return s.Round == k && s.End > w.now })
		if a.round, w.ready = k, false; a.computes(k) {
			a.links.mix(a.in, a.out, now.weights, now.weights.ColumnSelf[a.id], float64(k-1))
			cfg.Method.Update(&a.law, a.message(a.in))
			w.steps++
			a.spend(Computing, k, w.now+a.stepTime(a.newEvaluations()))
		}
	}
}

func (a *agent) sendAndWait(now *schedule) {
	k := a.round + 1
	a.waitUntil(k, 0)
	a.speak(now, a.computes(k), a.watch.now)
	due := 0.0
	for n := range a.inWires {
		var p packet
		a.receive(n, &p)
		a.links.acceptReliably(n, p, k)
		due = max(due, a.links.inlets[n].firstSince(k-a.swarm.cfg.Timing.Bound))
	}
	a.waitUntil(k, due)
}

// waitUntil also sits out any crash that the agent is then in. Time spent crashed is not waiting.
func (a *agent) waitUntil(round int, time float64) {
	faults, w := &a.swarm.cfg.Faults, a.watch
	for more := true; more; more = w.now < time {
		until := time
		if a.links.crashes {
			for _, window := range faults.Crashes[a.id] {
				if begins := faults.End(window.From - 1); begins >= w.now && faults.Down(a.id, window.From) {
					until = min(until, begins)
				}
			}
		}
		a.spend(Crashed, round, faults.Back(a.id, w.now))
		a.spend(Waiting, round, until)
		a.spend(Crashed, round, faults.Back(a.id, w.now))
	}
}

// acceptReliably puts round k's packet on link n, and sends it again until it gets through.
// Such messages are ordered by round, since two may be sent at one time.
func (l *links) acceptReliably(n int, p packet, k int) {
	if p.weight == 0 {
		return
	}
	in, stamp := &l.inlets[n], float64(k-1)
	in.bookings.forget(p.time)
	left, arrival, arrives := l.launch(in, k, p.time, p.time)
	for !arrives {
		left, arrival, arrives = l.launch(in, k, p.time, l.faults.Back(in.sender, left+l.resend))
	}
	if in.model.Duplicates(p.time) {
		if _, second, alsoArrives := l.launch(in, k, p.time, p.time); alsoArrives {
			in.pending.push(flight{arrival: max(arrival, second), sent: stamp})
			arrival = min(arrival, second)
		}
	}
	if l.totals {
		numeric.AddScaled(in.sentTotal, p.weight, p.values[l.split:])
	}
	in.pending.push(flight{arrival: arrival, sent: stamp, values: l.load(in, p)})
}

// firstSince is when the first message of this round or a later one arrives.
// It is 0 if one has arrived, or if the link was off in that round.
func (in *inlet) firstSince(round int) float64 {
	stamp, first, sent := float64(round-1), math.Inf(1), false
	if in.newestSent >= stamp {
		return 0
	}
	for n := range in.pending {
		if f := &in.pending[n]; f.sent >= stamp {
			first, sent = min(first, f.arrival), sent || f.sent == stamp
		}
	}
	if !sent {
		return 0
	}
	return first
}

// meetEachRound is Barrier's leg but for its last step. Each round the agents report their clocks, and are told the latest.
func (s *Swarm) meetEachRound(ctx context.Context) (err error) {
	o := &s.order
	for o.meeting = o.from + 1; o.meeting <= o.to; o.meeting++ {
		if err := s.dispatch(ctx); err != nil {
			return err
		}
		for _, r := range s.latest {
			o.release = max(o.release, r.clock)
		}
		if s.cfg.Part != nil {
			if o.release, err = s.cfg.Part.Latest(o.release); err != nil {
				return err
			}
		}
	}
	return nil
}
