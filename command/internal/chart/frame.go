package chart

const (
	tickLength = 3
	plotHeight = 200
)

var (
	framePen = pen{colour: faintInk, width: 0.6}
	gridPen  = pen{colour: gridInk, width: 0.5}
)

// frame is a pair of axes, and the box that they span.
type frame struct {
	box
	x, y axis
}

// newFrame places axes below all that is drawn so far, leaving room at their right.
// The labels of y get at least the indent, by which several frames line up.
func (d *drawing) newFrame(x, y axis, indent, height, room float64) frame {
	left := margin + labelSize + 6 + max(indent, y.widestLabel()) + 2*tickLength
	right := d.width - margin - room
	if last := len(x.ticks) - 1; last >= 0 { // a label at the very end hangs over
		overhang := x.widestLabel()/2 - (1-x.ticks[last].share)*(right-left)
		right = min(right, d.width-2-min(overhang, 30))
	}
	return frame{box{left, d.height, right, d.height + height}, x, y}
}

func (d *drawing) drawGrid(f frame) {
	for _, t := range f.x.ticks {
		if t.text != "" {
			d.stroke(gridPen, f.at(t.share, 0), f.at(t.share, 1))
		}
	}
	for _, t := range f.y.ticks {
		if t.text != "" {
			d.stroke(gridPen, f.at(0, t.share), f.at(1, t.share))
		}
	}
}

// drawAxes draws the border, ticks and labels. Names along x stand upright if they would collide; numbers are left out.
func (d *drawing) drawAxes(f frame, xLabel, yLabel string, xIsNames bool) {
	d.outline(framePen, f.box)
	d.drawUprightTicks(f.y, f.box, -1)
	d.writeUpright(shorten(yLabel, labelSize, f.bottom-f.top+20), point{margin + labelSize/2, (f.top + f.bottom) / 2}, labelSize)

	const gap = 5
	upright := xIsNames && (f.x.widestLabel()+gap)*float64(len(f.x.ticks)) > f.right-f.left
	depth, clearFrom := float64(tickSize), 0.0
	if upright {
		depth = f.x.widestLabel()
	}
	for _, t := range f.x.ticks {
		at, half := f.at(t.share, 0), t.width()/2
		if upright {
			half = (tickSize - gap + 1) / 2
		}
		if t.text == "" || at.x-half < clearFrom {
			d.stroke(framePen, at, point{at.x, at.y + tickLength/2.0})
			continue
		}
		clearFrom = at.x + half + gap
		d.stroke(framePen, at, point{at.x, at.y + tickLength})
		if upright {
			d.writeUpright(t.text, point{at.x, at.y + 2*tickLength + t.width()/2}, tickSize)
		} else {
			d.writeLabel(t.label, point{at.x, at.y + 2*tickLength + tickSize/2 + 1}, alignCentre)
		}
	}
	d.height = f.bottom + 2*tickLength + depth + 5
	d.write(shorten(xLabel, labelSize, f.right-f.left), point{(f.left + f.right) / 2, d.height + labelSize/2}, alignCentre, labelSize, ink)
	d.height += labelSize + 6
}

// drawUprightTicks marks a box's left side if outwards is −1, and its right side if it is 1.
func (d *drawing) drawUprightTicks(a axis, b box, outwards float64) {
	clearAbove := b.bottom + 1
	for _, t := range a.ticks {
		at := b.at((1+outwards)/2, t.share)
		if t.text == "" || at.y > clearAbove {
			d.stroke(framePen, at, point{at.x + outwards*tickLength/2, at.y})
			continue
		}
		clearAbove = at.y - tickSize - 1
		d.stroke(framePen, at, point{at.x + outwards*tickLength, at.y})
		d.writeLabel(t.label, point{at.x + 2*outwards*tickLength, at.y}, (1-outwards)/2)
	}
}
