package actor

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"example.com/starling/algorithms"
	"example.com/starling/network"
)

// order is what the agents do up to the next barrier. They only read it, but for their own rows of snapshot.
type order struct {
	task     task
	from, to int        // the rounds from+1 to to
	rounds   []schedule // for those rounds
	began    time.Time
	point    []float64 // to evaluate
	snapshot *Snapshot
	// In Barrier, the agents stop before the step of round meeting, and take the step before it at the time release.
	meeting int
	release float64
}

type task int

const (
	setUp task = iota
	advance
	save
	evaluate
)

type schedule struct {
	algorithms.Round
	weights *network.Weights
	stage   int
	glance  int // the number, from 1, of a glance at the round before
}

// exchanges are the rounds whose packets are sent under this order. Round 0 is the greetings.
func (o *order) exchanges() (first, last int) {
	switch {
	case o.task == setUp:
		return 0, 0
	case o.task != advance:
		return 1, 0
	case o.meeting > 0:
		return o.meeting, min(o.meeting, o.to)
	}
	return o.from + 1, o.to
}

func (o *order) round(k int) *schedule { return &o.rounds[k-o.from-1] }

// longestLeg is the same for every part of a trial, so that all stop at the same barriers.
func (s *Swarm) longestLeg() int {
	const mostRounds, mostNumbers = 4096, 1 << 20
	numbers := 1 + s.graph.Agents()*s.recordWidth()
	if !s.cfg.Mixing.Static() {
		numbers += 2 * (s.graph.Arcs() + s.graph.Agents())
	}
	return max(1, min(mostRounds, mostNumbers/numbers))
}

func (s *Swarm) recordWidth() int {
	switch s.cfg.Record {
	case States:
		return s.cfg.Settings.Dim
	case Messages:
		return s.width
	}
	return 0
}

// plan evaluates the schedules and weights once for all agents.
func (s *Swarm) plan(task task, to int) error {
	from := s.snapshot.Round
	s.order = order{task: task, from: from, to: to, rounds: s.order.rounds[:0], snapshot: &s.snapshot}
	if task == setUp && from > 0 {
		return nil
	}
	s.snapshot.Glances = s.snapshot.Glances[:0]
	for k, glance := from+1, 0; k <= to; k, glance = k+1, 0 {
		if k > from+1 && s.cfg.Glance != nil && s.cfg.Glance(k-1) {
			if glance = s.addGlance(k - 1); glance == 0 { // a barrier shows as much
				s.order.to = k - 1
				break
			}
		}
		values, err := s.cfg.Schedule(k)
		if err != nil {
			return fmt.Errorf("round %d: %w", k, err)
		}
		n := k - from - 1
		if n == len(s.weights) {
			s.weights = append(s.weights, nil)
		}
		s.weights[n] = s.cfg.Mixing.Round(s.cfg.Settings.Trial, k, s.weights[n])
		s.order.rounds = append(s.order.rounds, schedule{values, s.amongPresent(k, s.weights[n]), s.stages.At(k), glance})
		if s.loop == byToken {
			break // the holder evaluates the schedule, since k counts updates
		}
	}
	if size := len(s.orders) * (s.order.to - from) * s.recordWidth(); size <= cap(s.snapshot.History) {
		s.snapshot.History = s.snapshot.History[:size]
	} else {
		s.snapshot.History = make([]float64, size)
	}
	return nil
}

// command has the order carried out, and takes in the reports.
func (s *Swarm) command(ctx context.Context) error {
	if s.abandoned != nil {
		return s.abandoned
	}
	disarm := context.AfterFunc(ctx, func() { s.stopAfter(-1) })
	var err error
	if s.order.task == advance && s.meets {
		err = s.meetEachRound(ctx)
	}
	if err == nil {
		err = s.dispatch(ctx)
	}
	if !disarm() { // the agents stop for good, even if they have just finished
		err = cmp.Or(err, ctx.Err())
	}
	if s.abandoned = err; s.latest[0] == nil {
		return err
	}
	return cmp.Or(err, s.gather())
}

// dispatch gives every agent the order, and is the barrier: it returns when all have reported.
func (s *Swarm) dispatch(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.realTime {
		s.order.began = time.Now()
	}
	for _, orders := range s.orders {
		orders <- &s.order
	}
	if s.turns != nil {
		first, last := s.order.exchanges()
		s.turns.begin(last-first+1, s.onOwnGoroutine)
	}
	bridgeErr := s.bridge.carry(&s.order)
	if s.turns != nil {
		s.turns.working.Wait()
	}
	for n := range s.latest {
		r := <-s.reports
		s.latest[r.agent-s.first] = r
		if n == 0 && s.loop == byToken && s.order.task == advance {
			s.haltTokenWait(r.agent)
		}
	}
	return cmp.Or(ctx.Err(), bridgeErr)
}

// gather adds up the reports in the agents' order, and returns the earliest failure.
func (s *Swarm) gather() error {
	var failure *AgentError
	var counts Counts
	var latestToken int64
	dim := s.cfg.Settings.Dim
	for n, r := range s.latest {
		if r.failure != nil && (failure == nil || r.failure.Round < failure.Round) {
			failure = r.failure
		}
		counts.addUsage(r.usage)
		counts.MostAnswers = max(counts.MostAnswers, r.usage.Answers)
		counts.Sent += r.instant
		counts.Delivered += r.instant
		counts.Delay.Buckets[0] += r.instant
		counts.Staleness.Buckets[0] += r.instant
		if r.stop != 0 {
			counts.Stopped, counts.Stop = counts.Stopped+1, r.stop
		}
		if r.counts != nil {
			counts.Add(r.counts)
		}
		if r.madeToken > latestToken {
			latestToken = r.madeToken
			s.snapshot.Token = s.snapshot.Estimates[n*dim : (n+1)*dim]
		}
	}
	if s.snapshot.Counts = counts; failure != nil {
		return failure
	}
	return nil
}

func (s *Swarm) stopAfter(round int) {
	for {
		last := s.lastRound.Load()
		if last <= int64(round) || s.lastRound.CompareAndSwap(last, int64(round)) {
			return
		}
	}
}
