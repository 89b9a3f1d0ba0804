package oracle

import (
	"math"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/internal/codec"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/random"
)

// resolution is the narrowest difference, relative to the size of x, that keeps about six digits.
const resolution = 1e-10

// Usage counts what a probe was asked for.
type Usage struct {
	Evaluations, GradientEvaluations int64
	// Widened counts the estimates whose difference was too narrow for float64, and was widened.
	Widened int64
}

// Probe is one agent's oracle: its cost, random streams and counts. It is not safe for concurrent use.
type Probe struct {
	Usage
	oracle            *Oracle
	cost              Cost
	within            *geometry.Set
	directions, noise random.Stream
	g, query          []float64
	partials          []float64 // sega's last estimate along each axis
	drawn             []bool
}

// NewProbe returns the probe of one agent in one trial. It works in scratch, of twice the dimension.
// If within is not nil, every query is first projected onto it.
func NewProbe(o *Oracle, cost Cost, within *geometry.Set, scratch []float64, seed uint64, trial, agent int) Probe {
	dim := len(scratch) / 2
	p := Probe{
		oracle: o, cost: cost, within: within, g: scratch[:dim:dim], query: scratch[dim:],
		directions: random.New(seed, trial, random.Direction, agent),
		noise:      random.New(seed, trial, random.Noise, agent),
	}
	if o.Kind == Sega {
		p.partials, p.drawn = make([]float64, dim), make([]bool, dim)
	}
	return p
}

// Walk shows a checkpoint the probe's state.
func (p *Probe) Walk(c *codec.Codec) {
	c.Int(&p.Evaluations, &p.GradientEvaluations, &p.Widened)
	c.Stream(&p.directions, &p.noise)
	c.Floats(p.partials)
}

// Value is one counted, noisy evaluation of round k's cost.
func (p *Probe) Value(k int, x []float64) float64 {
	if p.within != nil {
		copy(p.query, x)
		x = p.query
		p.within.Project(x)
	}
	p.Evaluations++
	value := p.cost.Value(k, x)
	if p.oracle.Noise > 0 {
		value += p.oracle.Noise * p.noise.Normal()
	}
	return value
}

// Estimate returns g(x) for round k's cost, valid until the next call.
func (p *Probe) Estimate(k int, x []float64, w Widths) []float64 {
	switch p.oracle.Kind {
	case Gaussian:
		p.gaussian(k, x, p.resolvable(w.Mu, x))
	case Sphere:
		p.sphere(k, x, p.resolvable(w.Mu, x))
	case TwoScale:
		p.twoScale(k, x, w.Beta1, p.resolvable(w.Beta2, x))
	case OnePoint:
		p.onePoint(k, x, w.Mu)
	case Coordinate:
		p.coordinate(k, x, p.resolvable(w.Mu, x))
	case Sega:
		p.sega(k, x, p.resolvable(w.Mu, x))
	case Gradient:
		p.GradientEvaluations++
		p.cost.Gradient(k, p.g, x)
	}
	return p.g
}

// gaussian is (f(x + μu) − f(x))/μ · u.
func (p *Probe) gaussian(k int, x []float64, mu float64) {
	u := p.g
	p.directions.FillNormal(u)
	if variance := p.oracle.Variance; variance != 0 && variance != 1 {
		scale(u, math.Sqrt(variance))
	}
	scale(u, (p.along(k, x, mu, u)-p.Value(k, x))/mu)
}

// sphere is d (f(x + μu) − f(x − μu))/(2μ) · u.
func (p *Probe) sphere(k int, x []float64, mu float64) {
	u := p.g
	p.onSphere(u, 1)
	scale(u, float64(len(x))*(p.along(k, x, mu, u)-p.along(k, x, -mu, u))/(2*mu))
}

// onePoint is d f(x + μu)/μ · u.
func (p *Probe) onePoint(k int, x []float64, mu float64) {
	u := p.g
	p.onSphere(u, 1)
	scale(u, float64(len(x))*p.along(k, x, mu, u)/mu)
}

// twoScale is (f(z + β₂v) − f(z))/β₂ · v at z = x + β₁u.
func (p *Probe) twoScale(k int, x []float64, beta1, beta2 float64) {
	u, v := p.g, p.g // u is spent before v is drawn
	law := p.oracle.Directions
	if law == "ball" || law == "ball-sphere" {
		p.inBall(u)
	} else {
		p.directions.FillNormal(u)
	}
	atZ := p.along(k, x, beta1, u)
	z := p.query
	switch law {
	case "ball":
		p.inBall(v)
	case "ball-sphere":
		p.onSphere(v, math.Sqrt(float64(len(x))))
	default:
		p.directions.FillNormal(v)
	}
	scale(v, (p.along(k, z, beta2, v)-atZ)/beta2)
}

// coordinate is the central difference along each axis.
func (p *Probe) coordinate(k int, x []float64, mu float64) {
	copy(p.query, x)
	for axis := range x {
		p.g[axis] = p.partial(k, x, axis, mu)
	}
}

// sega is h + (d/B) Σ (D_s − h_s) e_s over B distinct axes s, after which h_s = D_s. It is the estimator of Hanzely,
// Mishchenko and Richtárik, "SEGA: Variance Reduction via Gradient Sketching" (2018), with central differences for D.
func (p *Probe) sega(k int, x []float64, mu float64) {
	d, axes := len(x), max(1, p.oracle.Axes)
	copy(p.query, x)
	copy(p.g, p.partials)
	clear(p.drawn)
	for last := d - axes; last < d; last++ { // Floyd's way to draw a subset
		axis := int(p.directions.Float64() * float64(last+1))
		if p.drawn[axis] {
			axis = last
		}
		slope := p.partial(k, x, axis, mu)
		p.g[axis] += float64(d) / float64(axes) * (slope - p.partials[axis])
		p.partials[axis], p.drawn[axis] = slope, true
	}
}

// partial is (f(x + μe) − f(x − μe))/(2μ) along one axis e. The query must hold x, and does so again afterwards.
func (p *Probe) partial(k int, x []float64, axis int, mu float64) float64 {
	at := func(value float64) float64 {
		if p.within != nil {
			copy(p.query, x) // the last query may have been projected
		}
		p.query[axis] = value
		return p.Value(k, p.query)
	}
	slope := (at(x[axis]+mu) - at(x[axis]-mu)) / (2 * mu)
	p.query[axis] = x[axis]
	return slope
}

// along is f(x + distance·u).
func (p *Probe) along(k int, x []float64, distance float64, u []float64) float64 {
	numeric.AddScaledTo(p.query, x, distance, u)
	return p.Value(k, p.query)
}

// resolvable widens a difference that rounding at x would turn into noise or zero.
func (p *Probe) resolvable(width float64, x []float64) float64 {
	if width*width > 2*resolution*resolution*(1+numeric.Squares(x)) { // the usual case, by a quicker bound
		return width
	}
	size := 1.0
	for _, v := range x {
		if v = math.Abs(v); v > size {
			size = v
		}
	}
	if width < resolution*size {
		p.Widened++
		return resolution * size
	}
	return width
}

func (p *Probe) onSphere(u []float64, radius float64) {
	squares := 0.0
	for squares == 0 {
		p.directions.FillNormal(u)
		squares = numeric.Squares(u)
	}
	scale(u, radius/math.Sqrt(squares))
}

// inBall draws uniformly from the ball of radius √(d+2), whose covariance is the identity.
func (p *Probe) inBall(u []float64) {
	d := float64(len(u))
	p.onSphere(u, math.Sqrt(d+2)*math.Pow(p.directions.Float64(), 1/d))
}

func scale(u []float64, factor float64) { numeric.SetScaled(u, factor, u) }
