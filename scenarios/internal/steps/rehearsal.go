package steps

import (
	"context"
	"math"
	"slices"
	"time"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/method"
)

// bearableGain lowers a feedback gain that suits the perfect network until it suits this one: ε, or
// with isStep a constant step times the curvature. No formula covers all faults, so where it is cheap
// the method rehearses on them, and gets half of the largest gain at which it settles.
func (c *chooser) bearableGain(gain float64, isStep bool) float64 {
	const worthTelling = 20
	bearable := c.rehearse(gain, isStep)
	if gain > worthTelling*bearable {
		map[bool]*syntax.Notes{true: &c.stepNotes, false: &c.notes}[isStep].Addf("To stay stable under these faults the default %s is %.0f times smaller than without them, so %s will be slow. A regular delay is the hardest to bear; admm, dgd and drgfmd have no such limit.",
			map[bool]string{true: "step", false: "ε"}[isStep], gain/bearable, c.Method.Name)
	}
	return bearable
}

func (c *chooser) rehearse(gain float64, isStep bool) float64 {
	const mostMessages = 400_000 // in one rehearsal
	cautious := c.cautiousGain(gain)
	rounds := 400 + 200*math.Ceil(c.lag())
	if rounds*c.felt.Fastest*float64(c.graph.Arcs()) > mostMessages {
		return cautious
	}
	for ; gain > cautious; gain /= math.Sqrt2 {
		if c.settles(2*gain, isStep, int(rounds)) {
			return gain
		}
	}
	return cautious
}

// bowl is a multiple of ½x² in one dimension.
type bowl float64

func (b bowl) Value(_ int, x []float64) float64 { return float64(b) * x[0] * x[0] / 2 }
func (b bowl) Gradient(_ int, g, x []float64)   { g[0] = float64(b) * x[0] }

// settles runs the method in one dimension from scattered starts, under the run's delay, loss and
// rates, and reports whether the states swing less in the last quarter than in the second.
func (c *chooser) settles(gain float64, isStep bool, rounds int) bool {
	cfg := actor.Config{
		Method: c.Method, Mixing: c.Mixing, Faults: c.Faults, Mode: c.Mode, Rates: c.Rates, Timing: c.Timing, Robust: true, Rounds: rounds, Record: actor.States,
		Settings: algorithms.Settings{Dim: 1, Oracle: oracle.Oracle{Kind: oracle.Gradient}, Epsilon: gain, Seed: c.Settings.Seed, Trial: -1},
		Schedule: func(k int) (algorithms.Round, error) { return algorithms.Round{K: k, Step: gain, NextStep: gain}, nil },
		Cost:     func(int) oracle.Cost { return bowl(map[bool]float64{true: 1}[isStep]) },
	}
	if !c.Method.External {
		cfg.StepTime = 100 * time.Nanosecond // so that the agents take turns
	}
	cfg.StartAt = func(agent int, x []float64) { method.Start(nil).Place(&cfg.Settings, agent, x) }
	cfg.Faults.Crashes, cfg.Faults.Leaves, cfg.Faults.Split, cfg.Faults.Heal = nil, nil, network.Window{}, 0
	cfg.Faults.Noise = 0 // no gain would settle under it
	// A step and a message take as long as the run's own.
	cfg.Timing.Compute, cfg.Timing.Evaluations = cfg.Timing.Compute.Scaled(float64(max(1, cfg.Timing.Evaluations))), 0
	cfg.Timing.Bandwidth *= cfg.MessageBits() / c.MessageBits()
	if cfg.Mode.Waits() && cfg.Faults.LostInARow() > 100 { // as long as it lasts, which may not be for ever
		return false
	}
	if cfg.Mode == actor.Realtime {
		cfg.Timing.Compute = network.Delay{}
		cfg.Mode = actor.Async
	}
	swarm, err := actor.Start(context.Background(), cfg)
	if err != nil {
		return false
	}
	defer swarm.Close()
	var swings [4]float64
	for quarter := range swings {
		low, high := math.Inf(1), math.Inf(-1)
		for end := (quarter + 1) * rounds / len(swings); swarm.Snapshot().Round < end; {
			if swarm.Advance(context.Background(), end) != nil {
				return false
			}
			states := swarm.Snapshot().History
			low, high = min(low, slices.Min(states)), max(high, slices.Max(states))
		}
		swings[quarter] = high - low
	}
	const rounding = 1e-9
	return swings[3] < rounding || swings[3] < swings[1] && swings[3] < swings[0]
}
