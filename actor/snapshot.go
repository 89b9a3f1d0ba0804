package actor

import (
	"math"
	"math/bits"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/codec"
)

// Snapshot is a copy of what the agents hold at a barrier. It is valid until the next Advance.
type Snapshot struct {
	Round int
	// Estimates holds each agent's answer, one after another.
	Estimates []float64
	// Token is the latest token, or nil if none has been made.
	Token []float64
	// LostShares holds, agent by agent, the sum of the shares meant for it that were dropped and
	// not made up for. It is nil if none can be lost.
	LostShares []float64
	// History holds what Config.Record asks for: agent by agent, a record for each round since the last barrier.
	History []float64
	// Glances are the rounds since the last barrier that Config.Glance asked for.
	Glances []Glance
	// Time is the latest clock, or the round if steps take no time.
	Time float64
	// Waiting is the share of the agents' time that they spent waiting.
	Waiting float64
	// Bits is the size of all the messages sent.
	Bits float64
	// Accounts has an item for each agent, in the modes with links and a clock for each agent.
	Accounts []Account
	Counts
}

// Counts are totals since round 1. Sent − Delivered − Dropped messages are in flight.
type Counts struct {
	oracle.Usage
	Sent, Delivered, Dropped int64
	// Overflowed counts those of Dropped that found their link full.
	Overflowed int64
	// MostAnswers is the most answers that any one agent's oracle gave, if they are clipped.
	MostAnswers int64
	Guarded
	// Stopped counts the agents whose method has ended by itself, and Stop is their algorithms.Agent.Stop.
	Stopped, Stop int
	// Skipped is about how many wake-ups agents in Realtime mode were too late for.
	Skipped float64
	// Delay is measured for each message that is not dropped. Staleness is the age in rounds of a link's newest
	// message, measured each time that its receiver steps.
	Delay, Staleness Histogram
}

// Add adds other counts to c.
func (c *Counts) Add(other *Counts) {
	c.addUsage(other.Usage)
	c.Sent += other.Sent
	c.Delivered += other.Delivered
	c.Dropped += other.Dropped
	c.Overflowed += other.Overflowed
	c.Skipped += other.Skipped
	c.Stopped, c.Stop = c.Stopped+other.Stopped, max(c.Stop, other.Stop)
	c.Failures += other.Failures
	c.ObserverRetries += other.ObserverRetries
	c.MostSpent = max(c.MostSpent, other.MostSpent)
	c.MostAnswers = max(c.MostAnswers, other.MostAnswers)
	c.Delay.add(&other.Delay)
	c.Staleness.add(&other.Staleness)
}

func (c *Counts) addUsage(usage oracle.Usage) {
	c.Evaluations += usage.Evaluations
	c.GradientEvaluations += usage.GradientEvaluations
	c.Widened += usage.Widened
	c.Answers += usage.Answers
}

func (c *Counts) walk(w *codec.Codec) {
	w.Int(&c.Sent, &c.Delivered, &c.Dropped, &c.Overflowed)
	w.Float(&c.Skipped)
	for _, h := range []*Histogram{&c.Delay, &c.Staleness} {
		w.Float(&h.Sum)
		for n := range h.Buckets {
			w.Int(&h.Buckets[n])
		}
	}
}

// Histogram counts lengths of time.
type Histogram struct {
	// Buckets have the upper bounds 0, 1, 2, 4, …, 1024 and infinity. They are not cumulative.
	Buckets [13]int64
	Sum     float64
}

// UpperBound is the largest value in bucket n.
func (h *Histogram) UpperBound(n int) float64 {
	if n == len(h.Buckets)-1 {
		return math.Inf(1)
	}
	return float64(int(1) << n >> 1)
}

// Count is the number of values.
func (h *Histogram) Count() (count int64) {
	for _, n := range h.Buckets {
		count += n
	}
	return count
}

// Mean is NaN if there are no values.
func (h *Histogram) Mean() float64 { return h.Sum / float64(h.Count()) }

func (h *Histogram) observe(rounds float64) { h.count(rounds, 1) }

func (h *Histogram) count(rounds float64, times int64) {
	whole := int64(min(rounds, 1<<32))
	if float64(whole) < rounds {
		whole++
	}
	h.Buckets[min(bits.Len64(uint64(max(2*whole-1, 0))), len(h.Buckets)-1)] += times
	h.Sum += float64(times) * rounds
}

func (h *Histogram) add(other *Histogram) {
	for n, count := range other.Buckets {
		h.Buckets[n] += count
	}
	h.Sum += other.Sum
}
