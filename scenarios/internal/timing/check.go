package timing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/settings"
)

// Check refuses a run that would wait for ever, or as good as. It notes a link that cannot keep up.
func Check(run *actor.Config) (notes syntax.Notes, err error) {
	const slowestLink = 1e9
	round, sending := run.RoundTime(), run.SendingTime()
	if sending > slowestLink*round {
		return nil, settings.Blame("bandwidth", fmt.Errorf("a message of %g bits would take over %g rounds to send; raise it", run.MessageBits(), slowestLink))
	}
	if run.Mode.Waits() {
		return nil, checkWaitsEnd(run)
	}
	if needs := run.Method.Needs; needs.Server || needs.Pairwise || run.Timing.Newest { // no queue grows if senders wait for answers
		return nil, nil
	}
	if gap := round / slices.Max(run.Rates); sending > gap || sending == gap && (run.Timing.Compute.Variance() > 0 || !run.Timed()) {
		notes.Addf("A message takes %.3g to send and an agent makes one every %.3g, so its links fall ever further behind. Use -queue newest, a -bandwidth above %.3g, or -mode bounded:S, which waits for them.",
			sending, gap, run.MessageBits()/gap)
	}
	return notes, nil
}

func checkWaitsEnd(run *actor.Config) error {
	const mostTries = 1e6
	f := &run.Faults
	forever := func(key, what, fix string) error {
		return settings.Blame(key, fmt.Errorf("-mode %s would wait for ever %s; %s, add -heal, or use -mode async", run.Mode, what, fix))
	}
	loss, _ := f.Worst(1)
	switch {
	case f.Heal > 0:
	case loss == 1:
		return forever("loss", "on a link that loses every message", "give a chance below 1")
	case f.AnyOutage(func(w network.Window) bool { return w.To == network.Forever }):
		return forever("crash", "for an agent that never returns", "write AGENT:FROM:TO")
	case f.Split.To == network.Forever:
		return forever("split", "for a split to end", "write FROM:TO")
	case f.LostInARow() > mostTries:
		return settings.Blame("loss", fmt.Errorf("-mode %s sends a message until it arrives, and this would take over %g tries; lower the loss", run.Mode, mostTries))
	}
	wait := cmp.Or(run.Timing.Resend, run.RoundTime()) + run.SendingTime()
	tooLong := func(w network.Window) bool {
		return float64(min(w.To, cmp.Or(f.Heal, w.To))-w.From+1)*run.RoundTime() > mostTries*wait
	}
	if f.AnyOutage(tooLong) || f.Split.To > 0 && tooLong(f.Split) || f.LostInARow() > mostTries && tooLong(network.Window{From: 1, To: f.Heal}) {
		return fmt.Errorf("a message would be sent over %g times before the outage ends; use a longer -resend, or a shorter outage", mostTries)
	}
	return nil
}

// TooLate notes the outages that begin after the last round.
func TooLate(run *actor.Config) (notes syntax.Notes) {
	late := func(w network.Window) bool { return w.From > run.Rounds && !run.Mode.Waits() }
	if late(run.Faults.Split) {
		notes.Addf("-split has no effect: it begins after the last round, %d.", run.Rounds)
	}
	if stages := run.Faults.Stages(); stages[len(stages)-1].From > run.Rounds+1 {
		notes.Addf("-leave has no effect where it begins or ends after the last round, %d.", run.Rounds)
	}
	if run.Faults.AnyOutage(late) {
		notes.Addf("-crash has no effect where it begins after the last round, %d.", run.Rounds)
	}
	return notes
}

// RoundsIn is enough rounds for the clock to reach this time. Agents that wait may need far fewer.
func RoundsIn(run *actor.Config, time float64) int {
	rounds := math.Ceil(time / run.RoundTime())
	if run.Mode.Waits() {
		const luck = 2 // steps may be shorter than their mean
		rounds = math.Ceil(time / max(run.RoundTime()/slices.Min(run.Rates), run.SendingTime()))
		if run.Timing.Compute.Variance() > 0 || run.Timing.Evaluations > 0 {
			rounds = luck*rounds + 20
		}
		rounds += float64(run.Timing.Bound + 1)
	} else if rounds*run.RoundTime() < time {
		rounds++
	}
	return int(min(rounds, limit.Rounds))
}
