package problem

import (
	"iter"
	"math"
	"slices"
	"sync"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// table is labelled rows with a loss. It is read a block of rows at a time, so that each pass is one vector loop.
type table struct {
	features *numeric.Rows
	labels   []float64
	loss     linear.Loss
	// classes is 0 unless the loss is Softmax. Then x holds one vector for each class, one after another.
	classes int
}

// vectors is how many x holds, and so how many scores a row has.
func (t *table) vectors() int { return max(1, t.classes) }

// dim is the length of x.
func (t *table) dim() int { return t.vectors() * t.features.Cols }

// blockScores is about how many scores a block has: enough to pay for the calls, and few enough for the fastest cache.
const blockScores = 512

// block is the number of rows to take at once, of so many left.
func (t *table) block(left int) int {
	if t.classes == 0 {
		return min(left, blockScores)
	}
	return min(left, max(16, blockScores/t.classes&^3))
}

// blocks yields the first row and the length of each block of a run of rows.
func (t *table) blocks(from, to int) iter.Seq2[int, int] {
	return func(yield func(first, count int) bool) {
		for most := t.block(to - from); from < to; from += most {
			if !yield(from, min(most, to-from)) {
				return
			}
		}
	}
}

// sized returns the buffer at this length, and grows it if it must.
func sized[T any](buffer *[]T, length int) []T {
	if length > cap(*buffer) {
		*buffer = slices.Grow(*buffer, length-len(*buffer))
	}
	return (*buffer)[:length]
}

// scores fills z with the products of x and count rows: all rows with its first vector, then all with the next.
func (t *table) scores(z []float64, first, count int, x []float64) {
	d := t.features.Cols
	for ; len(x) > d; x, z = x[2*d:], z[2*count:] {
		t.features.PairDots(z[:count], z[count:], first, x, x[d:])
	}
	if len(x) > 0 {
		t.features.Dots(z[:count], first, x)
	}
}

// losses turns the scores of count rows into their losses, in place, and returns them. z may go on with the scores at further points,
// whose losses then stand where those began. With few rows, one pass over two points takes no longer than a pass over one.
func (t *table) losses(z []float64, first, count int) []float64 {
	labels, size := t.labels[first:][:count], t.vectors()*count
	for at := 0; at < len(z); at += size {
		if t.loss == linear.Softmax {
			softmaxLosses(z[at:][:size], labels)
		} else {
			t.loss.Arguments(z[at:], labels)
		}
	}
	if t.loss != linear.Softmax {
		t.loss.Apply(z)
	}
	return z[:count]
}

// fit is the share of the rows that x classifies rightly, or its root mean squared error. The other is NaN.
// Of classes with equal scores, the first is predicted.
func (t *table) fit(x []float64) (accuracy, rmse float64) {
	right, squares := 0.0, 0.0
	var room []float64
	for first, count := range t.blocks(0, len(t.labels)) {
		z := sized(&room, t.vectors()*count)
		t.scores(z, first, count, x)
		for n, label := range t.labels[first:][:count] {
			squares += (z[n] - label) * (z[n] - label)
			if t.loss == linear.Softmax && likeliest(z[n:], count) == int(label) || t.loss != linear.Softmax && (z[n] > 0) == (label > 0) {
				right++
			}
		}
	}
	count := float64(len(t.labels))
	if t.loss.Classifies() {
		return right / count, math.NaN()
	}
	return math.NaN(), math.Sqrt(squares / count)
}

// weightedRows is the objective as the observer and the solver see it.
type weightedRows struct {
	table
	weights []float64
}

// rooms hold the scores of a block, since trials share the objective.
var rooms = sync.Pool{New: func() any { return new([]float64) }}

// value sums with Kahan's compensation, since gaps are read down to the last digits.
func (w *weightedRows) value(x []float64) float64 {
	room := rooms.Get().(*[]float64)
	defer rooms.Put(room)
	sum, lost := 0.0, 0.0
	for first, count := range w.blocks(0, len(w.weights)) {
		z := sized(room, w.vectors()*count)
		w.scores(z, first, count, x)
		for n, loss := range w.losses(z, first, count) {
			term := w.weights[first+n]*loss - lost
			next := sum + term
			sum, lost = next, next-sum-term
		}
	}
	return sum
}
