package scenarios

import (
	"context"
	"math"
	"slices"
)

// regretSums add up, round by round, the whole network's cost at each agent's state and at the best fixed point.
type regretSums struct {
	Agents []float64
	Best   float64
}

// extremes are the largest and smallest average regret against a point whose costs sum to best.
func (s *regretSums) extremes(best float64, rounds int) (largest, smallest float64) {
	if s.Agents == nil {
		return math.NaN(), math.NaN()
	}
	return (slices.Max(s.Agents) - best) / float64(rounds), (slices.Min(s.Agents) - best) / float64(rounds)
}

// addRegret charges the rounds since from, whose starting states the agents have recorded.
func (r *trialRun) addRegret(from int) {
	if r.total == nil {
		return
	}
	now, agents, dim := r.swarm.Snapshot(), r.plan.graph.Agents(), r.plan.spec.Dim
	if r.Regret.Agents == nil {
		r.Regret.Agents = make([]float64, agents)
	}
	rounds := now.Round - from
	for n := range rounds {
		k := from + n + 1
		r.Regret.Best += r.total(k, r.solution.X)
		for agent := range agents {
			r.Regret.Agents[agent] += r.total(k, now.History[(agent*rounds+n)*dim:][:dim])
		}
	}
	r.ObserverEvaluations += float64(rounds) * float64(agents) * float64(agents+1)
}

// settleRegret corrects the last sample of a trial that stopped early: hindsight covers only the rounds played.
func (r *trialRun) settleRegret(ctx context.Context, last *Sample) error {
	played := int(last.Round)
	if r.Regret.Agents == nil || played == r.plan.spec.Rounds || !r.plan.problem.Varies {
		return nil
	}
	best, err := r.plan.problem.Solve(ctx, played)
	if err == nil {
		last.RegretMax, last.RegretMin = r.Regret.extremes(best.Value*last.Round, played)
	}
	return err
}
