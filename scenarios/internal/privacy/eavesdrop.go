// Package privacy measures what a run's messages give away.
package privacy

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

// Obstacle says why the eavesdropper cannot work on this run, or is empty.
func Obstacle(run actor.Config, costs *problem.Problem) string {
	const mostWork = 5e8
	graph := run.Mixing.Graph()
	switch {
	case run.Method.Name != "rgf-dgd" && run.Method.Name != "d-dppgd":
		return "the eavesdropper knows only the law of rgf-dgd and d-dppgd"
	case run.Mode != actor.Sync || run.Faults.Any() || !run.Mixing.Static() || run.Settings.Set.Shape != geometry.Everywhere:
		return "the eavesdropper needs sync rounds on a fixed graph, with no faults and no set"
	case !costs.Known():
		return "the eavesdropper is judged against true gradients, which this cost lacks"
	case graph.Agents() == 1 || run.Rounds < 2:
		return "there are no messages to work back from"
	case float64(graph.Arcs())*costs.Scale.Work*float64(min(run.Rounds, overheardRounds)) > mostWork:
		return "the run is too large to replay for the eavesdropper"
	}
	return ""
}

// Findings are the eavesdropper's relative errors, and the evaluations that finding them took.
type Findings struct{ Error, ErrorUnmasked, Evaluations float64 }

// Eavesdrop replays the first rounds of a trial that ran so many, with the masks and without.
func Eavesdrop(ctx context.Context, trial actor.Config, costs *problem.Problem, rounds int) (f Findings, err error) {
	if f.Error, err = f.overhear(ctx, trial, costs, rounds); err != nil {
		return f, err
	}
	f.ErrorUnmasked = f.Error
	if costs.Mask > 0 {
		unmasked := *costs
		unmasked.Mask = 0
		f.ErrorUnmasked, err = f.overhear(ctx, trial, &unmasked, rounds)
	}
	return f, err
}

func (f *Findings) overhear(ctx context.Context, cfg actor.Config, costs *problem.Problem, played int) (relativeError float64, err error) {
	cfg.Record = actor.Messages
	swarm, err := costs.Start(ctx, cfg)
	if err != nil {
		return 0, err
	}
	defer func() { _ = swarm.Close() }() // costs with a formula hold nothing open
	spy := newEavesdropper(&cfg, costs)
	agents, width := costs.Agents, 2*costs.Dim
	for now, last := swarm.Snapshot(), min(played, overheardRounds); now.Round < last; {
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
	f.Evaluations += float64(usage.Evaluations+usage.GradientEvaluations) + float64(agents*swarm.Snapshot().Round)
	if norm := floats.Norm(spy.truth, 2); norm > 0 {
		return floats.Distance(spy.guess, spy.truth, 2) / norm, nil
	}
	return math.NaN(), nil
}

// eavesdropper sees every message, and knows the weights, ε and the steps, but not the masks.
// The surplus law gives away each oracle answer, g = (Σ R x + ε y − next x)/α, and it adds them up
// to average out the oracle's noise. It is judged against the true gradients at the same points.
type eavesdropper struct {
	run   *actor.Config
	costs []oracle.Cost
	// These hold d numbers for each agent.
	undisturbed, slope []float64 // the last round's Σ R x + ε y, and the true gradient there
	guess, truth       []float64 // sums over the rounds
	step               float64   // the last round's
}

func newEavesdropper(run *actor.Config, costs *problem.Problem) *eavesdropper {
	size := costs.Agents * costs.Dim
	e := &eavesdropper{run: run}
	e.undisturbed, e.slope, e.guess, e.truth = make([]float64, size), make([]float64, size), make([]float64, size), make([]float64, size)
	for agent := range costs.Agents {
		e.costs = append(e.costs, costs.TrueCost(agent))
	}
	return e
}

// hear takes round k's messages, each a state x and then a surplus y.
func (e *eavesdropper) hear(k int, message func(agent int) []float64) error {
	run, d := e.run, e.run.Settings.Dim
	w := run.Mixing.Round(0, k, nil)
	for agent, cost := range e.costs {
		x, y := message(agent)[:d], message(agent)[d:]
		undisturbed, slope := e.undisturbed[agent*d:][:d], e.slope[agent*d:][:d]
		if k > 1 {
			for s := range x {
				e.guess[agent*d+s] += (undisturbed[s] - x[s]) / e.step
				e.truth[agent*d+s] += slope[s]
			}
		}
		floats.ScaleTo(undisturbed, run.Settings.Epsilon, y)
		floats.AddScaled(undisturbed, w.RowSelf[agent], x)
		firstArc, senders := run.Mixing.Graph().In(agent)
		for n, sender := range senders {
			floats.AddScaled(undisturbed, w.Row[firstArc+n], message(int(sender))[:d])
		}
		cost.Gradient(k, slope, x)
	}
	round, err := run.Schedule(k)
	if e.step = round.Step; run.Settings.Oracle.Variance != 0 {
		e.step *= run.Settings.Oracle.Variance
	}
	return err
}
