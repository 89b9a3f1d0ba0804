package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// model is a Problem in the form that the methods use: Σ_r weight_r·loss(t_r) + penalty(x), with
// t_r = slope_r·(row r·x) + offset_r. The multiplier of row r is an estimate of weight_r·loss′(t_r).
type model struct {
	penalty
	rows                  *numeric.Rows
	loss                  linear.Loss
	weight, slope, offset []float64
	work                  *budget
	classes               int   // 0 unless the loss is Softmax
	own                   []int // each row's class
}

func newModel(p Problem, work *budget) *model {
	n := p.Rows.Len()
	m := &model{
		penalty: newPenalty(p), rows: p.Rows, loss: p.Loss, classes: p.Classes, work: work,
		weight: make([]float64, 0, n), slope: make([]float64, 0, n), offset: make([]float64, 0, n),
	}
	if slices.Contains(p.Weights, 0) || len(p.Rows.Value) == 0 {
		m.rows = p.Rows.Select(func(r int) bool { return p.Weights[r] != 0 })
	}
	for r, weight := range p.Weights {
		if weight == 0 {
			continue
		}
		if p.Loss == linear.Softmax {
			m.own = append(m.own, int(p.Labels[r]))
		}
		for range m.rivals() {
			slope, offset := p.Loss.Argument(p.Labels[r])
			m.weight, m.slope, m.offset = append(m.weight, weight), append(m.slope, slope), append(m.offset, offset)
		}
	}
	return m
}

func (m *model) perRow() []float64    { return make([]float64, len(m.weight)) }
func (m *model) perColumn() []float64 { return make([]float64, m.dim()) }
func (m *model) dim() int             { return max(1, m.classes) * m.rows.Cols }

// entryCost is the work of one multiply-add with a row.
func (m *model) entryCost() float64 {
	if m.rows.Index == nil {
		return 0.6
	}
	return 1.2
}

// passCost is the work of one product with the rows.
func (m *model) passCost() float64 {
	return m.entryCost()*float64(max(1, m.classes)*len(m.rows.Value)) + float64(8*len(m.weight)+m.dim())
}

// changes sets dt to the change that a step dx makes to each row's argument.
func (m *model) changes(dt, dx []float64) {
	if m.loss == linear.Softmax {
		m.softmaxArguments(dt, dx)
		return
	}
	m.work.spend(m.passCost())
	for r := range dt {
		dt[r] = m.slope[r] * m.rows.Row(r).Dot(dx)
	}
}

// arguments sets t to each row's argument at x.
func (m *model) arguments(t, x []float64) {
	m.changes(t, x)
	floats.Add(t, m.offset)
}

// prices sets price to the gradient of Σ_r multiplier_r·t_r.
func (m *model) prices(price, multiplier []float64) {
	if clear(price); m.loss == linear.Softmax {
		m.softmaxPrices(price, multiplier)
		return
	}
	m.work.spend(m.passCost())
	for r, u := range multiplier {
		if u != 0 {
			m.rows.Row(r).AddTo(price, u*m.slope[r])
		}
	}
}

// eachShare visits the multiple of a row that the multipliers add to the prices of each class.
func (m *model) eachShare(multiplier []float64, visit func(row numeric.Row, class int, share float64)) {
	if m.loss != linear.Softmax {
		for r, u := range multiplier {
			visit(m.rows.Row(r), 0, u*m.slope[r])
		}
	}
	for r, own := range m.own {
		row := m.rows.Row(r)
		var total sum
		for k, u := range m.ofRow(multiplier, r) {
			total.add(u)
			visit(row, m.rival(r, k), u)
		}
		visit(row, own, -total.total())
	}
}

// exactPrices is prices by compensated sums. It also sets size to the sum of the terms' magnitudes.
func (m *model) exactPrices(price, size, multiplier []float64) {
	m.work.spend(3 * m.passCost())
	sums := make([]sum, len(price))
	clear(size)
	m.eachShare(multiplier, func(row numeric.Row, class int, share float64) {
		first := class * m.rows.Cols
		for n, a := range row.Value {
			j, term := first+row.Column(n), share*a
			sums[j].add(term)
			size[j] += math.Abs(term)
		}
	})
	for j := range price {
		price[j] = sums[j].total()
	}
}

// normalDiagonal sets dst to the diagonal of the normal equations that linearSolver describes.
// For Softmax, share·(1 − chance) is the entry, but a preconditioner needs only its size.
func (m *model) normalDiagonal(dst, curvature, diagonal []float64) {
	m.work.spend(2 * m.passCost())
	copy(dst, diagonal)
	m.eachShare(curvature, func(row numeric.Row, class int, share float64) {
		own, size := m.ofClass(dst, class), math.Abs(share)
		for n, a := range row.Value {
			own[row.Column(n)] += size * a * a
		}
	})
}

// objective is the value at x, whose arguments are t.
func (m *model) objective(x, t []float64) float64 {
	m.work.spend(m.lossCost())
	total := sum{rounded: m.value(x)}
	if m.loss == linear.Softmax {
		m.addSoftmaxLosses(&total, t)
		return total.total()
	}
	for r, weight := range m.weight {
		total.add(weight * m.loss.Value(t[r]))
	}
	return total.total()
}

// addBend adds to dst the change that dt makes to the multipliers.
func (m *model) addBend(dst, curvature, dt []float64) {
	if m.loss == linear.Softmax {
		m.addSoftmaxBend(dst, curvature, dt)
		return
	}
	for r, v := range dt {
		dst[r] += curvature[r] * v
	}
}

// energy is the squared length of dt, measured by the curvature.
func (m *model) energy(curvature, dt []float64) (total float64) {
	if m.loss != linear.Softmax {
		return weightedSquares(curvature, dt)
	}
	for r := range m.own {
		total += m.softmaxEnergy(r, curvature, dt)
	}
	return total
}

// lossCost is the work of evaluating every row's loss.
func (m *model) lossCost() float64 {
	if m.loss.Saturates() {
		return float64(40 * len(m.weight))
	}
	return float64(4 * len(m.weight))
}
