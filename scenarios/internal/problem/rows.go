package problem

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
)

// table is labelled rows with a loss.
type table struct {
	features *numeric.Rows
	labels   []float64
	loss     Loss
	// classes is 0 unless the loss is Softmax. Then x holds one vector for each class, one after another.
	classes int
}

// dim is the length of x.
func (t *table) dim() int { return max(1, t.classes) * t.features.Cols }

// scores fills z with row r's inner product with each vector in x.
func (t *table) scores(z []float64, r int, x []float64) {
	row, d := t.features.Row(r), t.features.Cols
	for c := range z {
		z[c] = row.Dot(x[c*d:][:d])
	}
}

func (t *table) softmax(r int, x []float64) float64 {
	z := make([]float64, t.classes)
	t.scores(z, r, x)
	return logSumExp(z) - z[int(t.labels[r])]
}

// sum adds up the losses of the rows from to to − 1.
func (t *table) sum(from, to int, x []float64) float64 {
	const largestProduct = 0x1p500
	var block [16]float64 // each pass over a block has independent rows, which the processor overlaps
	sum, product := 0.0, 1.0
	for ; t.loss == Softmax && from < to; from++ {
		sum += t.softmax(from, x)
	}
	for ; from < to; from += len(block) {
		values := block[:min(len(block), to-from)]
		t.features.Dots(values, from, x)
		labels := t.labels[from:][:len(values)]
		if t.loss != Logistic {
			for n, z := range values {
				sum += t.loss.value(z, labels[n])
			}
			continue
		}
		for n, z := range values {
			size := math.Abs(z)
			sum, values[n] = sum+(size-labels[n]*z)/2, -size
		}
		for n, exponent := range values {
			values[n] = math.Exp(exponent)
		}
		// One logarithm of a product serves many rows. Each factor is at most 2.
		for _, power := range values {
			product *= 1 + power
		}
		if product > largestProduct {
			sum, product = sum+math.Log(product), 1
		}
	}
	if product == 1 {
		return sum
	}
	return sum + math.Log(product)
}

// weightedRows is the objective as the observer and the solver see it.
type weightedRows struct {
	table
	weights []float64
}

// value sums with Kahan's compensation, since gaps are read down to the last digits.
func (w *weightedRows) value(x []float64) float64 {
	sum, lost := 0.0, 0.0
	for r, weight := range w.weights {
		term := weight*w.sum(r, r+1, x) - lost
		next := sum + term
		sum, lost = next, next-sum-term
	}
	return sum
}

// sharedRows is a model in which each agent owns a run of a table's rows.
type sharedRows struct {
	table
	first []int // agent i owns the rows first[i] to first[i+1] − 1
	// weights multiply each agent's mean loss. nil means 1.
	weights []float64
	// stream has round k use only the agent's row (k − 1) mod its count.
	stream bool
	// batch, if not 0, is how many of an agent's rows each oracle call draws.
	batch int
	// formula says that the rows only spell out a test function, so that there is no fit to report.
	formula bool
}

// ownRows is one agent's view of sharedRows.
type ownRows struct {
	*table
	from, to int
	weight   float64 // of each row in use
	stream   bool
}

func (s *sharedRows) own(agent int) ownRows {
	own := ownRows{table: &s.table, from: s.first[agent], to: s.first[agent+1], weight: 1, stream: s.stream}
	if s.weights != nil {
		own.weight = s.weights[agent]
	}
	if !s.stream {
		own.weight /= float64(own.to - own.from)
	}
	return own
}

func (s *sharedRows) loss(agent int) oracle.Cost {
	own := s.own(agent)
	if own.to-own.from == 1 && s.classes == 0 {
		return &oneRow{row: s.features.Row(own.from), label: s.labels[own.from], weight: own.weight, loss: s.table.loss}
	}
	return &own
}

func (s *sharedRows) total() func(int, []float64) float64 {
	return func(k int, x []float64) float64 {
		sum := 0.0
		for agent := range len(s.first) - 1 {
			own := s.own(agent)
			sum += own.Value(k, x)
		}
		return sum
	}
}

func (s *sharedRows) average(_ context.Context, rounds int) (*weightedRows, error) {
	weights := make([]float64, len(s.labels))
	for agent := range len(s.first) - 1 {
		own := s.own(agent)
		count := own.to - own.from
		for n := range count {
			weights[own.from+n] = own.weight
			if s.stream {
				uses := (rounds - n + count - 1) / count
				weights[own.from+n] *= float64(uses) / float64(rounds)
			}
		}
	}
	return &weightedRows{s.table, weights}, nil
}

func (o *ownRows) inUse(k int) (from, to int) {
	if o.stream {
		from = o.from + (k-1)%(o.to-o.from)
		return from, from + 1
	}
	return o.from, o.to
}

func (o *ownRows) Value(k int, x []float64) float64 {
	from, to := o.inUse(k)
	return o.weight * o.sum(from, to, x)
}

func (o *ownRows) Gradient(k int, g, x []float64) {
	clear(g)
	for r, to := o.inUse(k); r < to; r++ {
		row := o.features.Row(r)
		if o.loss != Softmax {
			row.AddTo(g, o.weight*o.loss.slope(row.Dot(x), o.labels[r]))
			continue
		}
		z, d := make([]float64, o.classes), o.features.Cols
		o.scores(z, r, x)
		whole := logSumExp(z)
		for c, score := range z {
			row.AddTo(g[c*d:][:d], o.weight*math.Exp(score-whole))
		}
		row.AddTo(g[int(o.labels[r])*d:][:d], -o.weight)
	}
}

// oneRow is the loss of a single row, with no table to look it up in.
type oneRow struct {
	row           numeric.Row
	label, weight float64
	loss          Loss
}

func (o *oneRow) Value(_ int, x []float64) float64 {
	if o.row.Index == nil { // Row.Dot is too long to be inlined
		return o.weight * o.loss.value(floats.Dot(o.row.Value, x), o.label)
	}
	return o.weight * o.loss.value(o.row.Dot(x), o.label)
}

func (o *oneRow) Gradient(_ int, g, x []float64) {
	clear(g)
	o.row.AddTo(g, o.weight*o.loss.slope(o.row.Dot(x), o.label))
}

// Fit measures x on the problem's rows: the share classified rightly, or the root mean squared error.
// The one that does not apply is NaN, and so are both if the problem is not fitted to data.
func (p *Problem) Fit(x []float64) (accuracy, rmse float64) {
	rows, ok := p.model.(*sharedRows)
	if !ok || rows.formula {
		return math.NaN(), math.NaN()
	}
	return rows.fit(x)
}

// fit is the share of the rows that x classifies rightly, or its root mean squared error. The other is NaN.
// Of classes with equal scores, the first is predicted.
func (t *table) fit(x []float64) (accuracy, rmse float64) {
	right, squares, z := 0.0, 0.0, make([]float64, max(1, t.classes))
	for r, label := range t.labels {
		t.scores(z, r, x)
		squares += (z[0] - label) * (z[0] - label)
		if t.loss == Softmax && floats.MaxIdx(z) == int(label) || t.loss != Softmax && (z[0] > 0) == (label > 0) {
			right++
		}
	}
	count := float64(len(t.labels))
	if t.loss.Classifies() {
		return right / count, math.NaN()
	}
	return math.NaN(), math.Sqrt(squares / count)
}
