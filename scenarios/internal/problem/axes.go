package problem

import (
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// A step along an axis changes a row's score by one entry, and leaves alone the rows that do not have that column.
// So the value there is the value at x, plus the change in the loss of the rows that do.

// entriesAtOnce is about how many entries have their losses taken in one vector loop.
const entriesAtOnce = 256

// mover holds the buffers of Axes.
type mover struct {
	odds, signs   []float64 // of each class against the rest
	still, moved  []float64 // the loss of each row at x, and of each entry ahead of x and behind it
	steps         []float64 // how far a step moves each row's argument, for an entry of 1
	rowOf         []int32   // of each entry
	columns       []int     // those asked for of one vector,
	places        []int32   // with their places among the axes
	placeOfColumn []int32   // 1 more, or 0
	picked        numeric.Rows
}

// Axes gives the value at x ± mu·e for each of the axes, which must be distinct, and in order if they are all there are.
func (o *ownRows) Axes(k int, x []float64, axes []int, mu float64, ahead, behind []float64) {
	if o.mover == nil {
		o.mover = new(mover)
	}
	m, d, value := o.mover, o.features.Cols, 0.0
	all := len(axes) == len(x)
	clear(ahead)
	clear(behind)
	for first, count := range o.blocks(o.inUse(k)) {
		z := sized(&o.room, o.vectors()*count)
		o.scores(z, first, count, x)
		loss, odds, labels := o.loss, z, o.labels[first:][:count]
		if o.loss == linear.Softmax {
			loss, odds = linear.Logistic, sized(&m.odds, len(z))
			logOdds(odds, z, sized(&m.moved, 2*count))
			value += numeric.Sum(softmaxLosses(z, labels))
		}
		for c := range o.vectors() {
			rows, from, place := o.features, first, c*d
			if !all {
				if rows, from, place = m.pick(o.features, first, count, axes, c*d), 0, 0; rows == nil {
					continue
				}
			}
			signs := labels
			if o.loss == linear.Softmax {
				signs = m.oneAgainstRest(labels, c)
			}
			m.move(loss, rows, from, odds[c*count:][:count], signs, mu, ahead[place:], behind[place:])
		}
		if o.loss != linear.Softmax {
			value += numeric.Sum(m.still[:count])
		}
	}
	weight, behind := o.weight, behind[:len(ahead)]
	for n := range ahead {
		ahead[n], behind[n] = weight*(value+ahead[n]), weight*(value+behind[n])
	}
}

func (m *mover) oneAgainstRest(labels []float64, class int) []float64 {
	signs := sized(&m.signs, len(labels))
	for n, label := range labels {
		if signs[n] = -1; int(label) == class {
			signs[n] = 1
		}
	}
	return signs
}

// pick copies a block's entries along the axes, with an axis's place in the list as its column.
// Column 0 is the axis offset. It returns nil if no axis is one of these columns.
func (m *mover) pick(rows *numeric.Rows, first, count int, axes []int, offset int) *numeric.Rows {
	m.columns, m.places = m.columns[:0], m.places[:0]
	for place, axis := range axes {
		if column := axis - offset; column >= 0 && column < rows.Cols {
			m.columns, m.places = append(m.columns, column), append(m.places, int32(place))
		}
	}
	if len(m.columns) == 0 {
		return nil
	}
	most := len(m.columns) * count
	if rows.Index != nil {
		most = min(most, rows.Start[first+count]-rows.Start[first])
	}
	p := &m.picked
	// The spare entry keeps Index from being nil, which would mean dense rows.
	p.Start, p.Index, p.Value = sized(&p.Start, count+1), sized(&p.Index, most+1), sized(&p.Value, most+1)
	taken := 0
	if rows.Index == nil {
		for r, start := range rows.Start[first:][:count] {
			for n, column := range m.columns {
				p.Index[taken], p.Value[taken] = m.places[n], rows.Value[start+column]
				taken++
			}
			p.Start[r+1] = taken
		}
		return p
	}
	placeOf := sized(&m.placeOfColumn, rows.Cols)
	for n, column := range m.columns {
		placeOf[column] = m.places[n] + 1
	}
	index := rows.Index[:rows.Start[first+count]]
	at := nextPlaced(index, placeOf, rows.Start[first])
	for r, end := range rows.Start[first+1:][:count] {
		for ; at < end; at = nextPlaced(index, placeOf, at+1) {
			p.Index[taken], p.Value[taken] = placeOf[index[at]]-1, rows.Value[at]
			taken++
		}
		p.Start[r+1] = taken
	}
	for _, column := range m.columns {
		placeOf[column] = 0
	}
	return p
}

// nextPlaced is the first entry from at on whose column has a place, or else len(index). Inlined, it would lose its registers.
//
//go:noinline
func nextPlaced(index, placeOf []int32, at int) int {
	for at < len(index) && placeOf[index[at]] == 0 {
		at++
	}
	return at
}

// move adds up, for each column, what a step of ±mu along it does to the loss of the rows from first on.
// z holds their scores, and is spoilt.
func (m *mover) move(loss linear.Loss, rows *numeric.Rows, first int, z, labels []float64, mu float64, ahead, behind []float64) {
	loss.Arguments(z, labels)
	still, steps := sized(&m.still, len(z)), sized(&m.steps, len(z))
	copy(still, z)
	loss.Apply(still)
	if d := rows.Cols; loss == linear.LeastSquares && rows.Index == nil && d < len(z) {
		for column := range d {
			ahead[column], behind[column] = addSquares(ahead[column], behind[column], z, still, rows.Value[rows.Start[first]+column:], d, mu)
		}
		return
	}
	for r, label := range labels {
		tilt, _ := loss.Argument(label)
		steps[r] = mu * tilt
	}
	starts := rows.Start[first:][:len(z)+1]
	for from, to := 0, 0; from < len(z); from = to {
		for to++; to < len(z) && starts[to]-starts[from] < entriesAtOnce; {
			to++
		}
		entries := rows.Value[starts[from]:starts[to]]
		moved := sized(&m.moved, 2*len(entries))
		up, down := moved[:len(entries)], moved[len(entries):]
		if d := rows.Cols; rows.Index == nil {
			for r := range to - from {
				straddle(up[r*d:], down[r*d:], z[from+r], steps[from+r], entries[r*d:][:d])
			}
			loss.Apply(moved)
			for r := range to - from {
				addChanges(ahead, behind, up[r*d:][:d], down[r*d:], still[from+r])
			}
			continue
		}
		// One loop takes all the entries, since a processor cannot foresee where a sparse row ends.
		rowOf := sized(&m.rowOf, len(entries)+1)
		straddleSparse(up, down, rowOf, starts[from:to], z[from:], steps[from:], entries)
		loss.Apply(moved)
		addSparseChanges(ahead, behind, rows.Index[starts[from]:starts[to]], rowOf, up, down, still[from:])
	}
}

// addSquares is move for least squares along one column, whose entries lie stride apart. On short rows the buffers would cost more than the loss.
func addSquares(ahead, behind float64, t, still, entries []float64, stride int, mu float64) (_, _ float64) {
	for r, from := range still[:len(t)] {
		step := mu * entries[r*stride]
		up, down := t[r]+step, t[r]-step
		ahead, behind = ahead+(float64(up*up/2)-from), behind+(float64(down*down/2)-from)
	}
	return ahead, behind
}

// straddle sets up and down to t ± step·entries.
func straddle(up, down []float64, t, step float64, entries []float64) {
	up, down = up[:len(entries)], down[:len(entries)]
	for n, a := range entries {
		up[n], down[n] = t+step*a, t-step*a
	}
}

// straddleSparse is straddle for the rows that begin at starts. It also notes the row of each entry.
func straddleSparse(up, down []float64, rowOf []int32, starts []int, t, steps, entries []float64) {
	clear(rowOf)
	for _, start := range starts[1:] {
		rowOf[start-starts[0]]++
	}
	up, down, rowOf, steps = up[:len(entries)], down[:len(entries)], rowOf[:len(entries)], steps[:len(t)]
	r := int32(0)
	for n, a := range entries {
		r += rowOf[n]
		centre, step := t[r], steps[r]*a
		rowOf[n], up[n], down[n] = r, centre+step, centre-step
	}
}

// addChanges adds to each column how far a row's losses lie from still.
func addChanges(ahead, behind, up, down []float64, still float64) {
	ahead, behind, down = ahead[:len(up)], behind[:len(up)], down[:len(up)]
	for n := range up {
		ahead[n] += up[n] - still
		behind[n] += down[n] - still
	}
}

func addSparseChanges(ahead, behind []float64, columns, rowOf []int32, up, down, still []float64) {
	behind, rowOf, up, down = behind[:len(ahead)], rowOf[:len(columns)], up[:len(columns)], down[:len(columns)]
	for n, column := range columns {
		from := still[rowOf[n]]
		ahead[column] += up[n] - from
		behind[column] += down[n] - from
	}
}

// Axes works in ahead and behind alone.
func (o *oneRow) Axes(_ int, x []float64, axes []int, mu float64, ahead, behind []float64) {
	if len(axes) == len(x) {
		clear(ahead)
		o.row.AddTo(ahead, 1)
	} else {
		for n, axis := range axes {
			ahead[n] = o.row.At(axis)
		}
	}
	tilt, offset := o.loss.Argument(o.label)
	straddle(ahead, behind, tilt*o.row.Dot(x)+offset, mu*tilt, ahead)
	for _, side := range [2][]float64{ahead, behind} {
		o.loss.Apply(side)
		numeric.SetScaled(side, o.weight, side)
	}
}
