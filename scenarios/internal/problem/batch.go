package problem

import (
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
)

// batchRows is the mean loss of a few of an agent's rows, which it copies into a table of its own.
type batchRows struct {
	ownRows
	all ownRows
	picker
}

// picker draws a batch from an agent's rows.
type picker struct {
	picks []int
	taken []bool // of each of the agent's rows, and false between draws
}

func newPicker(batch, count int) picker { return picker{make([]int, batch), make([]bool, count)} }

// batchOf is for an agent whose batches scatter.
func (s *sharedRows) batchOf(agent int) *batchRows {
	all, size, count := s.own(agent), s.batch, s.count(agent)
	rows := &numeric.Rows{Cols: s.features.Cols, Start: make([]int, size+1)}
	if s.features.Index != nil {
		rows.Index = []int32{}
	}
	drawn := &table{features: rows, labels: make([]float64, size), loss: s.table.loss, classes: s.classes}
	return &batchRows{ownRows{table: drawn, to: size, weight: all.weight * float64(count) / float64(size)}, all, newPicker(size, count)}
}

// pick draws distinct rows by Floyd's method, in a time that does not depend on how many the agent has.
// A batch depends on the stream alone, so that a checkpoint needs nothing from here.
func (b *picker) pick(draws *random.Stream) {
	for n := range b.picks {
		last := len(b.taken) - len(b.picks) + n
		pick := int(draws.Float64() * float64(last+1))
		if b.taken[pick] {
			pick = last
		}
		b.picks[n], b.taken[pick] = pick, true
	}
	for _, pick := range b.picks {
		b.taken[pick] = false
	}
}

func (b *batchRows) Draw(draws *random.Stream) {
	b.pick(draws)
	// In a large table each look-up misses the cache. With no copying between them, the processor waits for many at once.
	rows, all := b.features, b.all.features
	starts, labels, entries := all.Start[b.all.from:], b.all.labels[b.all.from:], 0
	for n, pick := range b.picks {
		entries += starts[pick+1] - starts[pick]
		rows.Start[n+1], b.labels[n] = entries, labels[pick]
	}
	if rows.Value = sized(&rows.Value, entries); all.Index != nil {
		rows.Index = sized(&rows.Index, entries)
	}
	for n, pick := range b.picks {
		row := all.Row(b.all.from + pick)
		if copy(rows.Value[rows.Start[n]:], row.Value); all.Index != nil {
			copy(rows.Index[rows.Start[n]:], row.Index)
		}
	}
}
