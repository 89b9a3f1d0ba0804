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
	// subgraphs holds, by name, the default that each has set for the wanted attribute, or nil. usual is the one in force.
	subgraphs map[string]*string
	usual     *string
	hasDir    bool
}

func readDOT(b *graphBuilder) {
	r := dotReader{lexer: lexer{graphBuilder: b, measure: measureDOT}, subgraphs: map[string]*string{}, usual: new("")}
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
		case r.is("graph"), r.is("node"), r.is("edge"):
			r.readDefaults()
		case r.atAssignment():
			r.readAssignment()
		default:
			r.readChain()
		}
		r.accept(";")
	}
}

func (r *dotReader) readDefaults() {
	ofLinks := r.is("edge")
	if r.next(); r.token != "[" {
		r.Fail(notDOT)
	}
	r.usual = r.readAttributes(ofLinks)
}

func (r *dotReader) readAssignment() (key, value string) {
	key = r.takeID()
	r.expect("=")
	return key, r.takeID()
}

// readAttributes returns the wanted attribute if they are those of links and have it, and otherwise its default.
func (r *dotReader) readAttributes(ofLinks bool) (wanted *string) {
	wanted = r.usual
	for r.accept("[") {
		for !r.accept("]") {
			key, value := r.readAssignment()
			if r.hasDir = r.hasDir || ofLinks && key == "dir"; ofLinks && r.wants(key) {
				wanted = &value
			}
			if !r.accept(",") {
				r.accept(";")
			}
		}
	}
	return wanted
}

// readChain reads nodes or a subgraph, and any edges that lead on from them.
func (r *dotReader) readChain() {
	isSubgraph := r.atSubgraph()
	ends := [][]int{r.readEnd(false)}
	for r.atArrow() {
		if r.directed != (r.token == "->") {
			r.Fail("the link does not suit the graph; write -> in a digraph and -- in a graph")
		}
		r.next()
		ends = append(ends, r.readEnd(true))
	}
	firstLink := len(r.links) // a subgraph's own links come before, and keep their attributes
	for n, receivers := range ends[1:] {
		r.checkRoom(len(ends[n]) * len(receivers))
		for _, from := range ends[n] {
			for _, to := range receivers {
				r.links = append(r.links, [2]int{from, to})
			}
		}
	}
	if isEdge := len(ends) > 1; isEdge || !isSubgraph {
		r.setValue(firstLink, *r.readAttributes(isEdge))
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
	own, seen := r.subgraphs[name]
	isReopened, outer := name != "" && seen, r.usual
	if r.subgraphs[name] = own; isReopened && own != nil {
		r.usual = own
	}
	if r.nest(r.readBlock); r.usual != outer {
		r.subgraphs[name], r.usual = r.usual, outer
	}
	if isReopened && (afterArrow || r.atArrow()) {
		r.Fail("subgraph %q is opened again at the end of an edge; list its nodes there in { }", name)
	}
}
