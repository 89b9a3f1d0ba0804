// Package expression compiles the formulas that users write for schedules and costs. expr parses and checks them.
// The common forms become closures, so that an evaluation allocates nothing, and the rest run on expr's own machine.
package expression

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"example.com/starling/internal/limit"
)

// Formula is a compiled cost or schedule. It never changes: what an evaluation writes is in a Frame.
type Formula struct {
	// Uses has the built-in names that it mentions.
	Uses map[string]bool
	// Columns are the places among the headings of those that it uses. Hidden are the built-in names that they took over.
	Columns []int
	Hidden  []string
	// HighestIndex is the highest literal index of x, and WholeX says that x also appears without one.
	HighestIndex int
	WholeX       bool

	text string
	// variables have the first slots, in order. k is the first, and any columns are the last.
	variables []string
	bytecode  *vm.Program
	// one and many are nil if the formula has no such closures.
	one                    code
	many                   blockCode
	slotCount, bufferCount int
}

// NewCost compiles a formula in x, i, N, d and k. With the headings of a table, which are empty where it has none, it is over one row.
func NewCost(text string, headings ...string) (*Formula, error) {
	return compile(text, headings, "k", "i", "N", "d", "x")
}

// compile takes nil for headings, unless the formula is over a table's rows.
func compile(text string, headings []string, variables ...string) (*Formula, error) {
	if err := checkSize(text); err != nil {
		return nil, err
	}
	config := machineConfig()
	tree, err := parser.ParseWithConfig(text, config)
	if err != nil {
		return nil, explain(text, err)
	}
	p := &Formula{text: text, variables: variables}
	if err := p.resolveNames(&tree.Node, headings); err != nil {
		return nil, err
	}
	p.slotCount = len(p.variables)
	if err := p.compileForMachine(tree, config); err != nil {
		return nil, explain(text, err)
	}
	c := compiler{Formula: p, scope: slices.Clone(p.variables), blocks: map[string]blockCode{}}
	if one := c.compile(tree.Node); !c.unable {
		p.one = one
	}
	for n, place := range p.Columns {
		c.blocks[columnName(place)] = func(f *Frame) []float64 { return f.columns[n][f.first:][:f.count] }
	}
	if many := c.block(tree.Node); !c.unable {
		p.many = many
	}
	return p, nil
}

func checkSize(text string) error {
	if len(text) > limit.ExpressionBytes {
		return fmt.Errorf("the expression has %d bytes, and the limit is %d", len(text), limit.ExpressionBytes)
	}
	depth := 0
	for _, c := range text {
		if strings.ContainsRune("([{", c) {
			depth++
		} else if strings.ContainsRune(")]}", c) {
			depth--
		}
		if depth > limit.Nesting {
			return fmt.Errorf("the expression nests brackets deeper than the limit of %d", limit.Nesting)
		}
	}
	// expr would read these as comments, and quietly drop the rest of the formula.
	if strings.Contains(text, "//") || strings.Contains(text, "/*") {
		return errors.New("the expression has // or /*; to divide and round down, write floor(a/b)")
	}
	return nil
}

// hints follow an error of expr's that has these words.
var hints = []struct{ words, hint string }{
	{"[]float64", "x is a vector, so write x[0], or a sum such as sum(x, #^2)"},
	{"func(", "a function takes brackets, as in sqrt(2)"},
	{"not callable", "a product needs *"},
	{"unknown name", "a column takes no brackets, col takes one argument, and a let holds only for what follows it"},
	{"<nil>", "it needs a number, not nil, which is the min or max of an empty list"},
	{"memory budget", fmt.Sprintf("an evaluation has a limit of %d items in its loops, and of %d for lists in memory", limit.FormulaItems, limit.FormulaMemory)},
}

// explain puts an error of expr's on one line.
func explain(text string, err error) error {
	message := fmt.Sprintf("%.200q must give a number: %v", text, err)
	if located, ok := errors.AsType[*file.Error](err); ok {
		message = fmt.Sprintf("at character %d of %.200q: %s", located.From+1, text, located.Message)
	}
	for _, h := range hints {
		if strings.Contains(message, h.words) {
			return fmt.Errorf("%s; %s", message, h.hint)
		}
	}
	return errors.New(message)
}
