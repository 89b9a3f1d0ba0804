package watch

import (
	"example.com/starling/actor"
	"example.com/starling/scenarios"
)

const bitsInAByte = 8

// totals are the counts of one trial since its round 1, or their sums over trials.
type totals struct {
	rounds, evaluations, gradientEvaluations, failures float64
	sent, delivered, dropped, bits                     float64
	delay, staleness                                   actor.Histogram
}

func totalsAt(s *actor.Snapshot) totals {
	return totals{
		float64(s.Round), float64(s.Evaluations), float64(s.GradientEvaluations), float64(s.Failures),
		float64(s.Sent), float64(s.Delivered), float64(s.Dropped), s.Bits, s.Delay, s.Staleness,
	}
}

func totalsOf(t *scenarios.Trial) totals {
	return totals{
		t.Round, t.Evaluations, t.GradientEvaluations, t.FailedEvaluations,
		t.MessagesSent, t.MessagesDelivered, t.MessagesDropped, t.Bits, t.Delays, t.Ages,
	}
}

func (t *totals) counters() [8]*float64 {
	return [...]*float64{&t.rounds, &t.evaluations, &t.gradientEvaluations, &t.failures, &t.sent, &t.delivered, &t.dropped, &t.bits}
}

func (t *totals) histograms() [2]*actor.Histogram {
	return [...]*actor.Histogram{&t.delay, &t.staleness}
}

// raise takes each newer count unless it is lower or unknown, as those in a failed trial's last sample can be.
func (t *totals) raise(newer totals) {
	for n, count := range t.counters() {
		if other := *newer.counters()[n]; other > *count {
			*count = other
		}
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
