package chart

import "cmp"

// drawLegend lists the named curves below the axes, in as many columns as fit.
func (d *drawing) drawLegend(curves []curve) {
	const sample, indent, gutter, room, rowHeight = 22, 27, 12, figureWidth - 2*margin, tickSize * lineSpacing
	type entry struct {
		curve
		lines []string
	}
	var entries []entry
	var widest float64
	for _, c := range curves {
		text := cmp.Or(c.Name, c.Note)
		if c.Name != "" && c.Note != "" {
			text += " (" + c.Note + ")"
		}
		lines := wrap(text, tickSize, room-indent, 2)
		for _, line := range lines {
			widest = max(widest, indent+textWidth(line, tickSize))
		}
		if len(lines) > 1 {
			widest = room
		}
		if len(lines) > 0 {
			entries = append(entries, entry{c, lines})
		}
	}
	columns := max(1, min(len(entries), int((room+gutter)/(widest+gutter))))
	if rows := (len(entries) + columns - 1) / columns; rows > 0 { // four in two rows are two and two
		columns = (len(entries) + rows - 1) / rows
	}
	left := (figureWidth - float64(columns)*(widest+gutter) + gutter) / 2
	for n, e := range entries {
		at := point{left + float64(n%columns)*(widest+gutter), d.height + rowHeight/2}
		if !e.separate {
			d.stroke(e.pen, at, point{at.x + sample, at.y})
		}
		if e.Markers || e.separate {
			d.drawMarker(e.marker, point{at.x + sample/2, at.y}, e.colour)
		}
		for row, line := range e.lines {
			d.write(line, point{at.x + indent, at.y + float64(row)*rowHeight}, alignLeft, tickSize, ink)
		}
		if n%columns == columns-1 || n == len(entries)-1 {
			d.height += float64(len(e.lines))*rowHeight + 1
		}
	}
}
