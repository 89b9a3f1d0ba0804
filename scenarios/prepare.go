package scenarios

import (
	"cmp"
	"context"
	"fmt"

	"example.com/starling/actor"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/blueprint"
	"example.com/starling/scenarios/internal/effect"
	"example.com/starling/scenarios/internal/method"
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/resolve"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/steps"
	"example.com/starling/scenarios/internal/timing"
	"example.com/starling/scenarios/internal/topology"
)

// planner hands each stage its settings, and writes down the defaults that it chose. The stages see neither Spec nor Plan.
type planner struct {
	blueprint.Builder
	given, spec Spec // as it came, and as it is filled in
	sheet       resolve.Sheet
	files       map[string]*textfile.File // by the key that names each
	testShare   float64
	dropped     syntax.Notes
}

// Prepare checks a spec, reads its files and fills in its defaults. An error names what to change.
func Prepare(spec Spec) (*Plan, error) { return PrepareContext(context.Background(), spec) }

// PrepareContext is Prepare, whose probing of a simulator ends when ctx is cancelled.
func PrepareContext(ctx context.Context, spec Spec) (*Plan, error) {
	if err := spec.LoadMethod(); err != nil {
		return nil, err
	}
	p := newPlanner(spec)
	for _, stage := range []func() error{
		spec.checkRanges,
		p.sheet.Costs,
		p.sheet.Demand,
		p.sheet.Algorithm,
		p.sheet.Pairs,
		p.fillIn,
		p.prune(effect.Resolved),

		p.readFiles,
		p.readCosts,
		p.readGraph,
		p.SeatGroups,
		p.readWeights,
		p.readLaws,

		p.draft,
		p.prune(effect.Drafted),
		p.draft, // again, so that the run holds nothing that its spec does not
		p.CheckFit,
		p.CheckMemory, // before any data are drawn

		func() error { return p.chooseScale(ctx) },
		func() error { return p.BuildProblem(ctx) },
		p.checkPrivacy,
		p.chooseParameters,
		p.chooseRounds,
		p.chooseSteps,
		p.CheckMemory, // with the rounds known
		p.recordDefaults,
		p.prune(effect.Built),
	} {
		if err := stage(); err != nil {
			return nil, spec.blame(err)
		}
	}
	p.review()
	p.spec.origins, p.spec.base, p.spec.home = nil, "", ""
	return &Plan{spec: p.spec, warnings: p.Notes, run: p.Run, dataRead: p.Source.Description}, nil
}

func newPlanner(spec Spec) *planner {
	p := &planner{given: spec, spec: spec, files: map[string]*textfile.File{}}
	p.Laws, p.ProbeCalls = timing.Laws{}, spec.probeCalls
	p.sheet = resolve.Sheet{
		Field:    func(key string) value { return findKey(key).value(&p.spec) },
		Layer:    func(key string) settings.Layer { return spec.origins.Layer(key, findKey(key).value(&spec).Get()) },
		HasCosts: len(spec.Costs) > 0, HasMethods: len(spec.Methods) > 0, HasNetwork: spec.Network != nil, Notes: &p.Notes,
	}
	return p
}

// fillIn gives the plain defaults, and finds the method.
func (p *planner) fillIn() (err error) {
	s := &p.spec
	for _, key := range s.programKeys() {
		if key.fallback != "" && s.Get(key.Name) == "" {
			s.put(key.Name, key.fallback)
		}
	}
	if p.Catalogue, err = method.NewCatalogue(s.Methods); err != nil {
		return err
	}
	for name := range s.Steps {
		if _, err := p.Catalogue.Find(name); err != nil {
			return fmt.Errorf("steps: %w", err)
		}
	}
	p.Method, err = p.Catalogue.Find(orDefault(&s.Algorithm, p.Catalogue[0].Name))
	s.Step, s.Steps = cmp.Or(s.Step, s.Steps[s.Algorithm]), nil
	return settings.Blame("algorithm", err)
}

// orDefault fills in a field that is unset, and returns it.
func orDefault[T comparable](field *T, fallback T) T {
	*field = cmp.Or(*field, fallback)
	return *field
}

// prune drops the settings that are known by this stage to have no effect, and warns of those that the user gave.
func (p *planner) prune(stage effect.Stage) func() error {
	return func() error {
		s, known := &p.spec, effect.Run{Run: &p.Run, Get: p.sheet.Get, OwnCost: p.spec.hasOwnCost()}
		for _, key := range s.Keys() {
			if s.Get(key.Name) == "" {
				continue
			}
			reason := known.Unmet(stage, key.needs)
			if reason == "" {
				continue
			}
			if p.given.layer(key.Name) > settings.FromBuiltin && p.given.Get(key.Name) != "" {
				p.dropped.Addf("-%s has no effect: %s.", key.Name, reason)
			}
			if s.put(key.Name, ""); key.hash != nil {
				*key.hash(s) = ""
			}
		}
		return nil
	}
}

// draft starts the run afresh from the spec and its inputs. It changes no setting.
func (p *planner) draft() error {
	s := &p.spec
	plain := run{Config: actor.Config{Method: p.Method, Mixing: p.Mixing}, Topology: p.Topology, OwnMethods: len(s.Methods) > 0}
	for _, key := range keys {
		if key.handOver != nil {
			key.handOver(s, &plain)
		}
	}
	return p.Draft(plain, blueprint.Request{
		Units:    problem.UnitsRequest{Set: s.Set, Lower: s.Lower, Upper: s.Upper, Scale: s.Scale},
		Clock:    timing.ClockRequest{Mode: s.Mode, Rates: s.Rates, Compute: s.Compute, ComputePer: s.ComputePer, Queue: s.Queue},
		Faults:   timing.FaultRequest{Delay: s.Delay, Loss: s.Loss, Split: s.Split, Crash: s.Crash, Leave: s.Leave, Available: s.Available, Links: s.links()},
		Formulas: steps.Formulas{Step: s.Step, Mu: s.Mu, Beta1: s.Beta1, Beta2: s.Beta2, Inexact: s.Inexact, Epsilon: s.Epsilon},
		Oracle:   s.Oracle, Mirror: s.Mirror, Compress: s.Compress, Query: s.Query, OnFailure: s.OnFailure, Start: s.Start,
		Liars: s.Liars, Lie: s.Lie, Defence: s.Defence, Lies: s.Lies, Defences: s.Defences, GeneratedRows: s.Rows,
		MirrorInherited: p.sheet.Layer("mirror") == settings.FromBuiltin, OwnCost: s.hasOwnCost(), Simulator: s.Exec != "",
	})
}

func (p *planner) chooseScale(ctx context.Context) error {
	s := &p.spec
	scale, err := p.ChooseScale(ctx, s.Mu+s.Beta1+s.Beta2+s.Rho != "" || s.Tolerance > 0)
	if err != nil || scale == s.Scale {
		return err
	}
	s.Scale = scale
	return p.draft()
}

func (p *planner) checkPrivacy() error {
	request := privacy.Request{MaskKind: p.given.MaskKind, Collude: p.given.Collude, Mask: p.spec.Mask}
	if p.sheet.Layer("dp-delta") != settings.Unset {
		request.Delta = &p.given.DPDelta
	}
	notes, err := request.Check(p.Method, p.Settings, p.Topology)
	p.Note(notes)
	return err
}

func (p *planner) chooseParameters() (err error) {
	p.Method.Parameters, err = steps.Parameters(p.Config, p.Costs, p.spec.Get)
	return err
}

func (p *planner) chooseRounds() error {
	rounds := p.sheet.Layer("rounds")
	return p.ChooseRounds(p.spec.Rounds, p.spec.Time > 0 && rounds < p.sheet.Layer("time"), rounds <= settings.FromBuiltin)
}

func (p *planner) chooseSteps() error { return p.ChooseSteps(p.spec.Get) }

// recordDefaults writes down what the stages chose, so that the spec repeats the run.
func (p *planner) recordDefaults() error {
	s, f := &p.spec, p.Steps.Formulas
	if s.Step == "" {
		s.defaultStep = f.Step
	}
	s.Step, s.Mu, s.Beta1, s.Beta2, s.Epsilon = f.Step, f.Mu, f.Beta1, f.Beta2, f.Epsilon
	s.Rounds, s.Mirror, s.probeCalls = p.Rounds, p.Mirror, p.ProbeCalls
	if method.HasStep(&p.Method) {
		orDefault(&s.Oracle, string(p.Settings.Oracle.Kind))
	}
	if p.Mode.Waits() {
		orDefault(&s.Compute, "1")
	}
	for _, chosen := range p.Method.Parameters {
		if chosen.Name != "local" || chosen.Value != 1 { // dgd's stored scenarios and checkpoints have no such key
			s.put(chosen.Name, syntax.Format(chosen.Value))
		}
	}
	for _, axis := range p.Axes {
		s.put(axis.Key, steps.Tune)
	}
	return nil
}

// review warns of what the whole run cannot do, and says what its trials must measure of privacy.
func (p *planner) review() {
	s := &p.spec
	p.Note(method.Biases(&p.Config, p.Felt, s.Switching))
	p.Note(method.Breaches(&p.Config, p.Rules.Stages, s.Mask > 0))
	p.Note(topology.PassNotes(p.Mixing, p.Rounds))
	p.Note(p.dropped)
	p.Note(timing.TooLate(&p.Config))
	p.Note(timing.Parted(p.Topology.Graph, p.Rules.Stages))
	p.Note(p.Rules.Notes())
	p.Audit = privacy.Audit{Eavesdrop: s.Eavesdrop, Delta: s.DPDelta, Trials: s.Trials}.Of(p.Costs, p.Settings.Oracle, s.Collude, p.Topology)
	if p.given.Eavesdrop && !s.Eavesdrop {
		p.Audit.Unheard = privacy.Obstacle(&p.Config, p.Felt, p.Costs)
	}
	if patience := p.Rules.Patience; s.DPNoise > 0 {
		p.Note(privacy.Uncovered(p.sheet.Get, patience != nil && patience.Retries > 0, p.Axes))
	}
}
