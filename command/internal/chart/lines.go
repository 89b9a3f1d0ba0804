package chart

import (
	"cmp"
	"math"
	"slices"

	"example.com/starling/internal/numeric"
)

// Series is one curve. It is broken where a value is NaN, and crossed out as diverged where one is +Inf.
type Series struct {
	Name string
	X, Y []float64
	// Low and High, if given, bound the 95% confidence interval of each Y.
	Low, High       []float64
	Dashed, Markers bool
	// Scatter draws a dot for each point, and no line.
	Scatter bool
	// Note follows the name in the legend, to say what the curve leaves out.
	Note string
	// Diverged puts a cross at the curve's end, and lets it leave the frame so that the others stay readable.
	// Its interval is not drawn.
	Diverged bool
}

// Lines is a figure of curves on common axes.
type Lines struct {
	Title, XLabel, YLabel string
	// A log axis becomes linear if none of its values is positive.
	LogX, LogY bool
	Series     []Series
	Rules      []Rule
	// Categories, if given, name the values 0, 1, 2… of X, and the points are not joined.
	Categories []string
	// Ceiling, if not 0, is the largest value that may stretch the axis. Larger ones are marked as off the scale.
	Ceiling float64
	// Note is printed below the figure.
	Note string
}

func (s *Series) legendText() string {
	if s.Name != "" && s.Note != "" {
		return s.Name + " (" + s.Note + ")"
	}
	return cmp.Or(s.Name, s.Note)
}

// Add appends a point, with the half-width of its interval or NaN.
func (s *Series) Add(x, y, halfWidth float64) {
	s.X, s.Y, s.Low, s.High = append(s.X, x), append(s.Y, y), append(s.Low, y-halfWidth), append(s.High, y+halfWidth)
}

// interval is NaN where there is none.
func (s *Series) interval(n int) (low, high float64) {
	if n >= len(s.Low) {
		return math.NaN(), math.NaN()
	}
	return s.Low[n], s.High[n]
}

func (l Lines) tabulate(add func(...any)) {
	add("series", "x", "y", "low", "high")
	for _, s := range l.Series {
		for n, y := range s.Y {
			if low, high := s.interval(n); len(l.Categories) > 0 {
				add(s.Name, l.Categories[int(s.X[n])], y, low, high)
			} else {
				add(s.Name, s.X[n], y, low, high)
			}
		}
	}
}

func (l Lines) compose() *drawing {
	d := titled(l.Title)
	l.draw(d, l.frame(d, plotHeight))
	return d.finish(l.Note)
}

// Stacked is a figure above a lower one that has the same horizontal axis, such as a fit and its residuals.
type Stacked struct{ Above, Below Lines }

func (s Stacked) tabulate(add func(...any)) {
	Lines{Series: slices.Concat(s.Above.Series, s.Below.Series)}.tabulate(add)
}

func (s Stacked) compose() *drawing {
	d, x := titled(s.Above.Title), s.Above.xAxis()
	above, below := s.Above.yAxis(x), s.Below.yAxis(x)
	widest := max(above.widestLabel(), below.widestLabel())
	s.Above.draw(d, d.newFrame(x, above, widest, plotHeight, 0))
	d.height += margin
	s.Below.draw(d, d.newFrame(x, below, widest, plotHeight/2, 0))
	return d.finish(s.Below.Note)
}

func (l Lines) frame(d *drawing, height float64) frame {
	x := l.xAxis()
	return d.newFrame(x, l.yAxis(x), 0, height, 0)
}

// draw adds the axes, the curves and the legend.
func (l Lines) draw(d *drawing, f frame) {
	d.drawGrid(f)
	d.drawAxes(f, l.XLabel, l.YLabel, len(l.Categories) > 0)
	for _, r := range l.Rules {
		r.draw(d, f)
	}

	anyDashed := slices.ContainsFunc(l.Series, func(s Series) bool { return s.Dashed })
	curves, empty := make([]curve, len(l.Series)), len(d.shapes)
	for n, s := range l.Series {
		c := curve{Series: s, style: styleOf(n, s.Dashed, anyDashed), frame: f, stagger: (float64(n) + 0.5) / float64(len(curves))}
		if len(l.Categories) > 0 { // side by side, so that equal values do not hide each other
			c.separate, c.shift = true, 0.6*(c.stagger-0.5)
		}
		if s.Scatter {
			c.separate, c.marker, c.hollow = true, dot, false
		}
		c.drawInterval(d, bandOpacity(len(curves)))
		curves[n] = c
	}
	var keys []legendKey
	for _, c := range curves {
		c.draw(d)
		keys = append(keys, legendKey{c.legendText(), c.drawSample})
	}
	if len(d.shapes) == empty {
		d.write("no values to show", f.at(0.5, 0.5), alignCentre, labelSize, faintInk)
	}
	d.drawLegend(keys, curveSample)
}

// bandOpacity falls as the curves grow in number, so that they show through one another's bands.
func bandOpacity(curves int) uint8 { return uint8(max(0x14, 0x34-6*curves)) }

func (l Lines) xAxis() axis {
	if len(l.Categories) > 0 {
		return categoryAxis(l.Categories)
	}
	var e extent
	whole, padding := true, 0.0
	for _, s := range l.Series {
		e.add(s.X...)
		whole = whole && !slices.ContainsFunc(s.X, func(x float64) bool { return x != math.Trunc(x) })
		if s.Markers || s.Diverged || s.Scatter {
			padding = 0.04
		}
	}
	return newAxis(e, l.LogX, whole, padding)
}

// yAxis covers the points that x can place.
func (l Lines) yAxis(x axis) axis {
	var sound, diverged, bounds extent
	for _, s := range l.Series {
		for n, y := range s.Y {
			switch {
			case !numeric.Finite(s.X[n]) || x.log && s.X[n] <= 0:
			case s.Diverged || l.Ceiling != 0 && y > l.Ceiling:
				diverged.add(y)
			default:
				sound.add(y)
				bounds.add(s.interval(n))
			}
		}
	}
	if !sound.seen || l.LogY && sound.most <= 0 && diverged.most > 0 {
		return newAxis(diverged, l.LogY, false, 0.05)
	}
	// Intervals and diverged curves stretch the axis only so far, and run off it beyond that.
	e, log := sound, l.LogY && sound.most > 0
	reach := max(sound.most-sound.least, math.Abs(sound.most))
	if bounds.seen && log {
		e.add(bounds.most, min(max(bounds.leastPositive, sound.leastPositive/10), sound.leastPositive))
	} else if bounds.seen {
		e.add(bounds.most, bounds.least)
	}
	for _, r := range l.Rules {
		if !r.Vertical {
			e.add(r.At)
		}
	}
	if diverged.seen && log {
		e.add(min(diverged.most, 1000*sound.most), min(diverged.leastPositive, sound.leastPositive))
	} else if diverged.seen {
		e.add(min(diverged.most, sound.most+reach), max(diverged.least, sound.least-reach))
	}
	return newAxis(e, log, false, 0.05)
}
