package chart

import (
	"math"
	"slices"

	"example.com/starling/internal/numeric"
)

const (
	// fewPoints is the most that get a marker and a bar each.
	fewPoints = 24
	// markerSpacing lies between the markers of a longer curve.
	markerSpacing = 48
	// curveSample is the length of a curve's sample in the legend.
	curveSample = 22
)

// curve is a series in its frame.
type curve struct {
	Series
	style
	frame frame
	// separate points are not joined, and are moved along x by shift.
	separate bool
	shift    float64
	// stagger, a share of markerSpacing, keeps the markers of curves that coincide from hiding each other.
	stagger float64
}

// across is a point's share of the frame's width, and not finite if it has no place there.
func (c *curve) across(n int) float64 { return c.frame.x.share(c.X[n] + c.shift) }

func (c *curve) pointwise() bool {
	return c.separate || len(c.Y) == 1 || c.Markers && len(c.Y) <= fewPoints
}

func clamp(share float64) float64 { return min(max(share, 0), 1) }

// drawInterval leaves out the interval of a value that has blown up, which would flood the frame.
func (c *curve) drawInterval(d *drawing, opacity uint8) {
	if c.Diverged {
		return
	}
	var lower, upper []point
	flush := func() {
		if len(upper) == 1 {
			c.drawBar(d, c.place(lower[0]), c.place(upper[0]))
		} else if len(upper) > 1 {
			back := c.edge(lower, 1)
			slices.Reverse(back)
			d.fill(faded(c.colour, opacity), append(c.edge(upper, -1), back...)...)
		}
		lower, upper = nil, nil
	}
	for n := range c.Y {
		low, high := c.interval(n)
		across, bottom, top := c.across(n), c.frame.y.share(low), c.frame.y.share(high)
		if !numeric.Finite(across) || !numeric.Finite(c.Y[n]) || c.frame.y.share(c.Y[n]) > 1 || math.IsNaN(bottom) || math.IsNaN(top) {
			flush()
			continue
		}
		d.explain("Bands and bars are 95% confidence intervals.")
		if bottom < 0 || top > 1 {
			d.explain("One that meets the frame goes on beyond it.")
		}
		lower, upper = append(lower, point{across, bottom}), append(upper, point{across, top})
		if c.pointwise() {
			flush()
		}
	}
	flush()
}

// place turns shares of the frame into a point, no further out than the frame.
func (c *curve) place(shares point) point { return c.frame.at(shares.x, clamp(shares.y)) }

// edge is a band's upper side if outwards is −1, and its lower side if it is 1. Where it leaves the frame it follows the frame.
func (c *curve) edge(shares []point, outwards float64) []point {
	var points []point
	for n, here := range shares {
		if before := shares[max(n-1, 0)]; numeric.Finite(before.y) && numeric.Finite(here.y) && (before.y == clamp(before.y)) != (here.y == clamp(here.y)) {
			points = append(points, c.crossing(before, here))
		}
		points = append(points, c.place(here))
	}
	return envelope(points, outwards)
}

func (c *curve) drawBar(d *drawing, ends ...point) {
	const halfCap = 2.5
	p := pen{colour: c.colour, width: 0.8}
	d.stroke(p, ends...)
	for _, end := range ends {
		if end.y > c.frame.top && end.y < c.frame.bottom {
			d.stroke(p, point{end.x - halfCap, end.y}, point{end.x + halfCap, end.y})
		}
	}
}

func (c *curve) draw(d *drawing) {
	var run, marks []point
	flush := func() {
		if len(run) > 1 {
			d.stroke(c.pen, thin(run)...)
		} else if len(run) == 1 && !c.separate && (!c.Markers || !c.pointwise()) {
			d.drawMarker(dot, run[0], c.colour)
		}
		run = nil
	}
	// Places are shares of the frame. previous is NaN where there is nothing to join.
	nowhere := point{math.NaN(), math.NaN()}
	previous, end, lastStretch, lastOffScale := nowhere, nowhere, math.NaN(), math.Inf(-1)
	for n := range c.Y {
		here := point{c.across(n), c.frame.y.share(c.Y[n])}
		if !numeric.Finite(here.x) || math.IsNaN(here.y) {
			if c.Markers && c.X[n] <= 0 && !math.IsNaN(here.y) {
				d.explain("Points at zero or less are left off the horizontal log axis.")
			}
			flush()
			previous = nowhere
			continue
		}
		inside, wasInside := here.y == clamp(here.y), previous.y == clamp(previous.y)
		at := c.place(here)
		if inside != wasInside && c.joins(previous) && c.joins(here) {
			end = c.crossing(previous, here)
			// A trace that flickers off the scale stays one line, or its pieces would have no bound.
			if inside && len(run) > 0 && math.Abs(end.x-run[len(run)-1].x) > 2*columnWidth {
				flush()
			}
			run = append(run, end)
		} else if inside || math.IsNaN(end.x) || math.IsInf(here.y, -1) {
			if end = at; inside != wasInside {
				flush()
			}
		}
		if inside {
			run = append(run, at)
			stretch := math.Floor((at.x-c.frame.left)/markerSpacing - c.stagger)
			if (c.Markers || c.separate) && (c.pointwise() || stretch >= 0 && stretch != lastStretch) {
				marks, lastStretch = append(marks, at), stretch
			}
		} else if c.pointwise() || math.Abs(at.x-lastOffScale) > 6 {
			c.drawOffScale(d, n, at)
			lastOffScale = at.x
		}
		if previous = here; c.separate {
			flush()
			previous = nowhere
		}
	}
	flush()
	for _, at := range marks {
		c.mark(d, at)
	}
	if c.Diverged && !math.IsNaN(end.x) {
		c.crossOut(d, end)
	}
}

func (c *curve) crossOut(d *drawing, at point) {
	d.explain("× diverged.")
	d.drawCross(at, 3.5, pen{colour: c.colour, width: 1.6})
}

func (c *curve) drawSample(d *drawing, from, to point) {
	if !c.separate {
		d.stroke(c.pen, from, to)
	}
	if c.Markers || c.separate {
		c.mark(d, point{from.x + curveSample/2, from.y})
	}
}

// joins reports whether a line leads to a place. Only a trace's line leads down to a zero on a log axis.
func (c *curve) joins(shares point) bool {
	return numeric.Finite(shares.y) || math.IsInf(shares.y, -1) && !c.pointwise()
}

// crossing is where the line between a point inside the frame and one above or below it meets the frame.
func (c *curve) crossing(from, to point) point {
	if to.y == clamp(to.y) {
		from, to = to, from
	}
	if !numeric.Finite(to.y) {
		return c.place(to)
	}
	edge := clamp(to.y)
	return c.frame.at(from.x+(to.x-from.x)*(edge-from.y)/(to.y-from.y), edge)
}

func (c *curve) drawOffScale(d *drawing, n int, at point) {
	const offScale = "A triangle on the frame marks a value off the scale."
	switch {
	case c.frame.y.log && c.Y[n] <= 0:
		d.explain("▼ zero or less, which a log axis cannot show.")
		d.drawMarker(pointingDown, at, c.colour)
	case c.Diverged: // its cross says so
	case math.IsInf(c.Y[n], 1):
		c.crossOut(d, at)
	case c.Y[n] > 0:
		d.explain(offScale)
		d.drawMarker(pointingUp, at, c.colour)
	default:
		d.explain(offScale)
		d.drawMarker(pointingDown, at, c.colour)
	}
}
