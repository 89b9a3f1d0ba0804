// Package expression compiles the formulas that users write for schedules and costs.
package expression

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

var functions = []struct {
	name string
	f    func(float64) float64
}{
	{"sqrt", math.Sqrt}, {"exp", math.Exp}, {"log", math.Log}, {"ln", math.Log}, {"log2", math.Log2}, {"log10", math.Log10},
	{"sin", math.Sin}, {"cos", math.Cos}, {"tan", math.Tan}, {"tanh", math.Tanh}, {"atan", math.Atan},
}

// builtins are those of expr's own that are pure functions of numbers.
var builtins = []string{"abs", "min", "max", "floor", "ceil", "round", "sum", "mean", "map", "reduce", "len"}

// names lists what a formula mentions.
type names struct {
	identifiers, declared, builtins []string
	indexed                         int // uses of x with a literal index
	highestIndex                    int
}

func (n *names) Visit(node *ast.Node) {
	switch node := (*node).(type) {
	case *ast.IdentifierNode:
		n.identifiers = append(n.identifiers, node.Value)
	case *ast.VariableDeclaratorNode:
		n.declared = append(n.declared, node.Name)
	case *ast.BuiltinNode:
		n.builtins = append(n.builtins, node.Name)
	case *ast.MemberNode:
		vector, isName := node.Node.(*ast.IdentifierNode)
		if index, isLiteral := node.Property.(*ast.IntegerNode); isName && isLiteral && vector.Value == "x" {
			n.indexed++
			n.highestIndex = max(n.highestIndex, index.Value)
		}
	}
}

// compile checks text against the variables of env, which the error lists if it uses another.
func compile[Env scheduleEnv | costEnv](text string, env Env, variables ...string) (*vm.Program, *names, error) {
	if err := checkSize(text); err != nil {
		return nil, nil, err
	}
	tree, err := parser.Parse(text)
	if err != nil {
		return nil, nil, explain(text, err)
	}
	var used names
	ast.Walk(&tree.Node, &used)
	options := append(realOptions(), expr.Env(env), expr.AsFloat64(), expr.Function("pow", ofTwo(math.Pow), math.Pow))
	known := slices.Concat(variables, builtins, []string{"pi", "pow"})
	for _, function := range functions {
		known = append(known, function.name)
		options = append(options, expr.Function(function.name, func(arguments ...any) (any, error) {
			return function.f(toFloat(arguments[0])), nil
		}, function.f, new(func(int) float64)))
	}
	for _, name := range slices.Concat(used.identifiers, used.builtins) {
		if !slices.Contains(known, name) && !slices.Contains(used.declared, name) {
			return nil, nil, fmt.Errorf("%w The variables are %s", syntax.Unknown("name", name, known), strings.Join(variables, ", "))
		}
	}
	program, err := expr.Compile(text, options...)
	if err != nil {
		return nil, nil, explain(text, err)
	}
	return program, &used, nil
}

func ofTwo(f func(a, b float64) float64) func(...any) (any, error) {
	return func(arguments ...any) (any, error) { return f(toFloat(arguments[0]), toFloat(arguments[1])), nil }
}

// toFloat takes a value from expr's machine, which is untyped. The machine reports a panic as an error.
func toFloat(value any) float64 {
	if whole, ok := value.(int); ok {
		return float64(whole)
	}
	return value.(float64)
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

// explain puts expr's error on one line.
func explain(text string, err error) error {
	var located *file.Error
	if errors.As(err, &located) {
		fix := ""
		if strings.Contains(located.Message, "[]float64") {
			fix = "; x is a vector, so write x[0], or a sum such as sum(x, #^2)"
		}
		return fmt.Errorf("%s, at character %d of %.200q%s", located.Message, located.From+1, text, fix)
	}
	return fmt.Errorf("%.200q must give a number: %w", text, err)
}

func run[Env *scheduleEnv | *costEnv](machine *vm.VM, program *vm.Program, env Env) (float64, error) {
	result, err := machine.Run(program, env)
	if err != nil {
		return 0, explain(program.Source().String(), err)
	}
	value, ok := result.(float64)
	if !ok {
		return 0, fmt.Errorf("%.200q must give a number", program.Source().String())
	}
	return value, nil
}
