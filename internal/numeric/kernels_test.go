package numeric

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func normals(draws *rand.Rand, count int) []float64 {
	values := make([]float64, count)
	for n := range values {
		values[n] = draws.NormFloat64()
	}
	return values
}

func TestSoftplusAndItsTwinMatchTheDefinition(t *testing.T) {
	draws := rand.New(rand.NewPCG(1, 1))
	arguments := []float64{0, 5e-324, 349.9, -349.9, -350.1, -800, 800, 1e300, -1e300, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, v := range normals(draws, 100_001) {
		arguments = append(arguments, v*math.Pow(10, 4*draws.Float64()-2))
	}
	chosen, plain := slices.Clone(arguments), slices.Clone(arguments)
	Softplus(chosen)
	softplusPlain(plain)
	agree := func(a, b float64) bool {
		return a == b || math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= max(1e-15*b, 1e-152)
	}
	for n, v := range arguments {
		want := max(v, 0) + math.Log1p(math.Exp(-math.Abs(v)))
		if !agree(chosen[n], want) || !agree(plain[n], want) || !agree(chosen[n], plain[n]) {
			t.Fatalf("at %v: %v, and %v in plain Go, want %v", v, chosen[n], plain[n], want)
		}
	}
	for from := 20; from < 28; from++ {
		for to := from; to < 40; to++ {
			part := slices.Clone(arguments[:41])
			Softplus(part[from:to])
			if !slices.Equal(part[from:to], chosen[from:to]) || part[from-1] != arguments[from-1] || part[to] != arguments[to] {
				t.Fatalf("the values from %d to %d depend on their place, or spill over", from, to)
			}
		}
	}
}

// shifted copies values to another alignment, between NaNs that would spoil any sum that strayed.
func shifted(values []float64, by int) []float64 {
	room := slices.Repeat([]float64{math.NaN()}, by+len(values)+4)
	return room[by:][:copy(room[by:], values)]
}

func TestDotsMatchTheRowsOwnAtAnyAlignment(t *testing.T) {
	draws := rand.New(rand.NewPCG(2, 1))
	for cols := 1; cols <= 21; cols++ {
		for count := range 14 {
			values, x, y := normals(draws, (count+1)*cols), normals(draws, cols), normals(draws, cols)
			sparse := Dense(cols, values)
			for n := range values {
				sparse.Index = append(sparse.Index, int32(n%cols))
			}
			var first []float64
			for by := range 4 {
				dense, z := Dense(cols, shifted(values, by)), shifted(make([]float64, 5*count), by)
				dense.PairDots(z[:count], z[count:], 1, shifted(x, 3-by), shifted(y, by))
				sparse.PairDots(z[2*count:3*count], z[3*count:], 1, x, y)
				dense.Dots(z[4*count:], 1, x)
				for n, got := range z {
					if want := sparse.Row(1 + n%count).Dot([][]float64{x, y}[n/count%2]); !(math.Abs(got-want) < 1e-13) {
						t.Fatalf("%d rows of %d: product %d is %v, want %v", count, cols, n, got, want)
					}
				}
				if by == 0 {
					first = z
				} else if !slices.Equal(z, first) {
					t.Fatalf("%d rows of %d: the products depend on alignment", count, cols)
				}
			}
		}
	}
}

// inPlainGo is what work returns with the assembly turned off.
func inPlainGo(work func() []float64) []float64 {
	defer func(was bool) { Vectorised = was }(Vectorised)
	Vectorised = false
	return work()
}

func TestProductsAndSumsAgreeWithTheirTwins(t *testing.T) {
	draws := rand.New(rand.NewPCG(3, 1))
	for range 300 {
		cols, count, fill := 1+draws.IntN(70), draws.IntN(20), draws.Float64()
		dense, sparse := Dense(cols, normals(draws, (count+1)*cols)), &Rows{Cols: cols, Start: []int{0}, Index: []int32{}}
		for n, v := range dense.Value {
			if draws.Float64() < fill*fill { // some rows are empty
				sparse.Index, sparse.Value = append(sparse.Index, int32(n%cols)), append(sparse.Value, v)
			}
			if n%cols == cols-1 {
				sparse.Start = append(sparse.Start, len(sparse.Value))
			}
		}
		x, y, z := shifted(normals(draws, cols), 1), shifted(normals(draws, cols), 2), shifted(normals(draws, cols), 3)
		products := func(m *Rows) func() []float64 {
			return func() []float64 {
				all := make([]float64, 3*count+1) // the last must stay 0
				m.Dots(all[2*count:3*count], 1, z)
				m.PairDots(all[:count], all[count:], 1, x, y)
				return all
			}
		}
		if got, want := products(dense)(), inPlainGo(products(dense)); !floats.EqualApprox(got, want, 1e-13) {
			t.Fatalf("%d dense rows of %d give %v, and %v in plain Go", count, cols, got, want)
		}
		if got, want := products(sparse)(), inPlainGo(products(sparse)); !floats.EqualApprox(got, want, 1e-13) {
			t.Fatalf("%d sparse rows of %d give %v, and %v in plain Go", count, cols, got, want)
		}
		sum := func() []float64 {
			inPlace := append(slices.Clone(y), 7)
			Sum3(inPlace[:cols], 0.3, x, -1.7, inPlace, 1.0/3, z)
			return inPlace
		}
		if got, want := sum(), inPlainGo(sum); !slices.Equal(got, want) {
			t.Fatalf("a sum of length %d is %v, and %v in plain Go", cols, got, want)
		}
	}
}

func BenchmarkSoftplus(b *testing.B) {
	arguments, t := normals(rand.New(rand.NewPCG(1, 1)), 1000), make([]float64, 1000)
	for name, softplus := range map[string]func([]float64){"chosen": Softplus, "plain": softplusPlain} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				copy(t, arguments)
				softplus(t)
			}
		})
	}
}

func BenchmarkPairDots(b *testing.B) {
	for _, cols := range []int{5, 50, 1000} {
		draws := rand.New(rand.NewPCG(1, 1))
		rows, x, z := Dense(cols, normals(draws, 100*cols)), normals(draws, 2*cols), make([]float64, 200)
		b.Run(fmt.Sprint("100x", cols), func(b *testing.B) {
			for b.Loop() {
				rows.PairDots(z[:100], z[100:], 0, x, x[cols:])
			}
		})
	}
}

func TestBlocksAgreeWithTheirTwins(t *testing.T) {
	draws := rand.New(rand.NewPCG(4, 1))
	odd := []float64{0, 1, 2, math.Sqrt2, 1 - 1e-16, 1 + 1e-9, 5e-324, 1e-310, 1e-302, 1e302, 709, 710, 720, 745, 800, 1e9, math.MaxFloat64, math.Inf(1), math.NaN()}
	for _, v := range odd {
		odd = append(odd, -v)
	}
	for trial := range 4000 {
		a, b, positive := normals(draws, draws.IntN(40)), normals(draws, 40), trial%2 == 0
		for n, v := range a {
			if a[n] = v * math.Pow(10, 4*draws.Float64()-2); positive {
				a[n] = math.Exp(a[n])
			}
		}
		if len(a) > 0 && trial%3 == 0 {
			a[draws.IntN(len(a))] = odd[trial/3%len(odd)]
		}
		b = b[:len(a)]
		for name, c := range map[string]struct {
			kernel    func(dst []float64)
			tolerance float64
		}{
			"exp": {func(dst []float64) { Exps(dst, a) }, 8e-16}, "log": {func(dst []float64) { Logs(dst, a) }, 8e-16},
			"apart": {func(dst []float64) { copy(dst, []float64{SquaresApart(a, b)}) }, 2e-15},
			"+":     {func(dst []float64) { Add(dst, a, b) }, 0}, "-": {func(dst []float64) { Sub(dst, a, b) }, 0},
			"*": {func(dst []float64) { Mul(dst, a, b) }, 0}, "/": {func(dst []float64) { Div(dst, a, b) }, 0},
		} {
			apply := func() []float64 {
				results := make([]float64, len(a)+1) // the last must stay 0
				c.kernel(results[:len(a)])
				return results
			}
			got := apply()
			for n, want := range inPlainGo(apply) {
				if got[n] != want && !(math.IsNaN(got[n]) && math.IsNaN(want)) && !(math.Abs(got[n]-want) <= c.tolerance*max(math.Abs(want), 1e-308)) {
					t.Fatalf("%s of item %d of %v is %v, and %v in plain Go", name, n, a, got[n], want)
				}
			}
		}
	}
}

func BenchmarkBlocks(b *testing.B) {
	values, dst := normals(rand.New(rand.NewPCG(5, 1)), 256), make([]float64, 256)
	Exps(values, values)
	divide := func(dst, values []float64) { Div(dst, values, values) }
	for name, kernel := range map[string]func(dst, values []float64){"exp": Exps, "log": Logs, "divide": divide} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				kernel(dst, values)
			}
		})
	}
}
