// Package actor runs a method with one goroutine for each agent and one buffered channel for each link.
//
// An agent sends one packet on every link each time it acts, even when it has nothing to say, and
// reads its links in an order that depends only on the packets. So results do not depend on how the
// goroutines are scheduled, and an agent waits only for its neighbours. All agents meet at a barrier
// after each call of Swarm.Advance; where the barriers fall changes no bit.
// Agents whose steps are short take turns on a core, in place of waiting on their channels; see Config.StepTime.
//
// Most programs need only package scenarios, which checks a run before it starts one.
package actor

import (
	"cmp"
	"fmt"
	"time"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/network"
)

// Mode is the agents' clock.
type Mode string

// The modes. Time runs from 0, and round k is the time from k − 1 up to k, in units of Config.RoundTime.
const (
	// Sync has every agent act once a round. It is also the zero value's meaning.
	Sync Mode = "sync"
	// Barrier gives the states of Sync on a perfect network, and the time that all agents take to wait for each other.
	Barrier Mode = "barrier"
	// Bounded has each agent wait only for its neighbours' messages of Timing.Bound rounds ago.
	Bounded Mode = "bounded"
	// Async has each agent wake on its own Poisson clock, or with Timing.Compute work without a pause, in virtual time.
	Async Mode = "async"
	// Realtime is Async on real timers. It is the one mode that does not replay.
	Realtime Mode = "realtime"
)

// Waits reports whether agents wait for their messages, which are then sent again until they arrive.
func (m Mode) Waits() bool { return m == Barrier || m == Bounded }

// Timing says what takes time, in the unit of the delays. Sync and a token ignore it.
type Timing struct {
	// Compute is the time of a step at rate 1, and must have a finite mean. Its zero value means 1 in
	// a mode that waits, and steps that take no time in Async. Realtime ignores it.
	Compute network.Delay
	// Evaluations, if not 0, makes Compute the time of one evaluation, and is how many a usual step makes.
	Evaluations int
	// Bandwidth is the bits that a link sends in a unit of time. 0 means no limit.
	Bandwidth float64
	// Newest has a message take the place of one that waits for a busy link. A mode that waits ignores it.
	Newest bool
	// Resend is the wait before a lost message is sent again. 0 means a round.
	Resend float64
	// Bound is the S of Bounded.
	Bound int
}

// Config describes one trial. Start does not check that its parts suit each other.
type Config struct {
	Method   algorithms.Method
	Settings algorithms.Settings
	Mixing   *network.Mixing
	Faults   network.Faults
	Mode     Mode
	Timing   Timing
	// Rates are the agents' speeds, such as wake-ups a round, repeated over the agents. If empty, all are 1.
	Rates []float64
	// Tick is the length of a round in Realtime.
	Tick time.Duration
	// Robust has a method with shares send them as running totals, and scale each step by the time since the last.
	Robust bool
	// Lie is what Faults.Liars send, with its number. They need a method with no token.
	Lie       algorithms.Lie
	LieNumber float64
	// Defence, unless it is zero, guards every agent's mix against DefenceF liars. It needs a method with no shares.
	Defence  algorithms.Defence
	DefenceF int
	// Rounds is the horizon. A message due after it is counted, but not kept.
	Rounds int
	// StepTime is about how long an agent's step takes. It must be 0 if a cost may wait for anything, since
	// agents with short steps take turns on a core. It never changes a result.
	StepTime time.Duration

	// Schedule gives the values at k, which counts updates if there is a token. Calls do not overlap.
	Schedule func(k int) (algorithms.Round, error)
	// Cost and StartAt are called once by each agent's goroutine. StartAt may be nil, for the origin.
	Cost    func(agent int) oracle.Cost
	StartAt func(agent int, x []float64)
	// Greet has the agents exchange one packet on each link before round 1. Each cost must be a Greeter.
	Greet  bool
	Record Record
	// Glance, if not nil, is asked in order whether Snapshot.Glances should show a round before the next barrier. It needs a nil Part.
	Glance func(round int) bool
	// Patience, if not nil, has the costs' failures counted and borne.
	Patience *Patience
	// Truth is the value of an agent's cost that Swarm.Evaluate reports. If nil, it is Value.
	Truth func(cost oracle.Cost, k int, x []float64) float64

	// Part, if not nil, runs some of the agents of a trial that has no token and is not in Realtime.
	Part *Part
	// Saved, if not nil, carries on from the result of Swarm.Save.
	Saved *Saved
}

// Greeter is a cost that has something to tell its neighbours before round 1. Greetings meet no faults.
type Greeter interface {
	// Greeting is called for each out-neighbour, and then Greeted for each in-neighbour, in rising order.
	Greeting(receiver int) []float64
	Greeted(sender int, values []float64)
}

// Record chooses what each agent copies into Snapshot.History every round.
type Record int

// The things to record.
const (
	Nothing Record = iota
	// States is the state at the start of the round.
	States
	// Messages is the state and then the share that the agent sent, in a mode with common rounds.
	Messages
)

// Part is the agents From to To − 1, and their way to the others.
type Part struct {
	From, To int
	// Exchange hands over one parcel for each arc that leaves the part, and returns one for each arc
	// that enters it. It is called once a round, from round 0 if there are greetings.
	// It must not keep or change out, and the swarm keeps the values of in.
	Exchange func(round int, out []Parcel) (in []Parcel, err error)
	// Latest, which Barrier calls after each round's Exchange, returns the largest time that any part gives it.
	Latest func(time float64) (float64, error)
	// Send and Receive take the place of Exchange in Async, but for greetings. They run at the same time, and keep
	// each arc's parcels in order. Receive waits until there are some, and must fail if Send has.
	Send    func(out []Parcel) error
	Receive func() (in []Parcel, err error)
}

// Parcel is one packet on an arc between two parts.
type Parcel struct {
	Arc    int
	Weight float64
	Values []float64
	// Time is the sender's clock, or in Async the time of its next packet.
	Time float64
}

// Saved is a swarm's whole state at a barrier. The Agents of several parts may be joined or split.
type Saved struct {
	Round  int
	Agents [][]byte
}

// AgentError is the failure of one agent's cost or method. Round 0 is the set-up.
type AgentError struct {
	Agent, Round int
	Err          error
}

func (e *AgentError) Error() string {
	if e.Round == 0 {
		return fmt.Sprintf("agent %d failed before round 1: %v", e.Agent, e.Err)
	}
	return fmt.Sprintf("agent %d failed in round %d: %v", e.Agent, e.Round, e.Err)
}

func (e *AgentError) Unwrap() error { return e.Err }

// Timed reports whether steps take time.
func (c *Config) Timed() bool {
	return c.Method.Needs.Token == algorithms.NoToken && (c.Mode.Waits() || c.Mode == Async && c.Timing.Compute.Mean() > 0)
}

// RoundTime is the length of a round on the clock: a step's mean time at rate 1, or 1 if steps take none.
func (c *Config) RoundTime() float64 {
	if !c.Timed() {
		return 1
	}
	return cmp.Or(c.Timing.Compute.Mean(), 1) * float64(max(1, c.Timing.Evaluations))
}

// MessageBits is the size of one message.
func (c *Config) MessageBits() float64 {
	if c.Method.Bits != nil {
		return float64(c.Method.Bits(&c.Settings, c.Method.Parameter))
	}
	sizes := c.Method.Complete().Sizes(c.Settings.Dim)
	return 64 * float64(sizes.State+sizes.Share)
}

// SendingTime is how long one message keeps its link busy.
func (c *Config) SendingTime() float64 {
	if c.Timing.Bandwidth == 0 || c.Mode == Sync || c.Mode == "" {
		return 0
	}
	return c.MessageBits() / c.Timing.Bandwidth
}

func (c *Config) rate(agent int) float64 {
	if len(c.Rates) == 0 {
		return 1
	}
	return c.Rates[agent%len(c.Rates)]
}
