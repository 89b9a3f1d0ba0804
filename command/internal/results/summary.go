package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

// format is the version of the folders that this program writes, and the newest that it reads.
const format = 1

// ErrFormat marks a folder of a format that this program does not read.
var ErrFormat = errors.New("use a newer starling")

// number is null in JSON when it is unknown. Its zero value is unknown, so that a field which an
// older folder lacks is never read as 0.
type number struct{ known *float64 }

func numberOf(value float64) number {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return number{}
	}
	return number{&value}
}

func (n number) value() float64 {
	if n.known == nil {
		return math.NaN()
	}
	return *n.known
}

func (n number) MarshalJSON() ([]byte, error) { return json.Marshal(n.known) }

func (n *number) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, &n.known) }

// figures are the fields that a run and each of its trials have in common.
type figures struct {
	RoundsDone                 number    `json:"rounds_done"`
	X                          []float64 `json:"x"`
	Objective                  number    `json:"objective"`
	Optimum                    number    `json:"optimum"`
	Gap                        number    `json:"gap"`
	ConsensusError             number    `json:"consensus_error"`
	Evaluations                number    `json:"evaluations"`
	GradientEvaluations        number    `json:"gradient_evaluations"`
	ObserverEvaluations        number    `json:"observer_evaluations"`
	MessagesSent               number    `json:"messages_sent"`
	MessagesDelivered          number    `json:"messages_delivered"`
	MessagesDropped            number    `json:"messages_dropped"`
	MessagesInFlight           number    `json:"messages_in_flight"`
	MeanDelay                  number    `json:"mean_delay"`
	MeanStaleness              number    `json:"mean_staleness"`
	LostSurplus                number    `json:"lost_surplus"`
	RegretMax                  number    `json:"regret_max"`
	RegretMin                  number    `json:"regret_min"`
	Accuracy                   number    `json:"accuracy"`
	RMSE                       number    `json:"rmse"`
	EavesdropperError          number    `json:"eavesdropper_error"`
	EavesdropperErrorUnmasked  number    `json:"eavesdropper_error_unmasked"`
	Seconds                    number    `json:"seconds"`
	Time                       number    `json:"time"`
	Bits                       number    `json:"bits"`
	Waiting                    number    `json:"waiting"`
	TestAccuracy               number    `json:"test_accuracy"`
	TestRMSE                   number    `json:"test_rmse"`
	BestX                      []float64 `json:"best_x"`
	BestObjective              number    `json:"best_objective"`
	FailedEvaluations          number    `json:"failed_evaluations"`
	EavesdropperCurvatureError number    `json:"eavesdropper_curvature_error"`
	ExposedAgents              []int     `json:"exposed_agents"`
	DPEpsilon                  number    `json:"dp_epsilon"`
	Privacy                    *string   `json:"privacy"`
	Warnings                   []string  `json:"warnings"`
	Error                      *string   `json:"error"`
}

// pairs matches each number with its field of an outcome.
func (f *figures) pairs(o *scenarios.Outcome) map[*number]*float64 {
	return map[*number]*float64{
		&f.RoundsDone: &o.Round, &f.Objective: &o.Objective, &f.Optimum: &o.Optimum, &f.Gap: &o.Gap, &f.ConsensusError: &o.ConsensusError,
		&f.Evaluations: &o.Evaluations, &f.GradientEvaluations: &o.GradientEvaluations, &f.ObserverEvaluations: &o.ObserverEvaluations,
		&f.MessagesSent: &o.MessagesSent, &f.MessagesDelivered: &o.MessagesDelivered, &f.MessagesDropped: &o.MessagesDropped,
		&f.MessagesInFlight: &o.MessagesInFlight, &f.MeanDelay: &o.MeanDelay, &f.MeanStaleness: &o.MeanStaleness, &f.LostSurplus: &o.LostSurplus,
		&f.RegretMax: &o.RegretMax, &f.RegretMin: &o.RegretMin, &f.Accuracy: &o.Accuracy, &f.RMSE: &o.RMSE,
		&f.EavesdropperError: &o.EavesdropperError, &f.EavesdropperErrorUnmasked: &o.EavesdropperErrorUnmasked, &f.Seconds: &o.Seconds,
		&f.Time: &o.Time, &f.Bits: &o.Bits, &f.Waiting: &o.Waiting, &f.TestAccuracy: &o.TestAccuracy, &f.TestRMSE: &o.TestRMSE,
		&f.BestObjective: &o.BestObjective, &f.FailedEvaluations: &o.FailedEvaluations,
		&f.EavesdropperCurvatureError: &o.EavesdropperCurvatureError, &f.DPEpsilon: &o.DPEpsilon,
	}
}

func figuresOf(o *scenarios.Outcome) figures {
	f := figures{X: o.X, BestX: o.BestX, ExposedAgents: o.ExposedAgents, Warnings: append([]string{}, o.Warnings...)}
	for stored, live := range f.pairs(o) {
		*stored = numberOf(*live)
	}
	if o.Failure != "" {
		f.Error = &o.Failure
	}
	if o.Privacy != "" {
		f.Privacy = &o.Privacy
	}
	return f
}

func (f *figures) outcome(status scenarios.Status) scenarios.Outcome {
	o := scenarios.Outcome{Status: status, X: f.X, BestX: f.BestX, ExposedAgents: f.ExposedAgents, Warnings: f.Warnings}
	for stored, live := range f.pairs(&o) {
		*live = stored.value()
	}
	if f.Error != nil {
		o.Failure = *f.Error
	}
	if f.Privacy != nil {
		o.Privacy = *f.Privacy
	}
	return o
}

type trialSummary struct {
	Trial  int              `json:"trial"`
	Status scenarios.Status `json:"status"`
	figures
}

type runSummary struct {
	Format    int              `json:"format"`
	Status    scenarios.Status `json:"status"`
	Name      string           `json:"name"`
	Algorithm string           `json:"algorithm"`
	Oracle    string           `json:"oracle"`
	Step      string           `json:"step"`
	Agents    int              `json:"agents"`
	Links     int              `json:"links"`
	Dim       int              `json:"dim"`
	Rounds    int              `json:"rounds"`
	Seed      uint64           `json:"seed"`
	figures
	// CI95 holds the half-widths of the means' 95% confidence intervals.
	CI95 struct {
		Objective      number `json:"objective"`
		Gap            number `json:"gap"`
		ConsensusError number `json:"consensus_error"`
		Evaluations    number `json:"evaluations"`
		RegretMax      number `json:"regret_max"`
		Time           number `json:"time"`
	} `json:"ci95"`
	Trials []trialSummary `json:"trials"`
	// TuningEvaluations is 0 if nothing was tuned, as in every folder that lacks it.
	TuningEvaluations float64 `json:"tuning_evaluations"`
	Version           *string `json:"version"`
}

// Interval is the mean of a figure over a run's trials, and the half-width of its 95% confidence interval.
func Interval(r *scenarios.Result, figure func(*scenarios.Outcome) float64) (mean, halfWidth float64) {
	values := make([]float64, len(r.Trials))
	for n, trial := range r.Trials {
		values[n] = figure(&trial.Outcome)
	}
	return numeric.Interval(values)
}

func summarise(r *scenarios.Result) runSummary {
	spec := &r.Spec
	s := runSummary{
		Format: format, Status: r.Status, Name: spec.Name, Algorithm: spec.Algorithm, Oracle: spec.Oracle, Step: spec.Step,
		Agents: r.Agents, Links: r.Links, Dim: spec.Dim, Rounds: spec.Rounds, Seed: spec.Seed,
		figures: figuresOf(&r.Outcome), Trials: []trialSummary{}, TuningEvaluations: r.TuningEvaluations,
	}
	if r.Version != "" {
		s.Version = &r.Version
	}
	halfWidth := func(figure func(*scenarios.Outcome) float64) number {
		_, half := Interval(r, figure)
		return numberOf(half)
	}
	s.CI95.Objective = halfWidth(func(o *scenarios.Outcome) float64 { return o.Objective })
	s.CI95.Gap = halfWidth(func(o *scenarios.Outcome) float64 { return o.Gap })
	s.CI95.ConsensusError = halfWidth(func(o *scenarios.Outcome) float64 { return o.ConsensusError })
	s.CI95.Evaluations = halfWidth(func(o *scenarios.Outcome) float64 { return o.Evaluations })
	s.CI95.RegretMax = halfWidth(func(o *scenarios.Outcome) float64 { return o.RegretMax })
	s.CI95.Time = halfWidth(func(o *scenarios.Outcome) float64 { return o.Time })
	for _, trial := range r.Trials {
		s.Trials = append(s.Trials, trialSummary{trial.Number, trial.Status, figuresOf(&trial.Outcome)})
	}
	return s
}

// WriteSummary writes the content of a run's summary.json.
func WriteSummary(w io.Writer, r *scenarios.Result) error { return writeJSON(w, summarise(r)) }

func writeJSON[Summary runSummary | sweepSummary](w io.Writer, summary Summary) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(summary)
}

func readJSON[Summary runSummary | sweepSummary](path string, summary *Summary) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w; give the folder of a finished run, or finish it with starling resume", path, withoutPath(err))
	}
	var version struct{ Format int }
	if err = json.Unmarshal(content, &version); err == nil && version.Format != format {
		return fmt.Errorf("%s has format %d, and this starling reads format %d; %w", path, version.Format, format, ErrFormat)
	}
	if err == nil {
		err = json.Unmarshal(content, summary)
	}
	if err != nil {
		return fmt.Errorf("%s is damaged: %w", path, err)
	}
	return nil
}
