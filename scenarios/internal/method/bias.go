package method

import (
	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/timing"
)

// Biases names each fault that is known to move the method's limit, with its repair. switching is the flag's value.
func Biases(run *actor.Config, felt timing.Felt, switching string) (notes syntax.Notes) {
	name, needs, sizes := run.Method.Name, run.Method.Needs, run.Method.Sizes(run.Settings.Dim)
	loss, delay := felt.Loss, felt.Delay
	fragile := run.Method.Fragile(run.Settings.Dim) && !run.Robust
	// A surplus that waits for a crashed agent grows with the sum of the steps, and only the steps that follow can undo it.
	long := func(w network.Window) bool { return w.To < run.Rounds && w.To-w.From >= max(1000, w.From/2) }
	piles := run.Method.Fragile(run.Settings.Dim) && sizes.State > 0 && felt.Faults.AnyOutage(long)
	repair := "Add -robust, or use -algorithm tracking."
	if piles {
		repair = "Use -algorithm tracking."
	} else if needs.Pairwise && !fragile {
		repair = "Use -algorithm admm or dgd."
	}
	if piles && run.Robust {
		notes.Addf("With -robust, the shares for a crashed agent pile up and arrive all at once when it returns. After a long crash that can throw %s far off, when its step has become too short to bring it back. %s", name, repair)
	}
	if fragile && felt.Drops {
		notes.Addf("%s is biased by dropped messages: their shares are lost, so it stalls short of the optimum. %s", name, repair)
	}
	if (fragile || needs.Pairwise) && felt.Slowest != felt.Fastest {
		notes.Addf("%s is biased by uneven rates: a fast agent's cost counts for more, so it converges to the wrong point. %s", name, repair)
	}
	if fragile && sizes.State == 0 && (felt.Drops || delay > 2 || felt.OwnClocks) {
		notes.Addf("%s divides by a weight that drains while no message comes, so a long silence can make it diverge. Add -robust, or use -algorithm tracking.", name)
	}
	if needs.FixedSymmetric && !needs.Lossless && felt.Stale() {
		notes.Addf("%s is biased by stale states: its corrections no longer sum to zero, so it converges to the wrong point. Use -algorithm tracking.", name)
	}
	switch steps := run.Method.Steps; {
	case run.Faults.Noise == 0:
	case sizes.Share > 0 || needs.FixedSymmetric:
		notes.Addf("%s keeps a sum in which -link-noise accumulates, so it drifts ever further from the optimum. Use -algorithm admm, or dgd with a constant -step.", name)
	case steps == algorithms.Diminishing || steps == algorithms.Averaged || needs.Server:
		notes.Addf("-link-noise accumulates in the states of %s, and only the step draws them back, so the gap grows again if the step falls. A constant -step holds it level.", name)
	}
	periodic := switching == "halves" || switching == "one-peer" || run.Mixing.Pass() > 0
	if needs.DoublyStochastic && !run.Mixing.Static() && (felt.OwnClocks || periodic && (loss > 0 || delay > 0)) {
		notes.Addf("%s can be biased by old states on a graph that changes: some agents' costs count for more. Use -switching none, -algorithm tracking, or rgf-dgd with -robust.", name)
	}
	if felt.Slowest*float64(run.Rounds) < 10 && felt.Slowest < 1 {
		notes.Addf("The slowest agent wakes under 10 times, so its cost hardly counts. Use more -rounds, or higher -rates.")
	}
	if needs.Token != algorithms.NoToken && (delay > 0 || felt.OwnClocks) {
		notes.Addf("The token waits for each delay and wake-up, so %s makes fewer than N updates a round; compare it by evaluations.", name)
	}
	if felt.Faults.Heal > 0 && felt.Faults.Heal < run.Rounds {
		return notes
	}
	if loss == 1 {
		notes.Addf("A link that loses every message carries nothing, so the agents may never agree.")
	}
	if 4*delay > float64(run.Rounds) {
		notes.Addf("The delay is so long that news crosses under 4 links in the whole run, so the agents may never agree. Use more -rounds.")
	}
	endsLate := func(w network.Window) bool { return w.To < run.Rounds && 4*(run.Rounds-w.To) < w.To-w.From }
	if felt.Faults.AnyOutage(endsLate) || endsLate(felt.Faults.Split) {
		notes.Addf("A long crash or split ends shortly before the last round, so the agents have little time to recover. Use more -rounds.")
	}
	lasts := func(w network.Window) bool { return w.From > 0 && w.From <= run.Rounds && w.To >= run.Rounds }
	if (needs.Tree || needs.Server) && (felt.Faults.AnyOutage(lasts) || lasts(felt.Faults.Split)) {
		notes.Addf("%s waits for every agent, so it gets no further once a crash or split begins that lasts to the end. Give that a last round.", name)
		return notes
	}
	if felt.Faults.AnyOutage(lasts) {
		notes.Addf("An agent that never returns biases every method: its cost is missing, and its last state still pulls on its neighbours and counts in x. No repair exists; -crash AGENT:FROM:TO brings it back.")
	}
	if lasts(felt.Faults.Split) {
		notes.Addf("The split lasts to the end, which biases every method: neither side hears of the other's costs. End it earlier with -split FROM:TO.")
	}
	return notes
}
