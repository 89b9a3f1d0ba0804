package actor

import (
	"cmp"

	"example.com/starling/algorithms"
	"example.com/starling/internal/codec"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/roster"
	"example.com/starling/network"
)

// mostInFlight bounds the messages held on one link, and so the memory that a heavy tail can take.
const mostInFlight = 1 << 16

// links simulates the arcs that lead to one agent, from the sender's end to its own. Doing it all in
// the receiver's goroutine keeps the wires between goroutines prompt and lossless.
type links struct {
	faults   *network.Faults
	agent    int
	firstArc int
	horizon  float64
	split    int  // where the share starts in a message
	width    int  // of a message
	labels   int  // the numbers at its start that take no noise
	totals   bool // shares travel as running totals
	reliable bool // a message is sent until it arrives
	replaces bool // a message takes the place of one that waits for the link
	// These are lengths of time: to send a message, to wait before sending it again, and a round in flight.sent.
	sending, resend, round float64
	neighbours             []algorithms.Neighbour
	timeline               *timeline
	stages                 roster.Stages // nil unless the method restarts at each
	shield                 *shield       // nil with no defence

	inlets  []inlet
	spare   [][]float64 // buffers for messages
	noisy   []float64   // the message in hand, with its noise
	traffic Counts
}

// inlet has first what every message needs, to touch few lines of the cache.
type inlet struct {
	pending    flights
	newest     []float64 // the values of the newest message to have arrived
	newestSent float64   // its time, or -1 before the first
	model      network.Link
	shown      float64 // newestSent as of the last step
	// With running totals, sentTotal is the sender's total and shares is the part of it already added.
	// Without, shares is what has arrived and is yet to be added.
	sentTotal, shares []float64
	lost              []float64
	sender            int
	bookings          bookings
	stage             int     // of all that it holds
	queued            *queued // nil unless links.replaces
}

func newLinks(a *agent) *links {
	s, cfg := a.swarm, &a.swarm.cfg
	l := &links{
		faults: &cfg.Faults, agent: a.id, firstArc: a.firstArc,
		horizon: cfg.Faults.End(cfg.Rounds), split: s.sizes.State, width: len(a.in), labels: cfg.Method.Needs.Labels,
		totals: cfg.Robust && !cfg.Method.Needs.Lossless || cfg.Method.Needs.Tracks, inlets: make([]inlet, len(a.senders)),
		neighbours: a.law.Neighbours, sending: s.sendingTime, resend: cmp.Or(cfg.Timing.Resend, cfg.Faults.RoundTime), round: cmp.Or(cfg.Faults.RoundTime, 1),
	}
	if a.watch != nil {
		l.timeline = a.watch.timeline
	}
	if cfg.Defence.Limit != nil {
		l.shield = &shield{cfg: cfg, states: make([][]float64, len(a.senders))}
	}
	if s.restarts {
		l.stages = s.stages
	}
	if s.waits() {
		// With no bound every share arrives in its round, and totals would only add rounding.
		l.reliable, l.round, l.totals = true, 1, l.totals && cfg.Timing.Bound > 0
	}
	l.replaces = cfg.Timing.Newest && l.sending > 0 && !l.reliable
	share := s.sizes.Share
	for n, sender := range a.senders {
		numbers := make([]float64, 3*share)
		l.inlets[n] = inlet{
			newest: make([]float64, l.width), newestSent: -1, shown: -1, sender: int(sender),
			sentTotal: numbers[:share], shares: numbers[share : 2*share], lost: numbers[2*share:],
			model: s.link(int(sender), a.id),
		}
		if l.replaces {
			l.inlets[n].queued = new(queued)
		}
	}
	return l
}

// link is the model of one arc.
func (s *Swarm) link(from, to int) network.Link {
	return s.cfg.Faults.Link(s.graph, from, to, s.cfg.Settings.Seed, s.cfg.Settings.Trial, s.wholeRounds())
}

// accept puts a packet on link n, and draws its fate. The stamp orders the link's messages. It is the time of
// sending, but on a reliable link the start of the sender's round, since two may then be sent at one time.
func (l *links) accept(n int, p packet, stamp float64) {
	if p.weight == 0 {
		return
	}
	in, sent, round := &l.inlets[n], p.time, int(stamp)+1
	if !l.reliable {
		sent, round = stamp, l.faults.Round(stamp)
		// Whatever is due goes first, so that the order of arrivals does not depend on where barriers fall.
		l.deliverOn(in, sent)
	}
	if l.stages != nil && !in.enter(l.stages.At(round)) { // overtaken by a change, in real time
		return
	}
	if l.faults.Noise > 0 { // on the share and not on its total, so that every mode has the same law
		l.noisy = append(l.noisy[:0], p.values...)
		p.values = l.noisy
		in.model.Blur(p.values[l.labels:], sent)
	}
	share := p.values[l.split:]
	if l.totals {
		numeric.AddScaled(in.sentTotal, p.weight, share)
	}
	if l.replaces && l.replace(in, p, sent) {
		return
	}
	if l.sending > 0 {
		in.bookings.forget(sent)
	}
	left, arrival, arrives := l.launch(in, round, sent, sent)
	for l.reliable && !arrives {
		left, arrival, arrives = l.launch(in, round, sent, l.faults.Back(in.sender, left+l.resend))
	}
	if in.model.Duplicates(sent) {
		if _, second, alsoArrives := l.launch(in, round, sent, sent); alsoArrives && arrives {
			l.hold(in, flight{arrival: max(arrival, second), sent: stamp}) // known by its number, and ignored
			arrival = min(arrival, second)
		} else if alsoArrives {
			arrival, arrives = second, true
		}
	}
	if !arrives {
		numeric.AddScaled(in.lost, p.weight, share)
		return
	}
	if l.totals {
		clear(in.lost)
	}
	if l.reliable { // it lands when the receiver's clock gets there
		l.hold(in, flight{arrival: arrival, sent: stamp, values: l.load(in, p)})
		return
	}
	if l.timeline != nil {
		l.timeline.markLate(round, func(s *Span) bool { return s.Sender == in.sender && s.Start < sent && s.End > arrival })
	}
	if arrival >= l.horizon {
		return
	}
	if f := (flight{arrival: arrival, sent: sent, values: l.load(in, p)}); arrival == sent {
		l.land(in, f)
	} else {
		l.hold(in, f)
	}
}

// load copies what the receiver will get from a packet.
func (l *links) load(in *inlet, p packet) []float64 {
	values := l.buffer()
	copy(values[:l.split], p.values)
	if l.totals {
		copy(values[l.split:], in.sentTotal)
	} else {
		numeric.SetScaled(values[l.split:], p.weight, p.values[l.split:])
	}
	return values
}

// launch counts one try at a message that was first sent at another time, or the same. It says when the sending ends, and when it arrives.
func (l *links) launch(in *inlet, round int, sent, try float64) (left, arrival float64, arrives bool) {
	l.traffic.Sent++
	if left = try; l.sending > 0 {
		left = in.bookings.book(try, l.sending)
	}
	delay, arrives := in.model.Carry(left)
	if arrives && len(in.pending) >= mostInFlight && !l.reliable {
		l.traffic.Overflowed++
		arrives = false
	}
	if l.replaces && sent != in.queued.sent { // and so is no duplicate
		*in.queued = queued{sent: sent, start: left - l.sending, took: left - sent + delay, arrives: arrives}
	}
	fate := Delivered
	if arrives {
		l.traffic.Delay.observe(left - sent + delay)
	} else {
		l.traffic.Dropped++
		fate = Lost
	}
	if l.timeline != nil {
		l.timeline.add(fate, in.sender, round, try, left+delay)
	}
	return left, left + delay, arrives
}

func (l *links) hold(in *inlet, f flight) {
	if f.arrival < l.horizon || l.reliable {
		in.pending.push(f)
	}
}

// deliver lands every message that has arrived by this time.
func (l *links) deliver(time float64) {
	for n := range l.inlets {
		l.deliverOn(&l.inlets[n], time)
	}
}

func (l *links) deliverOn(in *inlet, time float64) {
	for len(in.pending) > 0 && in.pending[0].arrival <= time {
		l.land(in, in.pending.pop())
	}
}

func (l *links) land(in *inlet, f flight) {
	l.traffic.Delivered++
	if f.values == nil {
		return
	}
	if !l.totals {
		numeric.AddScaled(in.shares, 1, f.values[l.split:])
	}
	if f.sent > in.newestSent {
		in.newest, f.values, in.newestSent = f.values, in.newest, f.sent
	}
	l.spare = append(l.spare, f.values)
}

func (l *links) buffer() []float64 {
	last := len(l.spare) - 1
	if last < 0 {
		return make([]float64, l.width)
	}
	values := l.spare[last]
	l.spare = l.spare[:last]
	return values
}

// mix writes the weighted states and the shares not yet added. kept is the agent's C for its own share.
func (l *links) mix(dst, own []float64, w *network.Weights, kept, time float64) {
	if l.shield != nil {
		l.raiseShield(own, w.Row[l.firstArc:])
	}
	if len(l.neighbours) > 0 {
		l.show(own, w, time)
	}
	state, share := dst[:l.split], dst[l.split:]
	numeric.SetScaled(state, w.RowSelf[l.agent], own)
	numeric.SetScaled(share, kept, own[l.split:])
	for n := range l.inlets {
		in, weight := &l.inlets[n], w.Row[l.firstArc+n]
		if in.newestSent < 0 {
			numeric.AddScaled(state, weight, own)
			continue
		}
		if weight != 0 {
			numeric.AddScaled(state, weight, in.newest)
			l.traffic.Staleness.observe((time - in.newestSent) / l.round)
		}
		if l.totals {
			for s, total := range in.newest[l.split:] {
				share[s] += total - in.shares[s]
				in.shares[s] = total
			}
		} else if len(share) > 0 {
			numeric.AddScaled(share, 1, in.shares)
			clear(in.shares)
		}
	}
	if l.shield != nil {
		l.swapShield()
	}
}

func (l *links) sumLost(dst []float64) {
	clear(dst)
	for n := range l.inlets {
		numeric.AddScaled(dst, 1, l.inlets[n].lost)
	}
}

func (l *links) walk(c *codec.Codec) {
	l.traffic.walk(c)
	for n := range l.inlets {
		in := &l.inlets[n]
		in.model.Walk(c)
		if l.stages != nil {
			c.Count(&in.stage)
		}
		if len(l.neighbours) > 0 {
			c.Float(&in.shown)
		}
		if l.sending > 0 {
			in.bookings.walk(c)
		}
		if l.replaces {
			in.queued.walk(c)
		}
		c.Float(&in.newestSent)
		for _, values := range [][]float64{in.newest, in.sentTotal, in.shares, in.lost} {
			c.Floats(values)
		}
		if count := c.Len(len(in.pending)); c.Reading() {
			in.pending = make(flights, count)
		}
		for m := range in.pending {
			f := &in.pending[m]
			hasValues := f.values != nil
			c.Float(&f.arrival, &f.sent)
			if c.Bool(&hasValues); hasValues && c.Reading() {
				f.values = l.buffer()
			}
			c.Floats(f.values)
		}
	}
}
