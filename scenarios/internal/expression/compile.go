package expression

import (
	"math"
	"slices"

	"github.com/expr-lang/expr/ast"

	"example.com/starling/internal/limit"
)

// code evaluates a part of a formula, with true as 1 and false as 0. It reports no fault, but sets the frame's gaveUp.
type code func(*Frame) float64

// compiler makes closures of a tree that expr has checked, after realArithmetic.
type compiler struct {
	*Formula
	scope  []string             // the names in the slots, the innermost last
	blocks map[string]blockCode // the names that stand for a block of rows
	unable bool                 // it has met a form that it does not compile, so its code is of no use
}

func constant(v float64) code { return func(*Frame) float64 { return v } }

func (c *compiler) compile(node ast.Node) code {
	if op, a, b := asOperation(node); op.one != nil {
		apply, left, right := op.one, c.compile(a), c.compile(b)
		return func(f *Frame) float64 { return apply(left(f), right(f)) }
	}
	name, arguments := asCall(node)
	if apply := functions[name]; apply != nil {
		argument := c.compile(arguments[0])
		return func(f *Frame) float64 { return apply(argument(f)) }
	}
	switch {
	case name == "float":
		return c.compile(arguments[0])
	case name == "len" && isX(arguments[0]):
		return func(f *Frame) float64 { return float64(len(f.x)) }
	case name == "sum" || len(arguments) == 1 && slices.Contains([]string{"mean", "min", "max"}, name):
		return c.aggregate(name, arguments)
	}
	switch n := node.(type) {
	case *ast.FloatNode:
		return constant(n.Value)
	case *ast.BoolNode:
		return constant(oneIf(n.Value))
	case *ast.IdentifierNode:
		return c.name(n.Value)
	case *ast.PointerNode:
		return c.name("#" + n.Name)
	case *ast.PredicateNode:
		return c.compile(n.Node)
	case *ast.VariableDeclaratorNode:
		c.unable = c.unable || n.Name == "x" // as a schedule may
		value := c.compile(n.Value)
		body, slot := c.within(n.Expr, n.Name)
		return func(f *Frame) float64 {
			f.slots[slot] = value(f)
			return body(f)
		}
	case *ast.ConditionalNode:
		return c.choice(n)
	case *ast.MemberNode:
		return c.member(n)
	}
	c.unable = true
	return nil
}

func (c *compiler) name(name string) code {
	for slot, bound := range slices.Backward(c.scope) {
		if bound == name && name != "x" {
			return func(f *Frame) float64 { return f.slots[slot] }
		}
	}
	c.unable = c.unable || name != "pi"
	return constant(math.Pi)
}

// within compiles a body that sees more names, in the slots from first.
func (c *compiler) within(node ast.Node, names ...string) (body code, first int) {
	first, c.scope = len(c.scope), append(c.scope, names...)
	c.slotCount = max(c.slotCount, len(c.scope))
	body = c.compile(node)
	c.scope = c.scope[:first]
	return body, first
}

func (c *compiler) choice(n *ast.ConditionalNode) code {
	c.unable = c.unable || !isTruth(n.Cond) || isTruth(n.Exp1) != isTruth(n.Exp2)
	condition, yes, no := c.compile(n.Cond), c.compile(n.Exp1), c.compile(n.Exp2)
	return func(f *Frame) float64 {
		if condition(f) != 0 {
			return yes(f)
		}
		return no(f)
	}
}

// whole compiles an index or an end of a range. If there is none, it gives absent.
func (c *compiler) whole(node ast.Node, absent int) func(*Frame) int {
	if name, arguments := asCall(node); name == "[]" {
		given := c.compile(arguments[0])
		return func(f *Frame) int {
			v := given(f)
			f.gaveUp = f.gaveUp || !isWhole(v)
			return int(v)
		}
	}
	if literal, ok := node.(*ast.IntegerNode); ok {
		return func(*Frame) int { return literal.Value }
	}
	c.unable = c.unable || node != nil
	return func(*Frame) int { return absent }
}

// fromEnd counts a negative index from the end of x.
func (f *Frame) fromEnd(index int) int {
	if index < 0 {
		return index + len(f.x)
	}
	return index
}

func (c *compiler) member(n *ast.MemberNode) code {
	c.unable = c.unable || !isX(n.Node)
	index := c.whole(n.Property, 0)
	return func(f *Frame) float64 {
		if place := f.fromEnd(index(f)); place >= 0 && place < len(f.x) {
			return f.x[place]
		}
		return f.giveUp()
	}
}

// places compiles a list that is a range, x or a part of x. Its items are at the places from first up to end.
func (c *compiler) places(list ast.Node) (places func(*Frame) (first, end int), inX bool) {
	if name, arguments := asCall(list); name == ".." {
		ends, ok := arguments[0].(*ast.BinaryNode)
		if ok {
			from, to := c.whole(ends.Left, 0), c.whole(ends.Right, 0)
			return func(f *Frame) (int, int) { return from(f), to(f) + 1 }, false
		}
	}
	part, ok := list.(*ast.SliceNode)
	if !ok {
		part = &ast.SliceNode{Node: list}
	}
	c.unable = c.unable || !isX(part.Node)
	from, to := c.whole(part.From, 0), c.whole(part.To, math.MaxInt)
	return func(f *Frame) (int, int) { return max(0, f.fromEnd(from(f))), min(f.fromEnd(to(f)), len(f.x)) }, true
}

// aggregate compiles the sum, mean, min or max of a list or of a map of one, and stores neither.
func (c *compiler) aggregate(name string, arguments []ast.Node) code {
	if inner, ofInner := asCall(arguments[0]); inner == "map" && len(arguments) == 1 {
		arguments = ofInner
	} else if len(arguments) == 1 {
		arguments = []ast.Node{arguments[0], &ast.PointerNode{}}
	}
	places, inX := c.places(arguments[0])
	body, slot := c.within(arguments[1], "#", "#index")
	start, combine, isMean := 0.0, operators["+"].one, name == "mean"
	if extreme, ok := map[string]float64{"min": math.Inf(1), "max": math.Inf(-1)}[name]; ok {
		start, combine = extreme, operators[name].one
	}
	return func(f *Frame) float64 {
		first, end := places(f)
		// An evaluation cannot be interrupted, so it must not run for hours.
		if f.Items += max(0, end-first); f.gaveUp || f.Items > limit.FormulaItems || end <= first && start != 0 {
			return f.giveUp()
		}
		total := start
		for place := first; place < end; place++ {
			if f.slots[slot], f.slots[slot+1] = float64(place), float64(place-first); inX {
				f.slots[slot] = f.x[place]
			}
			total = combine(total, body(f))
		}
		if isMean {
			return total / float64(max(1, end-first))
		}
		return total
	}
}
