package scenarios

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.com/starling/algorithms"
	"example.com/starling/internal/input"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
)

const defaultAgents = 4

func (p *Plan) buildGraph(implied impliedAgents) (err error) {
	s := &p.spec
	if implied.count > 0 {
		if err := p.settle("agents", &s.Agents, implied.count, implied.key, implied.reason); err != nil {
			return err
		}
	}
	generated := false
	var notes error // on how a file was read, which may be why it is not connected
	switch {
	case s.Network != nil && p.given.layer("graph") != fromCaller:
		p.graph, s.Graph = s.Network, ""
	case s.isFile("graph"):
		earlier := len(p.warnings)
		if err = p.readGraph(); len(p.warnings) > earlier {
			notes = errors.New(strings.Join(p.warnings[earlier:], "\n"))
		}
	default:
		generated = true
		fallback := map[algorithms.Route]string{algorithms.NoToken: "ring", algorithms.InTurn: "cycle", algorithms.AtRandom: "complete"}
		if err := p.checkAgentMemory(orDefault(&s.Agents, defaultAgents)); err != nil {
			return err
		}
		if p.graph, err = network.Generate(orDefault(&s.Graph, fallback[p.method.Needs.Token]), s.Agents, s.Seed); err != nil {
			err = flagError("graph", err)
		}
	}
	if err != nil {
		return err
	}
	if s.LargestComponent {
		p.keepLargestComponent()
	}
	if err := p.graph.CheckConnected(); err != nil {
		return flagError("graph", errors.Join(err, notes))
	}
	count := p.graph.Agents()
	if implied.count > 0 && implied.count != count {
		return fmt.Errorf("the graph has %d agents, but %s; make the two agree", count, implied.reason)
	}
	if generated {
		return nil // -agents stays the size to draw, so that the resolved spec draws the same graph
	}
	return p.settle("agents", &s.Agents, count, "graph", fmt.Sprintf("the graph has %d nodes", count))
}

// seatGroups gives each group of rows to the node of the same name, or else names the agents after the groups.
func (p *Plan) seatGroups(table *input.Table) error {
	if table == nil || table.Groups == nil {
		return nil
	}
	if !p.spec.isFile("graph") {
		p.nodes = table.GroupNames
		return nil
	}
	exact, folded := map[string]int{}, map[string]int{}
	for agent, name := range p.nodes {
		exact[name], folded[strings.ToLower(name)] = agent, agent
	}
	seats, taken, strangers := make([]int, len(p.nodes)), make([]bool, len(p.nodes)), []string(nil)
	for group, name := range table.GroupNames {
		agent, ok := exact[name]
		if !ok {
			agent, ok = folded[strings.ToLower(name)]
		}
		if !ok || taken[agent] {
			strangers = append(strangers, name)
			continue
		}
		seats[group], taken[agent] = agent, true
	}
	if len(strangers) == 0 {
		for row, group := range table.Groups {
			table.Groups[row] = seats[group]
		}
		return nil
	}
	// Numbers may count from 0 in one file and from 1 in the other, but a name that differs is a slip.
	if _, err := strconv.Atoi(strangers[0]); err != nil && len(strangers) < len(seats) {
		return flagError("partition", syntax.Unknown("node", strangers[0], p.nodes))
	}
	p.warn("The data's groups are not named as the graph's nodes, so they are matched in order: %.40q is at the node %.40q.", table.GroupNames[0], p.nodes[0])
	return nil
}

func (p *Plan) readGraph() error {
	file, err := p.readInput("graph")
	if err != nil {
		return err
	}
	read, err := input.ReadGraph(file, p.spec.Directed)
	if err != nil {
		return err
	}
	if p.graph, err = network.New(len(read.Names), read.Directed, read.Links); err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	p.nodes, p.warnings = read.Names, append(p.warnings, read.Notes...)
	return nil
}

func (p *Plan) keepLargestComponent() {
	before := p.graph.Agents()
	var kept []int
	if p.graph, kept = p.graph.LargestComponent(); len(kept) == before {
		return
	}
	p.warn("Only the largest component runs: %d of %d nodes.", len(kept), before)
	names := make([]string, len(kept))
	for agent, old := range kept {
		if names[agent] = strconv.Itoa(old); p.nodes != nil {
			names[agent] = p.nodes[old]
		}
	}
	p.nodes = names
}

func (p *Plan) buildMixing() (err error) {
	s := &p.spec
	options := network.MixingOptions{Weights: s.Weights, Switching: orDefault(&s.Switching, "none"), Seed: s.Seed}
	if s.isFile("weights") {
		file, err := p.readInput("weights")
		if err != nil {
			return err
		}
		entries, err := input.ReadWeights(file, p.graph.Agents(), p.nodes)
		if err != nil {
			return err
		}
		options.Weights, options.Matrix = "", make([]network.Entry, len(entries))
		for n, entry := range entries {
			options.Matrix[n] = network.Entry(entry)
		}
	} else if namesPath("weights", s.Weights) {
		return flagError("weights", syntax.Unknown("rule or file", s.Weights, weightRules))
	}
	if p.mixing, err = network.NewMixing(p.graph, options); err != nil && options.Matrix != nil {
		return fmt.Errorf("%s: %w", p.given.Weights, err)
	}
	return err
}
