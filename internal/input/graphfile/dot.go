package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"example.com/starling/internal/input/textfile"
)

// dotReader walks the syntax tree that gonum parses.
type dotReader struct {
	*graphBuilder
	// mentioned lists the nodes as they are met, so that a subgraph's members are a stretch of it.
	mentioned []int
	subgraphs map[string]bool
	hasDir    bool
}

func readDOT(b *graphBuilder) error {
	s := b.source
	text, err := prepareDOT(s)
	if err != nil {
		return err
	}
	file, err := dot.ParseBytes(rewriteNodeLists(text))
	if err != nil {
		_, inPlace := dot.ParseBytes(text) // the added braces shift the columns
		return dotSyntaxError(s, cmp.Or(inPlace, err))
	}
	if len(file.Graphs) > 1 {
		return s.Wrap(textfile.Place{}, errSecondGraph)
	}
	b.directed = file.Graphs[0].Directed
	r := dotReader{graphBuilder: b, subgraphs: map[string]bool{}}
	if err := r.readStatements(file.Graphs[0].Stmts); err != nil {
		return s.Wrap(textfile.Place{}, err)
	}
	if r.hasDir {
		s.Note("dir attributes were passed over; a link runs as its -> or -- says")
	}
	return nil
}

var dotPosition = regexp.MustCompile(`line=(\d+), column=(\d+)|^(\d+):(\d+):`)

// dotSyntaxError keeps the position from gonum's message, the rest of which is about its parser's states.
func dotSyntaxError(s *textfile.Source, err error) error {
	var at textfile.Place
	if match := dotPosition.FindStringSubmatch(err.Error()); match != nil {
		at.Line, _ = strconv.Atoi(match[1] + match[3])
		at.Column, _ = strconv.Atoi(match[2] + match[4])
	}
	return s.Wrap(at, errors.New("this is not valid DOT, or the file is cut short; check the brackets, and put quotes around names with spaces or punctuation"))
}

func (r *dotReader) readStatements(statements []ast.Stmt) error {
	for _, statement := range statements {
		var err error
		switch s := statement.(type) {
		case *ast.NodeStmt:
			_, err = r.readVertex(s.Node)
		case *ast.Subgraph:
			r.subgraphs[dotName(s.ID)] = true
			err = r.readStatements(s.Stmts)
		case *ast.EdgeStmt:
			r.seeAttributes(s.Attrs)
			err = r.readEdges(s)
		case *ast.AttrStmt:
			r.seeAttributes(s.Attrs)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *dotReader) seeAttributes(attributes []*ast.Attr) {
	r.hasDir = r.hasDir || slices.ContainsFunc(attributes, func(a *ast.Attr) bool { return dotName(a.Key) == "dir" })
}

// readVertex returns the nodes at one end of an edge.
func (r *dotReader) readVertex(vertex ast.Vertex) ([]int, error) {
	start := len(r.mentioned)
	switch v := vertex.(type) {
	case *ast.Node:
		node, err := r.addNode(dotName(v.ID))
		if err != nil {
			return nil, err
		}
		r.mentioned = append(r.mentioned, node)
		return r.mentioned[start:], nil
	case *ast.Subgraph:
		if name := dotName(v.ID); name != "" && r.subgraphs[name] {
			return nil, fmt.Errorf("subgraph %s is opened again at the end of an edge; list its nodes there in { }", textfile.Quote(name))
		}
		if err := r.readStatements([]ast.Stmt{v}); err != nil {
			return nil, err
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(r.mentioned[start:]))), nil
}

func (r *dotReader) readEdges(statement *ast.EdgeStmt) error {
	senders, err := r.readVertex(statement.From)
	if err != nil {
		return err
	}
	for edge := statement.To; edge != nil; edge = edge.To {
		receivers, err := r.readVertex(edge.Vertex)
		if err != nil {
			return err
		}
		if err := r.checkRoom(len(senders) * len(receivers)); err != nil {
			return err
		}
		for _, from := range senders {
			for _, to := range receivers {
				r.links = append(r.links, [2]int{from, to})
			}
		}
		senders = receivers
	}
	return nil
}

// dotName removes the quotes, which are no part of a name.
func dotName(id string) string {
	if len(id) < 2 || id[0] != '"' && id[0] != '<' {
		return id
	}
	return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
}
