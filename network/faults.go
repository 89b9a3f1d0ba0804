package network

import (
	"cmp"
	"fmt"
	"math"

	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

// Faults holds everything that can go wrong with messages and agents. The zero value is a perfect network.
type Faults struct {
	Delay Delay
	Loss  Loss
	// Duplicate is the chance that a message is sent twice. Each copy meets its own delay and loss.
	Duplicate float64
	// Noise is the deviation of the normal noise on each number of a message.
	Noise float64
	// Arcs replaces Delay and Loss on single arcs, by arc number.
	Arcs map[int]ArcFaults
	// Crashes lists, by agent, the rounds in which it neither steps, sends nor receives. Read it through Down.
	Crashes map[int][]Window
	// Availability crashes every agent at random.
	Availability Availability
	// Leaves lists, by agent, the rounds in which it is no part of the problem. That is no fault, so Heal does not end it.
	Leaves map[int][]Window
	// Liars, which rise, take part but never count. Heal does not end that either.
	Liars []int
	// Split is the rounds in which nothing passes between the agents below N/2 and the rest.
	Split Window
	// Heal, if above 0, is the last round with any fault.
	Heal int
	// RoundTime is the length of a round on the clock. 0 means 1.
	RoundTime float64
}

// ArcFaults is the delay and loss of one arc.
type ArcFaults struct {
	Delay Delay
	Loss  Loss
}

// Window is the rounds From to To, both included. The zero value is empty.
type Window struct{ From, To int }

// Forever is the To of a window that never ends.
const Forever = math.MaxInt

func (w Window) holds(round int) bool { return w.From <= round && round <= w.To }

func (f *Faults) active(round int) bool { return f.Heal == 0 || round <= f.Heal }

// Round is the round that a time lies in.
func (f *Faults) Round(time float64) int {
	if f.RoundTime != 0 {
		time = min(time/f.RoundTime, 1<<53)
	}
	return int(time) + 1
}

// End is the first time after a round.
func (f *Faults) End(round int) float64 {
	end := float64(round) * cmp.Or(f.RoundTime, 1)
	for f.Round(end) <= round {
		end = math.Nextafter(end, math.Inf(1))
	}
	for end > 0 && f.Round(math.Nextafter(end, 0)) > round {
		end = math.Nextafter(end, 0)
	}
	return end
}

// Worst gives the largest chance of loss on any arc, and the largest mean delay with delays cut off at horizon.
func (f *Faults) Worst(horizon float64) (loss, delay float64) {
	loss, delay = f.Loss.chance, f.Delay.mean(horizon)
	for _, arc := range f.Arcs {
		loss, delay = max(loss, arc.Loss.chance), max(delay, arc.Delay.mean(horizon))
	}
	return loss, delay
}

// Longest is the longest delay that any arc can draw. It may be infinite.
func (f *Faults) Longest() float64 {
	longest := f.Delay.longest()
	for _, arc := range f.Arcs {
		longest = max(longest, arc.Delay.longest())
	}
	return longest
}

// Jitter is about the least variance of the delay on any arc with a delay, and infinite if none has one.
func (f *Faults) Jitter() float64 {
	least := math.Inf(1)
	if f.Delay.mean(1) > 0 {
		least = f.Delay.Variance()
	}
	for _, arc := range f.Arcs {
		if arc.Delay.mean(1) > 0 {
			least = min(least, arc.Delay.Variance())
		}
	}
	return least
}

// LostInARow is the longest mean run of lost messages on any arc.
func (f *Faults) LostInARow() float64 {
	run := func(l Loss) float64 { return max(l.burst, 1/(1-l.chance)) }
	longest := run(f.Loss)
	for _, arc := range f.Arcs {
		longest = max(longest, run(arc.Loss))
	}
	return longest
}

// Drops reports whether a message can fail to arrive.
func (f *Faults) Drops() bool {
	loss, _ := f.Worst(1)
	return loss > 0 || len(f.Crashes) > 0 || f.Availability.Share() < 1 || f.Split != Window{}
}

// Any reports whether the network is less than perfect.
func (f *Faults) Any() bool {
	_, delay := f.Worst(1)
	return delay > 0 || f.Duplicate > 0 || f.Noise > 0 || f.Drops()
}

// ParseWindow reads FROM:TO, or FROM for a window that never ends.
func ParseWindow(text string) (Window, error) {
	numbers, err := syntax.Numbers(text)
	if err != nil {
		return Window{}, err
	}
	if len(numbers) > 2 {
		return Window{}, fmt.Errorf("%q has too many parts for FROM:TO", text)
	}
	for _, n := range numbers {
		if n != math.Trunc(n) || n < 0 || n > limit.Rounds {
			return Window{}, fmt.Errorf("%v is not a round: write a whole number from 1 to %d", n, limit.Rounds)
		}
	}
	window := Window{From: max(1, int(numbers[0])), To: Forever}
	if len(numbers) == 2 {
		window.To = int(numbers[1])
	}
	if window.To < window.From {
		return Window{}, fmt.Errorf("the rounds %q end before they begin; write FROM:TO, counting from 1", text)
	}
	return window, nil
}

// Loss is a law of message loss. The zero value loses nothing.
type Loss struct {
	chance float64
	burst  float64 // the mean number of messages lost in a row; 0 for independent losses
}

// ParseLoss reads P, or burst:P:LENGTH for the same share P lost in runs of LENGTH messages on average.
func ParseLoss(text string) (Loss, error) {
	var loss Loss
	if syntax.IsNumeric(text) {
		chance, err := syntax.Number(text)
		if err != nil {
			return Loss{}, fmt.Errorf("%w; write P or burst:P:LENGTH", err)
		}
		loss.chance = chance
	} else {
		_, numbers, err := syntax.Match("loss", text, "burst:P:LENGTH")
		if err != nil {
			return Loss{}, fmt.Errorf("%w, or a chance such as 0.2", err)
		}
		loss = Loss{chance: numbers[0], burst: numbers[1]}
		if loss.chance >= 0 && loss.chance <= 1 && (loss.burst < 1 || loss.burst*(1-loss.chance) < loss.chance) {
			return Loss{}, fmt.Errorf("bursts of mean length %v cannot lose a share of %v; LENGTH must be at least 1 and at least P/(1 − P)", loss.burst, loss.chance)
		}
	}
	if loss.chance < 0 || loss.chance > 1 {
		return Loss{}, fmt.Errorf("a chance of loss lies between 0 and 1, not %v; for 20%% write 0.2", loss.chance)
	}
	return loss, nil
}
