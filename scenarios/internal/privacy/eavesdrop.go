// Package privacy measures what a run's messages give away, and says so.
package privacy

import (
	"context"
	"math"

	"example.com/starling/actor"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/privacy/eavesdropper"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/timing"
)

// overheardRounds is how many rounds the eavesdropper listens to. By then the states hardly move.
const overheardRounds = 4000

var laws = map[string]eavesdropper.Law{
	"rgf-dgd": eavesdropper.Surplus, "d-dppgd": eavesdropper.Surplus, "dgd": eavesdropper.Descent, "tracking": eavesdropper.Tracking,
}

// Obstacle says why the eavesdropper cannot work on this run, or is empty.
func Obstacle(run *actor.Config, felt timing.Felt, costs *problem.Problem) string {
	const mostWork = 5e8
	graph := run.Mixing.Graph()
	switch {
	case laws[run.Method.Name] == 0:
		return "the eavesdropper knows only the laws of rgf-dgd, d-dppgd, dgd and tracking"
	case run.Method.Name == "dgd" && run.Method.Parameter("local") != 1:
		return "the eavesdropper needs a message after every step, which -local 1 gives"
	case !felt.Perfect() || !run.Mixing.Static() || run.Settings.Set.Shape != geometry.Everywhere:
		return "the eavesdropper needs sync rounds on a fixed graph, with no faults and no set"
	case len(run.Faults.Leaves) > 0:
		return "the eavesdropper needs the same agents throughout, with no -leave"
	case len(run.Faults.Liars) > 0 || run.Defence.Limit != nil:
		return "the eavesdropper needs true messages and a plain mix, with no -liars or -defence"
	case !costs.Known():
		return "the eavesdropper is judged against true gradients, which this cost lacks"
	case graph.Agents() == 1 || run.Rounds < 2:
		return "there are no messages to work back from"
	case float64(graph.Arcs())*(costs.Scale.Work+costs.MaskWork())*float64(min(run.Rounds, overheardRounds)) > mostWork:
		return "the run is too large to replay for the eavesdropper"
	}
	return ""
}

// eavesdrop replays the first rounds of a trial that ran so many, with the masks and without.
func (l *Leaks) eavesdrop(ctx context.Context, trial actor.Config, costs *problem.Problem, colluders Colluders, rounds int) (err error) {
	rounds = min(rounds, overheardRounds)
	trial.Mode, trial.Timing, trial.Rates, trial.Faults = actor.Sync, actor.Timing{}, nil, network.Faults{} // a barrier gives the same states
	graph, number := trial.Mixing.Graph(), trial.Settings.Trial
	var disclosed []eavesdropper.Mask
	if len(colluders) > 0 {
		for _, mask := range costs.MaskParts(number, graph, colluders.touch) {
			disclosed = append(disclosed, mask)
		}
	}
	heard := newJudge(costs, colluders)
	obstacle := heard.keepForRegression(costs, rounds-1)
	if err := overhear(ctx, trial, costs, rounds, disclosed, heard); err != nil {
		return err
	}
	if l.Curvature = (Curvature{Error: math.NaN(), Obstacle: obstacle}); obstacle == "" {
		secret := costs.MaskParts(number, graph, func(sender, receiver int) bool { return !colluders.touch(sender, receiver) })
		if l.Curvature, err = heard.curvature(ctx, secret); err != nil {
			return err
		}
	}
	l.Error, l.Evaluations = heard.meanError(), heard.evaluations
	if l.ErrorUnmasked = l.Error; costs.Mask > 0 {
		unmasked := *costs
		unmasked.Mask = 0
		heard = newJudge(&unmasked, colluders)
		err = overhear(ctx, trial, &unmasked, rounds, nil, heard)
		l.ErrorUnmasked, l.Evaluations = heard.meanError(), l.Evaluations+heard.evaluations
	}
	return err
}

// overhear runs the agents, and passes their messages to an eavesdropper and what it learns to the judge.
func overhear(ctx context.Context, cfg actor.Config, costs *problem.Problem, last int, disclosed []eavesdropper.Mask, j *judge) error {
	cfg.Record = actor.Messages
	swarm, err := costs.Start(ctx, cfg)
	if err != nil {
		return err
	}
	defer func() { _ = swarm.Close() }() // costs with a formula hold nothing open
	public := eavesdropper.Public{
		Law: laws[cfg.Method.Name], Dim: costs.Dim, Graph: cfg.Mixing.Graph(), Weights: cfg.Mixing.Round(0, 1, nil),
		Epsilon: cfg.Settings.Epsilon, Gain: 1, Clip: cfg.Settings.Oracle.Clip, Noise: cfg.Settings.Oracle.PrivacyNoise,
	}
	if o := cfg.Settings.Oracle; o.Kind == oracle.Gaussian && o.Variance != 0 {
		public.Gain = o.Variance
	}
	spy, sizes := eavesdropper.New(public, disclosed), cfg.Method.Sizes(costs.Dim)
	width := sizes.State + sizes.Share
	for now := swarm.Snapshot(); now.Round < last; {
		from := now.Round
		if err := swarm.Advance(ctx, last); err != nil {
			return err
		}
		for n, rounds := 0, now.Round-from; n < rounds; n++ {
			round, err := cfg.Schedule(from + n + 1)
			if err != nil {
				return err
			}
			if j.round = from + n; public.Law == eavesdropper.Tracking {
				j.round = max(1, j.round-1) // it asks at a point in the round before it sends that
			}
			spy.Hear(round.Step, func(agent int) []float64 { return now.History[(agent*rounds+n)*width:][:width] }, j.learn)
		}
	}
	usage := swarm.Snapshot().Usage
	j.evaluations += float64(usage.Evaluations + usage.GradientEvaluations)
	return nil
}
