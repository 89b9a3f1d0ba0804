package actor

// runLockstep is Sync mode on a perfect network: it mixes each packet as it reads it.
func (a *agent) runLockstep() {
	cfg, split := &a.swarm.cfg, a.swarm.sizes.State
	for a.round < a.order.to {
		k := a.round + 1
		now := a.order.round(k)
		computes := a.computes(k)
		a.speak(now, computes)

		w := now.weights
		state, share := a.in[:split], a.in[split:]
		setScaled(state, w.RowSelf[a.id], a.out)
		setScaled(share, w.ColumnSelf[a.id], a.out[split:])
		for n, wire := range a.inWires {
			if p := <-wire; p.weight != 0 {
				addScaled(state, w.Row[a.firstArc+n], p.values)
				addScaled(share, p.weight, p.values[split:])
				a.instant++
			}
		}
		a.round = k
		if computes {
			cfg.Method.Update(&a.law, a.message(a.in))
		}
	}
}

// runFaultyRounds is Sync mode with faults: each packet first passes through its link's model.
func (a *agent) runFaultyRounds() {
	cfg := &a.swarm.cfg
	for a.round < a.order.to {
		k := a.round + 1
		now, time := a.order.round(k), float64(k-1)
		computes := a.computes(k) && !a.links.down(k)
		a.speak(now, computes)
		for n, wire := range a.inWires {
			a.links.accept(n, <-wire, time)
		}
		a.links.deliver(time)
		a.round = k
		if computes {
			a.links.mix(a.in, a.out, now.weights, now.weights.ColumnSelf[a.id], time)
			cfg.Method.Update(&a.law, a.message(a.in))
		}
	}
}

// speak is the first half of a Sync round.
func (a *agent) speak(now *schedule, computes bool) {
	record := a.swarm.cfg.Record
	if record == States {
		a.record(now.K, a.law.X)
	}
	if !computes {
		a.broadcast(nil, 0)
		return
	}
	a.law.Round = now.Round
	a.compose()
	if record == Messages {
		a.record(now.K, a.out)
	}
	a.broadcast(now.weights.Column, 0)
}

func setScaled(dst []float64, factor float64, v []float64) {
	for i, value := range v[:len(dst)] {
		dst[i] = factor * value
	}
}

func addScaled(dst []float64, factor float64, v []float64) {
	for i, value := range v[:len(dst)] {
		dst[i] += factor * value
	}
}
