package actor

import (
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/codec"
)

// setUp builds the agent in its own goroutine, exchanges greetings, and starts or restores the method.
func (a *agent) setUp() {
	s, cfg := a.swarm, &a.swarm.cfg
	if a.failed {
		return
	}
	a.round, a.presence = a.order.from, presenceOf(&cfg.Faults, a.id)
	a.firstArc, a.senders = s.graph.In(a.id)
	a.outArcs, a.receivers = s.graph.Out(a.id)
	if s.wires != nil {
		a.inWires = s.wires[a.firstArc:][:len(a.senders)]
		a.outWires = make([]chan packet, len(a.outArcs))
		for n, arc := range a.outArcs {
			a.outWires[n] = s.wires[arc]
		}
	}
	a.cost = a.makeCost()
	if !a.computes(0) {
		a.failed = true // with no failure of its own to report
		return
	}
	if s.linked || s.loop == byToken || cfg.Patience != nil {
		a.report.counts = new(Counts)
	}
	cost := a.cost
	if cfg.Patience != nil {
		a.guard = newGuard(a, cfg.Patience)
		cost = a.guard
	}
	a.law = algorithms.NewAgent(&cfg.Method, &cfg.Settings, a.id, cost)
	a.allocate()
	a.tellStage()

	if cfg.Saved != nil {
		if err := codec.Restore(cfg.Saved.Agents[a.id-s.first], a.walk); err != nil {
			a.fail(err)
		}
		return
	}
	if cfg.StartAt != nil {
		cfg.StartAt(a.id, a.law.X)
	}
	a.law.Project(a.law.X)
	a.law.Round = a.order.round(1).Round
	cfg.Method.Start(&a.law)
	if a.watch != nil {
		a.newEvaluations() // the start takes no time
	}
	if a.token != nil {
		a.dealToken()
	}
}

func (a *agent) allocate() {
	s, width := a.swarm, a.swarm.width
	a.liar = newLiar(a)
	if a.stride = width; s.cfg.Method.SendTo != nil || a.liar != nil {
		a.stride *= 1 + len(a.receivers)
	}
	if s.cfg.Method.Needs.Neighbours {
		a.law.Connect(a.senders, a.receivers)
	}
	numbers := make([]float64, width+s.buffersPerAgent()*a.stride)
	a.in, a.buffers, a.out = numbers[:width:width], numbers[width:], numbers[width:2*width]
	if s.timed {
		a.watch = newStopwatch(s, a.id)
	}
	if s.linked {
		a.links = newLinks(a)
	}
	if s.loan > 0 {
		a.timetable = newTimetable(s.loan, len(a.senders))
	}
	switch s.loop {
	case byRound:
		if s.cfg.Mixing.Pass() > 0 && !s.timed && s.cfg.Part == nil { // a bridge carries every wire in every round
			a.met = &meetings{buffers: make([][2][]float64, len(a.receivers))}
		}
	case byEvent:
		a.clock = newClock(a)
	case byToken:
		a.token = newTokenState(a)
	}
}

// makeCost builds the agent's cost and lets it greet the neighbours.
func (a *agent) makeCost() oracle.Cost {
	s := a.swarm
	if !s.cfg.Greet {
		return s.cfg.Cost(a.id)
	}
	sent, received := 0, 0
	defer func() { // after a panic, the neighbours still wait for their greetings
		for ; sent < len(a.receivers); sent++ {
			a.send(sent, &packet{})
		}
		for ; received < len(a.senders); received++ {
			a.receive(received, new(packet))
		}
	}()
	cost := s.cfg.Cost(a.id)
	greeter := cost.(Greeter)
	for n, receiver := range a.receivers {
		a.send(n, &packet{values: greeter.Greeting(int(receiver)), weight: 1})
		sent++
	}
	for n, sender := range a.senders {
		var p packet
		a.receive(n, &p)
		received++
		if p.weight != 0 {
			greeter.Greeted(int(sender), p.values)
		}
	}
	return cost
}
