package timing

import (
	"math"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/network"
)

// Felt is what time and faults do to a method, with all lateness as a delay in rounds.
// Rules of thumb and warnings then need to know no mode. For a barrier it is exact, a perfect network.
type Felt struct {
	Faults network.Faults
	// Loss and Delay are the means on the worst link. Drops says that a message may never arrive.
	Loss, Delay float64
	Drops       bool
	// OwnClocks says that there are no common rounds.
	OwnClocks bool
	// Rates are the steps that the agents make in a round, repeated over them.
	Rates            []float64
	Slowest, Fastest float64
}

// Perfect reports whether the states are those of sync with no faults.
func (f *Felt) Perfect() bool { return !f.OwnClocks && !f.Faults.Any() }

// Stale reports whether an agent may step without its neighbours' messages of that round.
func (f *Felt) Stale() bool { return f.OwnClocks || f.Delay > 0 || f.Drops }

// Feel works that out for a run.
func Feel(run *actor.Config) Felt {
	f := Felt{Faults: run.Faults, OwnClocks: run.Mode != actor.Sync, Rates: run.Rates}
	if run.Mode.Waits() {
		f = Felt{Faults: network.Faults{Delay: staleness(run), Noise: run.Faults.Noise}, Rates: []float64{1}}
	} else if run.Timed() || run.SendingTime() > 0 {
		f.Faults.Delay, f.Faults.Arcs = inRounds(run, run.Faults.Delay), map[int]network.ArcFaults{}
		for arc, own := range run.Faults.Arcs {
			f.Faults.Arcs[arc] = network.ArcFaults{Delay: inRounds(run, own.Delay), Loss: own.Loss}
		}
	}
	f.Loss, f.Delay = f.Faults.Worst(float64(run.Rounds))
	f.Drops, f.Slowest, f.Fastest = f.Faults.Drops(), slices.Min(f.Rates), slices.Max(f.Rates)
	return f
}

func inRounds(run *actor.Config, delay network.Delay) network.Delay {
	extra := run.SendingTime() / run.RoundTime()
	if run.Timing.Newest && extra*slices.Max(run.Rates) > 1 {
		extra *= 1.5 // news comes only once a sending, and ages meanwhile
	}
	if run.Timed() {
		extra += 0.5 // a step that takes time acts on older news than one that takes none
	}
	faults := network.Faults{Delay: delay.Scaled(1 / run.RoundTime())}
	_, mean := faults.Worst(float64(run.Rounds) + 100)
	return spread(mean+extra, faults.Delay.Variance())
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
