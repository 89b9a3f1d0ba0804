package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/internal/numeric"
)

// Timeline is a figure of what some agents did, with a lane for each from the top down.
type Timeline struct {
	Title string
	// Lanes names the agents 0, 1, 2… The spans of others are left out.
	Lanes []string
	Spans []actor.Span
	// Note is printed below the figure.
	Note string
}

// spanStyle tells the kinds apart by shape too, for print in grey.
type spanStyle struct {
	kind actor.SpanKind
	pen
	// thickness is a bar's share of its lane, and 0 for a message.
	thickness float64
}

// spanStyles are in the order of drawing, the rarest on top.
var spanStyles = []spanStyle{
	{actor.Computing, pen{colour: color.NRGBA{0x9c, 0xd0, 0xf0, 0xff}}, 0.56},
	{actor.Waiting, pen{colour: color.NRGBA{0xf6, 0xd0, 0x7a, 0xff}}, 0.24},
	{actor.Crashed, pen{colour: faintInk}, 0.56},
	{actor.Delivered, pen{colour: ink, width: 0.4}, 0},
	{actor.Late, pen{colour: color.NRGBA{0x88, 0x22, 0x88, 0xff}, width: 0.5}, 0},
	{actor.Lost, pen{colour: colours[1], width: 0.5, dashes: []float64{1.5, 1.5}}, 0},
}

func (t Timeline) tabulate(add func(...any)) {
	add("kind", "agent", "sender", "round", "start", "end")
	for _, s := range t.Spans {
		add(s.Kind, s.Agent, s.Sender, s.Round, s.Start, s.End)
	}
}

func (t Timeline) compose() *drawing {
	const mostLines, sampleLength = 200, 14
	e, messages := extent{seen: true, most: t.window()}, 0
	for _, s := range t.Spans {
		if s.Sender != s.Agent && s.Start < e.most {
			messages++
		}
	}
	names := slices.Clone(t.Lanes)
	slices.Reverse(names)
	d := titled(t.Title)
	f := d.newFrame(newAxis(e, false, false, 0), categoryAxis(names), 0, min(36*float64(len(names)), max(plotHeight, 17*float64(len(names)))), 0)
	d.drawGrid(frame{box: f.box, x: f.x})
	d.drawAxes(f, "simulated time", "agent", false)
	l := lanes{f, len(names), t.slowLanes(), messages <= mostLines}
	var keys []legendKey
	for _, style := range spanStyles {
		if l.draw(d, style, t.Spans) {
			keys = append(keys, l.key(style))
		}
	}
	d.drawLegend(keys, sampleLength)
	if l.withLines {
		d.explain("A message's line runs from its sending to its arrival, or to when it would have arrived.")
	} else {
		d.explain("Messages are too many for lines: a mark is on the receiver's lane, when one arrived or would have.")
	}
	if slices.Contains(l.slow, true) {
		d.explain(fmt.Sprintf("In a darker lane, the mean step is over %g times the median lane's.", slowFactor))
	}
	return d.finish(t.Note)
}

// window is the time up to which every lane that steps has a record, so that none goes blank while its agent works.
// It ends with the last step at the latest, or one long delay or outage would squeeze them all.
func (t Timeline) window() (end float64) {
	stepping, recorded := map[int]bool{}, map[int]float64{}
	for _, s := range t.Spans {
		if s.Sender == s.Agent {
			recorded[s.Agent] = max(recorded[s.Agent], s.End)
		}
		if s.Kind == actor.Computing {
			stepping[s.Agent], end = true, max(end, s.End)
		}
	}
	for agent := range stepping {
		end = min(end, recorded[agent])
	}
	return cmp.Or(end, 1)
}

// slowFactor is more than chance often makes of a few steps.
const slowFactor = 2.5

// slowLanes picks out stragglers, whom nothing else gives away where nobody waits for them.
func (t Timeline) slowLanes() []bool {
	means, steps, slow := make([]float64, len(t.Lanes)), make([]float64, len(t.Lanes)), make([]bool, len(t.Lanes))
	for _, s := range t.Spans {
		if s.Kind == actor.Computing && s.Agent < len(t.Lanes) {
			steps[s.Agent]++
			means[s.Agent] += (s.End - s.Start - means[s.Agent]) / steps[s.Agent]
		}
	}
	working := slices.DeleteFunc(slices.Sorted(slices.Values(means)), func(mean float64) bool { return mean == 0 })
	for n, mean := range means {
		slow[n] = len(working) > 0 && mean > slowFactor*working[(len(working)-1)/2]
	}
	return slow
}

type lanes struct {
	frame
	count     int
	slow      []bool
	withLines bool
}

// place is no further right than the frame. A time that is not finite never came.
func (l lanes) place(agent int, time float64) point {
	across := 1.0
	if numeric.Finite(time) {
		across = clamp(l.x.share(time))
	}
	return l.at(across, l.y.share(float64(l.count-1-agent)))
}

// draw draws the spans of one kind, and reports whether there were any.
func (l lanes) draw(d *drawing, style spanStyle, spans []actor.Span) (drawn bool) {
	height := (l.bottom - l.top) / float64(l.count)
	marked := map[point]bool{}
	for _, s := range spans {
		if s.Kind != style.kind || s.Agent >= l.count || !(s.Start < l.x.high) {
			continue
		}
		drawn = true
		from, to := l.place(s.Sender, s.Start), l.place(s.Agent, s.End)
		if half := style.thickness * height / 2; half > 0 {
			seam := min(0.5, (to.x-from.x)/4) // shows where one step ends and the next begins
			colour := style.colour
			if s.Kind == actor.Computing && l.slow[s.Agent] {
				colour = colours[0]
			}
			d.fill(colour, box{from.x + seam, to.y - half, to.x - seam, to.y + half}.corners()...)
			continue
		}
		if l.withLines && s.Sender < l.count && numeric.Finite(s.End) {
			share, faint := min(1, (l.x.high-s.Start)/(s.End-s.Start)), style.pen
			faint.colour.A = 0x90
			d.stroke(faint, from, point{to.x, from.y + share*(to.y-from.y)})
		}
		if !l.withLines { // a row for each kind, so that none hides another
			to.y += 0.27 * height * float64(slices.Index([]actor.SpanKind{actor.Late, actor.Delivered, actor.Lost}, s.Kind)-1)
		}
		if spot := (point{math.Round(to.x), to.y}); s.End <= l.x.high && !marked[spot] {
			marked[spot] = true
			d.drawArrival(style, to)
		}
	}
	return drawn
}

func (d *drawing) drawArrival(style spanStyle, at point) {
	switch style.kind {
	case actor.Lost:
		d.drawCross(at, 1.8, pen{colour: style.colour, width: 0.9})
	case actor.Late:
		d.drawMarker(marker{3, 0, 2.3}, at, style.colour)
	default:
		d.drawMarker(marker{8, 0, 1.1}, at, style.colour)
	}
}

func (l lanes) key(style spanStyle) legendKey {
	const laneHeight = 14
	return legendKey{string(style.kind), func(d *drawing, from, to point) {
		if half := style.thickness * laneHeight / 2; half > 0 {
			d.fill(style.colour, box{from.x, from.y - half, to.x, to.y + half}.corners()...)
			return
		}
		if l.withLines {
			d.stroke(style.pen, from, to)
		}
		d.drawArrival(style, to)
	}}
}
