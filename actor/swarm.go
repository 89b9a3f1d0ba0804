package actor

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"example.com/starling/algorithms"
	"example.com/starling/internal/codec"
	"example.com/starling/internal/pool"
	"example.com/starling/internal/random"
	"example.com/starling/internal/roster"
	"example.com/starling/network"
)

// Swarm is the agents of one trial. Its methods must not be called at once, nor after an error, except Close
// and Snapshot, whose counts of evaluations are still true. With Config.Patience, a cost's failure in Evaluate does no harm.
// A context that ends during a call abandons the trial: that call fails, and so does every later one.
type Swarm struct {
	scheme
	cfg                      Config
	graph                    *network.Graph
	sizes                    algorithms.Sizes
	width                    int // of a message
	loan                     int // see timetable
	sendingTime, messageBits float64
	scalesSteps              bool          // by their time; see Config.Robust
	first                    int           // the number of agents[0]
	orders                   []chan *order // by agent
	wires                    []chan packet // by arc
	mail                     []chan packet // by agent, if each has one inbox
	bridge                   *bridge
	turns                    *turns // nil if the agents wait on their channels
	onOwnGoroutine           bool   // see pool.Own

	reports chan *report
	latest  []*report // by agent
	running sync.WaitGroup
	// lastRound is the last round in which agents still compute. A failure or a cancellation lowers
	// it; the agents then send silence up to the barrier, so that no step needs a select.
	lastRound atomic.Int64
	abandoned error // why, if a context or another part stopped the agents

	stages       roster.Stages
	restarts     bool             // the method, at a change of stage
	stageWeights *network.Weights // those of the stage that begins in round weighedFrom
	weighedFrom  int

	order    order
	weights  []*network.Weights // kept from leg to leg, to be filled again
	snapshot Snapshot
}

// Start starts the agents and returns once they stand at round 0, or at the saved round.
// Unless it fails, the caller must Close the swarm.
func Start(ctx context.Context, cfg Config) (*Swarm, error) {
	cfg.Method = cfg.Method.Complete()
	cfg.Faults.Availability.InTrial(cfg.Settings.Seed, cfg.Settings.Trial)
	scheme, sizes := newScheme(&cfg), cfg.Method.Sizes(cfg.Settings.Dim)
	s := &Swarm{scheme: scheme, cfg: cfg, graph: cfg.Mixing.Graph(), sizes: sizes, width: sizes.State + sizes.Share, sendingTime: cfg.SendingTime()}
	// Shares make each step count once, so a slow agent's steps must be longer. Mixing states
	// alone already weights an agent by 1/rate, and longer steps would then add a bias.
	s.scalesSteps, s.messageBits = cfg.Robust && cfg.Method.Fragile(cfg.Settings.Dim), cfg.MessageBits()
	count := s.graph.Agents()
	s.stages = cfg.Faults.Stages()
	s.restarts = len(s.stages) > 1 && cfg.Method.Restarts(cfg.Settings.Dim)
	s.loan, s.onOwnGoroutine = s.longestLoan(), pool.IsOwn(ctx)
	if cfg.Part != nil {
		s.first, count = cfg.Part.From, cfg.Part.To-cfg.Part.From
	}
	if cfg.Saved != nil {
		if len(cfg.Saved.Agents) != count {
			return nil, codec.ErrMismatch
		}
		s.snapshot.Round = cfg.Saved.Round
	}
	s.lastRound.Store(math.MaxInt64)
	s.orders, s.latest, s.reports = make([]chan *order, count), make([]*report, count), make(chan *report, count)
	s.snapshot.Estimates = make([]float64, count*cfg.Settings.Dim)
	if cfg.Faults.Drops() && s.sizes.Share > 0 {
		s.snapshot.LostShares = make([]float64, count*s.sizes.Share)
	}
	if s.timed || s.virtualTime() {
		s.snapshot.Accounts = make([]Account, count)
	}
	s.wire()
	s.running.Add(count)
	for n := range s.orders {
		s.orders[n] = make(chan *order, 1)
	}
	if s.takesTurns() {
		s.turns = newTurns(s)
	} else {
		for n := range s.orders {
			go live(s, s.first+n, nil)
		}
	}
	err := s.plan(setUp, s.snapshot.Round+1)
	if err == nil {
		err = s.command(ctx)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	s.cfg.Saved = nil
	s.tellTime(s.snapshot.Round)
	s.bridge.learnPromises()
	return s, nil
}

// stream is this trial's random stream for one purpose and agent.
func (s *Swarm) stream(purpose random.Purpose, agent int) random.Stream {
	return random.New(s.cfg.Settings.Seed, s.cfg.Settings.Trial, purpose, agent)
}

// Snapshot is the state at the latest barrier.
func (s *Swarm) Snapshot() *Snapshot { return &s.snapshot }

// Advance runs up to round to, and holds the agents at a barrier there. It stops at an earlier round
// if the schedules and records on the way would take much memory.
func (s *Swarm) Advance(ctx context.Context, to int) error {
	to = min(to, s.snapshot.Round+s.longestLeg())
	if err := s.plan(advance, to); err != nil {
		return err
	}
	if err := s.command(ctx); err != nil {
		return err
	}
	s.tellTime(s.order.to)
	return nil
}

// Save returns the state from which Config.Saved carries on with the same bits.
func (s *Swarm) Save(ctx context.Context) (*Saved, error) {
	s.order.task = save
	if err := s.command(ctx); err != nil {
		return nil, err
	}
	saved := &Saved{Round: s.snapshot.Round, Agents: make([][]byte, len(s.latest))}
	for n, r := range s.latest {
		saved.Agents[n], r.saved = r.saved, nil
	}
	return saved, nil
}

// Evaluate has each agent evaluate its cost at x for the observer. The calls are not counted in the snapshot.
func (s *Swarm) Evaluate(ctx context.Context, x []float64) ([]float64, error) {
	s.order.task, s.order.point = evaluate, x
	if err := s.command(ctx); err != nil {
		return nil, err
	}
	values := make([]float64, len(s.latest))
	for n, r := range s.latest {
		values[n] = r.value
	}
	return values, nil
}

// Close ends the agents' goroutines and waits for them.
func (s *Swarm) Close() {
	for _, orders := range s.orders {
		close(orders)
	}
	if s.turns != nil {
		s.turns.end()
	}
	s.running.Wait()
}
