package scenarios

import (
	"context"
	"fmt"

	"example.com/starling/actor"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/blueprint"
	"example.com/starling/scenarios/internal/effect"
	"example.com/starling/scenarios/internal/footprint"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/method"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/steps"
	"example.com/starling/scenarios/internal/timing"
	"example.com/starling/scenarios/internal/topology"
)

// planner hands each stage its settings, and keeps what it returns. The stages themselves see neither Spec nor Plan.
type planner struct {
	Plan
	given               Spec // as it came, while Plan.spec is filled in
	catalogue           method.Catalogue
	source              problem.Source
	laws                timing.Laws
	draftNotes, dropped syntax.Notes
	ctx                 context.Context
	probed              int // the calls that the resolved spec will not repeat
}

// Prepare checks a spec, reads its files and fills in its defaults. An error names what to change.
func Prepare(spec Spec) (*Plan, error) { return PrepareContext(context.Background(), spec) }

// PrepareContext is Prepare, whose probing of a simulator ends when ctx is cancelled.
func PrepareContext(ctx context.Context, spec Spec) (*Plan, error) {
	if err := spec.LoadMethod(); err != nil {
		return nil, err
	}
	p := &planner{Plan: Plan{spec: spec}, given: spec, ctx: ctx}
	for _, stage := range []func() error{
		spec.checkRanges,
		p.chooseCosts,
		p.checkDemand,
		p.chooseMethod,
		p.fillIn,
		p.prune(effect.Resolved),

		p.recordMethod,
		p.readCosts,
		p.readGraph,
		p.seatGroups,
		p.readWeights,
		p.readLaws,

		p.draft,
		p.prune(effect.Drafted),
		p.draft, // again, so that the run holds nothing that its spec does not
		p.checkFit,
		p.checkMemory, // before any data are drawn

		p.chooseScale,
		p.buildProblem,
		p.checkPrivacy,
		p.chooseParameters,
		p.chooseRounds,
		p.chooseSteps,
		p.checkMemory, // with the rounds and trials known
		p.prune(effect.Built),
	} {
		if err := stage(); err != nil {
			return nil, spec.blame(err)
		}
	}
	r, plan := &p.run, &p.Plan
	p.note(method.Biases(&r.Config, r.Felt, p.spec.Switching))
	p.note(method.Breaches(&r.Config, r.Rules.Stages, r.Setup.Mask > 0))
	p.note(topology.PassNotes(r.Mixing, r.Rounds))
	p.note(p.dropped)
	p.note(timing.TooLate(&r.Config))
	p.note(timing.Parted(p.topology.Graph, r.Rules.Stages))
	p.note(r.Rules.Notes())
	p.audit()
	p.spec.origins, p.spec.base, p.spec.home = nil, "", ""
	return new(*plan), nil // without the planner's tables
}

func (p *planner) note(sentences []string) { p.warnings = append(p.warnings, sentences...) }

// draft starts the run afresh from the spec and its inputs. It changes no setting.
func (p *planner) draft() (err error) {
	s, plain := &p.spec, run{Config: actor.Config{Method: p.run.Method, Mixing: p.run.Mixing}}
	plain.Setup.Agents, plain.Optimum, plain.OwnMethods = p.topology.Graph.Agents(), new(problem.Optimum), len(s.Methods) > 0
	for _, key := range keys {
		if key.handOver != nil {
			key.handOver(s, &plain)
		}
	}
	p.run, p.draftNotes, err = blueprint.Draft(plain, blueprint.Request{
		Units:  s.units(),
		Clock:  timing.ClockRequest{Mode: s.Mode, Rates: s.Rates, Compute: s.Compute, ComputePer: s.ComputePer, Queue: s.Queue},
		Faults: timing.FaultRequest{Delay: s.Delay, Loss: s.Loss, Split: s.Split, Crash: s.Crash, Leave: s.Leave, Available: s.Available, Links: s.links()},
		Oracle: s.Oracle, Mirror: s.Mirror, Compress: s.Compress, Query: s.Query, OnFailure: s.OnFailure, Start: s.Start,
		Liars: s.Liars, Lie: s.Lie, Defence: s.Defence, Lies: s.Lies, Defences: s.Defences,
		MirrorInherited: p.given.layer("mirror") == settings.FromBuiltin, OwnCost: s.hasOwnCost(),
		Catalogue: p.catalogue, Laws: p.laws, Topology: p.topology,
	})
	return err
}

// checkFit also writes down the defaults that the draft chose.
func (p *planner) checkFit() error {
	s, r, set := &p.spec, &p.run, p.spec.Set
	if s.Mirror = r.Mirror; !r.Method.Needs.Tree {
		orDefault(&s.Oracle, string(r.Settings.Oracle.Kind))
	}
	if p.note(p.draftNotes); r.Mode.Waits() {
		orDefault(&s.Compute, "1")
	}
	if s.Lower+s.Upper != "" && s.Demand == nil {
		set = "of -lower and -upper"
	}
	return p.catalogue.CheckFit(&r.Config, r.Felt, set, s.Mirror)
}

func (p *planner) checkMemory() error {
	r := &p.run
	p.footprint = footprint.Estimate(&r.Config, r.Felt, p.spec.Rows, r.Setup.Mask > 0, r.Setup.Coupled)
	if r.Costs != nil {
		p.footprint.Add(r.Costs.WorkingBytes(r.Settings.Oracle))
	}
	return p.footprint.Check(p.spec.Trials)
}

func (p *planner) buildProblem() (err error) {
	if p.run.Costs, err = p.build(false); err != nil {
		return err
	}
	if !p.run.Method.External {
		p.run.StepTime = p.run.Costs.StepTime(p.run.Settings.Oracle)
	}
	notes, err := p.run.CheckCosts()
	p.note(notes)
	return err
}

func (p *planner) chooseParameters() (err error) {
	p.run.Method.Parameters, err = steps.Parameters(p.run.Config, p.run.Costs, p.spec.Get)
	for _, chosen := range p.run.Method.Parameters {
		if p.spec.Get(chosen.Name) == steps.Tune {
			continue
		}
		if chosen.Name != "local" || chosen.Value != 1 { // dgd's stored scenarios and checkpoints have no such key
			p.spec.put(chosen.Name, syntax.Format(chosen.Value))
		}
	}
	if err == nil && !(p.run.MessageBits() > 0) {
		err = fmt.Errorf("the method %s says that a message takes %g bits; it must take some", p.spec.Algorithm, p.run.MessageBits())
	}
	return err
}

// chooseRounds needs the parameters, on which a step's evaluations and so its time may depend.
func (p *planner) chooseRounds() error {
	s, r := &p.spec, &p.run
	if r.Timing.Evaluations > 0 || s.Budget > 0 {
		*r = r.Counted()
	}
	notes, err := timing.Check(&r.Config)
	if p.note(notes); err != nil {
		return err
	}
	if s.Time > 0 && p.given.layer("rounds") < p.given.layer("time") {
		s.Rounds = timing.RoundsIn(&r.Config, s.Time)
	} else if orDefault(&s.Rounds, r.DefaultRounds()); r.Mode == actor.Realtime && p.given.layer("rounds") <= settings.FromBuiltin {
		s.Rounds = min(s.Rounds, 5000) // five seconds, at the default tick
	}
	*r = r.Lasting(s.Rounds)
	regret, notes := measure.MeasuresRegret(r.Costs, r.Method.Steps, s.Rounds)
	if p.note(notes); regret {
		r.Record = actor.States
	}
	return r.Rules.Check(r.Costs, s.Trials)
}

func (p *planner) chooseSteps() (err error) {
	s, r, asked := &p.spec, &p.run, p.spec
	if r.Method.Needs.Tree {
		return nil
	}
	given := steps.Formulas{Step: s.Step, Mu: s.Mu, Beta1: s.Beta1, Beta2: s.Beta2, Inexact: s.Inexact, Epsilon: s.Epsilon}
	if r.Steps, err = steps.Choose(r.Config, r.Felt, r.Costs, given); err != nil {
		return err
	}
	f := r.Steps.Formulas
	if p.wantsStep() {
		s.DefaultStep = f.Step
	}
	s.Step, s.Mu, s.Beta1, s.Beta2, s.Epsilon, r.Settings.Epsilon = f.Step, f.Mu, f.Beta1, f.Beta2, f.Epsilon, r.Steps.Epsilon
	p.note(r.Steps.Notes)
	r.Axes, err = steps.Axes(&r.Config, r.Steps, asked.Get)
	for _, axis := range r.Axes {
		s.put(axis.Key, steps.Tune)
		*r = r.Counted()
	}
	return err
}
