package graphfile

import (
	"slices"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// declaredLink serves the formats that list their nodes. It waits until the end, since it may come before its nodes.
type declaredLink struct {
	from, to string
	line     int
	directed bool
	value    string // of the wanted attribute
}

func (b *graphBuilder) declareNode(id string) {
	if id == "" {
		b.Fail("the node has no id; give it one")
	}
	if _, known := b.nodes.Find(id); known {
		b.Fail("node %q is declared twice; give each node its own id", id)
	}
	b.addNode(id)
}

func (b *graphBuilder) declareLink(link declaredLink) {
	if link.from == "" || link.to == "" {
		b.Fail("the edge lacks its source or its target; give both")
	}
	if len(b.pending) == limit.Arcs {
		b.Fail(tooManyLinks, limit.Arcs)
	}
	b.pending = append(b.pending, link)
}

func (b *graphBuilder) declared(id string) int {
	node, found := b.nodes.Find(id)
	if !found {
		b.Fail("the edge names node %q, which is not declared; add the node or correct the id", id)
	}
	return node
}

// resolve adds the links. If any is directed then so is the graph, and the others run both ways.
func (b *graphBuilder) resolve() {
	b.directed = b.directed || slices.ContainsFunc(b.pending, func(l declaredLink) bool { return l.directed })
	twoWay := 0
	for _, link := range b.pending {
		b.Line, b.Column = link.line, 0
		from, to := b.declared(link.from), b.declared(link.to)
		b.link(from, to, link.value)
		if b.directed && !link.directed {
			twoWay++
			b.link(to, from, link.value)
		}
	}
	if twoWay > 0 {
		b.Note("the graph is directed, so its %s became one link each way", textfile.Plural(twoWay, "undirected link"))
	}
}
