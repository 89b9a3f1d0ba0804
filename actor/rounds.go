package actor

import (
	"example.com/starling/internal/numeric"
	"example.com/starling/network"
)

// runLockstep is Sync mode on a perfect network.
func (a *agent) runLockstep() {
	update, in := a.swarm.cfg.Method.Update, a.message(a.in)
	for a.round < a.order.to {
		k := a.round + 1
		now := a.order.round(k)
		computes := a.computes(k)
		a.speak(now, computes, 0)
		a.gather(now.weights)
		if a.round = k; computes {
			update(&a.law, in)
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

// runFaultyRounds is Sync mode with faults: each packet first passes through its link's model.
func (a *agent) runFaultyRounds() {
	cfg := &a.swarm.cfg
	for a.round < a.order.to {
		k := a.round + 1
		now, time := a.order.round(k), float64(k-1)
		computes := a.computes(k) && !a.links.down(k)
		a.speak(now, computes, 0)
		for n := range a.inWires {
			var p packet
			a.receive(n, &p)
			a.links.accept(n, p, time)
		}
		a.links.deliver(time)
		a.round = k
		if computes {
			a.links.mix(a.in, a.out, now.weights, now.weights.ColumnSelf[a.id], time)
			cfg.Method.Update(&a.law, a.message(a.in))
		}
	}
}

// speak is the first half of a common round.
func (a *agent) speak(now *schedule, computes bool, time float64) {
	record := a.swarm.cfg.Record
	if record == States {
		a.record(now.K, a.law.X)
	}
	if !computes {
		a.broadcast(nil, 0)
		return
	}
	a.law.Round = now.Round
	a.compose(now.weights.Column)
	if record == Messages {
		a.record(now.K, a.out)
	}
	a.broadcast(now.weights.Column, time)
}
