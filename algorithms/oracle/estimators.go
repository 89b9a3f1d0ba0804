package oracle

import (
	"math"

	"example.com/starling/internal/numeric"
)

// gaussian is (f(x + μu) − f(x))/μ · u.
func (p *Probe) gaussian(k int, x []float64, mu float64) {
	u := p.g
	p.directions.FillNormal(u)
	if variance := p.oracle.Variance; variance != 0 && variance != 1 {
		scale(u, math.Sqrt(variance))
	}
	scale(u, p.difference(k, x, mu, 0, u)/mu)
}

// sphere is d (f(x + μu) − f(x − μu))/(2μ) · u.
func (p *Probe) sphere(k int, x []float64, mu float64) {
	u := p.g
	p.onSphere(u, 1)
	scale(u, float64(len(x))*p.difference(k, x, mu, -mu, u)/(2*mu))
}

// onePoint is d f(x + μu)/μ · u.
func (p *Probe) onePoint(k int, x []float64, mu float64) {
	u := p.g
	p.onSphere(u, 1)
	if p.oracle.Confined {
		x, mu = p.makeRoom(x, mu, u)
	}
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
	z := p.query
	numeric.AddScaledTo(z, x, beta1, u)
	switch law {
	case "ball":
		p.inBall(v)
	case "ball-sphere":
		p.onSphere(v, math.Sqrt(float64(len(x))))
	default:
		p.directions.FillNormal(v)
	}
	scale(v, -p.difference(k, z, 0, beta2, v)/beta2)
}

// sega is h + (d/B) Σ (D_s − h_s) e_s over B distinct axes s, after which h_s = D_s. It is the estimator of Hanzely,
// Mishchenko and Richtárik, "SEGA: Variance Reduction via Gradient Sketching" (2018), with central differences for D.
func (p *Probe) sega(k int, x []float64, mu float64) {
	d := len(x)
	for n := range p.axes { // Floyd's way to draw a subset
		last := d - len(p.axes) + n
		axis := int(p.directions.Float64() * float64(last+1))
		if p.drawn[axis] {
			axis = last
		}
		p.axes[n], p.drawn[axis] = axis, true
	}
	copy(p.g, p.partials)
	for n, slope := range p.alongAxes(k, x, mu) {
		axis := p.axes[n]
		if p.drawn[axis] = false; p.oracle.Skips && math.IsNaN(slope) {
			continue
		}
		p.g[axis] += float64(d) / float64(len(p.axes)) * (slope - p.partials[axis])
		p.partials[axis] = slope
	}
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
