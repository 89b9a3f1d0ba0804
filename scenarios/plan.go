package scenarios

import (
	"iter"
	"math"
	"slices"

	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/blueprint"
)

type run = blueprint.Run

// Plan is a checked run with every default filled in. It never changes, and is safe for concurrent use.
type Plan struct {
	spec     Spec
	run      run
	warnings syntax.Notes
	dataRead string
	tried    []Candidate
}

// Spec is the resolved spec: running it repeats the run.
func (p *Plan) Spec() Spec { return p.spec }

// Graph is the agents' network, and the name of each agent's node if it came from a file.
func (p *Plan) Graph() (graph *network.Graph, nodes []string) {
	return p.run.Topology.Graph, p.run.Topology.Nodes
}

// Warnings are the sentences that the user should read before the run.
func (p *Plan) Warnings() []string { return slices.Clone(p.warnings) }

// Down reports whether an agent is crashed in a round of the clock, which in a mode that waits is not the agent's own round.
func (p *Plan) Down(agent, round int) bool { return p.run.Faults.Down(agent, round) }

// DownAt reports whether an agent is crashed at a time, such as that of a snapshot. A snapshot's is the end of its round.
func (p *Plan) DownAt(agent int, time float64) bool {
	return p.Down(agent, p.run.Faults.Round(math.Nextafter(time, 0)))
}

// Faults are the run's delays, losses, outages and liars. They must not be changed.
func (p *Plan) Faults() *network.Faults { return &p.run.Faults }

// Samples is the most rows that one trial's trace can have.
func (p *Plan) Samples() int { return p.run.Rules.Samples() }

// Parallel is how many of this plan's trials should run at once.
func (p *Plan) Parallel() int {
	if len(p.spec.Costs) > 0 {
		return 1 // the trials share the user's functions
	}
	return p.run.Footprint.AtOnce()
}

// Export calls write with each table that the spec's Export asks for. The header is nil for a matrix, and rows reuses its slice.
func (p *Plan) Export(write func(name string, header []string, rows iter.Seq[[]float64]) error) error {
	if !p.spec.Export {
		return nil
	}
	return p.run.Export(p.spec.Problem, write)
}
