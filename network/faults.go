package network

import (
	"fmt"
	"math"
	"strings"

	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

// Faults holds everything that can go wrong with messages and agents. The zero value is a perfect network.
type Faults struct {
	Delay Delay
	Loss  Loss
	// Duplicate is the chance that a message is sent twice. Each copy meets its own delay and loss.
	Duplicate float64
	// Arcs replaces Delay and Loss on single arcs, by arc number.
	Arcs map[int]ArcFaults
	// Crashes lists, by agent, the rounds in which it neither steps, sends nor receives.
	Crashes map[int][]Window
	// Split is the rounds in which nothing passes between the agents below N/2 and the rest.
	Split Window
	// Heal, if above 0, is the last round with any fault.
	Heal int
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

// Down reports whether the agent is crashed in the round.
func (f *Faults) Down(agent, round int) bool {
	for _, window := range f.Crashes[agent] {
		if window.holds(round) {
			return f.active(round)
		}
	}
	return false
}

// Worst gives the largest chance of loss on any arc, and the largest mean delay with delays cut off at horizon.
func (f *Faults) Worst(horizon float64) (loss, delay float64) {
	loss, delay = f.Loss.chance, f.Delay.mean(horizon)
	for _, arc := range f.Arcs {
		loss, delay = max(loss, arc.Loss.chance), max(delay, arc.Delay.mean(horizon))
	}
	return loss, delay
}

// Jitter is about the least variance of the delay on any arc with a delay, and infinite if none has one.
func (f *Faults) Jitter() float64 {
	least := math.Inf(1)
	if f.Delay.mean(1) > 0 {
		least = f.Delay.variance()
	}
	for _, arc := range f.Arcs {
		if arc.Delay.mean(1) > 0 {
			least = min(least, arc.Delay.variance())
		}
	}
	return least
}

// Drops reports whether a message can fail to arrive.
func (f *Faults) Drops() bool {
	loss, _ := f.Worst(1)
	return loss > 0 || len(f.Crashes) > 0 || f.Split != Window{}
}

// Any reports whether the network is less than perfect.
func (f *Faults) Any() bool {
	_, delay := f.Worst(1)
	return delay > 0 || f.Duplicate > 0 || f.Drops()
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

// Delay is a law of message delay, in rounds. The zero value is no delay.
type Delay struct {
	law  delayLaw
	a, b float64
}

type delayLaw int

const (
	constantDelay    delayLaw = iota // a
	uniformDelay                     // from a to b
	exponentialDelay                 // mean a
	paretoDelay                      // minimum a, shape b
)

// ParseDelay reads D, uniform:LO:HI, exponential:MEAN or pareto:MIN:SHAPE.
func ParseDelay(text string) (Delay, error) {
	full := text
	if syntax.IsNumeric(text) {
		if strings.Contains(text, ":") {
			return Delay{}, fmt.Errorf("a delay is one number; for a range write uniform:%s", text)
		}
		if _, err := syntax.Number(text); err != nil {
			return Delay{}, fmt.Errorf("%w; a delay is in rounds, with no unit", err)
		}
		full = "constant:" + text
	}
	name, numbers, err := syntax.Match("delay", full, "constant:D", "uniform:LO:HI", "exponential:MEAN", "pareto:MIN:SHAPE")
	if err != nil {
		return Delay{}, err
	}
	d := Delay{a: numbers[0], b: numbers[len(numbers)-1]}
	switch name {
	case "uniform":
		d.law = uniformDelay
	case "exponential":
		d.law = exponentialDelay
	case "pareto":
		d.law = paretoDelay
	}
	switch {
	case d.a < 0:
		return Delay{}, fmt.Errorf("the delay %q is negative; write 0 or more rounds", text)
	case d.law == uniformDelay && d.b < d.a:
		return Delay{}, fmt.Errorf("in %q the bounds are reversed; write uniform:LO:HI", text)
	case d.law == paretoDelay && (d.a <= 0 || d.b <= 0):
		return Delay{}, fmt.Errorf("in %q, MIN and SHAPE must be above 0", text)
	}
	return d, nil
}

func (d Delay) variance() float64 {
	switch d.law {
	case uniformDelay:
		return (d.b - d.a) * (d.b - d.a) / 12
	case exponentialDelay:
		return d.a * d.a
	case paretoDelay:
		return d.a * d.a / (d.b * d.b) // of the bulk, since the tail's may be infinite
	}
	return 0
}

// mean is the mean delay, with the tail cut off at horizon since a Pareto mean may be infinite.
func (d Delay) mean(horizon float64) float64 {
	switch {
	case d.law == uniformDelay:
		return min((d.a+d.b)/2, horizon)
	case d.law != paretoDelay || d.a >= horizon:
		return min(d.a, horizon)
	case d.b == 1:
		return d.a * (1 + math.Log(horizon/d.a))
	}
	return d.a * (1 + (math.Pow(horizon/d.a, 1-d.b)-1)/(1-d.b))
}
