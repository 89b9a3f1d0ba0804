package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// Lengths are in points, from the top left corner.
const (
	figureWidth = 396
	margin      = 8
	titleSize   = 11.5
	labelSize   = 10
	tickSize    = 9
	noteSize    = 8
	lineSpacing = 1.3
)

var (
	ink      = color.NRGBA{0x1c, 0x22, 0x2b, 0xff}
	faintInk = color.NRGBA{0x5b, 0x64, 0x70, 0xff}
	gridInk  = color.NRGBA{0xe4, 0xe7, 0xeb, 0xff}
	paper    = color.NRGBA{0xff, 0xff, 0xff, 0xff}
)

func faded(c color.NRGBA, opacity uint8) color.NRGBA { return color.NRGBA{c.R, c.G, c.B, opacity} }

type point struct{ x, y float64 }

type box struct{ left, top, right, bottom float64 }

func (b box) corners() []point {
	return []point{{b.left, b.top}, {b.right, b.top}, {b.right, b.bottom}, {b.left, b.bottom}}
}

// at is the place of a share of the width and of the height, the latter counted upwards.
func (b box) at(across, up float64) point {
	return point{b.left + across*(b.right-b.left), b.bottom - up*(b.bottom-b.top)}
}

// pen strokes a line, or fills a polygon if its width is 0.
type pen struct {
	colour color.NRGBA
	width  float64
	dashes []float64
}

type shape struct {
	pen
	points []point
}

// inscription is one line of text, from the left end of its baseline.
type inscription struct {
	text   string
	at     point
	size   float64
	colour color.NRGBA
	// upright text reads from the bottom to the top.
	upright bool
}

// drawing is a figure in no format yet. Text lies above the shapes.
type drawing struct {
	width, height float64
	dotsPerInch   int
	shapes        []shape
	inscriptions  []inscription
	// explanations say what the marks drawn so far mean.
	explanations []string
}

func (d *drawing) stroke(p pen, points ...point) { d.shapes = append(d.shapes, shape{p, points}) }

func (d *drawing) fill(colour color.NRGBA, points ...point) { d.stroke(pen{colour: colour}, points...) }

func (d *drawing) outline(p pen, b box) {
	corners := b.corners()
	d.stroke(p, append(corners, corners[0])...)
}

// Where a text's anchor lies along it.
const (
	alignLeft   = 0
	alignCentre = 0.5
	alignRight  = 1
)

// write centres a line of text vertically on its anchor.
func (d *drawing) write(text string, anchor point, align, size float64, colour color.NRGBA) {
	if text != "" {
		at := point{anchor.x - align*textWidth(text, size), anchor.y + 0.35*size}
		d.inscriptions = append(d.inscriptions, inscription{text: text, at: at, size: size, colour: colour})
	}
}

func (d *drawing) writeUpright(text string, centre point, size float64) {
	if text != "" {
		at := point{centre.x + 0.35*size, centre.y + textWidth(text, size)/2}
		d.inscriptions = append(d.inscriptions, inscription{text, at, size, ink, true})
	}
}

// paragraph adds wrapped text below all that is drawn so far.
func (d *drawing) paragraph(text string, size float64, colour color.NRGBA) {
	const mostLines = 4
	for _, line := range wrap(text, size, d.width-2*margin, mostLines) {
		d.write(line, point{margin, d.height + size*lineSpacing/2}, alignLeft, size, colour)
		d.height += size * lineSpacing
	}
}

func titled(title string) *drawing {
	d := &drawing{width: figureWidth, height: margin, dotsPerInch: 200}
	d.paragraph(title, titleSize, ink)
	d.height += 6
	return d
}

// explain is called wherever a mark is drawn that needs it. Each sentence is printed once.
func (d *drawing) explain(sentence string) {
	if !slices.Contains(d.explanations, sentence) {
		d.explanations = append(d.explanations, sentence)
	}
}

// finish adds the note, the explanations and the bottom margin.
func (d *drawing) finish(note string) *drawing {
	d.height += 2
	d.paragraph(note, noteSize, faintInk)
	d.paragraph(strings.Join(d.explanations, " "), noteSize, faintInk)
	d.height = math.Ceil(d.height + margin - 2)
	return d
}

// scaled is a copy with other lengths, so that a file states the sizes at which it prints.
func (d *drawing) scaled(factor float64) *drawing {
	scaled := &drawing{width: factor * d.width, height: factor * d.height, dotsPerInch: d.dotsPerInch}
	for _, s := range d.shapes {
		s.width, s.points, s.dashes = factor*s.width, slices.Clone(s.points), slices.Clone(s.dashes)
		for n, p := range s.points {
			s.points[n] = point{factor * p.x, factor * p.y}
		}
		floats.Scale(factor, s.dashes)
		scaled.shapes = append(scaled.shapes, s)
	}
	for _, line := range d.inscriptions {
		line.at, line.size = point{factor * line.at.x, factor * line.at.y}, factor*line.size
		scaled.inscriptions = append(scaled.inscriptions, line)
	}
	return scaled
}
