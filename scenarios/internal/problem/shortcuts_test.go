package problem

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
	"example.com/starling/scenarios/internal/linear"
)

// randomTable keeps each entry with the chance fill. classes is for Softmax.
func randomTable(rows, cols int, fill float64, loss linear.Loss, classes int) *tablefile.Table {
	draws := random.New(1, rows, random.Data, cols)
	data := &tablefile.Table{Features: &numeric.Rows{Cols: cols, Start: []int{0}, Index: []int32{}}}
	for m := data.Features; m.Len() < rows; m.Start = append(m.Start, len(m.Value)) {
		for column := range int32(cols) {
			if draws.Float64() < fill {
				m.Index, m.Value = append(m.Index, column), append(m.Value, draws.Normal())
			}
		}
		label := draws.Normal()
		if loss == linear.Softmax {
			label, data.Classes = float64(draws.Rand().IntN(classes)), make([]string, classes)
		} else if loss.Classifies() {
			label = linear.Sign(label)
		}
		data.Labels = append(data.Labels, label)
	}
	return data
}

type dataOptions struct {
	Loss linear.Loss
	DataRequest
}

func fitTo(t *testing.T, setup Setup, data *tablefile.Table, o dataOptions) *Problem {
	t.Helper()
	o.Partition = "round-robin"
	p, err := fromData(setup, data, o.Loss, o.DataRequest)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// noShortcuts hides a cost's shortcuts, and counts its values.
type noShortcuts struct {
	oracle.Cost
	calls int64
}

func (v *noShortcuts) Value(k int, x []float64) float64 {
	v.calls++
	return v.Cost.Value(k, x)
}

func (v *noShortcuts) Draw(draws *random.Stream) {
	if batch, ok := v.Cost.(interface{ Draw(*random.Stream) }); ok {
		batch.Draw(draws)
	}
}

// eachKindOfRows visits agents with one row, a few, and more than a block, dense and sparse, under every loss.
func eachKindOfRows(visit func(name string, data *tablefile.Table, o dataOptions)) {
	for _, model := range [][2]int{{int(linear.Logistic)}, {int(linear.LeastSquares)}, {int(linear.Absolute)}, {int(linear.Hinge)}, {int(linear.Softmax), 2}, {int(linear.Softmax), 3}, {int(linear.Softmax), 4}} {
		for _, fill := range []float64{1, 0.25} {
			for _, c := range []struct {
				rowsEach int
				dataOptions
			}{{1, dataOptions{}}, {7, dataOptions{}}, {7, dataOptions{DataRequest: DataRequest{Stream: true}}}, {30, dataOptions{DataRequest: DataRequest{Batch: 5}}}, {blockScores + 3, dataOptions{}}} {
				c.Loss = linear.Loss(model[0])
				visit(fmt.Sprintf("model %v, fill %v, %+v", model, fill, c), randomTable(4*c.rowsEach, 5, fill, c.Loss, model[1]), c.dataOptions)
			}
		}
	}
}

func TestShortcutsGiveTheValuesAndCountsOfPlainEvaluation(t *testing.T) {
	setups := []Setup{{}, {L1: 0.3}, {L2: 0.2}, {L1: 0.3, L2: 0.2, Mask: 1}, {Mask: 1, Coupled: true}}
	widths := oracle.Widths{Mu: 0.4, Beta1: 0.2, Beta2: 0.3} // wide, so that kinks are crossed and a derivative would not pass
	eachKindOfRows(func(name string, data *tablefile.Table, options dataOptions) {
		for _, setup := range setups {
			setup.Agents = 4
			p := fitTo(t, setup, data, options)
			cost, x, draws := costsOf(t, p)[2], make([]float64, p.Dim), random.New(1, 0, random.Start, 0)
			if _, ok := cost.(axesLoss); !ok {
				t.Fatalf("%s, %+v: the cost has no shortcuts", name, setup)
			}
			for _, o := range []oracle.Oracle{
				{Kind: oracle.Gaussian}, {Kind: oracle.Sphere, Noise: 0.1}, {Kind: oracle.TwoScale}, {Kind: oracle.Coordinate, Noise: 0.1},
				{Kind: oracle.Sega}, {Kind: oracle.Sega, Axes: 3}, {Kind: oracle.Sega, Axes: p.Dim},
			} {
				plain := &noShortcuts{Cost: cost}
				quick, slow := oracle.NewProbe(&o, cost, nil, make([]float64, 2*p.Dim), 1, 0, 2), oracle.NewProbe(&o, plain, nil, make([]float64, 2*p.Dim), 1, 0, 2)
				for k := 1; k <= 2; k++ {
					draws.FillNormal(x)
					if got, want := quick.Estimate(k, x, widths), slow.Estimate(k, x, widths); !floats.EqualApprox(got, want, 1e-11) || quick.Evaluations != plain.calls {
						t.Fatalf("%s, %+v, %+v: %v from %d evaluations, want %v from %d", name, setup, o, got, quick.Evaluations, want, plain.calls)
					}
				}
			}
			// A difference would not show an error that its two values share.
			ahead, behind, last := make([]float64, 1), make([]float64, 1), p.Dim-1
			cost.(axesLoss).Axes(3, x, []int{last}, 0.4, ahead, behind)
			y := slices.Clone(x)
			y[last] -= 0.4
			got, want := []float64{behind[0], behind[0]}, cost.Value(3, y)
			if pair, ok := cost.(pairLoss); ok {
				_, got[1] = pair.Pair(3, x, y)
			}
			if !floats.EqualApprox(got, []float64{want, want}, 1e-12) {
				t.Fatalf("%s, %+v: the shortcuts give the values %v, want %v", name, setup, got, want)
			}
		}
	})
}

// definedLoss is a row's loss as the manual states it.
func definedLoss(loss linear.Loss, row numeric.Row, y float64, x []float64, cols int) float64 {
	switch z := row.Dot(x[:cols]); loss {
	case linear.Logistic:
		return math.Log(1 + math.Exp(-y*z))
	case linear.LeastSquares:
		return (z - y) * (z - y) / 2
	case linear.Absolute:
		return math.Abs(z - y)
	case linear.Hinge:
		return max(0, 1-y*z)
	}
	var scores []float64
	for vector := range slices.Chunk(x, cols) {
		scores = append(scores, row.Dot(vector))
	}
	return floats.LogSumExp(scores) - scores[int(y)]
}

func TestBlocksOfRowsGiveTheDefinedLoss(t *testing.T) {
	eachKindOfRows(func(name string, data *tablefile.Table, options dataOptions) {
		options.Stream = false
		p, draws := fitTo(t, Setup{Agents: 1}, data, options), random.New(1, 0, random.Start, 0)
		x, want := make([]float64, p.Dim), 0.0
		draws.FillNormal(x)
		for r, y := range data.Labels {
			want += definedLoss(options.Loss, data.Features.Row(r), y, x, data.Features.Cols) / float64(len(data.Labels))
		}
		if got := p.TrueCost(0).Value(1, x); !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s: the loss is %v, want %v", name, got, want)
		}
	})
}

func TestBatchesAreDistinctRowsDrawnEvenly(t *testing.T) {
	const rows, size, batches = 12, 5, 6000
	// Under the absolute loss at x = 1, row r alone moves coordinate r of the gradient.
	data := &tablefile.Table{Features: &numeric.Rows{Cols: rows, Start: numeric.Indices(rows + 1), Value: slices.Repeat([]float64{1}, rows)}, Labels: make([]float64, rows)}
	for r := range int32(rows) {
		data.Features.Index = append(data.Features.Index, r)
	}
	p := fitTo(t, Setup{Agents: 1}, data, dataOptions{linear.Absolute, DataRequest{Batch: size}})
	for _, kind := range []oracle.Kind{oracle.Gradient, oracle.Coordinate} {
		probe, mean := oracle.NewProbe(&oracle.Oracle{Kind: kind}, costsOf(t, p)[0], nil, make([]float64, 2*rows), 1, 0, 0), make([]float64, rows)
		for range batches {
			g := probe.Estimate(1, slices.Repeat([]float64{1}, rows), oracle.Widths{Mu: 0.01})
			if floats.Count(func(v float64) bool { return math.Abs(v-1.0/size) < 1e-9 }, g) != size || math.Abs(floats.Norm(g, 1)-1) > 1e-9 {
				t.Fatalf("%s: %v is not the gradient of %d distinct rows", kind, g, size)
			}
			floats.AddScaled(mean, float64(rows)/batches, g)
		}
		if floats.Min(mean) < 0.94 || floats.Max(mean) > 1.06 { // four standard errors
			t.Errorf("%s: the rows are drawn %v times as often as they should be", kind, mean)
		}
	}
}
