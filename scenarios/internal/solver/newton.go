package solver

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/scenarios/internal/linear"
)

// newtonSystem is the linearised optimality conditions at a primal-dual point. Every unknown but x
// is eliminated, which leaves the normal equations, bordered by the ball or by the simplex's sum.
type newtonSystem struct {
	m      *model
	normal linearSolver
	rounds int // of iterative refinement, counting the first solve

	x, dx []float64
	t, dt []float64

	// pairs holds all of the others, each of which is empty if the problem has no such corner.
	pairs, rowKinks, l1Kinks, sphere []pair
	walls                            []wall

	sumForce     float64 // the multiplier of Σ x_j = 1
	dBorderForce float64 // the step of that multiplier, or of the ball's

	multiplier, dMultiplier, curvature []float64 // of each row
	gradient, push, diagonal, size     []float64 // of each column
	border, solvedBorder               []float64

	residual, correction, rowCorrection []float64 // scratch space for improveStep
}

func newNewtonSystem(m *model, normal linearSolver, rounds int) *newtonSystem {
	s := &newtonSystem{
		m: m, normal: normal, rounds: rounds, x: m.perColumn(), dx: m.perColumn(), t: m.perRow(), dt: m.perRow(),
		multiplier: m.perRow(), dMultiplier: m.perRow(), curvature: m.perRow(),
		gradient: m.perColumn(), diagonal: m.perColumn(), push: m.perColumn(), size: m.perColumn(),
		border: m.perColumn(), solvedBorder: m.perColumn(),
		residual: m.perColumn(), correction: m.perColumn(), rowCorrection: m.perRow(),
	}
	n, d := len(s.t), len(s.x)
	floor, ceiling := wall{bound: m.low, inwards: 1}, wall{bound: m.high, inwards: -1}
	groups := []struct {
		pairs   *[]pair
		count   int
		present bool
	}{
		{&s.rowKinks, 2 * n, !m.loss.Smooth()},
		{&s.l1Kinks, 2 * d, m.l1 > 0 && m.low < 0 && m.high > 0},
		{&floor.pairs, d, !math.IsInf(m.low, -1)},
		{&ceiling.pairs, d, !math.IsInf(m.high, 1)},
		{&s.sphere, 1, m.kind == geometry.Ball},
	}
	total := 0
	for _, g := range groups {
		if g.present {
			total += g.count
		}
	}
	s.pairs = make([]pair, total)
	rest := s.pairs
	for _, g := range groups {
		if g.present {
			*g.pairs, rest = rest[:g.count], rest[g.count:]
		}
	}
	s.walls = slices.DeleteFunc([]wall{floor, ceiling}, func(w wall) bool { return w.pairs == nil })
	s.start()
	return s
}

// start picks a point inside the set, and products that add up to about the objective there.
func (s *newtonSystem) start() {
	m := s.m
	margin := min((m.high-m.low)/2, max(1, m.low, -m.high))
	inside := clamp(0, m.low+margin, m.high-margin)
	if m.kind == geometry.Simplex {
		inside = 1 / float64(len(s.x))
	}
	floats.AddConst(inside, s.x)
	m.arguments(s.t, s.x)
	product := cmp.Or(m.objective(s.x, s.t)/float64(len(s.pairs)), 1)
	low, high := m.loss.Slopes()
	for r := range len(s.rowKinks) / 2 {
		kinkAt(s.rowKinks, r).start(s.t[r], low*m.weight[r], high*m.weight[r], product)
	}
	for j := range len(s.l1Kinks) / 2 {
		kinkAt(s.l1Kinks, j).start(inside, -m.l1, m.l1, product)
	}
	fill := func(pairs []pair, slack float64) {
		for i := range pairs {
			pairs[i] = pair{slack: slack, force: product / slack}
		}
	}
	for _, w := range s.walls {
		fill(w.pairs, w.distance(inside))
	}
	fill(s.sphere, 0.5)
}

// linearise computes the gradient of the Lagrangian and prepares the normal equations.
func (s *newtonSystem) linearise() {
	m := s.m
	m.work.spend(m.lossCost() + float64(40*len(s.pairs)))
	if s.lineariseRows(); m.loss.Smooth() {
		m.exactPrices(s.gradient, s.size, s.multiplier)
	} else {
		m.prices(s.gradient, s.multiplier)
	}
	ridge := m.l2 + s.sphereCurvature()
	for j, x := range s.x {
		gradient, diagonal := ridge*x+s.sumForce, ridge
		switch {
		case len(s.l1Kinks) > 0:
			k := kinkAt(s.l1Kinks, j)
			gradient, diagonal = gradient+k.multiplier(-m.l1, m.l1), diagonal+k.curvature()
		case m.low >= 0:
			gradient += m.l1
		default:
			gradient -= m.l1
		}
		for _, w := range s.walls {
			p := &w.pairs[j]
			gradient, diagonal = gradient-w.inwards*p.force, diagonal+p.force/p.slack
		}
		s.gradient[j] += gradient
		s.diagonal[j] = diagonal
	}
	s.normal.prepare(s.curvature, s.diagonal)
	if m.coupled() {
		for j, x := range s.x {
			s.border[j] = 1
			if m.kind == geometry.Ball {
				s.border[j] = x / m.radius / m.radius
			}
		}
		s.normal.solve(s.solvedBorder, s.border)
	}
}

func (s *newtonSystem) lineariseRows() {
	m := s.m
	if m.loss == linear.Softmax {
		m.softmaxMultipliers(s.multiplier, s.t)
		copy(s.curvature, s.multiplier)
		return
	}
	low, high := m.loss.Slopes()
	for r, weight := range m.weight {
		if m.loss.Smooth() {
			first, second := m.loss.Derivatives(s.t[r])
			s.multiplier[r], s.curvature[r] = weight*first, weight*second
		} else {
			k := kinkAt(s.rowKinks, r)
			s.multiplier[r], s.curvature[r] = k.multiplier(low*weight, high*weight), k.curvature()
		}
	}
}

// sphereCurvature comes from the ball's constraint, written as (‖x/radius‖² − 1)/2 + slack = 0.
func (s *newtonSystem) sphereCurvature() float64 {
	if len(s.sphere) == 0 {
		return 0
	}
	return s.sphere[0].force / s.m.radius / s.m.radius
}

// findStep solves for the step towards the pairs' targets.
func (s *newtonSystem) findStep() {
	s.startStep()
	for range s.rounds {
		s.improveStep()
	}
	for r := range len(s.rowKinks) / 2 {
		kinkAt(s.rowKinks, r).follow(s.dMultiplier[r])
	}
	if len(s.sphere) > 0 {
		s.sphere[0].followForce(s.dBorderForce)
	}
	for j, dx := range s.dx {
		if len(s.l1Kinks) > 0 {
			k := kinkAt(s.l1Kinks, j)
			k.follow(k.curvature() * k.offCentre(s.x[j]+dx))
		}
		for _, w := range s.walls {
			w.follow(j, s.x[j], dx)
		}
	}
}

// startStep sets the step to what it would be if x stayed still.
func (s *newtonSystem) startStep() {
	clear(s.dx)
	clear(s.dt)
	clear(s.dMultiplier)
	s.dBorderForce = 0
	for r := range len(s.rowKinks) / 2 {
		s.dMultiplier[r] = s.curvature[r] * kinkAt(s.rowKinks, r).offCentre(s.t[r])
	}
	for j, x := range s.x {
		push := s.gradient[j]
		if len(s.l1Kinks) > 0 {
			k := kinkAt(s.l1Kinks, j)
			push += k.curvature() * k.offCentre(x)
		}
		for _, w := range s.walls {
			w.follow(j, x, 0)
			push -= w.inwards * w.pairs[j].dForce
		}
		s.push[j] = push
	}
}

// improveStep solves for whatever the step so far leaves unbalanced.
func (s *newtonSystem) improveStep() {
	s.m.prices(s.residual, s.dMultiplier)
	for j, dx := range s.dx {
		s.residual[j] = -(s.residual[j] + s.push[j] + s.diagonal[j]*dx + s.border[j]*s.dBorderForce)
	}
	s.normal.solve(s.correction, s.residual)
	if s.m.coupled() {
		dForce := s.borderCorrection()
		s.dBorderForce += dForce
		floats.AddScaled(s.correction, -dForce, s.solvedBorder)
	}
	floats.Add(s.dx, s.correction)
	s.m.changes(s.rowCorrection, s.correction)
	floats.Add(s.dt, s.rowCorrection)
	s.m.addBend(s.dMultiplier, s.curvature, s.rowCorrection)
}

// borderCorrection is the further force with which the step meets the constraint that couples the coordinates.
func (s *newtonSystem) borderCorrection() float64 {
	reach := floats.Dot(s.border, s.dx) + floats.Dot(s.border, s.correction)
	give := floats.Dot(s.border, s.solvedBorder)
	if s.m.kind == geometry.Simplex {
		return (floats.SumCompensated(s.x) - 1 + reach) / give
	}
	p := &s.sphere[0]
	excess := (floats.Dot(s.border, s.x) - 1) / 2
	return (excess + reach + (p.target-p.slack*s.dBorderForce)/p.force) / (give + p.slack/p.force)
}

// advance takes the step. The rows' multipliers follow the linear model, which balances them
// better than the derivatives at the new point would.
func (s *newtonSystem) advance(length float64) {
	floats.AddScaled(s.x, length, s.dx)
	floats.AddScaled(s.multiplier, length, s.dMultiplier)
	if s.m.kind == geometry.Simplex {
		s.sumForce += length * s.dBorderForce
	}
	for i := range s.pairs {
		p := &s.pairs[i]
		p.slack += length * p.dSlack
		p.force += length * p.dForce
	}
	s.m.arguments(s.t, s.x)
}
