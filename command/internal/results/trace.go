package results

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/starling/scenarios"
)

// traceColumns are those after trial.
func traceColumns(s *scenarios.Sample) []column {
	return slices.Concat(firstColumns(s), laterColumns(s))
}

// laterColumns end the rows of both trace.csv and sweep.csv. New ones go at their end.
func laterColumns(s *scenarios.Sample) []column {
	return []column{{"time", &s.Time}, {"bits", &s.Bits}, {"waiting", &s.Waiting}, {"test_accuracy", &s.TestAccuracy}, {"test_rmse", &s.TestRMSE}}
}

func firstColumns(s *scenarios.Sample) []column {
	return []column{
		{"round", &s.Round}, {"evaluations", &s.Evaluations}, {"objective", &s.Objective}, {"gap", &s.Gap}, {"consensus_error", &s.ConsensusError},
		{"gradient_evaluations", &s.GradientEvaluations}, {"observer_evaluations", &s.ObserverEvaluations},
		{"messages_sent", &s.MessagesSent}, {"messages_delivered", &s.MessagesDelivered}, {"messages_dropped", &s.MessagesDropped},
		{"messages_in_flight", &s.MessagesInFlight}, {"mean_delay", &s.MeanDelay}, {"mean_staleness", &s.MeanStaleness},
		{"lost_surplus", &s.LostSurplus}, {"regret_max", &s.RegretMax}, {"regret_min", &s.RegretMin},
	}
}

func writeTrace(path string, r *scenarios.Result) error {
	return WriteCSV(path, func(add func(...string)) {
		var sample scenarios.Sample
		columns := traceColumns(&sample)
		cells := appendNames([]string{"trial"}, columns)
		add(cells...)
		for _, trial := range r.Trials {
			cells[0] = strconv.Itoa(trial.Number)
			for _, sample = range trial.Trace {
				add(appendValues(cells[:1], columns)...)
			}
		}
	})
}

func readTrace(path string, trials []*scenarios.Trial) error {
	var sample scenarios.Sample
	err := readByTrial(path, "round", trials, traceColumns(&sample), func(trial *scenarios.Trial, _ []string) error {
		trial.Trace = append(trial.Trace, sample)
		return nil
	})
	if err != nil {
		return err
	}
	return checkTraceEnds(path, trials)
}

func checkTraceEnds(path string, trials []*scenarios.Trial) error {
	for _, trial := range trials {
		if last := len(trial.Trace) - 1; !math.IsNaN(trial.Round) && (last < 0 || trial.Trace[last].Round != trial.Round) {
			return fmt.Errorf("%s is damaged: trial %d does not end at round %s, as the summary does", path, trial.Number, Number(trial.Round))
		}
	}
	return nil
}
