package measure

import "math"

// Sample is what the observer sees at the end of a round. An unknown value is NaN.
// Counts are totals since round 1, and floats so that they can be averaged over trials.
type Sample struct {
	Round float64
	// Objective is f at the answer and Gap its excess over f*, both without masks or noise.
	Objective, Gap float64
	// ConsensusError is the mean distance from an agent's estimate to the mean estimate.
	ConsensusError float64
	// Evaluations and GradientEvaluations count only what the method asked for.
	Evaluations, GradientEvaluations, ObserverEvaluations float64

	MessagesSent, MessagesDelivered, MessagesDropped, MessagesInFlight float64
	// MeanDelay is in units of time, and MeanStaleness in rounds.
	MeanDelay, MeanStaleness float64
	// LostSurplus is the norm of the sum of the shares that were dropped and not made up for.
	LostSurplus float64
	// RegretMax and RegretMin are the extremes of the agents' average regret.
	RegretMax, RegretMin float64
	// Time is the latest clock, or the round if steps take no time. Bits is the size of the messages sent.
	// Waiting is the share of the agents' time that they spent waiting.
	Time, Bits, Waiting float64
	// TestAccuracy or TestRMSE is that of the answer on the test rows.
	TestAccuracy, TestRMSE float64
}

// Numbers points at every field.
func Numbers(s *Sample) []*float64 {
	return []*float64{
		&s.Round, &s.Objective, &s.Gap, &s.ConsensusError, &s.Evaluations, &s.GradientEvaluations, &s.ObserverEvaluations,
		&s.MessagesSent, &s.MessagesDelivered, &s.MessagesDropped, &s.MessagesInFlight,
		&s.MeanDelay, &s.MeanStaleness, &s.LostSurplus, &s.RegretMax, &s.RegretMin, &s.Time, &s.Bits, &s.Waiting,
		&s.TestAccuracy, &s.TestRMSE,
	}
}

// WithoutErrors keeps only the counts of a sample whose states are not sound.
func WithoutErrors(s Sample) Sample {
	nan := math.NaN()
	s.Objective, s.Gap, s.ConsensusError, s.LostSurplus, s.RegretMax, s.RegretMin = nan, nan, nan, nan, nan, nan
	s.TestAccuracy, s.TestRMSE = nan, nan
	return s
}
