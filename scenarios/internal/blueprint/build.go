package blueprint

import (
	"cmp"
	"context"
	"errors"

	"example.com/starling/actor"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/footprint"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/method"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/steps"
	"example.com/starling/scenarios/internal/timing"
)

// Builder puts a run together from what the stages return. Its methods stand in the order in which they are called.
type Builder struct {
	Run
	Catalogue method.Catalogue
	Source    problem.Source
	Laws      timing.Laws
	// ProbeCalls are the evaluations of a probe that the stored scenario does not make again.
	ProbeCalls int
	Notes      syntax.Notes

	asked      Request
	draftNotes syntax.Notes // kept apart, since there may be several drafts
	probed     int          // those of ProbeCalls that were made here
}

// Note adds a stage's sentences for the user.
func (b *Builder) Note(sentences []string) { b.Notes = append(b.Notes, sentences...) }

// SeatGroups gives each group of rows to the node of the same name, or else names the agents after the groups.
func (b *Builder) SeatGroups() (err error) {
	var notes []string
	if table := b.Source.Table; table != nil && table.Groups != nil {
		b.Topology, notes, err = b.Topology.SeatRows(table.Groups, table.GroupNames)
	}
	b.Note(notes)
	return err
}

// CheckFit holds the method against the draft.
func (b *Builder) CheckFit() error {
	b.Note(b.draftNotes)
	set := b.asked.Units.Set
	if b.asked.Units.Lower+b.asked.Units.Upper != "" {
		set = "of -lower and -upper"
	}
	return b.Catalogue.CheckFit(&b.Config, b.Felt, set, b.Mirror)
}

// CheckMemory goes by what is known so far.
func (b *Builder) CheckMemory() error {
	b.Footprint = footprint.Estimate(&b.Config, b.Felt, b.asked.GeneratedRows, &b.Setup, b.Costs)
	return b.Footprint.Check(b.Trials)
}

// ChooseScale is the value of -scale, with numbers in place of auto.
// A narrow box gives them unasked, unless a length was given in the user's units.
func (b *Builder) ChooseScale(ctx context.Context, lengthGiven bool) (string, error) {
	switch scale := b.asked.Units.Scale; {
	case scale == "" && b.asked.OwnCost && b.wantsStep() && !lengthGiven && b.Settings.L1 == 0:
		return b.Setup.Units.NarrowScale(b.Setup.Dim), nil
	case scale != problem.AutoScale:
		return scale, nil
	}
	costs, err := b.build(ctx, true)
	if err != nil {
		return "", err
	} else if costs.Sizes == nil {
		return "", errors.New("-scale auto must probe the simulator, which is not on this machine or has too small a -budget; give each variable's size")
	}
	return problem.ScaleText(costs.Sizes), nil
}

func (b *Builder) wantsStep() bool { return b.asked.Formulas.Step == "" && method.HasStep(&b.Method) }

// build makes the problem, and probes a user's own cost for its scale, or with sizes for that of each variable.
// A simulator is asked only for what is still to be chosen, so never for a stored scenario.
func (b *Builder) build(ctx context.Context, sizes bool) (*problem.Problem, error) {
	setup := b.Setup
	setup.Probe = problem.Probe{Start: b.Start, Sizes: sizes, Context: ctx}
	if b.asked.Simulator && (sizes || b.wantsStep()) {
		setup.Probe.Calls = b.Rules.ProbeCalls(setup.Agents) - b.probed
	}
	costs, err := b.Source.Build(setup)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	if b.Note(costs.Notes); sizes || setup.Probe.Calls > 0 {
		b.probed += costs.Scale.Evaluations
		b.ProbeCalls, costs.Scale.Evaluations = b.probed, 0
	}
	costs.Scale.Evaluations += b.ProbeCalls
	return costs, nil
}

// BuildProblem gives the run its costs.
func (b *Builder) BuildProblem(ctx context.Context) (err error) {
	if b.Costs, err = b.build(ctx, false); err != nil {
		return err
	}
	if b.Optimum = new(problem.Optimum); !b.Method.External {
		b.StepTime = b.Costs.StepTime(b.Settings.Oracle)
	}
	return b.checkTreeCosts()
}

// ChooseRounds needs the parameters, on which a step's evaluations and so its time may depend.
// The rounds that were given may be 0, give way byTime, or be inherited from a built-in scenario.
func (b *Builder) ChooseRounds(given int, byTime, inherited bool) error {
	if b.Timing.Evaluations > 0 || b.Rules.Budget > 0 {
		b.Run = b.Counted()
	}
	notes, err := timing.Check(&b.Config)
	if b.Note(notes); err != nil {
		return err
	}
	rounds := cmp.Or(given, b.defaultRounds())
	if byTime {
		rounds = timing.RoundsIn(&b.Config, b.Rules.Time)
	} else if b.Mode == actor.Realtime && inherited {
		rounds = min(rounds, 5000) // five seconds, at the default tick
	}
	b.Run = b.Lasting(rounds)
	regret, notes := measure.MeasuresRegret(b.Costs, b.Method.Steps, rounds)
	if b.Note(notes); regret {
		b.Record = actor.States
	}
	return b.Rules.Check(b.Costs, b.Trials)
}

// ChooseSteps also finds the axes of tuning. given has the value of a setting or a parameter.
func (b *Builder) ChooseSteps(given func(key string) string) (err error) {
	if !method.HasStep(&b.Method) {
		return nil
	}
	if b.Steps, err = steps.Choose(b.Config, b.Felt, b.Costs, b.asked.Formulas); err != nil {
		return err
	}
	b.Settings.Epsilon = b.Steps.Epsilon
	b.Note(b.Steps.Notes)
	if b.Axes, err = steps.Axes(&b.Config, b.Steps, given); len(b.Axes) > 0 {
		b.Run = b.Counted()
	}
	return err
}
