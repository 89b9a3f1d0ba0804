package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// graphMLReader follows the elements of a GraphML file. Nodes are named by id.
type graphMLReader struct {
	*graphBuilder
	open []string // the elements around the current one
	// defaults holds, for each graph that is open, whether its edges are directed.
	defaults []bool
	graphs   int
	isNested bool
	keyNames map[string]string // by id
	dataName string            // of the last data element, or of the last key if that is for edges
	usual    string            // the default of the wanted attribute
}

func readGraphML(b *graphBuilder) {
	decoder := xml.NewDecoder(strings.NewReader(b.Text))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	r := graphMLReader{graphBuilder: b, keyNames: map[string]string{}}
	for {
		b.Line, b.Column = decoder.InputPos()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			b.Line, b.Column = decoder.InputPos()
			b.Fail("the XML is broken or cut short (%.200s); correct it or export it again", syntax.Msg)
		} else if err != nil {
			b.Fail("%w", err)
		}
		switch element := token.(type) {
		case xml.StartElement:
			r.start(element)
		case xml.CharData:
			r.readData(element)
		case xml.EndElement:
			r.end()
		}
	}
	if r.isNested {
		b.Note("nested graphs were read as one, and each node that holds a graph is a node too")
	}
	b.resolve()
}

func (r *graphMLReader) start(element xml.StartElement) {
	if len(r.open) == limit.Nesting {
		r.Fail(tooDeep, limit.Nesting)
	}
	name, parent := element.Name.Local, ""
	if len(r.open) > 0 {
		parent = r.open[len(r.open)-1]
	}
	switch {
	case parent == "key" && name == "default":
	case parent == "data", parent == "key", parent == "default":
		name = parent // whatever they hold belongs to another program
	case parent == "" && name != "graphml":
		r.Fail("this XML is %q, not GraphML; export the graph as GraphML, GML, DOT or an edge list", name)
	case name == "key":
		r.keyNames[attribute(element, "id")] = attribute(element, "attr.name")
		if r.dataName = ""; slices.Contains([]string{"edge", "all", ""}, attribute(element, "for")) {
			r.dataName = cmp.Or(attribute(element, "attr.name"), attribute(element, "id"))
		}
	case name == "data":
		r.dataName = cmp.Or(r.keyNames[attribute(element, "key")], attribute(element, "key"))
		if parent == "edge" && r.wants(r.dataName) {
			r.pending[len(r.pending)-1].value = "" // in place of the default
		}
	case name == "graph":
		r.startGraph(attribute(element, "edgedefault"))
	case name == "hyperedge":
		r.Fail("a hyperedge joins more than two nodes; replace it with edges")
	case parent != "graph" && (name == "node" || name == "edge"):
		r.Fail("the %s is not directly inside a graph element; move it there", name)
	case name == "node":
		r.declareNode(attribute(element, "id"))
	case name == "edge":
		directed := r.isDirected(attribute(element, "directed"))
		r.declareLink(declaredLink{from: attribute(element, "source"), to: attribute(element, "target"), line: r.Line, directed: directed, value: r.usual})
	}
	r.open = append(r.open, name)
}

func (r *graphMLReader) isDirected(written string) bool {
	if written == "" {
		return r.defaults[len(r.defaults)-1]
	}
	directed, known := truths[strings.ToLower(written)]
	if !known {
		r.Fail("directed is %q; write true or false", written)
	}
	return directed
}

var truths = map[string]bool{"true": true, "1": true, "false": false, "0": false}

// readData takes the text that lies directly in the data of the last node or edge, or in a key's default.
func (r *graphMLReader) readData(text xml.CharData) {
	depth := len(r.open)
	if depth > 2 && r.open[depth-2] == "key" && r.open[depth-1] == "default" && r.dataName != "" && r.wants(r.dataName) {
		r.usual += string(text)
	}
	if depth < 2 || r.open[depth-1] != "data" {
		return
	}
	if owner := r.open[depth-2]; owner == "node" && !r.isNested {
		r.setDegrees(len(r.nodes.Names)-1, r.dataName, string(text))
	} else if owner == "edge" && r.wants(r.dataName) {
		r.pending[len(r.pending)-1].value += string(text)
	}
}

func (r *graphMLReader) startGraph(edgeDefault string) {
	directed, known := map[string]bool{"directed": true, "undirected": false, "": r.directed}[strings.ToLower(edgeDefault)]
	if !known {
		r.Fail("edgedefault is %q; write directed or undirected", edgeDefault)
	}
	if len(r.defaults) > 0 {
		r.isNested = true
	} else if r.graphs++; r.graphs > 1 {
		r.Fail(secondGraph)
	} else {
		r.directed = directed
	}
	r.defaults = append(r.defaults, directed)
}

func (r *graphMLReader) end() {
	last := len(r.open) - 1
	if r.open[last] == "graph" {
		r.defaults = r.defaults[:len(r.defaults)-1]
	}
	r.open = r.open[:last]
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Space == "" && a.Name.Local == name {
			return textfile.Trim(a.Value)
		}
	}
	return ""
}
