package problem

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// Scale holds rough sizes of the local costs, masks aside, from which default steps follow.
// None comes from the optimum.
type Scale struct {
	Smooth bool
	// Curvature and Trace bound the largest eigenvalue and the trace of any agent's Hessian.
	Curvature, Trace float64
	// Axial is the most that any agent's cost bends along one axis, or 0 if that is unknown.
	Axial float64
	// Convexity is about the least eigenvalue of the mean Hessian.
	Convexity float64
	// Slope and Height are the typical norm of a local gradient, and a typical value.
	Slope, Height float64
	// Distance is about how far the answer may lie from the origin.
	Distance float64
	// Scatter is the share of one row's variance that is left in the gradient of a batch, for the agent with most. It is 0 without batches.
	Scatter float64
	// Work is about the multiplications in one evaluation on all the rows, and Spared is how many of them a batch leaves out.
	Work, Spared float64
	// Loops is the further work of a formula's loops. It is kept apart, since Work sets the default rounds.
	Loops float64
	// Evaluations were spent on finding these out, and Failures of them gave no number.
	Evaluations, Failures int
}

func (p *Problem) withPenalty(s Scale) Scale {
	d := float64(p.Dim)
	switch set := p.Set; set.Shape {
	case geometry.Ball:
		s.Distance = min(s.Distance, set.Radius)
	case geometry.Box:
		s.Distance = min(s.Distance, (set.High-set.Low)/2*math.Sqrt(d))
	case geometry.Simplex:
		s.Distance = 1
	}
	s.Curvature += p.L2
	s.Axial += p.L2
	s.Trace += d * p.L2
	s.Convexity += p.L2
	s.Slope += p.L1 * math.Sqrt(d)
	s.Work += d
	if !(s.Slope > 0 && s.Distance > 0 && (s.Curvature > 0 || !s.Smooth)) || math.IsInf(s.Slope+s.Distance+s.Trace, 0) {
		s.Smooth, s.Slope, s.Distance, s.Curvature, s.Trace = false, 1, 1, 1, d // all-zero or overflowing data
	}
	return s
}

func (r *sharedRows) scale() Scale {
	loss, agents, d := r.table.loss, len(r.first)-1, r.features.Cols
	s := Scale{Smooth: loss.Smooth()}
	bend := map[linear.Loss]float64{linear.Logistic: 0.25, linear.LeastSquares: 1, linear.Softmax: 0.5}[loss]
	allBends := bend // summed over a row's scores
	if loss == linear.Softmax {
		allBends = 1 - 1/float64(r.classes)
	}
	rowSquares, labelSquares := 0.0, floats.Dot(r.labels, r.labels)/float64(len(r.labels))
	origin, direction, image := make([]float64, r.dim()), make([]float64, d), make([]float64, d)
	columnSquares := make([]float64, d)
	for agent := range agents {
		own := r.own(agent)
		squares, widest := 0.0, 0.0
		clear(columnSquares)
		for n := own.from; n < own.to; n++ {
			row := r.features.Row(n)
			norm := floats.Dot(row.Value, row.Value)
			squares, widest = squares+norm, max(widest, norm)
			for at, value := range row.Value {
				columnSquares[row.Column(at)] += value * value
			}
		}
		s.Axial = max(s.Axial, bend*own.weight*floats.Max(columnSquares))
		rowSquares += squares / float64(len(r.labels))
		count := float64(own.to - own.from)
		inUse := count
		if r.stream {
			squares, inUse = widest, 1
		}
		// A batch bends like a blend of all the rows and the widest one (Gower et al., "SGD: General Analysis and Improved Rates", 2019).
		scatter := r.scatter(agent)
		blend := func(whole float64) float64 { return own.weight * ((1-scatter)*whole + scatter*count*widest) }
		s.Trace = max(s.Trace, allBends*blend(squares))
		if bend*blend(squares) > s.Curvature { // else this agent cannot raise it
			largest := squares
			if inUse > 1 {
				largest = r.largestEigenvalue(own.from, own.to, direction, image)
			}
			s.Curvature = max(s.Curvature, bend*blend(largest))
		}
		s.Slope += own.weight * math.Sqrt(squares*inUse) / float64(agents)
		s.Height += own.Value(1, origin) / float64(agents)
		work := float64(r.vectors()) * (inUse*float64(r.features.Start[own.to]-r.features.Start[own.from])/count + 15*inUse) / float64(agents)
		r.addWork(&s, agent, work)
	}
	// The answer must make a·x about as large as a label, or give a class a margin of a few units.
	reach := math.Sqrt(labelSquares)
	if loss.Classifies() {
		reach = 2
	}
	s.Distance = reach * math.Sqrt(float64(r.dim())/rowSquares)
	if loss == linear.LeastSquares {
		s.Slope *= reach
	}
	if s.Smooth {
		// These classifiers bend less away from the origin.
		s.Convexity = map[linear.Loss]float64{linear.Logistic: 0.1, linear.LeastSquares: 1, linear.Softmax: 0.4 / float64(r.vectors())}[loss] * r.leastEigenvalue()
	}
	return s
}

// largestEigenvalue is that of Σ a aᵀ over some rows, by power iteration.
func (t *table) largestEigenvalue(from, to int, direction, image []float64) float64 {
	const iterations, shortfall = 12, 1.05
	for s := range direction {
		direction[s] = 1 + math.Sin(float64(s)) // any start with no pattern will do
	}
	floats.Scale(1/floats.Norm(direction, 2), direction)
	norm := 0.0
	for range iterations {
		clear(image)
		for r := from; r < to; r++ {
			row := t.features.Row(r)
			row.AddTo(image, row.Dot(direction))
		}
		if norm = floats.Norm(image, 2); norm == 0 {
			break
		}
		floats.ScaleTo(direction, 1/norm, image)
	}
	return shortfall * norm
}

// leastEigenvalue is the least of the mean a aᵀ that is not 0: the iterates never need to move along
// a direction that no row has. It is 0 where finding it would be costly.
func (t *table) leastEigenvalue() float64 {
	const mostColumns, mostRows = 200, 5000
	d, rows := t.features.Cols, t.features.Len()
	if d > mostColumns {
		return 0
	}
	stride := (rows + mostRows - 1) / mostRows
	moments, row := mat.NewSymDense(d, nil), mat.NewVecDense(d, nil)
	for r := 0; r < rows; r += stride {
		row.Zero()
		t.features.Row(r).AddTo(row.RawVector().Data, 1)
		moments.SymRankOne(moments, float64(stride)/float64(rows), row)
	}
	var eigen mat.EigenSym
	if !numeric.Finite(moments.Trace()) || !eigen.Factorize(moments, false) {
		return 0
	}
	values := eigen.Values(nil)
	for _, value := range values {
		if value > 1e-12*values[d-1] {
			return value
		}
	}
	return 0
}
