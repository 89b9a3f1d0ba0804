package watch

import (
	"context"
	"time"

	"example.com/starling/actor"
	"example.com/starling/command/internal/results"
	"example.com/starling/network"
	"example.com/starling/scenarios"
)

// subject is what a trial runs. It never changes, and holds nothing large, so that a sweep's plans can be freed.
type subject struct {
	// cell is the sweep cell's label, and empty for a plain run.
	cell          string
	spec          scenarios.Spec
	agents, links int
	warnings      []string
	// graph and nodes are nil if there are too many agents to draw as a network.
	graph *network.Graph
	nodes []string
}

func subjectOf(plan *scenarios.Plan, cell string) *subject {
	graph, nodes := plan.Graph()
	s := &subject{cell: cell, spec: plan.Spec(), agents: graph.Agents(), links: graph.Links(), warnings: plan.Warnings()}
	if s.agents <= mostNetworkAgents {
		s.graph, s.nodes = graph, nodes
	}
	return s
}

func (s *subject) timed() bool { return results.Timed(&s.spec) }

// share is how much of a trial is done, going by the limit that it is nearest to.
func (s *subject) share(t *totals, clock float64) float64 {
	share := t.rounds / float64(s.spec.Rounds)
	if s.spec.Budget > 0 {
		share = max(share, (t.evaluations+t.gradientEvaluations)/float64(s.spec.Budget))
	}
	if s.spec.Time > 0 {
		share = max(share, clock/s.spec.Time)
	}
	return min(share, 1)
}

// Follower follows one trial. Calls to it must not overlap.
type Follower struct {
	ctx   context.Context
	board *board
	plan  *scenarios.Plan
	slot  slot
	// view is this goroutine's own copy of what it last posted.
	view view
	// samplesSeen counts the samples that the view's trace has been offered.
	samplesSeen  int
	nextPortrait time.Time
}

// Follow begins to follow a trial. label is its sweep cell's, or empty. Pacing stops when ctx is done.
func (s *Session) Follow(ctx context.Context, plan *scenarios.Plan, label string, trial int) *Follower {
	f := &Follower{ctx: ctx, plan: plan, slot: s.nextSlot(), view: view{subject: subjectOf(plan, label), trial: trial}}
	if s.server != nil {
		f.board = s.board
	}
	return f
}

// Update takes note of a barrier, and then sleeps if the run is ahead of its pace. It never waits for a client.
// It returns the share of the trial that was done since the last call.
func (f *Follower) Update(p *scenarios.Progress) float64 {
	before := f.view
	f.view.totals.raise(totalsAt(p.Snapshot))
	f.view.clock = p.Time
	f.view.share = f.view.subject.share(&f.view.totals, p.Time)
	if f.board != nil {
		f.extendTrace(p.Trace)
		f.considerPortrait(p)
		f.board.post(&before, f.view)
	}
	if !p.Stopping {
		f.slot.wait(f.ctx, f.view.share)
	}
	return f.view.share - before.share
}

// End is Update for a trial that has ended. There need have been no Update.
func (f *Follower) End(t *scenarios.Trial) float64 {
	before := f.view
	if results.Complete(t.Status) {
		f.view.share = 1
	}
	if f.board == nil {
		return f.view.share - before.share
	}
	f.view.totals.raise(totalsOf(t))
	if t.Time > f.view.clock { // a failed trial's can be older, or unknown
		f.view.clock = t.Time
	}
	f.extendTrace(t.Trace)
	f.view.status, f.view.ended, f.view.failure, f.view.advice = t.Status, time.Now(), t.Failure, t.Warnings
	if f.view.portrait == nil && len(t.Estimates) > 0 {
		last := &actor.Snapshot{Round: int(f.view.totals.rounds), Time: f.view.clock, Estimates: t.Estimates}
		f.view.portrait = takePortrait(f.plan, f.view.subject, last, nil)
	}
	f.board.post(&before, f.view)
	return f.view.share - before.share
}

// extendTrace keeps a sample whenever the round has grown by a hundredth, which bounds the trace at some
// two thousand. It only appends, so the board's copy of the slice stays sound.
func (f *Follower) extendTrace(trace []scenarios.Sample) {
	const growth = 1.01
	if len(trace) == 0 {
		return
	}
	v, last := &f.view, len(trace)-1
	for ; f.samplesSeen < last; f.samplesSeen++ {
		if sample := &trace[f.samplesSeen]; len(v.earlier) == 0 || sample.Round >= growth*v.earlier[len(v.earlier)-1].Round {
			v.earlier = append(v.earlier, *sample)
		}
	}
	v.latest, v.sampled = trace[last], true
}

// considerPortrait spends at most about a hundredth of the time on portraits, and always takes the last.
func (f *Follower) considerPortrait(p *scenarios.Progress) {
	const leastInterval, restFactor = 100 * time.Millisecond, 100
	now := time.Now()
	if last := p.Stopping || p.Save == nil; last || !now.Before(f.nextPortrait) {
		f.view.portrait = takePortrait(f.plan, f.view.subject, p.Snapshot, f.view.portrait)
		f.nextPortrait = now.Add(max(leastInterval, restFactor*time.Since(now)))
	}
}
