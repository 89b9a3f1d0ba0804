package expression

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/expr-lang/expr"

	"example.com/starling/internal/numeric"
)

// writer makes random formulas. In a pattern, N stands for a number, B for a truth, L for a list and W for a whole number.
type writer struct {
	*rand.Rand
	numbers []string // the leaves in scope
	names   int
	common  bool // leaves out the rare patterns
}

// rare are the patterns that are left to expr's machine.
var rare = []string{"(L)[W]", "len(L)", "mean(N,N,N)", "mean(N,L,[L,N])", "reduce(L,#acc/2+@,N)", "reduce(L,#acc-#*#index)", "min(F,x,F)", "({a:N,b:N}).b",
	"(W in L)", "(W not in L)", "[N,N,N]", "(L)[W:]", "(L)[:W]", "(B ? L : L)"}

var patterns = map[rune][]string{
	'N': {"(N+N)", "(N-N)", "N*N", "N/N", "(N%N)", "(N)^W", "(N)**(N)", "pow(N,N)", "(-N)", "(+N)", "(B ? N : N)", "(if B {N} else {N})",
		"sqrt(abs(N))", "exp(N)", "log(N)", "ln(N)", "log2(N)", "log10(N)", "sin(N)", "cos(N)", "tan(N)", "tanh(N)", "atan(N)", "floor(N)", "ceil(N)", "round(N)",
		"x[W]", "(L)[W]", "len(L)", "mean(L)", "mean(N,L,[L,N])", "(1+sum(L))", "(1+sum(L,@))", "reduce(L,#acc/2+@,N)", "reduce(L,#acc-#*#index)",
		// expr's own min and max drop a NaN, so theirs are kept from one.
		"max(F,F)", "min(F,F,F)", "mean(N,N,N)", "len(x)", "min(F,x,F)", "max(map(L,#<1e99?#:0))", "(let $=N; &)", "(let $=N; &)", "({a:N,b:N}).b"},
	'F': {"(let $=N; $<1e99 ? $ : 1)"},
	'B': {"N<N", "N<=N", "N>N", "N>=N", "W==W", "N!=N", "(B && B)", "(B or B)", "!(B)", "(W in L)", "(W not in L)", "N<N<N"},
	'L': {"x", "[N,N,N]", "(W..W)", "x[W:W]", "x[W:]", "x[:W]", "(L)[W:]", "(L)[:W]", "map(L,@)", "map(L,#index*@)", "(B ? L : L)"},
	'W': {"0", "1", "2", "2", "3", "(-1)", "(-2)", "i", "(d-1)", "floor(k/2)"},
}

func (w *writer) write(symbol rune, depth int) string {
	if depth <= 0 && symbol == 'N' {
		return w.numbers[w.IntN(len(w.numbers))]
	} else if depth <= 0 && symbol == 'L' {
		return "x"
	} else if depth < -1 && symbol == 'B' {
		return "true"
	}
	w.names++
	name := fmt.Sprint("v", w.names)
	with := func(leaf string) string {
		w.numbers = append(w.numbers, leaf, leaf, leaf, leaf)
		defer func() { w.numbers = w.numbers[:len(w.numbers)-4] }()
		return w.write('N', depth-1)
	}
	var text strings.Builder
	pattern := patterns[symbol][w.IntN(len(patterns[symbol]))]
	if w.common && slices.Contains(rare, pattern) {
		return w.write(symbol, depth)
	}
	for _, c := range strings.ReplaceAll(pattern, "&&", "and") {
		switch {
		case patterns[c] != nil:
			text.WriteString(w.write(c, depth-1))
		case c == '$':
			text.WriteString(name)
		case c == '&':
			text.WriteString(with(name))
		case c == '@':
			text.WriteString(with("#"))
		default:
			text.WriteRune(c)
		}
	}
	return text.String()
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func byMachine(text string, env map[string]any) (float64, error) {
	program, err := onMachine(text, env)
	if err != nil {
		return 0, err
	}
	result, err := expr.Run(program, env)
	if value, ok := result.(float64); ok || err != nil {
		return value, err
	}
	return 0, fmt.Errorf("it gave %v", result)
}

func environment(x []float64) map[string]any {
	return map[string]any{"x": x, "i": 1.0, "N": 4.0, "d": float64(len(x)), "k": 5.0, "pi": math.Pi}
}

func TestRandomFormulasHaveTheBitsOfExprsMachine(t *testing.T) {
	w := writer{Rand: rand.New(rand.NewPCG(1, 2)), numbers: []string{"x[0]", "x[1]", "x[3]", "i", "N", "k", "pi", "2", "0.3", "1e-3"}}
	const formulas = 6000
	finite, refused := 0, 0
	for n := range formulas {
		w.common = n%2 == 0
		text, x := w.write('N', 1+w.IntN(4)), []float64{w.NormFloat64(), 3 * w.Float64(), -2, w.ExpFloat64()}
		want, wantErr := byMachine(text, environment(x))
		cost, err := NewCost(text)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if w.common && cost.one == nil && !strings.Contains(text, "map(map(") && !strings.Contains(text, "sum(map(") {
			t.Errorf("%s was not compiled", text)
		}
		got, err := cost.ForAgent(1, 4, 4).At(5, x)
		switch {
		case (err == nil) != (wantErr == nil) || err == nil && !sameBits(got, want):
			t.Errorf("%s at %v = %v (%v), and expr gives %v (%v)", text, x, got, err, want, wantErr)
		case err != nil:
			refused++
		case !math.IsNaN(got) && !math.IsInf(got, 0):
			finite++
		}
	}
	if finite < formulas*2/3 || refused == 0 {
		t.Errorf("only %d formulas were finite and %d failed, which tests too little", finite, refused)
	}
}

func TestRandomFormulasOverRowsMatchExprRowByRow(t *testing.T) {
	defer func(was bool) { numeric.Vectorised = was }(numeric.Vectorised)
	compareRows(t, func(text string, got, want float64) bool {
		return sameBits(got, want) || roundedByKernels.MatchString(text) && math.Abs(got/want-1) < 1e-13
	})
	numeric.Vectorised = false
	compareRows(t, func(_ string, got, want float64) bool { return sameBits(got, want) })
}

var roundedByKernels = regexp.MustCompile(`exp|ln|log\(|pow|\^|\*\*`)

func TestPowersOfABlockMatchPow(t *testing.T) {
	draws := rand.New(rand.NewPCG(5, 6))
	bases, exponents, got := make([]float64, 99), make([]float64, 99), make([]float64, 99)
	check := func(raise func(dst, a, b []float64)) {
		raise(got, bases, exponents)
		for n := range got {
			want, exact := math.Pow(bases[n], exponents[n]), exponents[n] == math.Trunc(exponents[n]) || exponents[n] == 0.5
			if !sameBits(got[n], want) && (exact || !(math.Abs(got[n]/want-1) < 5e-16*(2+math.Abs(math.Log(want))))) {
				t.Errorf("%v^%v = %v, want %v", bases[n], exponents[n], got[n], want)
			}
		}
	}
	for _, odd := range []float64{1, 0, -2, 1e-300, 1e300, math.Inf(1), math.NaN()} {
		for _, exponent := range []float64{0, 2, 3, -4, 0.5, -1.3, 2.7, math.Inf(1), math.NaN()} {
			for n := range bases {
				bases[n], exponents[n] = math.Exp(3*draws.NormFloat64()), exponent
			}
			bases[7] = odd
			check(samePower)
			for n := range exponents[8:] {
				exponents[8+n] = draws.NormFloat64()
			}
			check(powers)
		}
	}
}

func compareRows(t *testing.T, agree func(text string, got, want float64) bool) {
	w := writer{Rand: rand.New(rand.NewPCG(3, 4)), numbers: []string{"x[0]", "x[1]", "t", "t", "u", "i", "2", "0.3"}}
	const rows = 2*blockRows + 7
	table, x := [][]float64{make([]float64, rows), make([]float64, rows)}, []float64{0.7, -1.3, 2, 0.1}
	for row := range rows {
		table[0][row], table[1][row] = w.NormFloat64(), w.ExpFloat64()
	}
	compared := 0
	for n := range 600 {
		w.common = n%3 > 0
		text := w.write('N', 1+w.IntN(3)) + "*" + w.write('N', 2)
		cost, err := NewCost(text, "t", "u")
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		var columns [][]float64
		for _, place := range cost.Columns {
			columns = append(columns, table[place])
		}
		got, over := make([]float64, rows), cost.ForAgent(1, 4, 4)
		keep := func(first int, values []float64) { copy(got[first:], values) }
		_ = over.Each(2, []float64{1, 2, 3, 4}, columns, 3, keep) // must leave nothing behind
		if over.Each(5, x, columns, rows, keep) != nil {
			continue
		}
		compared++
		for _, row := range []int{0, blockRows - 1, blockRows + 1, rows - 1} {
			env := environment(x)
			env["t"], env["u"] = table[0][row], table[1][row]
			if want, err := byMachine(text, env); err != nil || !agree(text, got[row], want) {
				t.Errorf("%s in row %d = %v, and expr gives %v (%v)", text, row, got[row], want, err)
			}
		}
	}
	if compared < 450 {
		t.Errorf("only %d formulas ran", compared)
	}
}

func TestRareFormsStillRun(t *testing.T) {
	x := []float64{1, -3, 0.5}
	for _, text := range []string{
		"let p = {a: 1, b: [2, 3]}; p.a + p['b'][1] + len(p)", "{a: 1, a: 2}.a", "{a: 1}.b ?? 7", "nil ?? 2", "x?.[1]", "{a: 1}.b?.c ?? 4", "max(x[0:0]) ?? 3",
		"'a' in {a: 1} ? 1 : 0", "len('größe')", "['a', 'b'][i] == 'b' ? 1 : 2", "x == [1, -3, 0.5] ? 1 : 0", "[1, 2] != [1, 3] ? 1 : 0", "1; 2", "x | map(#*2) | sum()",
		"reduce(x, [#acc[0]+#, #acc[1]*#], [0, 1])[1]", "sum(i > 5 ? 1 : x)", "[true, 2][1]", "(i > 0 ?: false) ? 1 : 0", "0x10 + 1_000", "sum(x, {# * 2})",
		"sum(map(x, let a = #; map(x, a*#)), sum(#))", "mean([])", "(i > 0) == (k > 0) ? 1 : 0", "x[0] == nil ? 1 : 0",
		"len('a' + 'bc')", "'a' < 'b' ? 1 : 2", "'abc' contains 'b' ? 1 : 2", "'abc' matches '^b' ? 1 : 2", "len('abc'[1:])", "let m = max(x[d:]); d > 3 ? m : 7", "let T = [2]; T[0]",
	} {
		want, err := byMachine(text, environment(x))
		if err != nil {
			t.Errorf("expr refuses %s: %v", text, err)
		}
		if got, err := valueOf(text, x); err != nil || got != want {
			t.Errorf("%s = %v (%v), and expr gives %v", text, got, err, want)
		}
	}
}

func valueOf(text string, x []float64) (float64, error) {
	cost, err := NewCost(text)
	if err != nil {
		return 0, err
	}
	return cost.ForAgent(1, 4, len(x)).At(5, x)
}

func TestPowerHasTheBitsOfPow(t *testing.T) {
	draws := rand.New(rand.NewPCG(5, 6))
	for n := range 300_000 {
		exponent := float64(draws.IntN(141) - 70)
		base := math.Ldexp(draws.NormFloat64(), int(float64(draws.IntN(2300)-1150)/max(1, math.Abs(exponent))))
		if n%2 == 1 {
			exponent += []float64{0.5, draws.Float64(), -draws.Float64()}[n%3]
		}
		if n%100 <= 1 {
			base = []float64{0, math.Copysign(0, -1), 1, -1, math.Inf(1), math.Inf(-1), math.NaN()}[draws.IntN(7)]
		}
		if got, want := power(base, exponent), math.Pow(base, exponent); !sameBits(got, want) {
			t.Fatalf("%v^%v = %v, want %v", base, exponent, got, want)
		}
	}
}

func TestMinAndMaxKeepANaN(t *testing.T) {
	for _, text := range []string{"max(0,sqrt(x[0]))", "max(sqrt(x[0]),0)", "min(0,sqrt(x[0]),1)", "max(map(x,sqrt(-#)))", "min(1,[2,[log(x[0])]])", "[max(0,sqrt(x[0]))][0]", "min(x,log(x[0]))"} {
		if got, err := valueOf(text, []float64{-1, 1}); err != nil || !math.IsNaN(got) {
			t.Errorf("%s = %v (%v), want NaN", text, got, err)
		}
	}
}

func TestLargeFormulasRun(t *testing.T) {
	x, terms := make([]float64, 1400), make([]string, 1400)
	for j := range x {
		x[j], terms[j] = 3, fmt.Sprintf("(x[%d]-1)^2", j)
	}
	for text, want := range map[string]float64{
		strings.Join(terms, "+"):                              4 * 1400,
		"sum(0..d-1, let a = #; sum(0..d-1, x[a]*x[#]))":      9 * 1400 * 1400,
		"[" + strings.Join(terms, "+") + "][0]":               4 * 1400, // on expr's machine, as is the next
		"[sum(0..d-1, let a = #; sum(0..d-1, x[a]*x[#]))][0]": 9 * 1400 * 1400,
		"sum(0..d-1, let a = #; max(map(0..7999, #-a)))":      7999*1400 - 1399*700, // more items in all than may be held at once
	} {
		if got, err := valueOf(text, x); err != nil || got != want {
			t.Errorf("%.40s = %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestCostsAreRefusedClearly(t *testing.T) {
	for text, want := range map[string]string{
		"x^2": "x is a vector", "k > 9 ? sqrt(x) : 1": "x is a vector", "x[2*d]": "index out of range: 4", "sqrt": "takes brackets", "N(2)": "needs *",
		"sqrt(1, 2)": "too many", "pow(2)": "not enough", "i ? 1 : 2": "non-bool expression (type float64)", "sum(3)": "sum takes only array", "let d = 1; d": "redeclare",
		"x[0][1]": "float64[int] is undefined", "max(x[0:0])": "not nil", "reduce([], #)": "initial value", "col(1)": "unknown name", "sum(x, #acc)": "unknown pointer #acc",
		strings.Repeat("(0<", 40) + "1" + strings.Repeat("<2?1:0)", 40): "nested too deeply",
	} {
		if _, err := valueOf(text, []float64{1, 2}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want it to mention %s", text, err, want)
		}
	}
}

func TestOverColumnsOnlyTheBranchTakenFails(t *testing.T) {
	for _, text := range []string{"t < d ? x[t] : -1", "t > 9 ? x[d] : t == 9 ? -1 : 5+t", "t in [0, 1] ? [5, 6][t] : -1", "t < d && x[t] > 0 ? 5+col(1) : -1"} {
		cost, err := NewCost(text, "t")
		if err != nil {
			t.Fatal(err)
		}
		var got []float64
		err = cost.ForAgent(0, 1, 2).Each(1, []float64{5, 6}, [][]float64{{1, 9, 0}}, 3, func(_ int, values []float64) { got = values })
		if err != nil || !slices.Equal(got, []float64{6, -1, 5}) {
			t.Errorf("%s: got %v (%v)", text, got, err)
		}
	}
}

func TestEvaluationAllocatesNothing(t *testing.T) {
	x, column := []float64{1, 2, 3}, make([]float64, 1000)
	const lists = "sum(0..d-1, let a = #; max(map(x[1:], #*a))) + min(1, k, 2) + mean(x) + (i == 1 || i == 2 ? exp(x[0]) : x[-1]^2)"
	cost, _ := NewCost(lists)
	curve, _ := NewCost("let u = t*x[0]; u^2 + (t > 0 ? u : "+lists+")", "t")
	schedule, _ := NewSchedule("min(0.1, 1/k^0.75)", 9, 3, 4)
	at, over, columns, k := cost.ForAgent(1, 4, 3).At, curve.ForAgent(1, 4, 3), [][]float64{column}, 0
	if allocations := testing.AllocsPerRun(10, func() {
		k++
		_, costErr := at(k, x)
		_, scheduleErr := schedule.At(k)
		if err := over.Each(k, x, columns, len(column), func(int, []float64) {}); err != nil || costErr != nil || scheduleErr != nil {
			t.Fatal(err, costErr, scheduleErr)
		}
	}); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkCost(b *testing.B) {
	for name, text := range map[string]string{"rosenbrock": "100*(x[1]-x[0]^2)^2+(1-x[0])^2", "sum": "sum(0..d-1, (x[#]-i)^2)"} {
		x := []float64{0.3, 0.4, 2, 3, 4, 5, 6, 7, 8, 9}
		b.Run(name, func(b *testing.B) {
			cost, _ := NewCost(text)
			for at := cost.ForAgent(1, 4, len(x)).At; b.Loop(); {
				_, _ = at(1, x)
			}
		})
		b.Run(name+"-on-expr", func(b *testing.B) {
			env := environment(x)
			for program, _ := onMachine(text, env); b.Loop(); {
				_, _ = expr.Run(program, env)
			}
		})
	}
}
