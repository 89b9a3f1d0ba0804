package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/problem"
)

// Plan is a checked run with every default filled in. It is safe for concurrent use.
type Plan struct {
	given Spec // as it came
	spec  Spec // resolved

	method    algorithms.Method
	sizes     algorithms.Sizes
	settings  algorithms.Settings
	mode      actor.Mode
	rates     []float64
	faults    network.Faults
	graph     *network.Graph
	nodes     []string
	mixing    *network.Mixing
	problem   *problem.Problem
	schedules schedules
	start     []float64 // nil for a random one
	regret    bool
	warnings  []string
	dataRead  string

	solving  sync.Mutex
	solution *problem.Solution
}

// Prepare checks a spec, reads its files and fills in its defaults. An error names what to change.
func Prepare(spec Spec) (*Plan, error) {
	p := &Plan{given: spec, spec: spec}
	var data dataSource
	steps := []func() error{
		spec.checkRanges,
		p.chooseCosts,
		p.chooseMethod,
		p.chooseGeometry,
		p.chooseClock,
		func() error { return p.readCosts(&data) },
		func() error { return p.buildGraph(data.agents) },
		func() error { return p.seatGroups(data.table) },
		p.buildMixing,
		p.buildFaults,
		p.checkMethodFits,
		func() error { return p.buildProblem(&data) },
		p.chooseOracle,
		p.chooseLength,
		p.chooseStart,
		p.chooseEpsilon,
		p.chooseSchedules,
		p.checkSize,
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, spec.blame(err)
		}
	}
	p.warnOfBias()
	p.dropUnused()
	p.spec.origins, p.spec.base = nil, ""
	return p, nil
}

// Spec is the resolved spec: running it repeats the run.
func (p *Plan) Spec() Spec { return p.spec }

// Graph is the agents' network, and the name of each agent's node if it came from a file.
func (p *Plan) Graph() (graph *network.Graph, nodes []string) { return p.graph, p.nodes }

// Warnings are the sentences that the user should read before the run.
func (p *Plan) Warnings() []string { return slices.Clone(p.warnings) }

// Down reports whether an agent is crashed in a round.
func (p *Plan) Down(agent, round int) bool { return p.faults.Down(agent, round) }

func (p *Plan) warn(format string, arguments ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, arguments...))
}

// resolve records a value that the program chose, and which is therefore valid.
func (p *Plan) resolve(key, text string) { _ = findKey(key).value(&p.spec).set(text) }

// orDefault fills in a field that is unset, and returns it.
func orDefault[T comparable](field *T, fallback T) T {
	*field = cmp.Or(*field, fallback)
	return *field
}

// settle gives a count the value that something else implies, unless the user asked for another just as firmly.
func (p *Plan) settle(key string, field *int, implied int, byKey, reason string) error {
	if asked := p.given.layer(key); *field != 0 && *field != implied && asked > fromBuiltin && asked >= p.given.layer(byKey) {
		return fmt.Errorf("-%s is %d, but %s; leave -%s out", key, *field, reason, key)
	}
	*field = implied
	return nil
}
