package solver

import "testing"

func with(p Problem, l1, l2 float64, set Set) Problem {
	p.L1, p.L2, p.Set = l1, l2, set
	return p
}

// BenchmarkSolve also reports the relative bound, since time means little without it.
func BenchmarkSolve(b *testing.B) {
	ball, box, simplex := Set{Kind: Ball, Radius: 10}, Set{Kind: Box, Low: -1, High: 1}, Set{Kind: Simplex}
	dense := func(n, d int, loss Loss, noise, l1, l2 float64, set Set) func() Problem {
		return func() Problem {
			return with(planted(seeded(1), gaussianRows(seeded(2), n, d), loss, noise), l1, l2, set)
		}
	}
	sparse := func(loss Loss, l1, l2 float64, set Set) func() Problem {
		return func() Problem {
			return with(planted(seeded(1), textRows(seeded(2), 20_000, 50_000, 50), loss, 0.3), l1, l2, set)
		}
	}
	for _, c := range []struct {
		name string
		make func() Problem
	}{
		{"small/logistic", dense(40, 2, Logistic, 1, 0, 0.1, Set{})},
		{"small/lasso", dense(100, 10, LeastSquares, 1, 0.1, 0.1, ball)},
		{"small/absolute", dense(100, 10, Absolute, 1, 0, 0, ball)},
		{"small/consistent", dense(100, 10, Absolute, 0, 0, 0, ball)},
		{"small/nesterov-6", func() Problem { return nesterov(6) }},
		{"small/nesterov-1000", func() Problem { return nesterov(1000) }},
		{"tall/absolute", dense(1_000_000, 10, Absolute, 1, 0, 0, ball)},
		{"tall/consistent", dense(1_000_000, 10, Absolute, 0, 0, 0, ball)},
		{"tall/logistic", dense(1_000_000, 10, Logistic, 1, 0, 0, Set{})},
		{"dense/logistic-l2", dense(5000, 1000, Logistic, 10, 0, 0.01, Set{})},
		{"dense/lasso", dense(2000, 1000, LeastSquares, 10, 0.1, 0, Set{})},
		{"dense/hinge-l2", dense(2000, 1000, Hinge, 10, 0, 0.01, Set{})},
		{"dense/absolute", dense(2000, 400, Absolute, 10, 0, 0, Set{})},
		{"wide/lasso", dense(100, 5000, LeastSquares, 1, 0.1, 0, Set{})},
		{"wide/hinge-l1", dense(100, 5000, Hinge, 1, 0.01, 0, Set{})},
		{"wide/hinge-l2", dense(100, 5000, Hinge, 1, 0, 0.01, Set{})},
		{"wide/absolute", dense(100, 5000, Absolute, 1, 0, 0, Set{})},
		{"wide/absolute-ball", dense(100, 5000, Absolute, 1, 0, 0, Set{Kind: Ball, Radius: 1})},
		{"wide/absolute-simplex", dense(100, 5000, Absolute, 1, 0, 0, simplex)},
		{"sparse/logistic", sparse(Logistic, 0, 0, Set{})},
		{"sparse/logistic-l2", sparse(Logistic, 0, 1e-5, Set{})},
		{"sparse/logistic-l1-strong", sparse(Logistic, 1e-4, 0, Set{})},
		{"sparse/logistic-l1-weak", sparse(Logistic, 1e-5, 0, Set{})},
		{"sparse/logistic-ball", sparse(Logistic, 0, 0, ball)},
		{"sparse/logistic-box", sparse(Logistic, 0, 0, box)},
		{"sparse/logistic-simplex", sparse(Logistic, 0, 0, simplex)},
		{"sparse/hinge", sparse(Hinge, 0, 0, Set{})},
		{"sparse/hinge-l2-strong", sparse(Hinge, 0, 1e-3, Set{})},
		{"sparse/hinge-l2-weak", sparse(Hinge, 0, 1e-5, Set{})},
		{"sparse/hinge-l1-strong", sparse(Hinge, 1e-4, 0, Set{})},
		{"sparse/hinge-l1-weak", sparse(Hinge, 2e-5, 0, Set{})},
		{"sparse/hinge-elastic", sparse(Hinge, 2e-5, 1e-4, Set{})},
		{"sparse/hinge-ball", sparse(Hinge, 0, 0, ball)},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := c.make()
			var s Solution
			for b.Loop() {
				s = mustSolve(b, p)
			}
			b.ReportMetric(s.Bound/max(1, s.Value)*1e12, "bound/1e-12")
		})
	}
}
