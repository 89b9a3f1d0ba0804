package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/numeric"
)

// Tiles is the layout of a map over two settings. Its cells are numbered row after row.
type Tiles struct {
	Title, XLabel, YLabel string
	// Columns run from the left, and Rows from the bottom.
	Columns, Rows []string
	// Note is printed below the figure.
	Note string
}

func (t Tiles) names(cell int) (column, row string) {
	return t.Columns[cell%len(t.Columns)], t.Rows[cell/len(t.Columns)]
}

// draw has drawCell fill in each cell, and leaves room at the right.
func (t Tiles) draw(room float64, drawCell func(d *drawing, cell int, b box)) (*drawing, frame) {
	const halfSeam = 0.25
	d := titled(t.Title)
	f := d.newFrame(categoryAxis(t.Columns), categoryAxis(t.Rows), 0, min(max(24*float64(len(t.Rows)), plotHeight), 360), room)
	for n := range len(t.Columns) * len(t.Rows) {
		x, y := float64(n%len(t.Columns)), float64(n/len(t.Columns))
		from, to := f.at(f.x.share(x-0.5), f.y.share(y+0.5)), f.at(f.x.share(x+0.5), f.y.share(y-0.5))
		inset := min(halfSeam, (to.x-from.x)/8, (to.y-from.y)/8)
		drawCell(d, n, box{from.x + inset, from.y + inset, to.x - inset, to.y - inset})
	}
	d.drawAxes(f, t.XLabel, t.YLabel, true)
	return d, f
}

// Heat is a map of one value.
type Heat struct {
	Tiles
	ValueLabel string
	// Cells is NaN where the value is unknown. A cell that is +Inf is crossed out as diverged.
	Cells []float64
	// Log becomes linear if no value is positive.
	Log bool
	// Ceiling, if not 0, is the largest value that may stretch the scale. Larger ones take its last colour.
	Ceiling float64
	// Covers lists more values for the scale to cover, so that several maps can share their colours.
	Covers []float64
}

func (h Heat) aboveCeiling(value float64) bool { return h.Ceiling != 0 && value > h.Ceiling }

func (h Heat) tabulate(add func(...any)) {
	add("x", "y", "value", "diverged")
	for n, value := range h.Cells {
		x, y := h.names(n)
		add(x, y, value, math.IsInf(value, 1))
	}
}

func (h Heat) compose() *drawing {
	const barGap, barWidth = 10, 10
	var e extent
	e.add(slices.DeleteFunc(slices.Concat(h.Covers, h.Cells), h.aboveCeiling)...)
	scale := newAxis(e, h.Log, false, 0)
	room := barGap + barWidth + 2*tickLength + scale.widestLabel() + labelSize + 6
	d, f := h.draw(room, func(d *drawing, n int, b box) { h.drawCell(d, h.Cells[n], b, scale) })
	if e.seen {
		d.drawScale(scale, box{f.right + barGap, f.top, f.right + barGap + barWidth, f.bottom}, h.ValueLabel)
	}
	return d.finish(h.Note)
}

func (h Heat) drawCell(d *drawing, value float64, b box, scale axis) {
	const valueSize = 8
	centre, width, height := b.at(0.5, 0.5), b.right-b.left, b.bottom-b.top
	switch {
	case math.IsInf(value, 1):
		d.explain("× diverged.")
		d.fill(gridInk, b.corners()...)
		d.drawCross(centre, min(4, 0.3*width, 0.3*height), pen{colour: ink, width: 1})
		return
	case !numeric.Finite(value):
		d.explain("A blank cell has no value.")
		return
	case scale.log && value <= 0:
		d.explain("Zero or less has the darkest colour.")
	case h.aboveCeiling(value):
		d.explain("Values beyond the scale have the lightest colour.")
	}
	share, colour := scale.share(value), paper
	d.fill(Shade(share), b.corners()...)
	if share > 0.55 {
		colour = ink
	}
	// All the cells have numbers or none does: one longer than usual is set smaller.
	if textWidth("8.88e−8", valueSize) < width-2 && height > valueSize+2 {
		text := brief(value)
		d.write(text, centre, alignCentre, valueSize*min(1, (width-2)/textWidth(text, valueSize)), colour)
	}
}

func (d *drawing) drawScale(scale axis, bar box, name string) {
	const steps = 64
	for n := range steps { // each reaches the top, so that no seams show
		d.fill(Shade((float64(n)+0.5)/steps), box{bar.left, bar.top, bar.right, bar.at(0, float64(n)/steps).y}.corners()...)
	}
	d.outline(framePen, bar)
	d.drawUprightTicks(scale, bar, 1)
	d.writeUpright(shorten(name, labelSize, bar.bottom-bar.top+20), point{figureWidth - margin - labelSize/2, (bar.top + bar.bottom) / 2}, labelSize)
}

var shortExponent = strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e")

// brief writes a finite value to three significant digits.
func brief(value float64) string {
	if size := math.Abs(value); size == 0 || size >= 0.01 && size < 999 {
		return minus(strconv.FormatFloat(value, 'g', 3, 64))
	}
	return minus(shortExponent.Replace(strconv.FormatFloat(value, 'e', 2, 64)))
}

// Regions is a map of which of some kinds holds.
type Regions struct {
	Tiles
	// Kinds take the colours that series take, in the same order.
	Kinds []string
	Cells []Region
}

// Region is grey unless its Kind is one of the map's. A Faint one is in doubt.
type Region struct {
	Kind, Text string
	Faint      bool
}

func (r Regions) tabulate(add func(...any)) {
	add("x", "y", "value")
	for n, cell := range r.Cells {
		x, y := r.names(n)
		add(x, y, cell.Text)
	}
}

func (r Regions) compose() *drawing {
	const sample, leastTextWidth = 12, 24
	if len(r.Kinds) > len(colours) { // keep the colours for the kinds that are there
		r.Kinds = slices.DeleteFunc(slices.Clone(r.Kinds), func(kind string) bool {
			return !slices.ContainsFunc(r.Cells, func(cell Region) bool { return cell.Kind == kind })
		})
	}
	keys := make([]legendKey, len(r.Kinds))
	d, _ := r.draw(0, func(d *drawing, n int, b box) {
		cell, tint := r.Cells[n], gridInk
		if kind := slices.Index(r.Kinds, cell.Kind); kind >= 0 {
			full := faded(colours[kind%len(colours)], 0x90)
			keys[kind] = legendKey{cell.Kind, func(d *drawing, from, to point) {
				d.fill(full, box{from.x, from.y - sample/3, to.x, to.y + sample/3}.corners()...)
			}}
			if tint = full; cell.Faint {
				tint.A /= 3
			}
		}
		d.fill(tint, b.corners()...)
		if width, room := b.right-b.left-2, int((b.bottom-b.top)/legendRow); width >= leastTextWidth && room > 0 {
			lines := wrap(cell.Text, noteSize, width, room)
			for row, line := range lines {
				at := b.at(0.5, 0.5)
				at.y += (float64(row) - float64(len(lines)-1)/2) * legendRow
				d.write(line, at, alignCentre, noteSize, ink)
			}
		}
	})
	d.drawLegend(keys, sample)
	return d.finish(r.Note)
}
