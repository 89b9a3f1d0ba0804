package scenarios

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/scenarios/internal/problem"
)

// defaultSamples is about how many samples a run takes without -every.
const defaultSamples = 220

// nextSample is the first sampled round after this one. The default rounds grow as cubes, so are denser early.
func (p *Plan) nextSample(round int) int {
	last, every := p.spec.Rounds, p.spec.Every
	if every == 0 && last <= defaultSamples {
		every = 1
	}
	if every > 0 {
		return min(last, (round/every+1)*every)
	}
	at := func(n int) int {
		share := float64(n) / defaultSamples
		return max(n, int(math.Round(share*share*share*float64(last))))
	}
	n := 0
	for step := 128; step > 0; step /= 2 {
		if at(n+step) <= round {
			n += step
		}
	}
	return min(last, at(n+1))
}

// Samples is the most rows that one trial's trace can have.
func (p *Plan) Samples() int {
	if p.spec.Every > 0 {
		return p.spec.Rounds/p.spec.Every + 2
	}
	return min(p.spec.Rounds, defaultSamples) + 1
}

// observer is what a trial needs to turn snapshots into samples.
type observer struct {
	solution *problem.Solution // nil for a cost with no formula
	optimum  float64
	mean     []float64
	values   []float64                        // of each agent's cost at the latest sample, if there is no solution
	total    func(k int, x []float64) float64 // if regret is measured
}

func (p *Plan) newObserver(ctx context.Context) (observer, error) {
	solution, err := p.solve(ctx)
	o := observer{solution: solution, optimum: math.NaN(), mean: make([]float64, p.spec.Dim)}
	if solution != nil {
		o.optimum = solution.Value
		if p.regret && solution.X != nil {
			o.total = p.problem.Total()
		}
	}
	if p.spec.Optimum != nil {
		o.optimum = *p.spec.Optimum
	}
	return o, err
}

// answer is the token, or else the mean of the estimates. It also sets r.mean.
func (r *trialRun) answer() []float64 {
	now := r.swarm.Snapshot()
	clear(r.mean)
	for estimate := range slices.Chunk(now.Estimates, len(r.mean)) {
		for s, v := range estimate {
			r.mean[s] += v
		}
	}
	for s := range r.mean {
		r.mean[s] /= float64(r.plan.graph.Agents())
	}
	if now.Token != nil {
		return now.Token
	}
	return r.mean
}

func (r *trialRun) measure(ctx context.Context) (Sample, error) {
	now, x, agents := r.swarm.Snapshot(), r.answer(), float64(r.plan.graph.Agents())
	s := Sample{
		Round: float64(now.Round), Evaluations: float64(now.Evaluations), GradientEvaluations: float64(now.GradientEvaluations),
		MessagesSent: float64(now.Sent), MessagesDelivered: float64(now.Delivered), MessagesDropped: float64(now.Dropped),
		MessagesInFlight: float64(now.Sent - now.Delivered - now.Dropped),
		MeanDelay:        now.Delay.Mean(), MeanStaleness: now.Staleness.Mean(), LostSurplus: r.lostSurplus(),
	}
	for estimate := range slices.Chunk(now.Estimates, len(r.mean)) {
		squares := 0.0
		for n, v := range estimate {
			squares += (v - r.mean[n]) * (v - r.mean[n])
		}
		s.ConsensusError += math.Sqrt(squares)
	}
	s.ConsensusError /= agents
	if r.solution != nil {
		s.Objective = r.solution.Objective(x)
	} else {
		var err error
		if r.values, err = r.swarm.Evaluate(ctx, x); err != nil {
			return Sample{}, err
		}
		s.Objective = floats.SumCompensated(r.values)
	}
	r.ObserverEvaluations += agents
	s.Gap, s.ObserverEvaluations = s.Objective-r.optimum, r.ObserverEvaluations
	s.RegretMax, s.RegretMin = r.Regret.extremes(r.Regret.Best, now.Round)
	return s, nil
}

func (r *trialRun) lostSurplus() float64 {
	width := r.plan.sizes.Share
	if width == 0 {
		return math.NaN()
	}
	if r.swarm.Snapshot().LostShares == nil {
		return 0
	}
	sum := make([]float64, width)
	for lost := range slices.Chunk(r.swarm.Snapshot().LostShares, width) {
		floats.Add(sum, lost)
	}
	return floats.Norm(sum, 2)
}
