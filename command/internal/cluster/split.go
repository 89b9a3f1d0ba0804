package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/internal/fault"
	"example.com/starling/scenarios"
)

// CheckSplit refuses a run whose agents cannot be split among so many workers.
func CheckSplit(plan *scenarios.Plan, workers int) error {
	const fix = "leave -workers out, and the workers take whole trials"
	spec := plan.Spec()
	graph, _ := plan.Graph()
	methods := slices.Concat(spec.Methods, algorithms.Methods())
	method := methods[slices.IndexFunc(methods, func(m algorithms.Method) bool { return m.Name == spec.Algorithm })]
	switch {
	case actor.Mode(spec.Mode) == actor.Realtime:
		return fmt.Errorf("-workers cannot split -mode realtime, whose agents share one real clock; %s", fix)
	case method.Needs.Token != algorithms.NoToken:
		return fmt.Errorf("-workers cannot split %s, where one agent works at a time; %s", spec.Algorithm, fix)
	case workers > graph.Agents():
		return fmt.Errorf("-workers is %d, and there are only %d agents to share out; use fewer", workers, graph.Agents())
	}
	return nil
}

// splitSwarm is a trial's agents on several workers. It joins their figures in the agents' order, as one process would.
type splitSwarm struct {
	job      *discovery
	workers  []*remoteWorker
	snapshot actor.Snapshot
	broken   bool
}

// Split starts a trial's agents on count workers, each with a run of consecutive agents. saved may be nil.
func (n *Node) Split(ctx context.Context, plan *scenarios.Plan, trial, count int, saved *actor.Saved) (scenarios.Swarm, error) {
	graph, _ := plan.Graph()
	if saved != nil && len(saved.Agents) != graph.Agents() {
		return nil, errors.New("the checkpoint has another number of agents than the run")
	}
	job, err := n.newDiscovery(new(plan.Spec()))
	if err != nil {
		return nil, err
	}
	s := &splitSwarm{job: job}
	if err := s.start(ctx, graph.Agents(), trial, count, saved); err != nil {
		job.close()
		return nil, err
	}
	return s, nil
}

func (s *splitSwarm) start(ctx context.Context, agents, trial, count int, saved *actor.Saved) error {
	found, err := s.job.gather(ctx, count)
	if err != nil {
		return err
	}
	var parts []part
	for w, a := range found {
		parts = append(parts, part{w * agents / count, (w + 1) * agents / count, a.ID, a.Name})
	}
	for w, a := range found {
		s.workers = append(s.workers, s.job.hire(ctx, a, order{Kind: takePart, Trial: trial, Parts: parts, Own: w}))
	}
	// A worker that opened its streams while another was still reading its data would count that one as dead.
	if _, err := s.exchange(ctx, nil); err != nil {
		return err
	}
	if _, err := s.command(ctx, order{Kind: connectPeers}); err != nil {
		return err
	}
	orders := slices.Repeat([]order{{Kind: start}}, count)
	for w, p := range parts {
		if saved != nil {
			orders[w].Saved = &actor.Saved{Round: saved.Round, Agents: saved.Agents[p.From:p.To]}
		}
	}
	return s.update(s.exchange(ctx, orders))
}

func (s *splitSwarm) Snapshot() *actor.Snapshot { return &s.snapshot }

func (s *splitSwarm) Advance(ctx context.Context, to int) error {
	return s.update(s.command(ctx, order{Kind: advance, To: to}))
}

func (s *splitSwarm) Evaluate(ctx context.Context, x []float64) (values []float64, err error) {
	replies, err := s.command(ctx, order{Kind: evaluate, X: x})
	for _, r := range replies {
		values = append(values, r.Values...)
	}
	s.broken = replies == nil // an agent bears a failed evaluation
	return values, s.update(replies, err)
}

func (s *splitSwarm) Save(ctx context.Context) (*actor.Saved, error) {
	replies, err := s.command(ctx, order{Kind: save})
	if err != nil {
		return nil, err
	}
	saved := &actor.Saved{Round: s.snapshot.Round}
	for _, r := range replies {
		saved.Agents = append(saved.Agents, r.Saved.Agents...)
	}
	return saved, nil
}

func (s *splitSwarm) Close() (err error) {
	if !s.broken {
		_, err = s.command(context.Background(), order{Kind: finish})
	}
	s.job.close()
	return err
}

func (s *splitSwarm) update(replies []*reply, err error) error {
	if replies == nil || slices.ContainsFunc(replies, func(r *reply) bool { return r.Snapshot == nil }) {
		return err
	}
	var snapshots []*actor.Snapshot
	for w, r := range replies {
		if first := replies[0].Snapshot.Round; r.Snapshot.Round != first && err == nil {
			return fmt.Errorf("the worker %s stopped at round %d, and the first at %d", s.workers[w].Name, r.Snapshot.Round, first)
		}
		snapshots = append(snapshots, r.Snapshot)
	}
	s.snapshot.Join(snapshots) // after an agent's failure, for the counts
	return err
}

func (s *splitSwarm) command(ctx context.Context, o order) ([]*reply, error) {
	return s.exchange(ctx, slices.Repeat([]order{o}, len(s.workers)))
}

// exchange gives each worker its order, if any, and is the barrier. A part with a failed agent still reaches it,
// so it waits for the earliest such failure; after any other fault some parts never would.
func (s *splitSwarm) exchange(ctx context.Context, orders []order) ([]*reply, error) {
	s.broken = true
	for w := range orders {
		if err := s.workers[w].send(&orders[w]); err != nil {
			return nil, err
		}
	}
	replies, faults := make([]*reply, len(s.workers)), make(chan error, len(s.workers))
	for w, worker := range s.workers {
		go func() {
			r, err := worker.next()
			replies[w] = r
			faults <- err
		}()
	}
	for range s.workers {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case err := <-faults:
			if err != nil {
				return nil, err
			}
		}
	}
	var earliest *actor.AgentError
	for _, r := range replies {
		if r.Kind == agentFailed && (earliest == nil || r.Round < earliest.Round) {
			earliest = &actor.AgentError{Agent: r.Agent, Round: r.Round, Err: errors.New(r.Failure)}
			if r.Unsound {
				earliest.Err = fault.Unsound{Err: earliest.Err}
			}
		}
	}
	if earliest != nil {
		return replies, earliest
	}
	s.broken = false
	return replies, nil
}
