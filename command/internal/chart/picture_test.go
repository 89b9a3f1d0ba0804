package chart

import (
	"encoding/xml"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// picture is an SVG file as a reader sees it. It knows nothing of the axes that made it.
type picture struct {
	Paths []svgPath `xml:"path"`
	Texts []svgText `xml:"text"`
	size  int
}

type svgPath struct {
	Data    string `xml:"d,attr"`
	Fill    string `xml:"fill,attr"`
	Stroke  string `xml:"stroke,attr"`
	Opacity string `xml:"opacity,attr"`
}

type svgText struct {
	Text      string  `xml:",chardata"`
	X         float64 `xml:"x,attr"`
	Y         float64 `xml:"y,attr"`
	Size      float64 `xml:"font-size,attr"`
	Length    float64 `xml:"textLength,attr"`
	Transform string  `xml:"transform,attr"`
}

func look(t *testing.T, f Figure) (p picture) {
	t.Helper()
	svg := SVG(f)
	if err := xml.Unmarshal(svg, &p); err != nil {
		t.Fatal(err)
	}
	for _, path := range p.Paths {
		for _, at := range path.points() {
			if !(at.x >= 0 && at.x <= figureWidth && at.y >= 0 && at.y < 1000) {
				t.Fatalf("a shape lies off the page, at %v", at)
			}
		}
	}
	for _, text := range p.Texts {
		if text.Transform == "" && !(text.X >= 0 && text.X+text.Length <= figureWidth) {
			t.Fatalf("%q runs off the page", text.Text)
		}
	}
	p.size = len(svg)
	return p
}

func (p svgPath) points() (points []point) {
	var at point
	for step := range strings.FieldsSeq(strings.TrimPrefix(p.Data, "m")) {
		across, down, _ := strings.Cut(step, ",")
		at = point{at.x + parse(across), at.y + parse(down)}
		points = append(points, at)
	}
	return points
}

func parse(text string) float64 {
	value, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func (p picture) words() string {
	var lines []string
	for _, text := range p.Texts {
		lines = append(lines, text.Text)
	}
	return strings.Join(lines, " ")
}

func (p picture) firstSeries() (lines [][]point) {
	for _, path := range p.Paths {
		if path.Stroke == Hex(colours[0]) {
			lines = append(lines, path.points())
		}
	}
	return lines
}

func (p picture) bands() []svgPath {
	return slices.DeleteFunc(slices.Clone(p.Paths), func(path svgPath) bool { return path.Opacity == "" })
}

// ruler is the places of an axis's labels, and the numbers that they say.
type ruler struct{ places, values []float64 }

// rulers reads the labels beside and below the frame.
func (p picture) rulers() (x, y ruler) {
	frame := p.Paths[slices.IndexFunc(p.Paths, func(path svgPath) bool { return path.Stroke == Hex(faintInk) })].points()
	for n, text := range p.Texts {
		value, length := parse(text.Text), text.Length
		if n+1 < len(p.Texts) && p.Texts[n+1].Size == exponentScale*tickSize {
			digits := strings.TrimSuffix(strings.TrimSuffix(text.Text, "10"), "×")
			if digits == "" {
				digits = "1"
			}
			value, length = parse(digits+"e"+p.Texts[n+1].Text), length+p.Texts[n+1].Length
		}
		switch middle := text.Y - 0.35*text.Size; {
		case text.Size != tickSize || math.IsNaN(value):
		case middle > frame[2].y+tickLength:
			x.places, x.values = append(x.places, text.X+length/2), append(x.values, value)
		default:
			y.places, y.values = append(y.places, middle), append(y.values, value)
		}
	}
	return x, y
}

// place is where the first and last labels put a value.
func (r ruler) place(value float64, log bool) float64 {
	last := len(r.values) - 1
	from, to := r.values[0], r.values[last]
	if log {
		value, from, to = math.Log(value), math.Log(from), math.Log(to)
	}
	return r.places[0] + (r.places[last]-r.places[0])*((value-from)/(to-from))
}
