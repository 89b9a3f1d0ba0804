package measure

import (
	"math"

	"example.com/starling/actor"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/network"
)

// look is what the trend needs of a round. Looks are taken whatever -every says.
type look struct {
	Round, Time, Objective, Spread float64
	// Place is the mean estimate along one direction, and Move its change since the last look.
	// Swing is the size of a move that turned back. It shows agents who swing together, with no objective needed.
	Place, Move, Swing float64
}

// nextLook is the round by which the course needs another look.
func (o *Observer) nextLook() int {
	if o.run.Mode == actor.Realtime { // a barrier lets late agents catch up, so it makes do with the samples
		return o.rules.Rounds
	}
	if len(o.Course) == 0 {
		return 0
	}
	return o.lookAfter(int(o.Course[len(o.Course)-1].Round))
}

func (o *Observer) lookAfter(round int) int {
	const spacing = 32
	return round + 1 + (round-int(o.Course[0].Round))/spacing
}

// outline is the part of a sample that a Glance can give too, and the answer.
func (o *Observer) outline() (Sample, []float64) {
	now, x := o.agents.Snapshot(), o.answer()
	return Sample{Round: float64(now.Round), Time: now.Time, ConsensusError: o.consensusError()}, x
}

// glance looks between samples. It spends none of the user's evaluations, and no time on the objective early in a run.
func (o *Observer) glance() {
	s, x := o.outline()
	s.Objective = math.NaN()
	if o.solution != nil && !o.costs.Varies && o.done() > 0.2 {
		s.Objective = o.solution.Objective(x)
	}
	o.follow(s)
}

// follow adds a sample to the course, unless it comes very soon after the last.
// The course begins anew when a fault begins or ends, since what went before says nothing of what is to come.
func (o *Observer) follow(s Sample) {
	if o.isCrowded(&s) {
		return
	} else if n := len(o.Course) - 1; n >= 0 && o.faultsChange(o.Course[n].Time, s.Time) {
		o.Course = nil
	}
	now := look{Round: s.Round, Time: s.Time, Objective: s.Objective, Spread: s.ConsensusError}
	for n, v := range o.mean {
		now.Place += v * math.Cos(float64(n)) // any direction with no pattern will do
	}
	if n := len(o.Course) - 1; n >= 0 {
		if now.Move = now.Place - o.Course[n].Place; now.Move*o.Course[n].Move < 0 {
			now.Swing = math.Abs(now.Move)
		}
	}
	o.Course = append(o.Course, now)
}

// isCrowded reports whether the course has no use for a sample.
func (o *Observer) isCrowded(s *Sample) bool {
	const closest = 128
	n := len(o.Course) - 1
	return n >= 0 && closest*(s.Round-o.Course[n].Round) <= s.Round-o.Course[0].Round && !o.faultsChange(o.Course[n].Time, s.Time)
}

// faultsChange reports whether a crash, a split or all faults begin or end between two times.
func (o *Observer) faultsChange(from, to float64) bool {
	faults := &o.run.Faults
	between := func(last int) bool { return last > 0 && faults.Round(from) <= last+1 && last+1 < faults.Round(to) }
	hasEdge := func(w network.Window) bool { return between(w.From-1) || between(w.To) }
	return between(faults.Heal) || hasEdge(faults.Split) || faults.AnyOutage(hasEdge)
}

// isRandom reports whether chance, a kink, or a cost or a graph that changes keeps the errors jumping about.
func (o *Observer) isRandom() bool {
	felt, asks := &o.felt, o.run.Settings.Oracle
	jitter := felt.Faults.Jitter()
	exact := asks.Noise == 0 && asks.PrivacyNoise == 0 && (asks.Kind == oracle.Gradient || asks.Kind == oracle.Coordinate)
	steadyCost := !o.costs.Varies && o.costs.Scale.Smooth && o.costs.Scale.Scatter == 0
	steadyLinks := o.run.Mixing.Static() && !felt.OwnClocks && !felt.Drops && (jitter == 0 || math.IsInf(jitter, 1))
	return !exact || !steadyCost || !steadyLinks
}
