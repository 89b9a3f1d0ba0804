package blueprint

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/method"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/steps"
	"example.com/starling/scenarios/internal/timing"
)

// Request holds the settings that must be read before they join the run, and what reading them takes.
type Request struct {
	Units                                             problem.UnitsRequest
	Clock                                             timing.ClockRequest
	Faults                                            timing.FaultRequest
	Formulas                                          steps.Formulas
	Oracle, Mirror, Compress, Query, OnFailure, Start string
	Liars, Lie, Defence                               string
	GeneratedRows                                     int
	// MirrorInherited lets the mirror map give way if it does not suit.
	MirrorInherited, OwnCost, Simulator bool

	Lies     []algorithms.Lie
	Defences []algorithms.Defence
}

// Draft starts again from a run that has its method, graph and plain numbers, and adds all that can be settled before there are costs.
func (b *Builder) Draft(plain Run, asked Request) error {
	b.Run, b.asked, b.draftNotes = plain, asked, nil
	b.Setup.Agents = b.Topology.Graph.Agents()
	for _, part := range []func() error{b.readSet, b.readLaw, b.readLiars, b.readTiming, b.spanTree, b.readOracle, b.readStart} {
		if err := part(); err != nil {
			return err
		}
	}
	b.Run = b.Lasting(1)
	return nil
}

func (b *Builder) readSet() (err error) {
	units := &b.asked.Units
	if b.Demand { // -lower and -upper bound the amounts, and the price is free
		units.Lower, units.Upper = "", ""
	}
	switch {
	case units.Lower+units.Upper != "" && !b.asked.OwnCost:
		return errors.New("-lower and -upper are for your own cost; these costs take one pair of bounds for all variables, as -set box:LO:HI")
	case units.Scale != "" && b.Setup.L1 > 0 && b.Method.Needs.Proximal:
		return fmt.Errorf("%s applies -l1 in its own step, which knows no -scale; write the term into the cost, or use -algorithm odsg", b.Method.Name)
	}
	b.Setup.Units, b.Setup.Set, err = problem.ReadUnits(*units, b.Setup.Dim)
	b.Settings.Set = b.Setup.Set
	return err
}

func (b *Builder) readLaw() (err error) {
	asked, shared := &b.asked, &b.Settings
	if shared.Mirror, b.Mirror, err = b.Catalogue.Mirror(asked.Mirror, asked.MirrorInherited, b.Method, shared.Set); err != nil {
		return err
	}
	if b.Method.Needs.Proximal {
		shared.L1 = b.Setup.L1
	}
	if b.Method.Needs.Compress {
		if shared.Compressor, err = algorithms.ParseCompressor(asked.Compress, shared.Dim); err != nil {
			return settings.Blame("compress", err)
		}
	}
	query, _, err := syntax.Match("query point", cmp.Or(asked.Query, "mixed"), "mixed", "own")
	shared.QueryOwn = query == "own"
	return settings.Blame("query", err)
}

func (b *Builder) readLiars() (err error) {
	asked := &b.asked
	if asked.Liars != "" && asked.Liars != "none" {
		b.Faults.Liars, err = b.Topology.Agents(asked.Liars)
	}
	if len(b.Faults.Liars) == b.Setup.Agents {
		err = errors.New("every agent lies, and the results are those of the honest ones; leave one out")
	}
	var lieErr, defenceErr error
	b.Lie, b.LieNumber, lieErr = method.ReadLie(cmp.Or(asked.Lie, "flip"), asked.Lies)
	b.Defence, b.DefenceF, defenceErr = method.ReadDefence(cmp.Or(asked.Defence, "none"), asked.Defences)
	return cmp.Or(settings.Blame("liars", err), settings.Blame("lie", lieErr), settings.Blame("defence", defenceErr))
}

func (b *Builder) readTiming() (err error) {
	if err := timing.ReadClock(&b.Config, b.asked.Clock, b.Laws, &b.draftNotes); err != nil {
		return err
	}
	if err = timing.ReadFaults(&b.Faults, b.asked.Faults, b.Laws, b.Topology); err == nil {
		b.Setup.Stages, err = timing.ReadStages(&b.Config, b.Setup.Mask > 0)
	}
	return err
}

// readOracle also keeps the oracle inside the set of a user's own cost, and settles what a failure leads to.
func (b *Builder) readOracle() error {
	chosen, notes, err := method.Oracle(b.asked.Oracle, b.Settings.Oracle, b.Method, b.Setup.Dim, !b.asked.OwnCost)
	if b.Settings.Oracle, b.draftNotes = chosen, append(b.draftNotes, notes...); err != nil || !b.asked.OwnCost {
		return err
	}
	o, rules := &b.Settings.Oracle, &b.Rules
	if rules.Patience, err = measure.ReadPatience(cmp.Or(b.asked.OnFailure, "stop"), rules.Metered); err == nil {
		o.Confined, o.Skips = b.Setup.Units.Set.Shape != geometry.Everywhere, rules.Patience.Skip || rules.Metered
		if b.Settings.Tree != nil { // whole requests may lie beyond a wall
			rules.Patience.MoreSkips = 4 * b.points()
		}
	}
	return err
}

func (b *Builder) readStart() (err error) {
	units := &b.Setup.Units
	if b.Start, err = method.ReadStart(b.asked.Start, b.Setup.Dim, units.Set, b.Mirror); b.Start != nil {
		b.Start = units.ToMethod(b.Start)
	}
	return err
}
