package expression

import (
	"fmt"
	"math"
	"slices"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/builtin"
	"github.com/expr-lang/expr/checker"
	exprcompiler "github.com/expr-lang/expr/compiler"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/optimizer"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"example.com/starling/internal/limit"
)

// machineConfig is for expr's own machine, which runs the whole language, but slowly.
func machineConfig() *conf.Config {
	options := append(realOptions(), expr.AsFloat64(), expr.MaxNodes(0), // our limit is on the text
		expr.Function("pow", ofTwo(math.Pow), math.Pow), keepingNaN("min"), keepingNaN("max"))
	for name, function := range functions {
		call := func(arguments ...any) (any, error) { return function(toFloat(arguments[0])), nil }
		options = append(options, expr.Function(name, call, function, new(func(int) float64)))
	}
	config := conf.CreateNew()
	for _, option := range options {
		option(config)
	}
	return config
}

// compileForMachine goes through the stages of expr.Compile, which would not take a tree.
func (p *Formula) compileForMachine(tree *parser.Tree, config *conf.Config) (err error) {
	config.WithEnv(p.newFrame().environment())
	ast.Walk(&tree.Node, realArithmetic{})
	if _, err := checker.Check(tree, config); err != nil {
		return err
	}
	if err := optimizer.Optimize(&tree.Node, config); err != nil {
		return err
	}
	p.bytecode, err = exprcompiler.Compile(tree, config)
	return err
}

// keepingNaN mends expr's min or max, which drops a NaN unless it comes first.
func keepingNaN(name string) expr.Option {
	return expr.Function(name, func(arguments ...any) (any, error) {
		if hasNaN(arguments) {
			return math.NaN(), nil
		}
		return builtin.Builtins[builtin.Index[name]].Func(arguments...)
	}, new(func(any, ...any) float64))
}

func hasNaN(value any) bool {
	switch v := value.(type) {
	case []any:
		return slices.ContainsFunc(v, hasNaN)
	case []float64:
		return slices.ContainsFunc(v, math.IsNaN)
	}
	return value != value
}

// environment is the variables as the machine reads them.
func (f *Frame) environment() map[string]any {
	if f.named == nil {
		f.named = map[string]any{"pi": math.Pi}
	}
	for slot, name := range f.variables {
		if f.named[name] = f.slots[slot]; name == "x" {
			f.named[name] = f.x
		}
	}
	return f.named
}

func (f *Frame) onMachine() (float64, error) {
	if f.machine == nil {
		f.machine = &vm.VM{MemoryBudget: limit.FormulaMemory}
	}
	result, err := f.machine.Run(f.bytecode, f.environment())
	if err != nil {
		return 0, explain(f.text, err)
	} else if value, ok := result.(float64); ok {
		return value, nil
	}
	return 0, fmt.Errorf("%.200q must give a number", f.text)
}
