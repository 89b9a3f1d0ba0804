package scenarios

import (
	"math"
	"slices"
	"unsafe"

	"example.com/starling/actor"
	"example.com/starling/internal/quantity"
	"example.com/starling/internal/version"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/trial"
)

// Status says how a run ended.
type Status string

// The statuses, from best to worst. A run with several trials takes the worst of theirs.
const (
	ReachedTarget = Status(measure.ReachedTarget)
	Converged     = Status(measure.Converged)
	SpentBudget   = Status(measure.SpentBudget)
	ReachedTime   = Status(measure.ReachedTime)
	Finished      = Status(measure.Finished)
	Diverged      = Status(measure.Diverged)
	TimedOut      = Status(measure.TimedOut)
	Interrupted   = Status(measure.Interrupted)
	Failed        = Status(measure.Failed)
)

// Trend says where the agents' errors were heading when a run ended. It is empty if the run failed or was
// too short to tell, and unless it is Growing, if the cost changes with the round.
type Trend string

// The trends, from best to worst. A run with several trials takes the worst of theirs.
const (
	Settled = Trend(measure.Settled)
	Falling = Trend(measure.Falling)
	Stalled = Trend(measure.Stalled)
	Growing = Trend(measure.Growing)
)

// Sample is what the observer sees at the end of a round: a field for each column of trace.csv, such as
// Round, Objective, Gap, ConsensusError and Evaluations. An unknown value is NaN.
type Sample measure.Sample

// asSamples changes a trace's type in place, since a copy at every barrier would grow with the rounds.
func asSamples[To, From Sample | measure.Sample](trace []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(trace))), len(trace))
}

// Outcome is how a trial ended, or the mean of that over the trials. An unknown value is NaN.
type Outcome struct {
	Status Status
	Trend  Trend
	// Apart says that the agents, in any trial, ended so far apart that the objective at their mean flatters them.
	Apart bool
	// X is the answer: the mean of the agents' estimates, or the token. It is nil if there is none.
	X []float64
	// Sample is the last one.
	Sample
	Optimum float64
	// Accuracy or RMSE is that of X on the data that it was fitted to.
	Accuracy, RMSE float64
	// StandardErrors are those of X as the fit of Spec.Curve, or nil. TestLoss is the mean of Spec.Cost over the test rows.
	StandardErrors []float64
	TestLoss       float64
	// With Spec.Demand, Price is X[0], and Objective is the cost of the Amounts, which always add up to the demand.
	// Imbalance is how far from the demand the agents' own choices at that price would be.
	Price, Imbalance float64
	Amounts          []float64
	// EavesdropperError is the relative error of the gradients that can be worked out from the
	// messages, and EavesdropperErrorUnmasked the same without masks.
	EavesdropperError, EavesdropperErrorUnmasked float64
	// EavesdropperCurvatureError is the relative error of the mixed second derivatives that a regression recovers.
	EavesdropperCurvatureError float64
	// ExposedAgents are left with no mask by those who collude. It is nil if nobody does.
	ExposedAgents []int
	// DPEpsilon is the ε of differential privacy, at Spec.DPDelta.
	DPEpsilon float64
	// Privacy says what the eavesdropper tried and what leaked, or why it could not run.
	Privacy string
	// BestX is the sampled answer with the least objective, BestObjective. Of several trials, it is the best one's.
	BestX         []float64
	BestObjective float64
	// FailedEvaluations counts the calls of the cost that gave no number.
	FailedEvaluations float64
	// Seconds is the wall time of the rounds and their samples.
	Seconds float64
	// Warnings are sentences for the user.
	Warnings []string
	// Failure says why the status is Failed.
	Failure string
}

// Trial is one run of the agents.
type Trial struct {
	// Number counts from 0.
	Number int
	Outcome
	// Estimates holds each agent's final answer, one after another.
	Estimates []float64
	Trace     []Sample
	// Activity has an item for each agent, if steps take time.
	Activity []Activity
	// Timeline is the first few rounds of the first 16 agents, in trial 0 of a run whose steps take time.
	Timeline []actor.Span
	// Delays and Ages are the histograms whose means are MeanDelay and MeanStaleness.
	Delays, Ages actor.Histogram
}

// Activity is how one agent spent a trial.
type Activity struct {
	Steps int
	// Waiting is the share of its time that it spent waiting.
	Waiting float64
	// Staleness is the mean age in rounds of the messages that it used, or NaN if it used none.
	Staleness float64
	// Distance is that of its last estimate from the mean estimate.
	Distance float64
}

// Result is a run's trials, and their mean.
type Result struct {
	// Spec is resolved: running it repeats the run.
	Spec Spec
	// Agents and Links count the graph that ran. An undirected link counts once.
	Agents, Links int
	// Liars are the agents that lied, rising. Only Trial.Estimates and Trial.Activity tell of them.
	Liars []int
	// DataRead tells the user how Spec.Data was understood: its size, label column and positive class.
	DataRead string
	// Version is that of the program which ran it, with its commit.
	Version string
	Outcome
	Trials []*Trial
	// Tuning is what was tried for the settings that were "tune". Its evaluations are in no trial's.
	Tuning            []Candidate
	TuningEvaluations float64
	// Rows counts each agent's rows of Spec.Data, and Model is X as it applies to that file's raw rows.
	Rows  []int
	Model []Coefficient
	// Fit samples Spec.Curve for a plot of the column FitLabel against the column FitAgainst or, if that is empty, its prediction.
	Fit                  []FitPoint
	FitLabel, FitAgainst string
}

var outcomeFields = quantity.In[Outcome]()

// unknownOutcome has NaN for every number.
func unknownOutcome(status Status) Outcome {
	o := Outcome{Status: status}
	outcomeFields.Forget(&o)
	return o
}

// Combine makes the result of the trials that ran. If some are missing or nil, the run was interrupted.
func (p *Plan) Combine(trials []*Trial) *Result {
	trials = slices.DeleteFunc(slices.Clone(trials), func(t *Trial) bool { return t == nil })
	r := &Result{Spec: p.spec, Version: version.Text(), Agents: p.run.Topology.Graph.Agents(), Links: p.run.Topology.Graph.Links(), DataRead: p.dataRead, Trials: trials, Outcome: unknownOutcome(Interrupted)}
	r.Warnings, r.Liars = p.Warnings(), slices.Clone(p.run.Faults.Liars)
	r.Tuning, r.TuningEvaluations = p.Tuning()
	defer p.describeFit(r) // once X is known
	if len(trials) == 0 {
		return r
	}
	if len(trials) == p.spec.Trials {
		r.Status = ReachedTarget
	}
	order := []Status{ReachedTarget, Converged, SpentBudget, ReachedTime, Finished, Diverged, TimedOut, Interrupted, Failed}
	trends := []Trend{Settled, Falling, Stalled, Growing}
	outcomes, leaks := make([]*Outcome, len(trials)), make([]privacy.Leaks, len(trials))
	for n, t := range trials {
		if len(t.Trace) > 0 && t.Time == 0 && t.Round > 0 { // as a release saved it
			t.EavesdropperCurvatureError, t.DPEpsilon, t.BestObjective = math.NaN(), math.NaN(), math.NaN()
			p.run.Upgrade(asSamples[measure.Sample](t.Trace))
			t.Sample = t.Trace[len(t.Trace)-1]
		}
		outcomes[n], t.ExposedAgents = &t.Outcome, p.run.Audit.Exposed // gob reads an empty list as none
		leaks[n] = privacy.Leaks{Trial: t.Number, Error: t.EavesdropperError, Epsilon: t.DPEpsilon, Account: t.Privacy}
		leaks[n].Curvature.Error = t.EavesdropperCurvatureError
		if t.BestX != nil && !(t.BestObjective >= r.BestObjective) {
			r.BestX, r.BestObjective = t.BestX, t.BestObjective
		}
		if slices.Index(order, t.Status) > slices.Index(order, r.Status) {
			r.Status, r.Failure = t.Status, t.Failure
		}
		if slices.Index(trends, t.Trend) > slices.Index(trends, r.Trend) {
			r.Trend = t.Trend
		}
		r.Apart = r.Apart || t.Apart
		r.Warnings = measure.JoinAdvice(r.Warnings, t.Warnings)
	}
	outcomeFields.Combine(&r.Outcome, outcomes)
	p.run.Setup.Units.Clamp(r.X) // a mean may round past a bound
	r.ExposedAgents, r.Privacy = p.run.Audit.Exposed, p.run.Audit.Verdict(leaks)
	return r
}

// trialOf has what is known of a trial however it ended.
func (p *Plan) trialOf(number int, end *trial.Result) *Trial {
	o := end.Observer
	t := &Trial{Number: number, Outcome: unknownOutcome(Status(end.Status)), Estimates: end.Estimates, Trace: asSamples[Sample](o.Trace)}
	t.X, t.Warnings, t.Seconds, t.Trend, t.Apart = end.X, end.Warnings, o.Seconds, Trend(end.Trend), end.Apart
	if end.Last != nil {
		t.Sample, t.Optimum = Sample(*end.Last), o.Optimum
	}
	if end.Best != nil {
		t.BestX, t.BestObjective = end.Best, o.BestObjective
	}
	if end.Swarm != nil {
		now := end.Swarm.Snapshot()
		t.Delays, t.Ages, t.FailedEvaluations = now.Delay, now.Staleness, float64(now.Failures)+float64(p.run.Costs.Scale.Failures)
		if o.Local != nil {
			t.FailedEvaluations += o.Local.Failures
		}
	}
	if end.Err == nil {
		p.describeEnd(t, end)
	} else if t.Status == Failed {
		t.Failure = end.Err.Error()
	}
	return t
}

// describeEnd adds how well the answer fits, what the trial gave away, and how each agent spent its time.
func (p *Plan) describeEnd(t *Trial, end *trial.Result) {
	costs, leaks := p.run.Costs, &end.Leaks
	if t.X != nil {
		t.Accuracy, t.RMSE = costs.Fit(t.X)
		t.TestLoss = costs.TestLoss(max(1, int(t.Round)), t.X)
		if s := end.Observer.Settlement; s != nil {
			t.Price, t.Amounts, t.Imbalance = t.X[0], s.Amounts, math.Abs(s.Excess)
		}
	}
	var doubts []string
	t.StandardErrors, doubts = costs.Without(p.run.Rules.Stages.In(int(t.Round)).Omitted).StandardErrors(t.X)
	t.Warnings = append(t.Warnings, doubts...)
	t.EavesdropperError, t.EavesdropperErrorUnmasked, t.EavesdropperCurvatureError = leaks.Error, leaks.ErrorUnmasked, leaks.Curvature.Error
	t.ExposedAgents, t.DPEpsilon, t.Privacy = p.run.Audit.Exposed, leaks.Epsilon, leaks.Account
	t.ObserverEvaluations += leaks.Evaluations
	if !p.run.Timed() {
		return
	}
	for agent, a := range end.Swarm.Snapshot().Accounts {
		t.Timeline = append(t.Timeline, a.Timeline...)
		t.Activity = append(t.Activity, Activity{
			Steps: int(a.Steps), Waiting: a.WaitingShare(), Staleness: a.Staleness / float64(a.Used),
			Distance: end.Observer.FromMean(t.Estimates[agent*costs.Dim:][:costs.Dim]),
		})
	}
}
