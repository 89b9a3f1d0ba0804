package chart

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/starling/internal/syntax"
)

const pointsPerInch = 72

// Size is a figure's width and height in inches.
type Size struct{ Width, Height float64 }

// ParseSize reads W:H.
func ParseSize(text string) (Size, error) {
	const least, most = 1.5, 20
	sides, err := syntax.Numbers(text)
	if err != nil || len(sides) != 2 || slices.Min(sides) < least || slices.Max(sides) > most {
		return Size{}, fmt.Errorf("%.60q is not a width and a height in inches, each from %g to %d, such as 3.5:2.4", text, least, most)
	}
	return Size{sides[0], sides[1]}, nil
}

// Fitted is Lines at an exact size.
type Fitted struct {
	// Notes would stand below the figure. They are left to its caption.
	Notes string

	Lines
	drawing *drawing
}

func (f Fitted) compose() *drawing { return f.drawing }

// Fit uses the largest type that leaves the axes most of the height. It fails rather than cut a text or go below 7 points.
func (l Lines) Fit(size Size) (Fitted, error) {
	const (
		smallestType, wantedShare = 7, 0.62
		leastHeight               = 0.7 * pointsPerInch
	)
	for points := float64(tickSize); points >= smallestType; points -= 0.5 {
		scale := points / tickSize
		width, height := size.Width*pointsPerInch/scale, size.Height*pointsPerInch/scale
		axes := height - (l.bare(width, plotHeight).height - plotHeight)
		if axes*scale < leastHeight || points > smallestType && axes < wantedShare*height {
			continue
		}
		// The label may overhang the axes only as far as the gap below the title.
		if d := l.bare(width, axes); l.whole(d) && textWidth(printable(l.YLabel), labelSize) <= axes+margin {
			notes := l.Note + " " + strings.Join(d.explanations, " ")
			d = d.scaled(scale)
			d.width, d.height = size.Width*pointsPerInch, size.Height*pointsPerInch
			return Fitted{strings.TrimSpace(notes), l, d}, nil
		}
	}
	return Fitted{}, errors.New("the text does not fit beside the curves, even in 7-point type")
}

// bare has narrow margins and no notes.
func (l Lines) bare(width, axesHeight float64) *drawing {
	d := &drawing{width: width, height: margin / 2, dotsPerInch: 300}
	d.paragraph(l.Title, titleSize, ink)
	d.height += margin / 2
	l.draw(d, l.frame(d, axesHeight))
	d.height += 2
	return d
}

// whole reports whether the drawing has no ellipses but those in the figure's own words.
func (l Lines) whole(d *drawing) bool {
	own, drawn := l.Title+l.XLabel+l.YLabel, ""
	for n := range l.Series {
		own += l.Series[n].legendText()
	}
	for _, line := range d.inscriptions {
		drawn += line.text
	}
	return strings.Count(drawn, "…") == strings.Count(own, "…")
}
