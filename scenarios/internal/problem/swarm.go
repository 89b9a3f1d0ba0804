package problem

import (
	"context"
	"time"

	"example.com/starling/actor"
	"example.com/starling/algorithms/oracle"
)

// Swarm is agents in this process, with their costs.
type Swarm struct {
	*actor.Swarm
	costs *Costs
}

// Start gives the agents of a trial their costs, and starts them. Cancelling ctx kills any simulators.
func (p *Problem) Start(ctx context.Context, cfg actor.Config) (*Swarm, error) {
	costs := p.Open(ctx, cfg.Settings.Trial, cfg.Method.Needs.Proximal)
	cfg.Cost, cfg.Truth, cfg.Greet = costs.Of, costs.Truth, p.Mask > 0
	if p.Market != nil {
		cfg.Settings.Oracle.Searches = costs
	}
	swarm, err := actor.Start(ctx, cfg)
	if err != nil {
		_ = costs.Close() // the first fault is the one to tell
		return nil, err
	}
	return &Swarm{swarm, costs}, nil
}

// Close stops the agents. An error means that their results are not sound.
func (s *Swarm) Close() error {
	s.Swarm.Close()
	return s.costs.Close()
}

// StepTime is a rough guess at one agent's step, or 0 for a user's program or function, which may wait.
func (p *Problem) StepTime(o oracle.Oracle) time.Duration {
	if p.UserCode {
		return 0
	}
	calls := o.Calls(p.Dim)
	if _, ofRows := p.model.(*sharedRows); ofRows && p.Mask == 0 && !o.Confined {
		calls = min(calls, 8) // all the axes together take about as long as so many values
	}
	return time.Duration(50 + 8*float64(p.Dim) + float64(calls)*(p.Scale.Work-p.Scale.Spared+p.MaskWork())/2)
}

// WorkingBytes is about what all the agents take to work on a data file's rows, beyond the rows themselves.
func (p *Problem) WorkingBytes(o oracle.Oracle) float64 {
	if p.fitted == nil {
		return 0
	}
	rows, numbers := p.fitted, 0
	entries := len(rows.features.Value)/len(rows.labels) + 1 // in a row
	for agent := range p.Agents {
		count := rows.count(agent)
		if rows.scatter(agent) > 0 {
			numbers += 2*rows.batch*(entries+2) + count/8
			count = rows.batch
		}
		block := rows.block(count)
		if numbers += p.Dim + 2*rows.vectors()*block; o.Kind == oracle.Coordinate || o.Kind == oracle.Sega {
			numbers += (5+2*o.Axes)*block + 3*min(block*entries, entriesAtOnce+entries)
		}
	}
	return 8 * float64(numbers)
}
