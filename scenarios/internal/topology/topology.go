// Package topology builds a run's graph and weights, and seats named groups of rows on it.
package topology

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/algorithms"
	"example.com/starling/internal/input/graphfile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/settings"
)

// Topology is a connected graph.
type Topology struct {
	Graph *network.Graph
	// Nodes names each agent's node, or is nil.
	Nodes []string
	// Contacts, if not nil, say when each link is on, with a round for each Slot of their time.
	Contacts []network.Contact
	Slot     float64
	// Latency is each arc's own delay, or is nil.
	Latency []float64
	// Notes are sentences for the user.
	Notes syntax.Notes
}

// Request says where the graph comes from: Contacts if that is set, else Built, else File, else Family.
type Request struct {
	Built *network.Graph

	Contacts *textfile.File
	Slot     float64

	File     *textfile.File
	Directed bool

	Family string
	Agents int
	Seed   uint64

	LargestComponent bool
	// Latency, if it is a matrix, sets the size of a Family in place of Agents.
	Latency Latency
}

// DefaultFamily is the plainest graph that suits a method.
func DefaultFamily(needs algorithms.Needs) string {
	if needs.Server {
		return "star"
	}
	return map[algorithms.Route]string{algorithms.NoToken: "ring", algorithms.InTurn: "cycle", algorithms.AtRandom: "complete"}[needs.Token]
}

// Build reads or draws the graph and its latencies. It refuses one that is not connected.
func Build(r Request) (t Topology, err error) {
	matrix, err := r.Latency.matrix(r.File != nil)
	if err != nil {
		return t, settings.Blame("latency", err)
	}
	var time timeOf
	switch {
	case r.Contacts != nil:
		t, err = fromContacts(*r.Contacts, r.Slot)
	case r.Built != nil:
		t.Graph = r.Built
	case r.File != nil:
		t, time, err = read(r)
	default:
		t.Graph, err = generate(r, matrix)
		err = settings.Blame("graph", err)
	}
	if err != nil {
		return Topology{}, err
	}
	if matrix != nil {
		if t.Notes = append(t.Notes, matrix.Notes...); t.Nodes == nil && len(matrix.Names) == t.Graph.Agents() {
			t.Nodes = matrix.Names
		}
	}
	whole, places := t, numeric.Indices(t.Graph.Agents()) // each agent's number in the file that gives its latencies
	if r.LargestComponent {
		places = t.keepLargestComponent()
	}
	if err := t.checkConnected(); err != nil {
		return Topology{}, settings.Blame("graph", err)
	}
	if matrix != nil {
		time = func(from, to int) float64 { return matrix.Times[from][to] }
		places, err = t.rowsIn(matrix, whole, places)
	}
	if err == nil && time != nil {
		err = t.measure(time, places, r.Latency)
	}
	return t, settings.Blame("latency", err)
}

func generate(r Request, matrix *graphfile.Latencies) (*network.Graph, error) {
	if name, count, _ := strings.Cut(r.Family, ":"); name == "nearest" {
		return nearest(matrix, count)
	}
	if matrix != nil {
		r.Agents = len(matrix.Times)
	}
	return network.Generate(r.Family, r.Agents, r.Seed)
}

func read(r Request) (Topology, timeOf, error) {
	found, err := graphfile.Read(*r.File, r.Directed, r.Latency.attribute())
	if err != nil {
		return Topology{}, nil, err
	}
	time, err := r.Latency.inGraphFile(found, r.LargestComponent)
	if err != nil {
		return Topology{}, nil, settings.Blame("latency", err)
	}
	graph, err := network.New(len(found.Names), found.Directed, found.Links)
	if err != nil {
		return Topology{}, nil, fmt.Errorf("%s: %w", r.File.Name, err)
	}
	return Topology{Graph: graph, Nodes: found.Names, Notes: found.Notes}, time, nil
}

// checkConnected lets contacts off with a note.
func (t *Topology) checkConnected() error {
	err := t.Graph.CheckConnected()
	if err != nil && t.Contacts != nil {
		_, most := t.Graph.LargestComponent()
		t.Notes.Addf("The contacts are not connected: only %d of the %d agents ever hear of each other, so they cannot all agree. -largest-component keeps those.", len(most), len(t.Nodes))
		return nil
	} else if err != nil && len(t.Notes) > 0 { // how the files were read may be why
		return errors.Join(err, errors.New(strings.Join(t.Notes, "\n")))
	}
	return err
}

func (t *Topology) keepLargestComponent() (kept []int) {
	before := t.Graph.Agents()
	if t.Graph, kept = t.Graph.LargestComponent(); len(kept) == before {
		return kept
	}
	t.Notes.Addf("Only the largest component runs: %d of %d nodes.", len(kept), before)
	names, agents := make([]string, len(kept)), slices.Repeat([]int{-1}, before)
	for agent, old := range kept {
		agents[old] = agent
		if names[agent] = strconv.Itoa(old); t.Nodes != nil {
			names[agent] = t.Nodes[old]
		}
	}
	for n, c := range t.Contacts { // those that are cut still count towards the length of a pass
		t.Contacts[n].A, t.Contacts[n].B = agents[c.A], agents[c.B]
	}
	t.Nodes = names
	return kept
}

// Weigh gives the graph its weights: those in file if that is not nil, else those of options.
func (t Topology) Weigh(options network.MixingOptions, file *textfile.File) (*network.Mixing, error) {
	if options.Contacts = t.Contacts; file == nil {
		if options.Weights != "" && !slices.Contains(settings.WeightRules, options.Weights) {
			return nil, settings.Blame("weights", syntax.Unknown("rule or file", options.Weights, settings.WeightRules))
		}
		return network.NewMixing(t.Graph, options)
	}
	entries, err := graphfile.ReadWeights(*file, t.Graph.Agents(), t.Nodes)
	if err != nil {
		return nil, err
	}
	options.Weights, options.Matrix = "", make([]network.Entry, len(entries))
	for n, entry := range entries {
		options.Matrix[n] = network.Entry(entry)
	}
	mixing, err := network.NewMixing(t.Graph, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	return mixing, nil
}
