package expression

import (
	"math"
	"reflect"

	"github.com/expr-lang/expr/ast"

	"example.com/starling/internal/numeric"
)

// operator is a function of two numbers. many, if not nil, is a faster way to a block of rows, and same a faster one still if b is one number.
type operator struct {
	one        func(a, b float64) float64
	many, same func(dst, a, b []float64)
}

var operators = map[string]operator{
	"+":  {func(a, b float64) float64 { return a + b }, numeric.Add, nil},
	"-":  {func(a, b float64) float64 { return a - b }, numeric.Sub, nil},
	"*":  {func(a, b float64) float64 { return a * b }, numeric.Mul, nil},
	"/":  {func(a, b float64) float64 { return a / b }, numeric.Div, nil},
	"<":  {one: func(a, b float64) float64 { return oneIf(a < b) }},
	"<=": {one: func(a, b float64) float64 { return oneIf(a <= b) }},
	">":  {one: func(a, b float64) float64 { return oneIf(a > b) }},
	">=": {one: func(a, b float64) float64 { return oneIf(a >= b) }},
	"==": {one: func(a, b float64) float64 { return oneIf(a == b) }},
	"!=": {one: func(a, b float64) float64 { return oneIf(a != b) }},
	"^":  {power, powers, samePower}, "**": {power, powers, samePower}, "pow": {power, powers, samePower}, "%": {one: math.Mod},
	"min": {one: smaller}, "&&": {one: smaller}, "and": {one: smaller},
	"max": {one: larger}, "||": {one: larger}, "or": {one: larger},
}

func (op operator) each(dst, a, b []float64) {
	if op.many != nil {
		op.many(dst, a, b)
		return
	}
	for n := range dst {
		dst[n] = op.one(a[n], b[n])
	}
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

var functions = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "ln": math.Log, "log2": math.Log2, "log10": math.Log10,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "tanh": math.Tanh, "atan": math.Atan,
	"abs": math.Abs, "floor": math.Floor, "ceil": math.Ceil, "round": math.Round,
}

// ofBlocks are the functions with a faster way to a block of rows.
var ofBlocks = map[string]func(dst, values []float64){"exp": numeric.Exps, "log": numeric.Logs, "ln": numeric.Logs}

var otherFunctions = []string{"pow", "min", "max", "sum", "mean", "map", "reduce", "len"}

// power has the bits of math.Pow, which makes the same products, but slowly, on the mantissa alone.
func power(base, exponent float64) float64 {
	size := math.Abs(exponent)
	if !(size <= 64) || size == 0.5 {
		return math.Pow(base, exponent)
	}
	n, product := int(size), 1.0
	if fraction := size - float64(n); fraction > 0.5 {
		n, product = n+1, math.Exp((fraction-1)*math.Log(base))
	} else if fraction > 0 {
		product = math.Exp(fraction * math.Log(base))
	}
	for square := base; n > 0; n, square = n>>1, square*square {
		if n&1 == 1 {
			product *= square
		}
	}
	if exponent < 0 {
		product = 1 / product
	}
	// Further from 1, a square on the way may have lost digits.
	if size := math.Abs(product); size > 1e-150 && size < 1e150 {
		return product
	}
	return math.Pow(base, exponent)
}

// byLogarithm reports whether a block may take a power as exp(exponent·ln base). Whole powers and square roots stay exact.
func byLogarithm(exponent float64) bool {
	return numeric.Vectorised && math.Abs(exponent-math.Trunc(exponent)) > 0 && math.Abs(exponent) != 0.5
}

func powersByLogarithm(dst, bases, exponents []float64) {
	numeric.Logs(dst, bases)
	numeric.Mul(dst, dst, exponents)
	numeric.Exps(dst, dst)
}

func powers(dst, bases, exponents []float64) {
	if numeric.Vectorised {
		powersByLogarithm(dst, bases, exponents)
	}
	for n, exponent := range exponents {
		if !byLogarithm(exponent) {
			dst[n] = power(bases[n], exponent)
		}
	}
}

func samePower(dst, bases, exponents []float64) {
	switch exponent := exponents[0]; {
	case exponent == 2:
		numeric.Mul(dst, bases, bases)
	case exponent == 3:
		numeric.Mul(dst, bases, bases)
		numeric.Mul(dst, dst, bases)
	case byLogarithm(exponent):
		powersByLogarithm(dst, bases, exponents)
	default:
		operator{one: power}.each(dst, bases, exponents)
	}
}

// larger and smaller keep a NaN, wherever it stands, and the first of two zeros.
func larger(a, b float64) float64 {
	if b > a || math.IsNaN(b) {
		return b
	}
	return a
}

func smaller(a, b float64) float64 { return -larger(-a, -b) }

// asOperation reads a node as an operator on two others, if it can.
func asOperation(node ast.Node) (op operator, a, b ast.Node) {
	switch n := node.(type) {
	case *ast.UnaryNode:
		if sign, ok := map[string]float64{"+": 1, "-": -1}[n.Operator]; ok {
			return operators["*"], &ast.FloatNode{Value: sign}, n.Node
		}
		return operators["=="], &ast.BoolNode{Value: false}, n.Node
	case *ast.BinaryNode:
		if isTruth(n.Left) == isTruth(n.Right) {
			return operators[n.Operator], n.Left, n.Right
		}
	case *ast.CallNode:
		if last := len(n.Arguments) - 1; last == 1 {
			return operators[n.Callee.String()], n.Arguments[0], n.Arguments[1]
		} else if last > 1 { // min and max take any number
			return operators[n.Callee.String()], &ast.CallNode{Callee: n.Callee, Arguments: n.Arguments[:last]}, n.Arguments[last]
		}
	}
	return operator{}, nil, nil
}

func asCall(node ast.Node) (name string, arguments []ast.Node) {
	switch n := node.(type) {
	case *ast.CallNode:
		return n.Callee.String(), n.Arguments
	case *ast.BuiltinNode:
		return n.Name, n.Arguments
	}
	return "", nil
}

func isTruth(node ast.Node) bool { return node.Type().Kind() == reflect.Bool }
