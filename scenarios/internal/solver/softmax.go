package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/numeric"
)

// A softmax row has an argument for each class but its own: t_k = a·(x_k − x_own). Its loss is log(1 + Σ exp t_k), which
// is the logistic loss if there is one rival. So the model has a weight, a multiplier u_k and a curvature for each rival,
// and the same methods apply. Only the Hessian in the arguments, diag(u) − u·uᵀ/weight, is no longer diagonal.

// rivals is the number of arguments that a row has.
func (m *model) rivals() int { return max(1, m.classes-1) }

// ofRow is row r's part of a vector with an entry for each argument.
func (m *model) ofRow(values []float64, r int) []float64 { return values[r*m.rivals():][:m.rivals()] }

// ofClass is one class's part of a vector with an entry for each coordinate.
func (m *model) ofClass(values []float64, class int) []float64 {
	return values[class*m.rows.Cols:][:m.rows.Cols]
}

// rival is the class of row r's argument k. They follow the row's own class, in a circle.
func (m *model) rival(r, k int) int {
	class := m.own[r] + 1 + k
	if class >= m.classes {
		return class - m.classes
	}
	return class
}

// softmaxPassCost is the work of softmaxArguments or softmaxPrices, which on long dense rows are vector loops.
func (m *model) softmaxPassCost() float64 {
	if m.rows.Index != nil || m.rows.Cols < 32 {
		return m.passCost()
	}
	return 0.15*float64(m.classes*len(m.rows.Value)) + float64(16*len(m.weight)+m.dim())
}

// softmaxArguments takes a few rows at a time, which stay in the cache for all the classes.
func (m *model) softmaxArguments(t, x []float64) {
	const block = 8
	m.work.spend(m.softmaxPassCost())
	scores := make([]float64, block*(m.classes+1))
	for first := 0; first < len(m.own); first += block {
		count := min(block, len(m.own)-first)
		for c := 0; c < m.classes; c += 2 {
			m.rows.PairDots(scores[c*block:][:count], scores[(c+1)*block:], first, m.ofClass(x, c), m.ofClass(x, min(c+1, m.classes-1)))
		}
		for n, own := range m.own[first:][:count] {
			arguments := m.ofRow(t, first+n)
			for k := range arguments {
				arguments[k] = scores[m.rival(first+n, k)*block+n] - scores[own*block+n]
			}
		}
	}
}

// softmaxPrices adds dense rows two at a time.
func (m *model) softmaxPrices(price, multiplier []float64) {
	m.work.spend(m.softmaxPassCost())
	held, shares := make([][]float64, m.classes), make([]float64, m.classes)
	m.eachShare(multiplier, func(row numeric.Row, class int, share float64) {
		switch dst := m.ofClass(price, class); {
		case m.rows.Index != nil:
			row.AddTo(dst, share)
		case held[class] == nil:
			held[class], shares[class] = row.Value, share
		default:
			numeric.Sum3(dst, 1, dst, shares[class], held[class], share, row.Value)
			held[class] = nil
		}
	})
	for class, row := range held {
		if row != nil {
			numeric.AddScaled(m.ofClass(price, class), shares[class], row)
		}
	}
}

// softmax is log(1 + Σ exp t). It sets chance to the derivatives, and may be given t for that.
func softmax(chance, t []float64) float64 {
	best := floats.MaxIdx(t)
	top := max(0, t[best])
	others := 0.0 // all terms but the largest, which is 1
	if top > 0 {
		others = math.Exp(-top)
	}
	for k, v := range t {
		if chance[k] = math.Exp(v - top); k != best || top == 0 {
			others += chance[k]
		}
	}
	floats.Scale(1/(1+others), chance)
	return top + math.Log1p(others)
}

func (m *model) addSoftmaxLosses(total *sum, t []float64) {
	chance := make([]float64, m.rivals())
	for r := range m.own {
		total.add(m.ofRow(m.weight, r)[0] * softmax(chance, m.ofRow(t, r)))
	}
}

func (m *model) softmaxMultipliers(multiplier, t []float64) {
	for r := range m.own {
		softmax(m.ofRow(multiplier, r), m.ofRow(t, r))
	}
	floats.Mul(multiplier, m.weight)
}

// addSoftmaxBend adds to dst the product of dt and the Hessian at the multipliers u.
func (m *model) addSoftmaxBend(dst, u, dt []float64) {
	for r := range m.own {
		dst, u, dt := m.ofRow(dst, r), m.ofRow(u, r), m.ofRow(dt, r)
		mean := floats.Dot(u, dt) / m.ofRow(m.weight, r)[0]
		for k := range dst {
			dst[k] += u[k] * (dt[k] - mean)
		}
	}
}

// softmaxEnergy is the squared length of row r's dt, measured by that Hessian. It is a variance, and so never negative.
func (m *model) softmaxEnergy(r int, u, dt []float64) float64 {
	u, dt, weight := m.ofRow(u, r), m.ofRow(dt, r), m.ofRow(m.weight, r)[0]
	mean := floats.Dot(u, dt) / weight
	energy := max(0, weight-numeric.Sum(u)) * mean * mean
	for k, v := range dt {
		energy += u[k] * (v - mean) * (v - mean)
	}
	return energy
}

// softmaxExcess is how far the losses rise above their tangents over a step of the given length.
func (s *newtonSystem) softmaxExcess(length float64) (excess float64) {
	m := s.m
	moved := make([]float64, m.rivals())
	for r := range m.own {
		t, dt := m.ofRow(s.t, r), m.ofRow(s.dt, r)
		if length*max(floats.Max(dt), -floats.Min(dt)) < 0.05 {
			excess += length * length * m.softmaxEnergy(r, s.curvature, s.dt) / 2
			continue
		}
		rise := softmax(moved, floats.AddScaledTo(moved, t, length, dt))
		excess += m.ofRow(m.weight, r)[0]*(rise-softmax(moved, t)) - length*floats.Dot(m.ofRow(s.multiplier, r), dt)
	}
	return excess
}

// limitSoftmaxMultipliers scales down a row's multipliers, none negative, if they add up to more than its weight.
func (m *model) limitSoftmaxMultipliers(multiplier []float64) {
	for r := range m.own {
		u, most := m.ofRow(multiplier, r), m.ofRow(m.weight, r)[0]*(1-2*epsilon)
		if total := floats.SumCompensated(u); total > most {
			floats.Scale(most/total, u)
		}
	}
}

// softmaxConjugate is the weight times Σ p log p over all the classes, with p = scale·u/weight for the rivals.
func (m *model) softmaxConjugate(r int, scale float64, multiplier []float64) float64 {
	weight := m.ofRow(m.weight, r)[0]
	var lost, total sum
	for _, u := range m.ofRow(multiplier, r) {
		if p := scale * u / weight; p > 0 {
			lost.add(p)
			total.add(p * math.Log(p))
		}
	}
	if p := lost.total(); p < 1 {
		total.add((1 - p) * math.Log1p(-p))
	}
	return weight * total.total()
}

// classHessian sets h to the lower triangle, row by row, of the Hessian of row r's loss in its classes' scores.
// share is scratch space for each class.
func (m *model) classHessian(h, share []float64, r int, curvature []float64) {
	u, weight := m.ofRow(curvature, r), m.ofRow(m.weight, r)[0]
	share[m.own[r]] = max(0, weight-numeric.Sum(u))
	for k, v := range u {
		share[m.rival(r, k)] = v
	}
	clear(h)
	for c, v := range share {
		for b, w := range share[:c] {
			// A diagonal entry is minus the sum of the others, which keeps its digits when one class is all but certain.
			entry := v / weight * w
			h[triangle(c)+b], h[triangle(c)+c], h[triangle(b)+b] = -entry, h[triangle(c)+c]+entry, h[triangle(b)+b]+entry
		}
	}
}

// triangle is the number of entries in the first n rows of a lower triangle.
func triangle(n int) int { return n * (n + 1) / 2 }

// addSoftmaxRows sums over the rows the Kronecker product of the classes' Hessian and a·aᵀ. Both are symmetric,
// so it multiplies their lower triangles, and then writes each sum in its two places.
func (c *cholesky) addSoftmaxRows(curvature []float64) {
	m, d := c.m, c.m.rows.Cols
	h, share := make([]float64, triangle(m.classes)), make([]float64, m.classes)
	sums := make([]float64, triangle(d)*len(h))
	for r := 0; r < len(m.own) && m.work.ctx.Err() == nil; r++ {
		m.classHessian(h, share, r, curvature)
		row := m.rows.Row(r)
		for n, a := range row.Value {
			target := sums[triangle(row.Column(n))*len(h):]
			for i, b := range row.Value[:n+1] {
				numeric.AddScaled(target[row.Column(i)*len(h):][:len(h)], a*b, h)
			}
		}
	}
	for at, row := range c.factor {
		for from := range row {
			j, k := at%d, from%d
			row[from] += sums[(triangle(max(j, k))+min(j, k))*len(h)+triangle(at/d)+from/d]
		}
	}
}

// softmaxRowsCost is the work of addSoftmaxRows.
func (m *model) softmaxRowsCost() (cost float64) {
	size := float64(triangle(m.classes))
	for r := range m.own {
		cost += 3*size + float64(triangle(len(m.rows.Row(r).Value)))*(6+0.3*size)
	}
	return cost
}
