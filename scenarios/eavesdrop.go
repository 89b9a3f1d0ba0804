package scenarios

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/actor"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios/internal/problem"
)

// overheardRounds is how many rounds the eavesdropper listens to. More would only average the oracle's noise further.
const overheardRounds = 4000

// eavesdropObstacle says why the eavesdropper cannot work on this run, or is empty.
func (p *Plan) eavesdropObstacle() string {
	const mostWork = 5e8
	s := &p.spec
	switch {
	case s.Algorithm != "rgf-dgd" && s.Algorithm != "d-dppgd":
		return "the eavesdropper knows only the law of rgf-dgd and d-dppgd"
	case p.mode != actor.Sync || p.faults.Any() || !p.mixing.Static() || p.settings.Set.Shape != geometry.Everywhere:
		return "the eavesdropper needs sync rounds on a fixed graph, with no faults and no set"
	case !p.problem.Known():
		return "the eavesdropper is judged against true gradients, which this cost lacks"
	case p.graph.Agents() == 1 || s.Rounds < 2:
		return "there are no messages to work back from"
	case float64(p.graph.Arcs())*p.problem.Scale.Work*float64(min(s.Rounds, overheardRounds)) > mostWork:
		return "the run is too large to replay for the eavesdropper"
	}
	return ""
}

// eavesdrop replays the trial's first rounds for an eavesdropper, with the masks and without.
func (p *Plan) eavesdrop(ctx context.Context, trial *Trial) (err error) {
	if trial.EavesdropperError, err = p.overhear(ctx, trial, p.problem); err != nil {
		return err
	}
	trial.EavesdropperErrorUnmasked = trial.EavesdropperError
	if p.spec.Mask > 0 {
		unmasked := *p.problem
		unmasked.Mask = 0
		trial.EavesdropperErrorUnmasked, err = p.overhear(ctx, trial, &unmasked)
	}
	return err
}

func (p *Plan) overhear(ctx context.Context, trial *Trial, costs *problem.Problem) (relativeError float64, err error) {
	cfg := p.config(trial.Number)
	cfg.Record = actor.Messages
	swarm, err := startLocal(ctx, cfg, costs)
	if err != nil {
		return 0, err
	}
	defer func() { _ = swarm.Close() }() // costs with a formula hold nothing open
	spy := p.newEavesdropper()
	agents, width := p.graph.Agents(), 2*p.spec.Dim
	for now, last := swarm.Snapshot(), min(int(trial.Round), overheardRounds); now.Round < last; {
		from := now.Round
		if err := swarm.Advance(ctx, last); err != nil {
			return 0, err
		}
		for n, rounds := 0, now.Round-from; n < rounds; n++ {
			if err := spy.hear(from+n+1, func(agent int) []float64 { return now.History[(agent*rounds+n)*width:][:width] }); err != nil {
				return 0, err
			}
		}
	}
	usage := swarm.Snapshot().Usage
	trial.ObserverEvaluations += float64(usage.Evaluations+usage.GradientEvaluations) + float64(agents*swarm.Snapshot().Round)
	if norm := floats.Norm(spy.truth, 2); norm > 0 {
		return floats.Distance(spy.guess, spy.truth, 2) / norm, nil
	}
	return math.NaN(), nil
}

// eavesdropper sees every message, and knows the weights, ε and the steps, but not the masks.
// The surplus law gives away each oracle answer, g = (Σ R x + ε y − next x)/α, and it adds them up
// to average out the oracle's noise. It is judged against the true gradients at the same points.
type eavesdropper struct {
	plan      *Plan
	schedules schedules
	costs     []oracle.Cost
	// These hold d numbers for each agent.
	undisturbed, slope []float64 // the last round's Σ R x + ε y, and the true gradient there
	guess, truth       []float64 // sums over the rounds
	step               float64   // the last round's
}

func (p *Plan) newEavesdropper() *eavesdropper {
	size := p.graph.Agents() * p.spec.Dim
	e := &eavesdropper{plan: p, schedules: p.schedules}
	e.undisturbed, e.slope, e.guess, e.truth = make([]float64, size), make([]float64, size), make([]float64, size), make([]float64, size)
	for agent := range p.graph.Agents() {
		e.costs = append(e.costs, p.problem.TrueCost(agent))
	}
	return e
}

// hear takes round k's messages, each a state x and then a surplus y.
func (e *eavesdropper) hear(k int, message func(agent int) []float64) error {
	p, d := e.plan, e.plan.spec.Dim
	w := p.mixing.Round(0, k, nil)
	for agent, cost := range e.costs {
		x, y := message(agent)[:d], message(agent)[d:]
		undisturbed, slope := e.undisturbed[agent*d:][:d], e.slope[agent*d:][:d]
		if k > 1 {
			for s := range x {
				e.guess[agent*d+s] += (undisturbed[s] - x[s]) / e.step
				e.truth[agent*d+s] += slope[s]
			}
		}
		floats.ScaleTo(undisturbed, p.settings.Epsilon, y)
		floats.AddScaled(undisturbed, w.RowSelf[agent], x)
		firstArc, senders := p.graph.In(agent)
		for n, sender := range senders {
			floats.AddScaled(undisturbed, w.Row[firstArc+n], message(int(sender))[:d])
		}
		cost.Gradient(k, slope, x)
	}
	round, err := e.schedules.at(k)
	if e.step = round.Step; p.settings.Oracle.Variance != 0 {
		e.step *= p.settings.Oracle.Variance
	}
	return err
}
