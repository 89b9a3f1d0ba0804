package graphfile

import (
	"slices"
	"strings"
)

const notDOT = "this is not valid DOT, or the file is cut short; check the brackets, and put quotes around names with spaces or punctuation"

// dotReader parses Graphviz's DOT. The lexer's token is the first that has not been used.
type dotReader struct {
	lexer
	// mentioned lists the nodes as they are met, so that those at one end of an edge are a stretch of it.
	mentioned []int
	subgraphs map[string]bool
	hasDir    bool
}

func readDOT(b *graphBuilder) {
	r := dotReader{lexer: lexer{graphBuilder: b, measure: measureDOT}, subgraphs: map[string]bool{}}
	r.Line, r.Column = 1, 1
	r.next()
	r.accept("strict")
	if b.directed = r.accept("digraph"); !b.directed {
		r.expect("graph")
	}
	if r.token != "{" {
		r.takeID()
	}
	r.nest(r.readBlock)
	if r.is("strict") || r.is("graph") || r.is("digraph") {
		r.Fail(secondGraph)
	}
	r.expect("")
	if r.hasDir {
		b.Note("dir attributes were passed over; a link runs as its -> or -- says")
	}
}

// is reports whether the token is this keyword or sign.
func (r *dotReader) is(word string) bool {
	return r.token == word || len(r.token) == len(word) && strings.EqualFold(r.token, word) && isDOTKeyword(r.token)
}

func (r *dotReader) accept(word string) bool {
	found := r.is(word)
	if found {
		r.next()
	}
	return found
}

func (r *dotReader) expect(word string) {
	if !r.accept(word) {
		r.Fail(notDOT)
	}
}

func (r *dotReader) atArrow() bool { return r.token == "--" || r.token == "->" }

func (r *dotReader) atAssignment() bool {
	token, _ := r.peek()
	return token == "="
}

// takeID returns a name without its quotes.
func (r *dotReader) takeID() string {
	id := r.token
	switch {
	case id == "", r.atArrow(), isDOTKeyword(id):
		r.Fail(notDOT)
	case id[0] == '"':
		id = strings.ReplaceAll(id[1:len(id)-1], "\\\n", "")
	case id[0] == '<':
		id = id[1 : len(id)-1]
	case id[0] != '-' && !isDOTWordByte(id[0]):
		r.Fail(notDOT)
	case isSplitName(r.Text[:r.at], id):
		r.Fail("DOT would cut the name in two at %q; put it in quotes", id)
	}
	r.next()
	return strings.ReplaceAll(id, `\"`, `"`)
}

func (r *dotReader) readBlock() {
	r.expect("{")
	for !r.accept("}") {
		switch {
		case r.accept("graph"), r.accept("node"), r.accept("edge"):
			if r.token != "[" {
				r.Fail(notDOT)
			}
			r.hasDir = r.readAttributes(len(r.links)) || r.hasDir
		case r.atAssignment():
			r.readAssignment()
		default:
			r.readChain()
		}
		r.accept(";")
	}
}

func (r *dotReader) readAssignment() (key, value string) {
	key = r.takeID()
	r.expect("=")
	return key, r.takeID()
}

// readAttributes reads those of the links from firstLink on, if there are any.
func (r *dotReader) readAttributes(firstLink int) (hasDir bool) {
	for r.accept("[") {
		for !r.accept("]") {
			key, value := r.readAssignment()
			if hasDir = hasDir || key == "dir"; firstLink < len(r.links) && r.wants(key) {
				r.setValue(firstLink, value)
			}
			if !r.accept(",") {
				r.accept(";")
			}
		}
	}
	return hasDir
}

// readChain reads nodes or a subgraph, and any edges that lead on from them.
func (r *dotReader) readChain() {
	isSubgraph := r.atSubgraph()
	senders := r.readEnd(false)
	isEdge, firstLink := r.atArrow(), len(r.links)
	for r.atArrow() {
		if r.directed != (r.token == "->") {
			r.Fail("the link does not suit the graph; write -> in a digraph and -- in a graph")
		}
		r.next()
		receivers := r.readEnd(true)
		r.checkRoom(len(senders) * len(receivers))
		for _, from := range senders {
			for _, to := range receivers {
				r.links = append(r.links, [2]int{from, to})
			}
		}
		senders = receivers
	}
	if isEdge || !isSubgraph {
		r.hasDir = r.readAttributes(firstLink) && isEdge || r.hasDir
	}
}

func (r *dotReader) atSubgraph() bool { return r.token == "{" || r.is("subgraph") }

// readEnd returns the distinct nodes of a subgraph, or of a list such as a, b:port.
func (r *dotReader) readEnd(afterArrow bool) []int {
	start := len(r.mentioned)
	if r.atSubgraph() {
		r.readSubgraph(afterArrow)
	} else {
		r.readNode()
		// Away from an edge, a comma may also end the statement.
		for r.accept(",") && (afterArrow || !isDOTKeyword(r.token) && !r.atAssignment()) {
			r.readNode()
		}
	}
	nodes := slices.Clone(r.mentioned[start:])
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func (r *dotReader) readNode() {
	r.mentioned = append(r.mentioned, r.addNode(r.takeID()))
	for parts := 0; parts < 2 && r.accept(":"); parts++ { // a port, and a side of it
		r.takeID()
	}
}

func (r *dotReader) readSubgraph(afterArrow bool) {
	name := ""
	if r.accept("subgraph") && r.token != "{" {
		name = r.takeID()
	}
	isReopened := name != "" && r.subgraphs[name]
	r.subgraphs[name] = true
	r.nest(r.readBlock)
	if isReopened && (afterArrow || r.atArrow()) {
		r.Fail("subgraph %q is opened again at the end of an edge; list its nodes there in { }", name)
	}
}
