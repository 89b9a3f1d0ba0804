package network

import (
	"math"

	"example.com/starling/internal/codec"
	"example.com/starling/internal/random"
)

// Link decides the fate of the messages on one arc. It is not safe for concurrent use.
// Time runs from 0, and round k is the time from k − 1 up to k, in units of Faults.RoundTime.
type Link struct {
	faults *Faults
	ArcFaults
	receiver     int32
	mayBeDown    bool // the receiver; this spares most messages a look at Crashes
	crossesSplit bool
	wholeRounds  bool
	inBurst      bool

	delays, losses, copies, noise random.Stream
}

// Link returns the model of one arc of g in one trial. With wholeRounds, delays are whole numbers.
func (f *Faults) Link(g *Graph, from, to int, seed uint64, trial int, wholeRounds bool) Link {
	arc, _ := g.Arc(from, to)
	own, ok := f.Arcs[arc]
	if !ok {
		own = ArcFaults{Delay: f.Delay, Loss: f.Loss}
	}
	half := g.Agents() / 2
	l := Link{
		faults: f, ArcFaults: own, receiver: int32(to), wholeRounds: wholeRounds,
		mayBeDown:    len(f.Crashes[to]) > 0 || f.Availability.Share() < 1,
		crossesSplit: (from < half) != (to < half),
		delays:       random.New(seed, trial, random.Delay, arc),
		losses:       random.New(seed, trial, random.Loss, arc),
		copies:       random.New(seed, trial, random.Duplicate, arc),
		noise:        random.New(seed, trial, random.LinkNoise, arc),
	}
	l.inBurst = l.losses.Float64() < own.Loss.chance
	return l
}

// Duplicates draws whether the message sent at this time goes twice.
func (l *Link) Duplicates(sent float64) bool {
	return l.faults.Duplicate > 0 && l.faults.active(l.faults.Round(sent)) && l.copies.Float64() < l.faults.Duplicate
}

// Blur adds noise to the numbers of a message sent at this time.
func (l *Link) Blur(values []float64, sent float64) {
	if !l.faults.active(l.faults.Round(sent)) {
		return
	}
	for s := range values {
		values[s] += l.faults.Noise * l.noise.Normal()
	}
}

// Carry draws the fate of one message: its delay, and whether it arrives at all.
func (l *Link) Carry(sent float64) (delay float64, arrives bool) {
	round := l.faults.Round(sent)
	if !l.faults.active(round) {
		return 0, true
	}
	// A lost message draws a delay too, so that changing the loss leaves the others' delays as they were.
	delay = l.drawDelay()
	if l.drawLoss() || l.crossesSplit && l.faults.Split.holds(round) {
		return delay, false
	}
	return delay, !l.mayBeDown || !l.faults.Down(int(l.receiver), l.faults.Round(sent+delay))
}

// longestDelay is beyond any run, and keeps a heavy tail's sums finite and exact.
const longestDelay = 1 << 32

func (l *Link) drawDelay() float64 {
	d := &l.Delay
	if l.wholeRounds && d.law == uniformDelay && d.a == math.Trunc(d.a) && d.b == math.Trunc(d.b) {
		return min(d.a+math.Floor(l.delays.Float64()*(d.b-d.a+1)), longestDelay)
	}
	delay := d.Draw(&l.delays)
	if l.wholeRounds && delay != math.Trunc(delay) {
		delay = math.Floor(delay + l.delays.Float64()) // rounding at random keeps the mean
	}
	if l.faults.RoundTime != 0 {
		return delay // an agent may wait for all of it
	}
	return min(delay, longestDelay)
}

// drawLoss follows Gilbert's two-state chain for bursts: all is lost in one state, nothing in the other.
func (l *Link) drawLoss() bool {
	loss := &l.Loss
	switch {
	case loss.chance == 0:
		return false
	case loss.burst == 0:
		return l.losses.Float64() < loss.chance
	case l.inBurst:
		l.inBurst = l.losses.Float64() >= 1/loss.burst
	default:
		l.inBurst = l.losses.Float64() < loss.chance/(loss.burst*(1-loss.chance))
	}
	return l.inBurst
}

// Walk shows a checkpoint the link's state.
func (l *Link) Walk(c *codec.Codec) {
	c.Bool(&l.inBurst)
	c.Stream(&l.delays, &l.losses, &l.copies)
	if l.faults.Noise > 0 {
		c.Stream(&l.noise)
	}
}
