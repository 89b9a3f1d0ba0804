// Package graphfile reads graphs, their mixing weights and latencies, and finds nodes by name.
package graphfile

import (
	"slices"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// Graph is a network with at least one node, no parallel links and no self-loops. It may be disconnected.
type Graph struct {
	// Names is ordered by number if all are integers, else by first appearance.
	Names []string
	// Links holds sorted pairs of indices into Names, the sender first.
	// An undirected link appears once, with the lower index first.
	Links    [][2]int
	Directed bool
	// Values holds the attribute that was asked for, by a link's ends in the order written. Of parallel links, it has the least.
	Values map[[2]int]float64
	// Places holds the coordinates of the nodes that have both.
	Places map[int]Place
	// Notes are whole sentences for the user on how the file was read.
	Notes []string
}

// Read reads a graph in any of the formats. directed decides only where the file does not.
// attribute, if not empty, names the one whose values the links keep.
func Read(f textfile.File, directed bool, attribute string) (_ *Graph, err error) {
	defer textfile.Catch(&err)
	b := &graphBuilder{Source: textfile.Decode(f), directed: directed, fileName: f.Name, wanted: attribute, places: map[int]Place{}}
	if textfile.DetectGraphFormat(b.Text) == textfile.EdgeList {
		b.StripMarkdown()
	}
	switch format, head := textfile.DetectGraphFormat(b.Text), b.Text[:min(len(b.Text), 64<<10)]; {
	case format == textfile.GraphML:
		readGraphML(b)
	case format == textfile.GML:
		readGML(b)
	case format == textfile.DOT:
		readDOT(b)
	case marketStart.MatchString(head):
		readMatrixMarket(b)
	case pajekStart.MatchString(head):
		readPajek(b)
	default:
		readEdgeList(b)
	}
	b.Line, b.Column = 0, 0
	b.reviewAttributes()
	if directed && !b.directed {
		b.Note("the graph is declared undirected and stays so, in spite of -directed")
	}
	return b.finish(), nil
}

const (
	tooManyNodes = "there are more nodes than the limit of %d agents; use a smaller graph"
	tooManyLinks = "there are more links than the limit of %d, where an undirected link counts twice; use a smaller graph"
	tooDeep      = "the nesting is deeper than the limit of %d levels; flatten the file"
	secondGraph  = "the file holds more than one graph; keep one"
)

// graphBuilder gathers nodes and links in any order, within the limits.
type graphBuilder struct {
	*textfile.Source
	fileName string
	directed bool
	nodes    textfile.NameList
	// shownNames, if not nil, replace the nodes' names once those have settled the order.
	shownNames []string
	links      [][2]int
	pending    []declaredLink
	// listsBothWays says that a link may be written from each end, and isMatrix that it should be.
	listsBothWays, isMatrix bool

	wanted     string // the links' attribute to keep
	attributes textfile.NameList
	values     []linkValue
	delimiter  byte
	places     map[int]Place
}

func (b *graphBuilder) addNode(name string) int {
	node := b.nodes.Add(name)
	if node >= limit.Agents {
		b.Fail(tooManyNodes, limit.Agents)
	}
	return node
}

// checkRoom refuses links that are about to be added.
func (b *graphBuilder) checkRoom(links int) {
	if links += len(b.links); links > limit.Arcs || !b.directed && 2*links > limit.Arcs {
		b.Fail(tooManyLinks, limit.Arcs)
	}
}

// link joins two nodes, with the value of the wanted attribute if there is one.
func (b *graphBuilder) link(from, to int, value string) {
	b.checkRoom(1)
	b.links = append(b.links, [2]int{from, to})
	b.setValue(len(b.links)-1, value)
}

func (b *graphBuilder) finish() *Graph {
	if len(b.nodes.Names) == 0 {
		b.Fail(`the graph has no nodes; list its links, such as "a b", one a line`)
	}
	names, position := b.nodes.Ordered()
	for node, name := range b.shownNames {
		names[position[node]] = name
	}
	g := &Graph{Names: names, Directed: b.directed, Values: b.valuesAt(position), Places: b.placesAt(position)}
	// One integer for a link sorts several times faster than a pair.
	keys := make([]uint64, 0, len(b.links))
	for _, link := range b.links {
		from, to := position[link[0]], position[link[1]]
		if !b.directed && from > to {
			from, to = to, from
		}
		if from != to {
			keys = append(keys, uint64(from)<<32|uint64(to))
		}
	}
	loops := len(b.links) - len(keys)
	slices.Sort(keys)
	keys = slices.Compact(keys)
	if loops > 0 {
		b.Note("dropping self-loops removed %s", textfile.Plural(loops, "link"))
	}
	if merged := len(b.links) - loops - len(keys); b.isMatrix && !b.directed && merged < len(keys) {
		b.Note("the matrix is not symmetric, but was read as undirected; with -directed, a row sends to a column")
	} else if merged > 0 && !b.listsBothWays && !b.isMatrix {
		b.Note("merging parallel links removed %s and left %d", textfile.Plural(merged, "link"), len(keys))
	}
	links := b.links[:len(keys)]
	for n, key := range keys {
		links[n] = [2]int{int(key >> 32), int(uint32(key))}
	}
	g.Links, g.Notes = links, b.Notes
	return g
}
