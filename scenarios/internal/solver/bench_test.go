package solver

import (
	"testing"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/scenarios/internal/linear"
)

func with(p Problem, l1, l2 float64, set geometry.Set) Problem {
	p.L1, p.L2, p.Set = l1, l2, set
	return p
}

// BenchmarkSolve also reports the relative bound, since time means little without it.
func BenchmarkSolve(b *testing.B) {
	ball, box, simplex := geometry.Set{Shape: geometry.Ball, Radius: 10}, geometry.Set{Shape: geometry.Box, Low: -1, High: 1}, geometry.Set{Shape: geometry.Simplex}
	dense := func(n, d int, loss linear.Loss, noise, l1, l2 float64, set geometry.Set) func() Problem {
		return func() Problem {
			return with(planted(seeded(1), gaussianRows(seeded(2), n, d), loss, noise), l1, l2, set)
		}
	}
	sparse := func(loss linear.Loss, l1, l2 float64, set geometry.Set) func() Problem {
		return func() Problem {
			return with(planted(seeded(1), textRows(seeded(2), 20_000, 50_000, 50), loss, 0.3), l1, l2, set)
		}
	}
	for _, c := range []struct {
		name string
		make func() Problem
	}{
		{"small/logistic", dense(40, 2, linear.Logistic, 1, 0, 0.1, geometry.Set{})},
		{"small/lasso", dense(100, 10, linear.LeastSquares, 1, 0.1, 0.1, ball)},
		{"small/absolute", dense(100, 10, linear.Absolute, 1, 0, 0, ball)},
		{"small/consistent", dense(100, 10, linear.Absolute, 0, 0, 0, ball)},
		{"small/nesterov-6", func() Problem { return nesterov(6) }},
		{"small/nesterov-1000", func() Problem { return nesterov(1000) }},
		{"tall/absolute", dense(1_000_000, 10, linear.Absolute, 1, 0, 0, ball)},
		{"tall/consistent", dense(1_000_000, 10, linear.Absolute, 0, 0, 0, ball)},
		{"tall/logistic", dense(1_000_000, 10, linear.Logistic, 1, 0, 0, geometry.Set{})},
		{"dense/logistic-l2", dense(5000, 1000, linear.Logistic, 10, 0, 0.01, geometry.Set{})},
		{"dense/lasso", dense(2000, 1000, linear.LeastSquares, 10, 0.1, 0, geometry.Set{})},
		{"dense/hinge-l2", dense(2000, 1000, linear.Hinge, 10, 0, 0.01, geometry.Set{})},
		{"dense/absolute", dense(2000, 400, linear.Absolute, 10, 0, 0, geometry.Set{})},
		{"wide/lasso", dense(100, 5000, linear.LeastSquares, 1, 0.1, 0, geometry.Set{})},
		{"wide/hinge-l1", dense(100, 5000, linear.Hinge, 1, 0.01, 0, geometry.Set{})},
		{"wide/hinge-l2", dense(100, 5000, linear.Hinge, 1, 0, 0.01, geometry.Set{})},
		{"wide/absolute", dense(100, 5000, linear.Absolute, 1, 0, 0, geometry.Set{})},
		{"wide/absolute-ball", dense(100, 5000, linear.Absolute, 1, 0, 0, geometry.Set{Shape: geometry.Ball, Radius: 1})},
		{"wide/absolute-simplex", dense(100, 5000, linear.Absolute, 1, 0, 0, simplex)},
		{"sparse/logistic", sparse(linear.Logistic, 0, 0, geometry.Set{})},
		{"sparse/logistic-l2", sparse(linear.Logistic, 0, 1e-5, geometry.Set{})},
		{"sparse/logistic-l1-strong", sparse(linear.Logistic, 1e-4, 0, geometry.Set{})},
		{"sparse/logistic-l1-weak", sparse(linear.Logistic, 1e-5, 0, geometry.Set{})},
		{"sparse/logistic-ball", sparse(linear.Logistic, 0, 0, ball)},
		{"sparse/logistic-box", sparse(linear.Logistic, 0, 0, box)},
		{"sparse/logistic-simplex", sparse(linear.Logistic, 0, 0, simplex)},
		{"sparse/hinge", sparse(linear.Hinge, 0, 0, geometry.Set{})},
		{"sparse/hinge-l2-strong", sparse(linear.Hinge, 0, 1e-3, geometry.Set{})},
		{"sparse/hinge-l2-weak", sparse(linear.Hinge, 0, 1e-5, geometry.Set{})},
		{"sparse/hinge-l1-strong", sparse(linear.Hinge, 1e-4, 0, geometry.Set{})},
		{"sparse/hinge-l1-weak", sparse(linear.Hinge, 2e-5, 0, geometry.Set{})},
		{"sparse/hinge-elastic", sparse(linear.Hinge, 2e-5, 1e-4, geometry.Set{})},
		{"sparse/hinge-ball", sparse(linear.Hinge, 0, 0, ball)},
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
