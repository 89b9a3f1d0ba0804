package timing

import (
	"math"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/network"
)

// InRounds is the run as its method feels it: in Sync or on Poisson clocks, with all lateness as a delay in rounds.
// Rules of thumb and warnings then need to know only those modes. For a barrier it is exact, a perfect network.
func InRounds(run actor.Config) actor.Config {
	if !run.Timed() && run.SendingTime() == 0 {
		return run
	}
	felt := run
	felt.Timing = actor.Timing{}
	if run.Mode.Waits() {
		felt.Mode, felt.Rates, felt.Faults = actor.Sync, []float64{1}, network.Faults{Delay: staleness(&run)}
		return felt
	}
	// A step that takes time also acts on older news than one that takes none.
	extra := run.SendingTime() / run.RoundTime()
	if run.Timed() {
		extra += 0.5
	}
	inRounds := func(d network.Delay) network.Delay {
		faults := network.Faults{Delay: d.Scaled(1 / run.RoundTime())}
		_, mean := faults.Worst(float64(run.Rounds) + 100)
		return spread(mean+extra, faults.Delay.Variance())
	}
	felt.Faults.Delay, felt.Faults.Arcs = inRounds(run.Faults.Delay), map[int]network.ArcFaults{}
	for arc, own := range run.Faults.Arcs {
		felt.Faults.Arcs[arc] = network.ArcFaults{Delay: inRounds(own.Delay), Loss: own.Loss}
	}
	return felt
}

// staleness is about how many rounds old the messages are that a waiting agent uses.
func staleness(run *actor.Config) network.Delay {
	bound, sending := float64(run.Timing.Bound), run.SendingTime()
	pace := run.RoundTime() / slices.Min(run.Rates)
	if sending > pace {
		return spread(bound, 0) // the links fall behind until the bound holds their senders back
	}
	loss, delay := run.Faults.Worst(bound * pace)
	late := min(bound, math.Ceil((delay+sending)/pace)+min(loss/(1-loss), bound))
	switch {
	case slices.Min(run.Rates) != slices.Max(run.Rates): // the fast run as far ahead as they may, and stay there
		return spread(max(late, bound/2), 0)
	case run.Timing.Compute.Variance() > 0: // leads wander
		late = max(late, min(bound/2, math.Sqrt(float64(run.Rounds))))
	case !run.Faults.Drops():
		return spread(late, min(run.Faults.Jitter()/(pace*pace), late*(bound-late)))
	default:
		late = max(late, min(bound, 1)/2)
	}
	return spread(late, late*late/3)
}

// spread is a delay of this mean, and of this variance if it can be.
func spread(mean, variance float64) network.Delay {
	deviation := min(mean, math.Sqrt(variance))
	return network.MeasuredDelay([]float64{mean - deviation, mean + deviation})
}
