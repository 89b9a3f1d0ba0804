package actor

import (
	"errors"
	"fmt"
	"runtime"
	"strings"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/codec"
)

// agent is the state of one goroutine, which alone touches it.
type agent struct {
	law     algorithms.Agent
	cost    oracle.Cost
	swarm   *Swarm
	id      int
	turn    *turn  // if it takes turns
	order   *order // the one in hand
	round   int    // the last round completed
	failed  bool
	arrived bool // at the order's barrier

	firstArc           int           // of the arcs that come in
	inWires, outWires  []chan packet // in the order of the senders and of the receivers
	outArcs            []int32
	senders, receivers []int32

	buffers []float64 // for outgoing messages, used in rotation
	stride  int       // from one buffer to the next
	buffer  int       // where out starts
	out, in []float64 // the latest message sent, and the mix of those received

	instant   int64       // messages taken on a perfect network
	links     *links      // on an imperfect one
	timetable *timetable  // if the links' fates are drawn ahead
	met       *meetings   // under a trace of contacts
	clock     *clock      // when not in step with the others
	token     *tokenState // nil unless the method passes one

	presence *presence  // when it takes part
	stage    int        // the latest in which it has stepped
	watch    *stopwatch // if steps take time
	guard    *guard     // if the cost may fail
	liar     *liar      // nil if it is honest

	report report
}

// report is an agent's copy of its counts. The agent leaves it alone from the barrier to its next order.
type report struct {
	agent     int
	usage     oracle.Usage
	instant   int64
	stop      int
	counts    *Counts   // of its links or token, and its guard; nil if it has none
	madeToken int64     // the number of the agent's latest update of the token
	clock     float64   // when the agent next acts
	promises  []promise // in virtual time
	saved     []byte
	value     float64
	failure   *AgentError
}

// live is an agent's goroutine. After a panic it serves on in silence, since its neighbours wait for it.
func live(s *Swarm, id int, turn *turn) {
	a := &agent{swarm: s, id: id, turn: turn, report: report{agent: id}}
	retired := false
	defer s.running.Done()
	defer func() {
		if !retired {
			a.fail(describePanic(recover()))
			a.serve()
		}
	}()
	a.serve()
	retired = true
}

// serve carries out orders. Each loop can be entered again after a panic in the method or cost.
func (a *agent) serve() {
	s := a.swarm
	for {
		if a.order == nil {
			if a.order = <-s.orders[a.id-s.first]; a.order == nil {
				return
			}
		}
		if !a.failed {
			a.report.failure = nil // of an evaluation
		}
		switch {
		case a.arrived: // and then Estimate panicked
		case a.order.task == setUp:
			a.setUp()
		case a.order.task == save:
			a.report.saved = codec.Save(a.walk)
		case a.order.task == evaluate:
			a.evaluate()
		case s.loop == byRound:
			a.runRounds()
		case s.loop == byEvent:
			a.runEvents()
		case s.loop == byToken:
			a.runToken()
		}
		a.arrived = true
		if !a.failed && (a.order.task == setUp || a.order.task == advance && a.round == a.order.to) {
			a.publish()
		}
		if a.report.usage = a.law.Usage(); a.guard != nil {
			a.guard.tell(&a.report)
		}
		a.order, a.arrived = nil, false
		if s.reports <- &a.report; a.turn != nil {
			a.turn.pause(struct{}{})
		}
	}
}

// computes reports whether the trial still runs the agent's method in the round. Its presence says whether it takes part.
func (a *agent) computes(round int) bool {
	return !a.failed && int64(round) <= a.swarm.lastRound.Load()
}

func (a *agent) fail(err error) {
	round := a.law.K
	switch a.order.task {
	case setUp:
		round = 0
	case evaluate:
		round = a.round
	}
	a.failed = true
	a.report.failure = &AgentError{Agent: a.id, Round: round, Err: err}
	a.swarm.stopAfter(round)
}

// describePanic passes on an error that a cost raised on purpose, and says where any other panic arose.
func describePanic(cause any) error {
	if cause == nil {
		return errors.New("its cost or method ended the goroutine")
	}
	var fault runtime.Error
	if err, ok := cause.(error); ok && !errors.As(err, &fault) {
		return err
	}
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	frame, more := frames.Next()
	for more && strings.HasPrefix(frame.Function, "runtime.") {
		frame, more = frames.Next()
	}
	return fmt.Errorf("panic at %s:%d: %v", frame.File, frame.Line, cause)
}

func (a *agent) evaluate() {
	if a.report.value = 0; !a.computes(0) || !a.presence.In(max(1, a.round)).Counted {
		return
	}
	ask := func() float64 {
		if truth := a.swarm.cfg.Truth; truth != nil {
			return truth(a.cost, max(1, a.round), a.order.point)
		}
		return a.cost.Value(max(1, a.round), a.order.point)
	}
	var err error
	if a.guard == nil {
		a.report.value = ask()
	} else if a.report.value, err = a.guard.observe(ask); err != nil {
		a.report.failure = &AgentError{Agent: a.id, Round: a.round, Err: err}
	}
}

// publish copies the agent's estimate and counts for the observer.
func (a *agent) publish() {
	s := a.swarm
	n, dim := a.id-s.first, len(a.law.X)
	s.cfg.Method.Estimate(&a.law, a.order.snapshot.Estimates[n*dim:(n+1)*dim])
	a.report.instant, a.report.stop = a.instant, a.stop()
	if a.links != nil {
		*a.report.counts = a.links.traffic
		if lost := a.order.snapshot.LostShares; lost != nil {
			a.links.sumLost(lost[n*s.sizes.Share : (n+1)*s.sizes.Share])
		}
	}
	if a.clock != nil {
		a.report.clock, a.report.promises = a.clock.next, a.clock.promises
	}
	if a.order.snapshot.Accounts != nil {
		a.order.snapshot.Accounts[n] = a.account()
	}
	if a.token != nil {
		*a.report.counts, a.report.madeToken = a.token.traffic, a.token.made
	}
}

// record copies values into the agent's record of the round.
func (a *agent) record(round int, values []float64) {
	o := a.order
	row := (a.id-a.swarm.first)*(o.to-o.from) + round - o.from - 1
	copy(o.snapshot.History[row*len(values):], values)
}

// recordStates records the present state for each round up to this one that has no record yet.
func (a *agent) recordStates(round int) {
	record, glances := a.swarm.cfg.Record == States, len(a.order.snapshot.Glances) > 0
	if !record && !glances {
		a.round = round
	}
	for ; a.round < round; a.round++ {
		if record {
			a.record(a.round+1, a.law.X)
		}
		if glances {
			a.glance(a.order.round(a.round + 1))
		}
	}
}

func (a *agent) message(values []float64) algorithms.Message {
	n := a.swarm.sizes.State
	return algorithms.Message{State: values[:n:n], Share: values[n:]}
}

// update has the method step from the mix.
func (a *agent) update() { a.swarm.cfg.Method.Update(&a.law, a.message(a.in)) }

// compose has the method fill the next outgoing buffer, for the links that have a weight in column.
func (a *agent) compose(column []float64) {
	width := len(a.in)
	if a.buffer += a.stride; a.buffer == len(a.buffers) {
		a.buffer = 0
	}
	a.out = a.buffers[a.buffer : a.buffer+width : a.buffer+width]
	a.swarm.cfg.Method.Send(&a.law, a.message(a.out))
	if a.stride > width {
		a.composeFor(column)
	}
}

// broadcast sends the latest message on every wire, or silence if column is nil.
func (a *agent) broadcast(column []float64, time float64) {
	if a.met != nil {
		a.sendToContacts(column, time)
		return
	}
	p := packet{values: a.out, time: time}
	for n, arc := range a.outArcs {
		if column != nil {
			p.weight = column[arc]
		}
		if a.stride > len(a.out) {
			p.values, p.weight = a.packetFor(n, p.weight)
		}
		a.send(n, &p)
	}
}

// walk shows a checkpoint all that the agent carries across a barrier.
func (a *agent) walk(c *codec.Codec) {
	if len(a.swarm.stages) > 1 {
		c.Count(&a.stage)
		a.tellStage()
	}
	a.law.Walk(c)
	c.Int(&a.instant)
	if a.guard != nil {
		a.guard.walk(c)
	}
	if a.liar != nil {
		c.Stream(&a.liar.draws)
	}
	if a.timetable != nil && !c.Reading() {
		a.timetable.toFlights(a.links, a.round)
	}
	if a.links != nil {
		a.links.walk(c)
	}
	if a.timetable != nil && c.Reading() {
		a.timetable.fromFlights(a.links, a.round)
	}
	if a.clock != nil {
		a.clock.walk(c)
		c.Floats(a.out)
	}
	if a.watch != nil {
		a.watch.walk(c)
	}
	if r := &a.law.Round; a.watch != nil && a.clock != nil { // the step in hand
		c.Floats(a.in)
		c.Count(&r.K)
		c.Float(&r.Step, &r.NextStep, &r.Inexact, &r.Mu, &r.Beta1, &r.Beta2)
	}
	if a.token != nil {
		a.token.walk(c)
		c.Floats(a.in)
	}
}
