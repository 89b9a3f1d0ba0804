package actor

import (
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
)

// turns lets agents with short steps hand the core straight to each other.
//
// Parking on a channel and being woken costs more than such a step, and each wake-up writes to state
// that all cores share. So an agent that would wait on a wire pauses its goroutine instead (iter.Pull),
// and its coreGroup, a run of consecutive agents on one core, resumes in order those that can go on.
// The agents do the same channel operations in the same order either way.
type turns struct {
	agents      []turn
	groupCounts groupCounts
	groups      []*coreGroup // kept from order to order, of which Barrier gives one a round
	working     sync.WaitGroup
	bridged     bool

	// moves counts the sweeps that moved an agent, for a group that waits on another.
	moves    atomic.Int64
	sleepers atomic.Int32
	moved    sync.Cond
}

func newTurns(s *Swarm) *turns {
	t := &turns{agents: make([]turn, len(s.orders)), groupCounts: newGroupCounts(s), bridged: s.bridge != nil}
	t.moved.L = new(sync.Mutex)
	// A caller that is locked to its thread could not share these goroutines with the groups.
	t.working.Go(func() {
		for n := range t.agents {
			own := &t.agents[n]
			own.resume, _ = iter.Pull(func(pause func(struct{}) bool) {
				own.pause = pause
				live(s, s.first+n, own)
			})
		}
	})
	t.working.Wait()
	swarmsTakingTurns.Add(1)
	return t
}

// begin starts the groups on an order of so many rounds. They have finished when t.working has.
// A lone group saves the hand-over by working on the caller's goroutine, unless that may be locked to its thread.
func (t *turns) begin(rounds int, mayBorrow bool) {
	agents, groups := len(t.agents), t.groupCounts.best(rounds)
	for n := range groups {
		from, to := n*agents/groups, (n+1)*agents/groups
		if n == len(t.groups) {
			t.groups = append(t.groups, newCoreGroup(t))
		}
		g := t.groups[n]
		if g.agents = t.agents[from:to]; groups == 1 && mayBorrow && !t.bridged {
			g.work()
			return
		}
		t.working.Add(1)
		go g.run()
	}
}

func (t *turns) announceMove() {
	if t.moves.Add(1); t.sleepers.Load() > 0 {
		t.moved.L.Lock()
		defer t.moved.L.Unlock()
		t.moved.Broadcast()
	}
}

// awaitMove polls for a while before it sleeps, since waking a thread takes as long as many steps.
func (t *turns) awaitMove(seen int64) {
	const polls = 500
	for range polls {
		if t.moves.Load() != seen {
			return
		}
		runtime.Gosched()
	}
	t.moved.L.Lock()
	defer t.moved.L.Unlock()
	t.sleepers.Add(1)
	for t.moves.Load() == seen {
		t.moved.Wait()
	}
	t.sleepers.Add(-1)
}

// end lets each agent find that there are no more orders.
func (t *turns) end() {
	swarmsTakingTurns.Add(-1)
	t.working.Go(func() { t.dismiss(t.agents) })
	t.working.Wait()
}

func (t *turns) dismiss(rest []turn) {
	defer func() { // an agent's runtime.Goexit also ends the goroutine that resumed it
		if len(rest) > 0 {
			t.working.Go(func() { t.dismiss(rest) })
		}
	}()
	for len(rest) > 0 {
		resume := rest[0].resume
		rest = rest[1:]
		resume()
	}
}
