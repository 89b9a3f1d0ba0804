package watch

import (
	"math"

	"example.com/starling/actor"
	"example.com/starling/scenarios"
)

const bitsInAByte = 8

// totals are the counts of one trial since its round 1, or their sums over trials.
type totals struct {
	rounds, evaluations, gradientEvaluations, failures int64
	sent, delivered, dropped, bits                     int64
	delay, staleness                                   actor.Histogram
}

func totalsAt(s *actor.Snapshot) totals {
	return totals{int64(s.Round), s.Evaluations, s.GradientEvaluations, s.Failures, s.Sent, s.Delivered, s.Dropped, int64(s.Bits), s.Delay, s.Staleness}
}

func totalsOf(t *scenarios.Trial) totals {
	s := &t.Sample
	count := func(v float64) int64 {
		if math.IsNaN(v) {
			return 0
		}
		return int64(v)
	}
	return totals{
		rounds: count(s.Round), evaluations: count(s.Evaluations), gradientEvaluations: count(s.GradientEvaluations),
		sent: count(s.MessagesSent), delivered: count(s.MessagesDelivered), dropped: count(s.MessagesDropped), bits: count(s.Bits),
		failures: count(t.FailedEvaluations), delay: t.Delays, staleness: t.Ages,
	}
}

func (t *totals) counters() [8]*int64 {
	return [...]*int64{&t.rounds, &t.evaluations, &t.gradientEvaluations, &t.failures, &t.sent, &t.delivered, &t.dropped, &t.bits}
}

func (t *totals) histograms() [2]*actor.Histogram {
	return [...]*actor.Histogram{&t.delay, &t.staleness}
}

// raise takes each newer count unless it is lower, as those in a failed trial's last sample can be.
func (t *totals) raise(newer totals) {
	for n, count := range t.counters() {
		*count = max(*count, *newer.counters()[n])
	}
	for n, h := range t.histograms() {
		other := newer.histograms()[n]
		h.Sum = max(h.Sum, other.Sum)
		for bucket := range h.Buckets {
			h.Buckets[bucket] = max(h.Buckets[bucket], other.Buckets[bucket])
		}
	}
}

// addGrowth adds what a trial has counted between two of its totals.
func (t *totals) addGrowth(before, after *totals) {
	for n, count := range t.counters() {
		*count += *after.counters()[n] - *before.counters()[n]
	}
	for n, h := range t.histograms() {
		from, to := before.histograms()[n], after.histograms()[n]
		h.Sum += to.Sum - from.Sum
		for bucket := range h.Buckets {
			h.Buckets[bucket] += to.Buckets[bucket] - from.Buckets[bucket]
		}
	}
}
