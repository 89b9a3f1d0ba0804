package quantity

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
	// Present counts the agents that have joined and not left. One that is crashed is present.
	Present float64
}

const (
	regretCaption = "The cost a round above the best fixed point in hindsight. It can be negative."
	regretHelp    = "Average regret a round, of the worst agent and of the best."
	overheard     = ", as worked out from the messages. A high error shows only that this attack failed; the section on privacy says why."
)

// table grows only at its end: it is in the order of the files, and a checkpoint knows its rows by their count.
var table = []Quantity{
	{Name: "round", Field: "Round",
		Figure: Figure{Place: 60, Label: "Rounds", Digits: 4, Key: true},
		Curve:  Plot{Name: "rounds", Label: "round"},
		Gauge:  Gauge{Name: "round", Help: "Round of the sample that the gauges show."}},
	{Name: "x", Field: "X"},
	{Name: "objective", Field: "Objective", OfStates: true, Interval: true,
		Figure: Figure{Place: 11, Label: "Objective", Digits: 8, Key: true, Live: "Objective"},
		Curve: Plot{Name: "objective", Title: "Objective", Label: "f(x)",
			Caption: "The cost of the answer. The optimum is unknown, so no gap can be shown."},
		Gauge: Gauge{Name: "objective", Help: "Cost f(x) of the answer, without masks or noise."}},
	{Name: "optimum", Field: "Optimum", Figure: Figure{Place: 13, Label: "Optimum", Digits: 8}},
	{Name: "gap", Field: "Gap", OfStates: true, Interval: true,
		Figure: Figure{Place: 10, Label: "Gap", Digits: 4, Scientific: true, Key: true, Live: "Gap"},
		Curve: Plot{Name: "gap", Title: "Optimality gap", Label: "f(x) − f*", Log: true,
			Caption: "How far the cost of the answer lies above the best possible, without masks or noise."},
		Gauge: Gauge{Name: "optimality_gap", Help: "Excess f(x) - f* of the answer's cost over the optimum."}},
	{Name: "consensus_error", Field: "ConsensusError", OfStates: true, Interval: true,
		Figure: Figure{Place: 14, Label: "Consensus error", Digits: 4, Scientific: true, Key: true, Live: "Consensus error"},
		Curve: Plot{Name: "consensus", Title: "Consensus error", Label: "mean distance from the mean", Log: true,
			Caption: "How far the agents' estimates lie from their mean. It falls as they agree."},
		Gauge: Gauge{Name: "consensus_error", Help: "Mean distance from an agent's estimate to the mean estimate."}},
	{Name: "evaluations", Field: "Evaluations", Interval: true,
		Figure: Figure{Place: 61, Label: "Function evaluations", Digits: 4, Key: true, Live: "Function evaluations"}},
	{Name: "gradient_evaluations", Field: "GradientEvaluations",
		Figure: Figure{Place: 62, Label: "Gradient evaluations", Digits: 4, Key: true, Live: "Gradient evaluations", HideZero: true}},
	{Name: "observer_evaluations", Field: "ObserverEvaluations"},
	{Name: "messages_sent", Field: "MessagesSent", Figure: Figure{Place: 70, Label: "Messages sent", Digits: 4, Live: "Messages sent"}},
	{Name: "messages_delivered", Field: "MessagesDelivered"},
	{Name: "messages_dropped", Field: "MessagesDropped",
		Figure: Figure{Place: 72, Label: "Messages dropped", Digits: 4, Live: "Messages dropped", HideZero: true}},
	{Name: "messages_in_flight", Field: "MessagesInFlight", Figure: Figure{Place: 73, Label: "Messages in flight", Digits: 4, HideZero: true}},
	{Name: "mean_delay", Field: "MeanDelay", Figure: Figure{Place: 74, Label: "Mean delay", Unit: Clock, Digits: 4, HideZero: true},
		Curve: Plot{Name: "delay", Title: "Mean delay so far", Label: "simulated time", Caption: "A message's time on its link, averaged since round 1."}},
	{Name: "mean_staleness", Field: "MeanStaleness",
		Figure: Figure{Place: 75, Label: "Mean staleness", Unit: "rounds", Digits: 4, HideZero: true},
		Curve: Plot{Name: "staleness", Title: "Mean staleness so far", Label: "rounds",
			Caption: "The age of the newest message on a link when its receiver steps, averaged since round 1."}},
	{Name: "lost_surplus", Field: "LostSurplus", OfStates: true,
		Figure: Figure{Place: 76, Label: "Lost surplus", Digits: 4, HideZero: true},
		Curve: Plot{Name: "lost-surplus", Title: "Lost surplus", Label: "norm of the lost shares",
			Caption: "Shares that were dropped and not made up for. They bias the answer."},
		Gauge: Gauge{Name: "lost_surplus", Help: "Norm of the shares that were dropped and not made up for."}},
	{Name: "regret_max", Field: "RegretMax", OfStates: true, Interval: true,
		Figure: Figure{Place: 20, Label: "Regret, worst agent", Digits: 4, Key: true, Live: "Regret, worst agent"},
		Curve:  Plot{Name: "regret", Title: "Average regret", Label: "regret a round", Log: true, Caption: regretCaption},
		Final:  Plot{Name: "regret", Title: "Final regret of the worst agent", Label: "regret a round", Caption: regretCaption},
		Gauge:  Gauge{Name: "regret", Help: regretHelp, Extreme: "max"}},
	{Name: "regret_min", Field: "RegretMin", OfStates: true,
		Figure: Figure{Place: 21, Label: "Regret, best agent", Digits: 4},
		Gauge:  Gauge{Name: "regret", Help: regretHelp, Extreme: "min"}},
	{Name: "accuracy", Field: "Accuracy", Figure: Figure{Place: 30, Label: "Accuracy on the fitted data", Digits: 4}},
	{Name: "rmse", Field: "RMSE", Figure: Figure{Place: 31, Label: "RMSE on the fitted data", Digits: 4}},
	{Name: "eavesdropper_error", Field: "EavesdropperError",
		Figure: Figure{Place: 40, Label: "Eavesdropper's error in mean gradients", Unit: "%", Scale: 100, Digits: 3, Key: true},
		Final: Plot{Name: "eavesdropper", Title: "Error of the eavesdropper's average", Label: "relative error (1 is 100%)", Log: true, Privacy: true,
			Caption: "The relative error of the agents' mean gradients" + overheard}},
	{Name: "eavesdropper_error_unmasked", Field: "EavesdropperErrorUnmasked", Figure: Figure{Place: 41, Label: "The same without masks", Unit: "%", Scale: 100, Digits: 3}},
	{Name: "seconds", Field: "Seconds", Figure: Figure{Place: 90, Label: "Seconds", Digits: 3}},
	{Name: "time", Field: "Time", Interval: true,
		Figure: Figure{Place: 51, Label: "Simulated time", Digits: 4, Key: true, Live: "Time", Timed: true},
		Curve:  Plot{Name: "time", Label: "simulated time", Caption: "Progress against simulated time, which counts computing and waiting."},
		Gauge:  Gauge{Name: "simulated_time", Help: "Latest clock of any agent, or the round if steps take no time."}},
	{Name: "bits", Field: "Bits", Figure: Figure{Place: 71, Label: "Bytes sent", Scale: 1.0 / 8, Digits: 4, Live: "Bytes sent", HideZero: true},
		Curve: Plot{Name: "bits", Label: "bits sent", Caption: "Progress against the size of all the messages sent, lost ones too."}},
	{Name: "waiting", Field: "Waiting", Share: true,
		Figure: Figure{Place: 52, Label: "Waiting", Unit: "% of the time", Scale: 100, Digits: 3, Key: true, Live: "Share waiting", Timed: true},
		Gauge:  Gauge{Name: "waiting_ratio", Help: "Share of the agents' time so far that they spent waiting."}},
	{Name: "test_accuracy", Field: "TestAccuracy", Share: true, OfStates: true,
		Figure: Figure{Place: 32, Label: "Test accuracy", Digits: 4, Key: true, Live: "Test accuracy"},
		Line:   Line{Label: "test accuracy", After: "of the test rows"},
		Curve: Plot{Name: "test-accuracy", Title: "Test accuracy", Label: "share of the test rows", Quality: true,
			Caption: "The share of the test rows, which no agent holds, that the answer classifies rightly."},
		Gauge: Gauge{Name: "test_accuracy", Help: "Share of the test rows that the answer classifies correctly."}},
	{Name: "test_rmse", Field: "TestRMSE", OfStates: true,
		Figure: Figure{Place: 33, Label: "Test RMSE", Digits: 4, Key: true, Live: "Test RMSE"},
		Line:   Line{Label: "test RMSE", After: "on the test rows"},
		Curve: Plot{Name: "test-rmse", Title: "Test RMSE", Label: "root mean squared error", Quality: true,
			Caption: "The answer's error on the test rows, which no agent holds, in the label's units."},
		Gauge: Gauge{Name: "test_rmse", Help: "Root mean square error of the answer on the test rows."}},
	{Name: "best_x", Field: "BestX", Combine: Special},
	{Name: "best_objective", Field: "BestObjective", Combine: Special, Figure: Figure{Place: 12, Label: "Best sampled objective", Digits: 8}},
	{Name: "failed_evaluations", Field: "FailedEvaluations",
		Figure: Figure{Place: 63, Label: "Failed evaluations", Digits: 4, Key: true, Live: "Failed evaluations", HideZero: true}},
	{Name: "eavesdropper_curvature_error", Field: "EavesdropperCurvatureError",
		Figure: Figure{Place: 42, Label: "Eavesdropper's error in mixed derivatives", Unit: "%", Scale: 100, Digits: 3, Key: true},
		Final: Plot{Name: "curvature", Title: "Error of the eavesdropper's regression", Label: "relative error (1 is 100%)", Log: true, Privacy: true,
			Caption: "The relative error of the agents' mixed second derivatives" + overheard}},
	{Name: "exposed_agents", Field: "ExposedAgents", Combine: Special},
	{Name: "dp_epsilon", Field: "DPEpsilon", Combine: Largest,
		Figure: Figure{Place: 43, Label: "Differential privacy", Unit: "ε", Digits: 4, Key: true},
		Final: Plot{Name: "dp-epsilon", Title: "Differential privacy", Label: "ε", Log: true, Privacy: true,
			Caption: "The ε of one trial's oracle answers, as a mean over the trials. Lower is more private."}},
	{Name: "privacy", Field: "Privacy", Combine: Special},
	{Name: "warnings", Field: "Warnings", Combine: Special},
	{Name: "error", Field: "Failure", Combine: Special},
	{Name: "standard_errors", Field: "StandardErrors"},
	{Name: "test_loss", Field: "TestLoss",
		Figure: Figure{Place: 34, Label: "Test loss", Digits: 4, Key: true},
		Line:   Line{Label: "test loss", After: "on the test rows"}},
	{Name: "trend", Field: "Trend", Combine: Special},
	{Name: "agents_apart", Field: "Apart", Combine: Special},
	{Name: "present", Field: "Present"},
	{Name: "price", Field: "Price",
		Figure: Figure{Place: 8, Label: "Price", Digits: 8, Key: true},
		Line:   Line{Label: "price"}},
	{Name: "amounts", Field: "Amounts"},
	{Name: "imbalance", Field: "Imbalance", Combine: Largest,
		Figure: Figure{Place: 9, Label: "Imbalance", Digits: 4, Key: true},
		Line:   Line{Label: "imbalance", After: "between the demand and the agents' own choices at that price"}},
}
