package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

var (
	lossNames = map[linear.Loss]string{linear.Logistic: "logistic", linear.LeastSquares: "squares", linear.Absolute: "absolute", linear.Hinge: "hinge", linear.Softmax: "softmax"}
	losses    = []linear.Loss{linear.Logistic, linear.LeastSquares, linear.Absolute, linear.Hinge}
)

func describe(p Problem) string {
	return fmt.Sprintf("%s %dx%d l1=%.3g l2=%.3g set=%.3v", lossNames[p.Loss], p.Rows.Len(), p.Rows.Cols, p.L1, p.L2, p.Set)
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

func normals(rng *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = rng.NormFloat64()
	}
	return values
}

func gaussianRows(rng *rand.Rand, n, d int) *numeric.Rows { return numeric.Dense(d, normals(rng, n*d)) }

// textRows has rows of about unit length, in which a few columns are common and most are rare.
func textRows(rng *rand.Rand, n, d, perRow int) *numeric.Rows {
	rows := &numeric.Rows{Cols: d, Start: []int{0}}
	for range n {
		index := make([]int32, perRow)
		for i := range index {
			index[i] = int32(float64(d) * math.Pow(rng.Float64(), 3))
		}
		slices.Sort(index)
		for _, j := range slices.Compact(index) {
			rows.Index = append(rows.Index, j)
			rows.Value = append(rows.Value, rng.ExpFloat64()/math.Sqrt(float64(2*perRow)))
		}
		rows.Start = append(rows.Start, len(rows.Value))
	}
	return rows
}

func sparseCopy(dense *numeric.Rows) *numeric.Rows {
	rows := &numeric.Rows{Cols: dense.Cols, Start: []int{0}, Index: []int32{}}
	for r := range dense.Len() {
		for j, a := range dense.Row(r).Value {
			if a != 0 {
				rows.Index, rows.Value = append(rows.Index, int32(j)), append(rows.Value, a)
			}
		}
		rows.Start = append(rows.Start, len(rows.Value))
	}
	return rows
}

// planted labels the rows by a random linear rule with noise, and takes the mean loss.
func planted(rng *rand.Rand, rows *numeric.Rows, loss linear.Loss, noise float64) Problem {
	n, truth := rows.Len(), normals(rng, rows.Cols)
	p := Problem{Rows: rows, Loss: loss, Labels: make([]float64, n), Weights: slices.Repeat([]float64{1 / float64(n)}, n)}
	for r := range n {
		p.Labels[r] = rows.Row(r).Dot(truth) + noise*rng.NormFloat64()
		if loss == linear.Logistic || loss == linear.Hinge {
			p.Labels[r] = math.Copysign(1, p.Labels[r])
		}
	}
	return p
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// awkward draws a small problem with ties, dependent or badly scaled columns, and uneven weights.
func awkward(seed uint64) Problem {
	rng := seeded(seed)
	n, d := pick(rng, 1, 2, 5, 12, 40, 100), pick(rng, 1, 2, 3, 8, 20)
	rows := gaussianRows(rng, n, d)
	whole, holes, twin, empty := rng.IntN(4) == 0, rng.IntN(4) == 0, rng.IntN(4) == 0, rng.IntN(6) == 0
	for r := range n {
		row := rows.Row(r).Value
		for j := range row {
			if whole {
				row[j] = math.Round(row[j])
			}
			if holes && rng.IntN(3) > 0 {
				row[j] = 0
			}
		}
		if twin {
			row[d-1] = row[0]
		}
		if empty {
			row[d/2] = 0
		}
	}
	p := planted(rng, rows, pick(rng, losses...), pick(rng, 0, 0.1, 3))
	if rng.IntN(3) == 0 {
		for j := range d {
			scale := math.Pow(10, 6*rng.Float64()-3)
			for r := range n {
				rows.Value[r*d+j] *= scale
			}
		}
	}
	if rng.IntN(3) == 0 {
		for r := range n {
			p.Weights[r] = pick(rng, 0, 0.01, 1, 7)
		}
	}
	if rng.IntN(3) == 0 {
		p.Rows = sparseCopy(rows)
	}
	p.L1, p.L2 = pick(rng, 0, 0, 0, 1e-5, 0.02, 1), pick(rng, 0, 0, 0, 1e-6, 0.01, 2)
	p.Set = pick(rng, geometry.Set{}, geometry.Set{Shape: geometry.Simplex}, geometry.Set{Shape: geometry.Ball, Radius: pick(rng, 0.01, 1, 10, 1e4)},
		geometry.Set{Shape: geometry.Box, Low: pick(rng, -1e3, -1, 0, 0.25), High: pick(rng, 0.5, 3, 1e3)})
	return p
}

// nesterov is |x₁ − 1| + Σ |1 + x_{s+1} − 2x_s| on the simplex.
func nesterov(d int) Problem {
	rows := &numeric.Rows{Cols: d, Start: []int{0, 1}, Index: []int32{0}, Value: []float64{1}}
	for s := range int32(d - 1) {
		rows.Index, rows.Value = append(rows.Index, s, s+1), append(rows.Value, 2, -1)
		rows.Start = append(rows.Start, len(rows.Value))
	}
	ones := slices.Repeat([]float64{1}, d)
	return Problem{Rows: rows, Labels: ones, Weights: ones, Loss: linear.Absolute, Set: geometry.Set{Shape: geometry.Simplex}}
}

func mustSolve(t testing.TB, p Problem) Solution {
	t.Helper()
	s, err := Solve(t.Context(), p)
	if err != nil {
		t.Fatalf("%s: %v", describe(p), err)
	}
	return s
}
