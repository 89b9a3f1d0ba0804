package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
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
	*Plan
	given     Spec // as it came, while Plan.spec is filled in
	catalogue method.Catalogue
	source    problem.Source
	units     problem.Units
}

// Prepare checks a spec, reads its files and fills in its defaults. An error names what to change.
func Prepare(spec Spec) (*Plan, error) {
	p := &planner{Plan: &Plan{spec: spec, optimum: new(optimum)}, given: spec}
	for _, stage := range []func() error{
		spec.checkRanges,
		p.chooseCosts,
		p.chooseMethod,
		p.readCosts,
		p.chooseSet,
		p.chooseGeometry,
		p.chooseCompressor,
		p.buildGraph,
		p.seatGroups,
		p.weighGraph,
		p.readTiming,
		func() error { return p.catalogue.CheckFit(p.run, p.setText(), p.spec.Mirror) },
		p.checkMemory, // before any data are drawn
		p.buildProblem,
		p.chooseOracle,
		p.guardOwnCost,
		p.choosePrivacy,
		p.chooseParameters,
		p.checkTiming,
		p.chooseRules,
		p.chooseStart,
		p.chooseSteps,
		p.checkMemory, // with the rounds and trials known
	} {
		if err := stage(); err != nil {
			return nil, spec.blame(err)
		}
	}
	p.note(method.Biases(timing.InRounds(p.run), p.spec.Switching))
	p.dropUnused()
	p.run.Robust, p.run.Settings.Robust = p.spec.Robust, p.spec.Robust
	p.spec.origins, p.spec.base, p.spec.home = nil, "", ""
	return p.Plan, nil
}

func (p *planner) note(sentences []string) { p.warnings = append(p.warnings, sentences...) }

func (p *planner) chooseMethod() (err error) {
	s := &p.spec
	if p.catalogue, err = method.NewCatalogue(s.Methods); err != nil {
		return err
	}
	for name := range s.Steps {
		if _, err := p.catalogue.Find(name); err != nil {
			return fmt.Errorf("steps: %w", err)
		}
	}
	if len(s.Methods) > 0 && p.given.layer("algorithm") == settings.FromBuiltin {
		s.Algorithm = ""
	}
	if s.Step != "" && p.given.layer("algorithm") == settings.FromCaller && p.given.layer("step") == settings.FromFile {
		p.warnings.Addf("The scenario file fixes the step at %s; add -step auto -oracle auto for the defaults of %s.", s.Step, s.Algorithm)
	}
	p.run.Method, err = p.catalogue.Find(orDefault(&s.Algorithm, p.catalogue[0].Name))
	p.run.Robust, p.run.Settings.Seed = s.Robust, s.Seed
	return settings.Blame("algorithm", err)
}

func (p *planner) chooseGeometry() (err error) {
	s, shared := &p.spec, &p.run.Settings
	inherited := p.given.layer("mirror") == settings.FromBuiltin
	if shared.Mirror, s.Mirror, err = p.catalogue.Mirror(cmp.Or(s.Mirror, "euclidean"), inherited, p.run.Method, shared.Set); err != nil {
		return err
	}
	if p.run.Method.Needs.Proximal {
		shared.L1 = s.L1
	}
	query, _, err := syntax.Match("query point", orDefault(&s.Query, "mixed"), "mixed", "own")
	shared.QueryOwn = query == "own"
	return settings.Blame("query", err)
}

func (p *planner) readCosts() error {
	s, err := &p.spec, problem.CheckModel(p.spec.Model)
	switch {
	case err != nil:
	case s.Data != "":
		err = p.readData()
	case s.Cost != "":
		p.source, err = problem.FormulaSource(s.Cost, s.Dim)
	case s.Exec != "" && p.given.layer("exec") != settings.FromCaller && !s.AllowExec:
		err = fmt.Errorf("the scenario runs the command %q; if you trust it, add -allow-exec", s.Exec)
	case s.Exec != "":
		p.findExecDir()
		p.source, err = problem.CommandSource(s.Exec, s.ExecDir, orDefault(&s.ExecTimeout, 30*time.Second), s.Dim, s.Command.NATS == "")
	case len(s.Costs) > 0:
		p.source, err = problem.FunctionSource(s.Costs, s.Dim)
	default:
		if orDefault(&s.Dim, 2); s.Problem == "synthetic" {
			s.Rows, s.Model = cmp.Or(s.Rows, 20), cmp.Or(s.Model, "logistic")
		} else if s.Problem == "online-regression" {
			orDefault(&s.Support, s.Dim/2)
		}
		p.source, err = problem.BuiltinSource(problem.BuiltinRequest{Name: s.Problem, Model: s.Model, Dim: s.Dim, Rows: s.Rows, Support: s.Support, Stream: s.Stream})
	}
	s.Dim, p.run.Settings.Dim = p.source.Dim, p.source.Dim
	return err
}

func (p *planner) chooseCompressor() (err error) {
	if s := &p.spec; s.Compress != "" || p.run.Method.Needs.Compress {
		p.run.Settings.Compressor, err = algorithms.ParseCompressor(orDefault(&s.Compress, fmt.Sprint("top:", (s.Dim+3)/4)), s.Dim)
	}
	return settings.Blame("compress", err)
}

func (p *planner) buildGraph() (err error) {
	const defaultAgents = 4
	s, implied := &p.spec, p.source.Agents
	if implied > 0 {
		byKey := map[bool]string{true: "partition"}[s.Data != ""]
		if err := p.settle("agents", &s.Agents, implied, byKey, p.source.Reason); err != nil {
			return err
		}
	}
	request := topology.Request{Directed: s.Directed, Seed: s.Seed, LargestComponent: s.LargestComponent}
	switch {
	case s.Network != nil && p.given.layer("graph") != settings.FromCaller:
		request.Built, s.Graph = s.Network, ""
	case s.namesFile("graph"):
		request.File, err = p.readInput("graph")
	default:
		request.Family, request.Agents = orDefault(&s.Graph, topology.DefaultFamily(p.run.Method.Needs.Token)), orDefault(&s.Agents, defaultAgents)
		err = footprint.CheckAgents(s.Agents, s.Dim)
	}
	if err != nil {
		return err
	}
	if p.topology, err = topology.Build(request); err != nil {
		return err
	}
	p.note(p.topology.Notes)
	count := p.topology.Graph.Agents()
	if implied > 0 && implied != count {
		return fmt.Errorf("the graph has %d agents, but %s; make the two agree", count, p.source.Reason)
	}
	if request.Family != "" {
		return nil // -agents stays the size to draw, so that the resolved spec draws the same graph
	}
	return p.settle("agents", &s.Agents, count, "graph", fmt.Sprintf("the graph has %d nodes", count))
}

func (p *planner) weighGraph() (err error) {
	s := &p.spec
	var file *textfile.File
	rule := s.Weights
	if p.run.Method.Needs.Unweighted {
		rule = "" // a weight of 0 would cut its link
	}
	if settings.NamesFile("weights", rule) {
		if file, err = p.readInput("weights"); err != nil {
			return err
		}
	}
	p.run.Mixing, err = p.topology.Weigh(network.MixingOptions{Weights: rule, Switching: orDefault(&s.Switching, "none"), Seed: s.Seed}, file)
	return err
}

func (p *planner) readTiming() error {
	s := &p.spec
	laws, err := p.readLaws()
	if err != nil {
		return err
	}
	clock, err := timing.ReadClock(timing.ClockRequest{
		Mode: orDefault(&s.Mode, "sync"), Rates: s.Rates, Compute: s.Compute, ComputePer: s.ComputePer, Bandwidth: s.Bandwidth, Resend: s.Resend,
	}, laws, p.topology.Graph.Agents())
	if err != nil {
		return err
	}
	if p.note(clock.Notes); clock.Mode.Waits() {
		orDefault(&s.Compute, "1")
	}
	p.run.Mode, p.run.Timing, p.run.Rates, p.run.Tick = clock.Mode, clock.Timing, clock.Rates, orDefault(&s.Tick, time.Millisecond)
	p.run.Faults, err = timing.ReadFaults(timing.FaultRequest{
		Delay: s.Delay, Loss: s.Loss, Split: s.Split, Duplicate: s.Duplicate, Crash: s.Crash, Heal: s.Heal, Links: s.links(),
	}, laws, p.topology)
	return err
}

// checkTiming needs the oracle, on which a step's time may depend.
func (p *planner) checkTiming() error {
	if p.run.Faults.RoundTime = p.run.RoundTime(); p.run.Timing.Evaluations > 0 || p.spec.Budget > 0 {
		p.countEvaluations()
	}
	notes, err := timing.Check(p.run)
	p.note(notes)
	return err
}

func (p *planner) checkMemory() error {
	s, generatedRows := &p.spec, 0
	if s.Problem == "synthetic" {
		generatedRows = s.Rows
	}
	p.footprint = footprint.Estimate(p.run, generatedRows, s.Mask > 0, s.MaskKind == "coupled")
	if p.costs != nil {
		p.footprint.Add(p.costs.WorkingBytes(p.run.Settings.Oracle))
	}
	return p.footprint.Check(s.Trials)
}

func (p *planner) buildProblem() (err error) {
	s := &p.spec
	setup := problem.Setup{Agents: p.topology.Graph.Agents(), Dim: s.Dim, L1: s.L1, L2: s.L2, Set: p.run.Settings.Set, Units: p.units, Mask: s.Mask, Coupled: s.MaskKind == "coupled", Seed: s.Seed}
	if p.costs, err = p.source.Build(setup); err == nil {
		p.note(p.costs.Notes)
	}
	return err
}

func (p *planner) chooseOracle() error {
	s := &p.spec
	asked := oracle.Oracle{Kind: oracle.Kind(s.Oracle), Directions: orDefault(&s.Directions, "normal"), Variance: s.Variance, Noise: s.Noise}
	chosen, notes, err := method.Oracle(asked, p.run.Method, s.Dim, p.costs.Known())
	orDefault(&s.Oracle, string(chosen.Kind))
	p.run.Settings.Oracle, p.run.StepTime = chosen, p.costs.StepTime(chosen)
	p.note(notes)
	return err
}

func (p *planner) chooseParameters() (err error) {
	p.run.Method.Parameters, err = steps.Parameters(p.run, p.costs, p.spec.Get)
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

func (p *planner) chooseRules() error {
	s := &p.spec
	if p.given.layer("time") == settings.FromBuiltin && p.given.layer("rounds") > settings.FromBuiltin {
		s.Time = 0
	}
	if s.Time > 0 && p.given.layer("rounds") < p.given.layer("time") {
		s.Rounds = timing.RoundsIn(p.run, s.Time)
	} else if orDefault(&s.Rounds, steps.DefaultRounds(p.costs)); p.run.Mode == actor.Realtime && p.given.layer("rounds") <= settings.FromBuiltin {
		s.Rounds = min(s.Rounds, 5000) // five seconds, at the default tick
	}
	r := &p.rules
	p.run.Rounds, r.Rounds, r.Every, r.Budget, r.Target, r.Optimum, r.Time, r.Tolerance = s.Rounds, s.Rounds, s.Every, s.Budget, s.Target, s.Optimum, s.Time, s.Tolerance
	regret, notes := measure.MeasuresRegret(p.costs, p.run.Method.Steps, s.Rounds)
	if p.note(notes); regret {
		p.run.Record = actor.States
	}
	return p.rules.Check(p.costs, orDefault(&s.Trials, 1))
}

func (p *planner) chooseStart() (err error) {
	s := &p.spec
	if p.start, err = method.ReadStart(orDefault(&s.Start, "zero"), s.Dim, p.units.Set, s.Mirror); p.start != nil {
		p.start = p.units.ToMethod(p.start)
	}
	return err
}

func (p *planner) chooseSteps() (err error) {
	s := &p.spec
	orDefault(&s.Step, s.Steps[s.Algorithm])
	asked := *s
	plain := func(text string) string { return map[bool]string{true: text}[text != steps.Tune] }
	given := steps.Formulas{Step: plain(s.Step), Mu: plain(s.Mu), Beta1: s.Beta1, Beta2: s.Beta2, Inexact: s.Inexact, Epsilon: s.Epsilon}
	if p.steps, err = steps.Choose(p.run, p.costs, given); err != nil {
		return err
	}
	f := p.steps.Formulas
	s.Step, s.Mu, s.Beta1, s.Beta2, s.Epsilon, p.run.Settings.Epsilon = f.Step, f.Mu, f.Beta1, f.Beta2, f.Epsilon, p.steps.Epsilon
	if p.note(p.steps.Notes); asked.Step != steps.Tune {
		p.note(p.steps.DefaultStepNotes)
	}
	if p.axes, err = steps.Axes(p.run, p.steps, asked.Get); len(p.axes) > 0 && p.run.Mode == actor.Realtime {
		return settings.Blame(p.axes[0].Key, errors.New("tuning needs runs that replay, and -mode realtime does not; tune with -mode async, and give that value"))
	}
	for _, axis := range p.axes {
		s.put(axis.Key, steps.Tune)
		p.countEvaluations()
	}
	return err
}
