package expression

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

// nodeList gathers the places in a tree, children first.
type nodeList []*ast.Node

func (l *nodeList) Visit(node *ast.Node) {
	// The parser uses the middle of a < b < c twice, so that nested chains double the work each time. Only a panic ends a walk.
	if *l = append(*l, node); len(*l) > 4*limit.ExpressionBytes {
		panic(errors.New("chains such as a < b < c are nested too deeply; name their middles with let"))
	}
}

func nodesOf(root *ast.Node) (nodes nodeList, err error) {
	defer func() { err, _ = recover().(error) }()
	ast.Walk(root, &nodes)
	return nodes, nil
}

func isX(node ast.Node) bool {
	name, ok := node.(*ast.IdentifierNode)
	return ok && name.Value == "x"
}

func columnName(place int) string { return fmt.Sprintf("col(%d)", place+1) }

// resolveNames notes the usage, refuses unknown names, and makes a variable of each column in use.
func (p *Formula) resolveNames(root *ast.Node, headings []string) error {
	nodes, err := nodesOf(root)
	if err != nil {
		return err
	}
	p.Uses = map[string]bool{}
	known := slices.Concat(headings, p.variables, slices.Sorted(maps.Keys(functions)), otherFunctions, []string{"pi"})
	hint := "The variables are " + strings.Join(p.variables, ", ")
	if headings != nil {
		known, hint = append(known, "col"), hint+`, and the file's columns; col("a name") or col(2) reaches any of them`
	}
	// What stands before a bracket is x or a function, even if a column has that name.
	bracketed, declared := map[ast.Node]bool{}, map[string]bool{}
	for _, node := range nodes {
		switch n := (*node).(type) {
		case *ast.VariableDeclaratorNode:
			declared[n.Name] = true
		case *ast.CallNode:
			bracketed[n.Callee] = true
		case *ast.SliceNode:
			bracketed[n.Node], p.WholeX = true, p.WholeX || isX(n.Node)
		case *ast.MemberNode:
			if index, literal := n.Property.(*ast.IntegerNode); isX(n.Node) && literal {
				p.HighestIndex = max(p.HighestIndex, index.Value)
			} else if isX(n.Node) {
				p.WholeX = true
			}
			bracketed[n.Node] = true
		}
	}
	for _, node := range nodes {
		name, arguments := asCall(*node)
		identifier, isName := (*node).(*ast.IdentifierNode)
		if isName {
			name = identifier.Value
		}
		switch isColumn := isName && !bracketed[*node] && slices.Contains(headings, name); {
		case isColumn && declared[name]:
			return fmt.Errorf("let cannot redeclare the column %s; choose another name", name)
		case isColumn:
			if (name == "pi" || slices.Contains(p.variables, name)) && !slices.Contains(p.Hidden, name) {
				p.Hidden = append(p.Hidden, name)
			}
			err = p.useColumn(node, headings, &ast.StringNode{Value: name})
		case name == "col" && headings != nil && len(arguments) == 1:
			err = p.useColumn(node, headings, arguments[0])
		case name != "" && !declared[name] && !slices.Contains(known, name) && !slices.Contains(p.variables, name):
			return fmt.Errorf("%w %s", syntax.Unknown("name", name, known), hint)
		default:
			p.Uses[name], p.WholeX = true, p.WholeX || name == "x" && !bracketed[*node]
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// useColumn puts at node the variable of a column, which is given by its name or its number.
func (p *Formula) useColumn(node *ast.Node, headings []string, which ast.Node) error {
	var place int
	if name, ok := which.(*ast.StringNode); ok {
		if place = slices.Index(headings, name.Value); place < 0 {
			return syntax.Unknown("column", name.Value, headings)
		} else if slices.Contains(headings[place+1:], name.Value) {
			return fmt.Errorf("several columns are called %q; choose one by its number, as in %s", name.Value, columnName(place))
		}
	} else if number, ok := which.(*ast.IntegerNode); ok && number.Value >= 1 && number.Value <= len(headings) {
		place = number.Value - 1
	} else {
		return fmt.Errorf("col takes a column's name in quotes, or its number from 1 to %d", len(headings))
	}
	if !slices.Contains(p.Columns, place) {
		p.Columns, p.variables = append(p.Columns, place), append(p.variables, columnName(place))
	}
	ast.Patch(node, &ast.IdentifierNode{Value: columnName(place)})
	return nil
}
