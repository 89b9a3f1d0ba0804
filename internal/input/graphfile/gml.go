package graphfile

import (
	"errors"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// gmlReader parses GML: lists of keys, each with a word, a string or a list in brackets as its value.
type gmlReader struct {
	declaredGraph
	rest   string
	line   int
	depth  int
	labels []string // by node
}

func readGML(b *graphBuilder) error {
	r := gmlReader{declaredGraph: declaredGraph{graphBuilder: b}, rest: b.source.Text, line: 1}
	r.directed = false // GML's default
	graphs := 0
	err := r.readPairs(func(key, value string) error {
		if key != "graph" || value != "[" {
			return r.skip(key, value)
		}
		if graphs++; graphs > 1 {
			return errSecondGraph
		}
		return r.readList(r.readGraphPair)
	})
	if err != nil {
		return b.source.Wrap(textfile.Place{Line: r.line}, err)
	}
	for n := range r.pending {
		r.pending[n].directed = r.directed
	}
	if err := r.resolve(); err != nil {
		return err
	}
	r.preferLabels()
	return nil
}

// token returns a bracket, a word, or a string with its quotes; "" at the end.
func (r *gmlReader) token() (string, error) {
	for r.rest != "" && (r.rest[0] <= ' ' || r.rest[0] == '#') {
		if r.rest[0] == '\n' || r.rest[0] == '#' {
			_, r.rest, _ = strings.Cut(r.rest, "\n")
			r.line++
		} else {
			r.rest = r.rest[1:]
		}
	}
	if r.rest == "" {
		return "", nil
	}
	end := 1
	switch r.rest[0] {
	case '[', ']':
	case '"':
		if end += strings.IndexByte(r.rest[1:], '"') + 1; end == 1 {
			return "", textfile.ErrOpenQuote
		}
		r.line += strings.Count(r.rest[:end], "\n")
	default:
		for end < len(r.rest) && r.rest[end] > ' ' && strings.IndexByte(`[]"`, r.rest[end]) < 0 {
			end++
		}
	}
	token := r.rest[:end]
	r.rest = r.rest[end:]
	return token, nil
}

// readPairs hands each pair of a list to visit, which must read or skip a value of "[".
func (r *gmlReader) readPairs(visit func(key, value string) error) error {
	for {
		key, err := r.token()
		switch {
		case err != nil:
			return err
		case key == "" && r.depth == 0, key == "]" && r.depth > 0:
			return nil
		case key == "":
			return errors.New("the file ends inside a [ list; close it with ], or export the file again")
		case key[0] < 'A' || key == "[" || key == "]":
			return fmt.Errorf("%s stands where a key such as node or edge should; check the brackets and quotes before it", textfile.Quote(key))
		}
		value, err := r.token()
		if err != nil {
			return err
		}
		if value == "" || value == "]" {
			return fmt.Errorf("key %s has no value; add one", textfile.Quote(key))
		}
		if err := visit(strings.ToLower(key), value); err != nil {
			return err
		}
	}
}

func (r *gmlReader) readList(visit func(key, value string) error) error {
	if r.depth == limit.Nesting {
		return errTooDeep
	}
	r.depth++
	err := r.readPairs(visit)
	r.depth--
	return err
}

// skip passes over a value, unless a slip in the brackets has put a part of the graph there.
func (r *gmlReader) skip(key, value string) error {
	if value != "[" {
		return nil
	}
	if key == "node" || key == "edge" {
		return fmt.Errorf("the %s is not directly inside the graph; check the brackets before it", key)
	}
	return r.readList(r.skip)
}

func (r *gmlReader) readGraphPair(key, value string) error {
	line := r.line
	switch {
	case key == "directed":
		flag := strings.Trim(value, `"`)
		if flag != "0" && flag != "1" {
			return fmt.Errorf("directed is %s; write 0 or 1", textfile.Quote(flag))
		}
		r.directed = flag == "1"
		return nil
	case key == "node" && value == "[":
		id, label, err := r.readFields("id", "label")
		if err != nil {
			return err
		}
		r.labels = append(r.labels, label)
		return r.declareNode(id)
	case key == "edge" && value == "[":
		from, to, err := r.readFields("source", "target")
		if err != nil {
			return err
		}
		return r.declareLink(declaredLink{from: from, to: to, line: line})
	case key == "node", key == "edge":
		return fmt.Errorf("%s is followed by %s; give it a list in [ ]", key, textfile.Quote(value))
	}
	return r.skip(key, value)
}

// readFields reads a list and keeps the values of two of its keys.
func (r *gmlReader) readFields(firstKey, secondKey string) (first, second string, err error) {
	err = r.readList(func(key, value string) error {
		field := &first
		switch {
		case value == "[" || key != firstKey && key != secondKey:
			return r.skip(key, value)
		case key == secondKey:
			field = &second
		}
		if *field != "" && key != "label" {
			return fmt.Errorf("%s is given twice; keep one", key)
		}
		*field = textfile.Trim(strings.Trim(value, `"`))
		return nil
	})
	return first, second, err
}

// preferLabels names nodes by label if all have distinct ones. NetworkX writes a node's own name or
// number as its label, and hands out ids in the order in which the nodes were added.
func (r *gmlReader) preferLabels() {
	var labelled textfile.NameList
	numbered := true
	for n, label := range r.labels {
		if label == "" || labelled.Add(html.UnescapeString(label)) != n {
			return
		}
		_, err := strconv.ParseInt(label, 10, 64)
		numbered = numbered && err == nil
	}
	if !numbered {
		r.shownNames = labelled.Names
	} else if !slices.Equal(labelled.Names, r.nodes.Names) {
		r.source.Note("the nodes are numbered by their labels, which differ from their ids")
		r.nodes = labelled
	}
}
