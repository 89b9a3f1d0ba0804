package graphfile

import (
	"html"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// gmlReader parses GML: lists of keys, each with a word, a string or a list in brackets as its value.
type gmlReader struct {
	lexer
	labels []string // by node
}

func readGML(b *graphBuilder) {
	r := gmlReader{lexer: lexer{graphBuilder: b, measure: measureGML}}
	r.Line, r.Column = 1, 1
	r.directed = false // GML's default
	graphs := 0
	r.readPairs("", func(key, value string) {
		if key != "graph" || value != "[" {
			r.skip(key, value)
		} else if graphs++; graphs > 1 {
			r.Fail(secondGraph)
		} else {
			r.readList(r.readGraphPair)
		}
	})
	for n := range r.pending {
		r.pending[n].directed = r.directed
	}
	r.resolve()
	r.preferLabels()
}

// measureGML finds a bracket, a word, or a string with its quotes.
func measureGML(text string) (size int, isComment bool) {
	switch text[0] {
	case '[', ']':
		return 1, false
	case '"':
		if inside := strings.IndexByte(text[1:], '"'); inside >= 0 {
			return inside + 2, false
		}
	}
	for size < len(text) && text[size] > ' ' && text[size] != '[' && text[size] != ']' && text[size] != '"' {
		size++
	}
	return size, false
}

// readPairs hands each pair up to the closing token to visit, which must read or skip a value of "[".
func (r *gmlReader) readPairs(closing string, visit func(key, value string)) {
	for r.next() != closing {
		switch key := r.token; {
		case key == "":
			r.Fail("the file ends inside a [ list; close it with ], or export the file again")
		case key[0] < 'A' || key == "[" || key == "]":
			r.Fail("%q stands where a key such as node or edge should; check the brackets and quotes before it", key)
		case r.next() == "" || r.token == "]":
			r.Fail("key %q has no value; add one", key)
		default:
			visit(strings.ToLower(key), r.token)
		}
	}
}

func (r *gmlReader) readList(visit func(key, value string)) {
	r.nest(func() { r.readPairs("]", visit) })
}

// skip passes over a value, unless a slip in the brackets has put a part of the graph there.
func (r *gmlReader) skip(key, value string) {
	if value != "[" {
		return
	}
	if key == "node" || key == "edge" {
		r.Fail("the %s is not directly inside the graph; check the brackets before it", key)
	}
	r.readList(r.skip)
}

func (r *gmlReader) readGraphPair(key, value string) {
	switch {
	case key == "directed":
		flag := strings.Trim(value, `"`)
		if r.directed = flag == "1"; flag != "0" && flag != "1" {
			r.Fail("directed is %q; write 0 or 1", flag)
		}
	case key != "node" && key != "edge":
		r.skip(key, value)
	case value != "[":
		r.Fail("%s is followed by %q; give it a list in [ ]", key, value)
	case key == "node":
		id, label := r.readFields(func(key, value string) { r.setDegrees(len(r.labels), key, value) }, "id", "label")
		r.labels = append(r.labels, strings.Clone(html.UnescapeString(label))) // so that the file's text can be freed
		r.declareNode(id)
	default:
		link := declaredLink{line: r.Line}
		link.from, link.to = r.readFields(func(key, value string) {
			if r.wants(key) {
				link.value = value
			}
		}, "source", "target")
		r.declareLink(link)
	}
}

// readFields reads a list and keeps the values of two of its keys. It hands the rest to other.
func (r *gmlReader) readFields(other func(key, value string), keys ...string) (first, second string) {
	var fields [2]string
	r.readList(func(key, value string) {
		switch n := slices.Index(keys, key); {
		case value == "[":
			r.skip(key, value)
		case n < 0:
			other(key, strings.Trim(value, `"`))
		case fields[n] != "" && key != "label":
			r.Fail("%s is given twice; keep one", key)
		default:
			fields[n] = textfile.Trim(strings.Trim(value, `"`))
		}
	})
	return fields[0], fields[1]
}

// preferLabels names nodes by label if all have distinct ones. NetworkX writes a node's own name or
// number as its label, and hands out ids in the order in which the nodes were added.
func (r *gmlReader) preferLabels() {
	isWord := func(label string) bool { _, err := strconv.ParseInt(label, 10, 64); return err != nil }
	switch {
	case slices.Contains(r.labels, ""), textfile.FirstRepeat(r.labels) >= 0:
	case slices.ContainsFunc(r.labels, isWord):
		r.shownNames = r.labels
	case !slices.Equal(r.labels, r.nodes.Names):
		r.Note("the nodes are numbered by their labels, which differ from their ids")
		r.nodes.Respell(r.labels)
	}
}
