package chart

import "cmp"

const (
	legendSample, legendIndent, legendGutter = 22, 26, 9
	legendRow                                = 1.2 * tickSize
)

type legendEntry struct {
	curve
	lines []string
	width float64
}

func (s *Series) legendText() string {
	if s.Name != "" && s.Note != "" {
		return s.Name + " (" + s.Note + ")"
	}
	return cmp.Or(s.Name, s.Note)
}

// drawLegend lists the named curves below the axes, in as many columns as fit.
func (d *drawing) drawLegend(curves []curve) {
	room := d.width - 2*margin
	var entries []legendEntry
	for _, c := range curves {
		if lines := wrap(c.legendText(), tickSize, room-legendIndent, 2); len(lines) == 1 {
			entries = append(entries, legendEntry{c, lines, legendIndent + textWidth(lines[0], tickSize)})
		} else if len(lines) > 1 {
			entries = append(entries, legendEntry{c, lines, room})
		}
	}
	starts, width := legendColumns(entries, room)
	for n, e := range entries {
		column := n % len(starts)
		at := point{(d.width-width)/2 + starts[column], d.height + legendRow/2}
		if !e.separate {
			d.stroke(e.pen, at, point{at.x + legendSample, at.y})
		}
		if e.Markers || e.separate {
			e.mark(d, point{at.x + legendSample/2, at.y})
		}
		for row, line := range e.lines {
			d.write(line, point{at.x + legendIndent, at.y + float64(row)*legendRow}, alignLeft, tickSize, ink)
		}
		if column == len(starts)-1 || n == len(entries)-1 {
			d.height += float64(len(e.lines)) * legendRow
		}
	}
}

// legendColumns finds the fewest rows that fit, and returns where each column starts and the width of them all.
func legendColumns(entries []legendEntry, room float64) (starts []float64, width float64) {
	for rows := 1; rows <= len(entries); rows++ {
		widths := make([]float64, (len(entries)+rows-1)/rows)
		for n, e := range entries {
			widths[n%len(widths)] = max(widths[n%len(widths)], e.width)
		}
		starts, width = nil, -legendGutter
		for _, each := range widths {
			starts = append(starts, width+legendGutter)
			width += legendGutter + each
		}
		if width <= room {
			break
		}
	}
	return starts, width
}
