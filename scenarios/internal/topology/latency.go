package topology

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/internal/input/graphfile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// Latency holds the values of -latency and -latency-scale, and the file that the first names, if any.
type Latency struct {
	Source string
	File   *textfile.File
	Scale  *float64
}

// attribute is the NAME of edge:NAME.
func (l Latency) attribute() string {
	if name, ok := strings.CutPrefix(l.Source, "edge:"); ok {
		return name
	}
	return ""
}

// matrix is nil unless the source gives a time for each pair of agents.
func (l Latency) matrix(hasGraphFile bool) (*graphfile.Latencies, error) {
	switch {
	case l.File != nil:
		return graphfile.ReadLatencies(*l.File)
	case l.Source == "cities":
		return betweenCities(), nil
	case l.Source == "", l.Source == "none":
	case syntax.IsNumeric(l.Source):
		return nil, fmt.Errorf("it gives each link its own time; for one time on all, write -delay %s", l.Source)
	case l.Source != "distance" && l.attribute() == "":
		return nil, syntax.Unknown("source or file", l.Source, []string{"edge:NAME", "distance", "cities", "none"})
	case !hasGraphFile:
		return nil, fmt.Errorf("%s comes from a graph file; give one with -graph", l.Source)
	}
	return nil, nil
}

// timeOf is a link's latency, or NaN if that is not known. Its ends are numbered as in the file.
type timeOf func(from, to int) float64

// inGraphFile takes the times from the links' attribute or the nodes' places. It is nil if neither is asked for.
func (l Latency) inGraphFile(g *graphfile.Graph, mayCut bool) (timeOf, error) {
	if l.attribute() != "" {
		return func(from, to int) float64 {
			if time, ok := g.Values[[2]int{from, to}]; ok {
				return time
			} else if time, ok := g.Values[[2]int{to, from}]; ok && !g.Directed {
				return time
			}
			return math.NaN()
		}, nil
	}
	if l.Source != "distance" {
		return nil, nil
	}
	isUnplaced := func(node int) bool { _, ok := g.Places[node]; return !ok }
	unplaced := slices.DeleteFunc(numeric.Indices(len(g.Names)), func(node int) bool { return !isUnplaced(node) })
	if len(g.Places) < 2 {
		return nil, errors.New("fewer than two nodes have a Latitude and a Longitude in degrees; give them in GML or GraphML")
	} else if len(unplaced) > 0 {
		lack := fmt.Sprintf("lacks a Latitude and a Longitude in degrees for %s, such as %s", textfile.Plural(len(unplaced), "node"), textfile.Quote(g.Names[unplaced[0]]))
		if !mayCut {
			return nil, fmt.Errorf("the graph %s; add them, or leave such nodes out with -largest-component", lack)
		}
		g.Links = slices.DeleteFunc(g.Links, func(link [2]int) bool { return isUnplaced(link[0]) || isUnplaced(link[1]) })
		g.Notes = append(g.Notes, "The graph "+lack+", so their links are left out.")
	}
	return func(from, to int) float64 { return kilometres(g.Places[from], g.Places[to]) }, nil
}

// rowsIn finds each node's row by its name. If the names have nothing in common, it takes them in order,
// by their places in the whole graph, as it was before any nodes were cut.
func (t *Topology) rowsIn(m *graphfile.Latencies, whole Topology, places []int) ([]int, error) {
	rows, err := matchNames("row", t.Nodes, m.Names)
	switch agents := whole.Graph.Agents(); {
	case err != nil:
		return nil, err
	case rows != nil && !offByOne(whole.Nodes, m.Names):
		return rows, nil
	case len(m.Times) != agents:
		return nil, fmt.Errorf("the matrix has %d rows and the graph %d nodes, and their names do not match; give a row and a column for each node, or -latency none", len(m.Times), agents)
	case t.Nodes != nil && (m.Names != nil || !textfile.IsNumber(t.Nodes[0])):
		t.Notes.Addf("The latencies are not named as the graph's nodes, so they are matched in order: row %d is the node %.40q.", places[0]+1, t.Nodes[0])
	}
	return places, nil
}

// measure gives each arc its latency, and refuses a graph that uses an unmeasured link.
func (t *Topology) measure(time timeOf, places []int, l Latency) error {
	const longest = 1e12
	scale := 1.0
	if l.Scale != nil {
		scale = *l.Scale
	} else if l.Source == "distance" {
		t.Notes = append(t.Notes, "Each kilometre delays a message by one unit of time. For milliseconds in fibre, add -latency-scale 0.005.")
	}
	if !(scale >= 0) {
		return fmt.Errorf("-latency-scale is %g; write 0 or more", scale)
	}
	t.Latency = make([]float64, t.Graph.Arcs())
	unmeasured, example := 0, ""
	for to := range t.Graph.Agents() {
		firstArc, senders := t.Graph.In(to)
		for n, from := range senders {
			latency := scale * time(places[from], places[to])
			if t.Latency[firstArc+n] = latency; latency > longest {
				return fmt.Errorf("a link takes %g, and the limit is %g; choose another unit with -latency-scale", latency, longest)
			} else if math.IsNaN(latency) {
				if unmeasured++; example == "" {
					example = fmt.Sprintf("from %s to %s", t.name(int(from)), t.name(to))
				}
			}
		}
	}
	if unmeasured > 0 {
		return fmt.Errorf("the graph uses %s, such as that %s; give each a time, or keep to the measured links of a matrix with -graph nearest:K",
			textfile.Plural(unmeasured, "unmeasured one-way link"), example)
	}
	return nil
}

func (t *Topology) name(agent int) string {
	if t.Nodes == nil {
		return fmt.Sprint("agent ", agent)
	}
	return textfile.Quote(t.Nodes[agent])
}
