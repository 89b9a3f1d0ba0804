package chart

import (
	"cmp"
	"slices"

	"example.com/starling/internal/numeric"
)

// Bars is a figure of several quantities over the same items, in panels one above another.
type Bars struct {
	Title, XLabel string
	Items         []string
	Panels        []BarPanel
	// Note is printed below the figure.
	Note string
}

// BarPanel has a value for each item. None is negative, and NaN is unknown.
type BarPanel struct {
	Label  string
	Values []float64
}

const (
	// mostBars is as many as have room for their names. More items are shown by number.
	mostBars = 32
	// mostStrokes is as many as can be told apart.
	mostStrokes = 160
)

func (b Bars) tabulate(add func(...any)) {
	cells := []any{b.XLabel}
	for _, p := range b.Panels {
		cells = append(cells, p.Label)
	}
	add(cells...)
	for n, item := range b.Items {
		cells[0] = item
		for column, p := range b.Panels {
			cells[1+column] = p.Values[n]
		}
		add(cells...)
	}
}

func (b Bars) compose() *drawing {
	const panelHeight, fewTicks = 52, 3
	d, named := titled(b.Title), len(b.Items) <= mostBars
	x := newAxis(extent{most: float64(len(b.Items) - 1), seen: true}, false, true, 0.02)
	if named {
		x = categoryAxis(b.Items)
	}
	ys, widest := make([]axis, len(b.Panels)), 0.0
	for n, p := range b.Panels {
		var e extent
		e.add(p.Values...)
		ys[n].high = cmp.Or(1.08*e.most, 1) // a bar starts at 0
		ys[n].markEvenly(0, ys[n].high, false, fewTicks)
		widest = max(widest, ys[n].widestLabel())
	}
	var f frame
	for n, p := range b.Panels {
		d.height += labelSize + 4
		f = d.newFrame(x, ys[n], widest, panelHeight, 0)
		d.write(p.Label, point{f.left, f.top - labelSize/2 - 2}, alignLeft, labelSize, ink)
		d.drawGrid(f)
		d.drawBars(f, p.Values)
		d.outline(framePen, f.box)
		d.drawUprightTicks(f.y, f.box, -1)
		d.height = f.bottom + 6
	}
	f.y = axis{}
	d.drawAxes(f, b.XLabel, "", named)
	if len(b.Items) > mostStrokes {
		d.explain("A stroke spans the least and the greatest of some neighbouring values, so that none is hidden.")
	}
	return d.finish(b.Note)
}

// drawBars draws many values as strokes, among which one that is low stands out as much as one that is high.
func (d *drawing) drawBars(f frame, values []float64) {
	count := min(len(values), mostStrokes)
	for n := range count {
		from, to := n*len(values)/count, (n+1)*len(values)/count
		var e extent
		e.add(values[from:to]...)
		across := f.x.share(float64(from+to-1) / 2)
		top, bottom := f.at(across, f.y.share(e.most)), f.at(across, f.y.share(e.least))
		half := min(0.36*(f.right-f.left)/float64(count), 18)
		if len(values) <= mostBars {
			bottom.y = f.bottom
		} else {
			top.y, bottom.y = top.y-1, bottom.y+1
		}
		if e.seen {
			d.fill(colours[0], box{top.x - half, top.y, top.x + half, bottom.y}.corners()...)
		}
		if slices.ContainsFunc(values[from:to], func(v float64) bool { return !numeric.Finite(v) }) {
			d.explain("× unknown.")
			d.drawCross(point{top.x, f.bottom - 4}, 2, framePen)
		}
	}
}
