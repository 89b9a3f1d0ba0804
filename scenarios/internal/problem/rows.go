package problem

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// sharedRows is a model in which each agent owns a run of a table's rows.
type sharedRows struct {
	table
	split
	// stream has round k use only the agent's row (k − 1) mod its count.
	stream bool
	// formula says that the rows only spell out a test function, so that there is no fit to report.
	formula bool
}

// ownRows is one agent's view of sharedRows, for one goroutine.
type ownRows struct {
	*table
	from, to int
	weight   float64 // of each row in use
	stream   bool
	room     []float64 // for a block's scores
	mover    *mover    // made by the first call of Axes
}

func (s *sharedRows) own(agent int) ownRows {
	own := ownRows{table: &s.table, from: s.first[agent], to: s.first[agent+1], weight: s.weight(agent), stream: s.stream}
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
	return new(own)
}

func (s *sharedRows) total(without omitted) func(int, []float64) float64 {
	var room []float64
	return func(k int, x []float64) float64 {
		sum := 0.0
		for agent := range len(s.first) - 1 {
			if without.has(agent) {
				continue
			}
			own := s.own(agent)
			own.room = room
			sum += own.Value(k, x)
			room = own.room
		}
		return sum
	}
}

func (s *sharedRows) average(_ context.Context, rounds int, without omitted) (*weightedRows, error) {
	weights := make([]float64, len(s.labels))
	for agent := range len(s.first) - 1 {
		if without.has(agent) {
			continue
		}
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

// inUse is the rows that round k uses.
func (o *ownRows) inUse(k int) (from, to int) {
	if !o.stream {
		return o.from, o.to
	}
	from = o.from + (k-1)%(o.to-o.from)
	return from, from + 1
}

func (o *ownRows) Value(k int, x []float64) float64 {
	sum := 0.0
	for first, count := range o.blocks(o.inUse(k)) {
		z := sized(&o.room, o.vectors()*count)
		o.scores(z, first, count, x)
		sum += numeric.Sum(o.losses(z, first, count))
	}
	return o.weight * sum
}

// Pair is Value at two points, with one reading of the rows.
func (o *ownRows) Pair(k int, x, y []float64) (fx, fy float64) {
	d := o.features.Cols
	for first, count := range o.blocks(o.inUse(k)) {
		size := o.vectors() * count
		z := sized(&o.room, 2*size)
		for c := range o.vectors() {
			o.features.PairDots(z[c*count:][:count], z[size+c*count:], first, x[c*d:], y[c*d:])
		}
		atX, atY := o.losses(z, first, count), z[size:]
		sumX, sumY := 0.0, 0.0
		for n, loss := range atX {
			sumX, sumY = sumX+loss, sumY+atY[n]
		}
		fx, fy = fx+sumX, fy+sumY
	}
	return o.weight * fx, o.weight * fy
}

func (o *ownRows) Gradient(k int, g, x []float64) {
	clear(g)
	d := o.features.Cols
	for first, count := range o.blocks(o.inUse(k)) {
		z, labels := sized(&o.room, o.vectors()*count), o.labels[first:][:count]
		if o.scores(z, first, count, x); o.loss == linear.Softmax {
			softmaxSlopes(z, labels)
		} else {
			for n, label := range labels {
				z[n] = o.loss.Slope(z[n], label)
			}
		}
		for n := range count {
			for c := range o.vectors() {
				o.features.Row(first+n).AddTo(g[c*d:][:d], o.weight*z[c*count+n])
			}
		}
	}
}

// oneRow is the loss of a single row, with no table to look it up in and no room of its own.
type oneRow struct {
	row           numeric.Row
	label, weight float64
	loss          linear.Loss
}

func (o *oneRow) Value(_ int, x []float64) float64 {
	tilt, offset := o.loss.Argument(o.label)
	if o.row.Index == nil { // Row.Dot is too long to be inlined
		return o.weight * o.loss.Value(tilt*floats.Dot(o.row.Value, x)+offset)
	}
	return o.weight * o.loss.Value(tilt*o.row.Dot(x)+offset)
}

func (o *oneRow) Gradient(_ int, g, x []float64) {
	clear(g)
	o.row.AddTo(g, o.weight*o.loss.Slope(o.row.Dot(x), o.label))
}
