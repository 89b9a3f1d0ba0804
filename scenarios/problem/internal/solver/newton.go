package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// newtonSystem is the linearised optimality conditions at a primal-dual point. Every unknown but x
// is eliminated, which leaves the normal equations, bordered by the ball or by the simplex's sum.
type newtonSystem struct {
	m      *model
	linear linearSolver

	x, dx []float64
	t, dt []float64

	// pairs holds all of the others, each of which is empty if the problem has no such corner.
	pairs, rowKinks, l1Kinks, floors, ceilings, sphere []pair
	sumForce, dSumForce                                float64 // the multiplier of Σ x_j = 1

	multiplier, dMultiplier, curvature []float64 // of each row
	gradient, diagonal, rhs, size      []float64 // of each column
	border, solvedBorder               []float64
}

func newNewtonSystem(m *model, linear linearSolver) *newtonSystem {
	s := &newtonSystem{
		m: m, linear: linear, x: m.perColumn(), dx: m.perColumn(), t: m.perRow(), dt: m.perRow(),
		multiplier: m.perRow(), dMultiplier: m.perRow(), curvature: m.perRow(),
		gradient: m.perColumn(), diagonal: m.perColumn(), rhs: m.perColumn(), size: m.perColumn(),
		border: m.perColumn(), solvedBorder: m.perColumn(),
	}
	n, d := len(s.t), len(s.x)
	groups := []struct {
		pairs   *[]pair
		count   int
		present bool
	}{
		{&s.rowKinks, 2 * n, !m.loss.smooth()},
		{&s.l1Kinks, 2 * d, m.l1 > 0 && m.low < 0 && m.high > 0},
		{&s.floors, d, !math.IsInf(m.low, -1)},
		{&s.ceilings, d, !math.IsInf(m.high, 1)},
		{&s.sphere, 1, m.kind == Ball},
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
	s.start()
	return s
}

// start picks a point inside the set, and products that add up to about the objective there.
func (s *newtonSystem) start() {
	m := s.m
	margin := min((m.high-m.low)/2, max(1, m.low, -m.high))
	inside := clamp(0, m.low+margin, m.high-margin)
	if m.kind == Simplex {
		inside = 1 / float64(len(s.x))
	}
	floats.AddConst(inside, s.x)
	m.arguments(s.t, s.x)
	product := m.objective(s.x, s.t) / float64(len(s.pairs))
	if product == 0 {
		product = 1
	}
	low, high := m.loss.slopes()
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
	fill(s.floors, inside-m.low)
	fill(s.ceilings, m.high-inside)
	fill(s.sphere, 0.5)
}

// linearise computes the gradient of the Lagrangian and prepares the normal equations.
func (s *newtonSystem) linearise() {
	m := s.m
	m.work.spend(m.lossCost() + float64(40*len(s.pairs)))
	low, high := m.loss.slopes()
	for r, weight := range m.weight {
		if m.loss.smooth() {
			first, second := m.loss.derivatives(s.t[r])
			s.multiplier[r], s.curvature[r] = weight*first, weight*second
		} else {
			k := kinkAt(s.rowKinks, r)
			s.multiplier[r], s.curvature[r] = k.multiplier(low*weight, high*weight), k.curvature()
		}
	}
	if m.loss.smooth() {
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
		if len(s.floors) > 0 {
			p := &s.floors[j]
			gradient, diagonal = gradient-p.force, diagonal+p.force/p.slack
		}
		if len(s.ceilings) > 0 {
			p := &s.ceilings[j]
			gradient, diagonal = gradient+p.force, diagonal+p.force/p.slack
		}
		s.gradient[j] += gradient
		s.diagonal[j] = diagonal
	}
	s.linear.prepare(s.curvature, s.diagonal)
	if m.kind == Ball || m.kind == Simplex {
		for j, x := range s.x {
			s.border[j] = 1
			if m.kind == Ball {
				s.border[j] = x / m.radius / m.radius
			}
		}
		s.linear.solve(s.solvedBorder, s.border)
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
	s.rightHandSide()
	s.linear.solve(s.dx, s.rhs)
	s.followBorder()
	s.m.changes(s.dt, s.dx)
	for r, dt := range s.dt {
		s.dMultiplier[r] += s.curvature[r] * dt
	}
	for r := range len(s.rowKinks) / 2 {
		kinkAt(s.rowKinks, r).follow(s.dMultiplier[r])
	}
	for j, dx := range s.dx {
		if len(s.l1Kinks) > 0 {
			k := kinkAt(s.l1Kinks, j)
			k.follow(k.curvature() * k.offCentre(s.x[j]+dx))
		}
		if len(s.floors) > 0 {
			s.floors[j].followSlack(dx + s.drift(s.floors, j, s.x[j]-s.m.low))
		}
		if len(s.ceilings) > 0 {
			s.ceilings[j].followSlack(-dx + s.drift(s.ceilings, j, s.m.high-s.x[j]))
		}
	}
}

// rightHandSide also sets dMultiplier to the part of its step that does not depend on dx.
func (s *newtonSystem) rightHandSide() {
	clear(s.dMultiplier)
	clear(s.rhs)
	if len(s.rowKinks) > 0 {
		for r, t := range s.t {
			s.dMultiplier[r] = s.curvature[r] * kinkAt(s.rowKinks, r).offCentre(t)
		}
		s.m.prices(s.rhs, s.dMultiplier)
	}
	for j, x := range s.x {
		push := s.gradient[j] + s.rhs[j]
		if len(s.l1Kinks) > 0 {
			k := kinkAt(s.l1Kinks, j)
			push += k.curvature() * k.offCentre(x)
		}
		if len(s.floors) > 0 {
			s.floors[j].followSlack(s.drift(s.floors, j, x-s.m.low))
			push -= s.floors[j].dForce
		}
		if len(s.ceilings) > 0 {
			s.ceilings[j].followSlack(s.drift(s.ceilings, j, s.m.high-x))
			push += s.ceilings[j].dForce
		}
		s.rhs[j] = -push
	}
}

// drift is how far a slack has strayed from the distance to its bound, beyond what x can resolve.
func (s *newtonSystem) drift(walls []pair, j int, distance float64) float64 {
	return shrink(distance-walls[j].slack, 2*epsilon*(math.Abs(s.x[j])+math.Abs(distance)))
}

// followBorder corrects dx for the one constraint that couples the coordinates.
func (s *newtonSystem) followBorder() {
	reach, stiffness := floats.Dot(s.border, s.dx), floats.Dot(s.border, s.solvedBorder)
	switch s.m.kind {
	case Simplex:
		s.dSumForce = (floats.SumCompensated(s.x) - 1 + reach) / stiffness
		floats.AddScaled(s.dx, -s.dSumForce, s.solvedBorder)
	case Ball:
		p := &s.sphere[0]
		excess := (floats.Dot(s.border, s.x) - 1) / 2
		p.followForce((excess + reach + p.target/p.force) / (stiffness + p.slack/p.force))
		floats.AddScaled(s.dx, -p.dForce, s.solvedBorder)
	}
}

// advance takes the step. The rows' multipliers follow the linear model, which balances them
// better than the derivatives at the new point would.
func (s *newtonSystem) advance(length float64) {
	floats.AddScaled(s.x, length, s.dx)
	floats.AddScaled(s.multiplier, length, s.dMultiplier)
	s.sumForce += length * s.dSumForce
	for i := range s.pairs {
		p := &s.pairs[i]
		p.slack += length * p.dSlack
		p.force += length * p.dForce
	}
	s.m.arguments(s.t, s.x)
}
