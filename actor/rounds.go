package actor

import (
	"example.com/starling/internal/numeric"
	"example.com/starling/network"
)

// runRounds is the loop by round: one packet on each link, and then a step.
func (a *agent) runRounds() {
	for a.round < a.order.to {
		k := a.round + 1
		now, began := a.order.round(k), float64(k-1)
		if now.glance > 0 && (a.watch == nil || !a.watch.ready) {
			a.glance(now)
		}
		// An agent that waits misses no round: it sits out a crash on its clock.
		role := a.presence.In(k)
		steps := a.computes(k) && (role.Steps || a.watch != nil && !role.Away)
		if steps && now.stage != a.stage {
			a.regroup(now)
		}
		switch {
		case a.met != nil:
			a.meetContacts(now, steps, began)
		case a.links == nil: // a perfect network
			a.speak(now, steps, 0)
			a.gather(now.weights)
		case a.timetable != nil:
			a.speak(now, steps, 0)
			a.gatherLate(now.weights)
		case a.watch == nil: // one with faults
			a.speak(now, steps, 0)
			a.acceptRound(began)
			a.links.deliver(began)
		default:
			if released := a.sendAndWait(now, steps); !released {
				return
			}
		}
		if a.round = k; !steps {
			continue
		}
		if a.links != nil && a.timetable == nil {
			a.links.mix(a.in, a.out, now.weights, a.kept(now.weights), began)
		}
		if a.update(); a.watch != nil {
			a.spend(Computing, k, a.watch.now+a.stepTime(a.countStep()))
		}
	}
}

// speak is the first half of a common round.
func (a *agent) speak(now *schedule, steps bool, time float64) {
	record := a.swarm.cfg.Record
	if record == States {
		a.record(now.K, a.law.X)
	}
	if !steps {
		a.broadcast(nil, time)
		return
	}
	a.law.Round = now.Round
	a.compose(now.weights.Column)
	if record == Messages {
		a.record(now.K, a.out)
	}
	a.broadcast(now.weights.Column, time)
}

// acceptRound passes the packets of the round that began at this time through their links' models.
func (a *agent) acceptRound(began float64) {
	for n := range a.inWires {
		var p packet
		a.receive(n, &p)
		if a.links.accept(n, p, began); a.watch != nil && a.presence.In(a.round+1).Away {
			a.spend(Crashed, a.round+1, p.time) // its clock keeps up with its neighbours'
		}
	}
}

// gather mixes the packets as it reads them. The first two join the agent's own message in one pass.
func (a *agent) gather(w *network.Weights) {
	read := 0
	if len(a.inWires) >= 2 {
		var p packet
		a.receive(0, &p)
		var q packet
		a.receive(1, &q)
		read = 2
		a.mixFirst(w, &p, &q)
	} else {
		a.mixOwn(w)
	}
	for ; read < len(a.inWires); read++ {
		var p packet
		a.receive(read, &p)
		a.mixIn(w.Row[a.firstArc+read], &p)
	}
}

func (a *agent) mixFirst(w *network.Weights, p, q *packet) {
	split, row := a.swarm.sizes.State, (*[2]float64)(w.Row[a.firstArc:])
	if p.weight == 0 || q.weight == 0 {
		a.mixOwn(w)
		a.mixIn(row[0], p)
		a.mixIn(row[1], q)
		return
	}
	a.instant += 2
	numeric.Sum3(a.in[:split], w.RowSelf[a.id], a.out, row[0], p.values, row[1], q.values)
	if split < len(a.in) {
		numeric.Sum3(a.in[split:], w.ColumnSelf[a.id], a.out[split:], p.weight, p.values[split:], q.weight, q.values[split:])
	}
}

func (a *agent) mixOwn(w *network.Weights) {
	split := a.swarm.sizes.State
	numeric.SetScaled(a.in[:split], w.RowSelf[a.id], a.out)
	numeric.SetScaled(a.in[split:], w.ColumnSelf[a.id], a.out[split:])
}

func (a *agent) mixIn(row float64, p *packet) {
	if split := a.swarm.sizes.State; p.weight != 0 {
		numeric.AddScaled(a.in[:split], row, p.values)
		numeric.AddScaled(a.in[split:], p.weight, p.values[split:])
		a.instant++
	}
}
