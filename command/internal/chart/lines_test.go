package chart

import (
	"bytes"
	"encoding/csv"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestPointsLieWhereTheLabelsSay(t *testing.T) {
	const tolerance = 0.2 // points
	draws := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		l := Lines{LogX: draws.IntN(2) == 0, LogY: draws.IntN(2) == 0, Series: make([]Series, 1)}
		spread := func(log bool) (values []float64) {
			size, reach := math.Pow(10, 24*draws.Float64()-14), math.Pow(10, 4*draws.Float64()-2.5)
			start := size * draws.NormFloat64()
			for _, share := range []float64{0, 0.2, 0.7, 1} {
				if log {
					values = append(values, size*math.Pow(10, share*reach))
				} else {
					values = append(values, start+share*reach*size)
				}
			}
			return values
		}
		s := &l.Series[0]
		s.X, s.Y = spread(l.LogX), spread(l.LogY)
		p := look(t, l)
		x, y := p.rulers()
		if len(x.values) < 2 || len(y.values) < 2 {
			t.Fatalf("%+v cannot be read from the labels %v and %v", l, x.values, y.values)
		}
		for log, r := range map[*bool]ruler{&l.LogX: x, &l.LogY: y} {
			for n, value := range r.values {
				if !(math.Abs(r.place(value, *log)-r.places[n]) < tolerance) {
					t.Fatalf("%+v: the label %g is out of step with %v", l, value, r.values)
				}
			}
		}
		for n, at := range p.firstSeries()[0] {
			if want := (point{x.place(s.X[n], l.LogX), y.place(s.Y[n], l.LogY)}); !(math.Hypot(at.x-want.x, at.y-want.y) < tolerance) {
				t.Fatalf("%+v: point %d is at %v, and the labels put it at %v", l, n, at, want)
			}
		}
	}
}

func TestBandSpansTheInterval(t *testing.T) {
	s := Series{X: []float64{1, 2}, Y: []float64{10, 20}, Low: []float64{8, 15}, High: []float64{13, 30}}
	p := look(t, Lines{Series: []Series{s}})
	_, y := p.rulers()
	corners := p.bands()[0].points()
	for n, want := range []float64{13, 30, 15, 8} {
		if math.Abs(corners[n].y-y.place(want, false)) > 0.1 {
			t.Errorf("corner %d is not at %g", n, want)
		}
	}
}

func TestLongTraceIsSmallAndKeepsItsSpike(t *testing.T) {
	draws, s := rand.New(rand.NewPCG(3, 4)), Series{}
	for round := range 100_000 {
		y := float64(draws.IntN(2)) * (1 + draws.Float64()) // as a gap flickers once it is down to rounding
		s.X, s.Y, s.Low, s.High = append(s.X, float64(round)), append(s.Y, y), append(s.Low, y/2), append(s.High, 2*y)
	}
	s.Y[54_321] = 1e6
	p := look(t, Lines{LogY: true, Series: []Series{s}})
	if p.size > 100_000 {
		t.Errorf("the picture has %d bytes", p.size)
	}
	x, y := p.rulers()
	drawn := slices.Concat(p.firstSeries()...)
	if top := drawn[furthest(drawn, -1)]; math.Hypot(top.x-x.place(54_321, false), top.y-y.place(1e6, true)) > 0.2 {
		t.Errorf("the highest point, %v, is not the spike", top)
	}
}

func TestWhatCannotBeShownIsSaid(t *testing.T) {
	x, nan := []float64{1, 2, 3, 4, 5}, math.NaN()
	for _, c := range []struct {
		name    string
		y       []float64
		says    string
		strokes int
	}{
		{"unknown", []float64{1, 2, nan, 2, 1}, "", 2},
		{"zero", []float64{1, 2, 0, 2, 1}, "zero or less", 1},
		{"negative for long", []float64{1, -1, -1, -1, 1}, "zero or less", 2},
		{"above the ceiling", []float64{1, 2, 1e9, 2, 1}, "off the scale", 2},
		{"nothing", []float64{nan, nan, nan, nan, nan}, "no values", 0},
	} {
		p := look(t, Lines{LogY: true, Ceiling: 100, Series: []Series{{X: x, Y: c.y}}})
		if !strings.Contains(p.words(), c.says) || len(p.firstSeries()) != c.strokes {
			t.Errorf("%s: %d lines, and the words %q", c.name, len(p.firstSeries()), p.words())
		}
	}
}

func TestDivergedCurveLeavesTheOthersReadable(t *testing.T) {
	x := []float64{1, 2, 3}
	wild := Series{X: x, Y: []float64{1, 1e20, 1e50}, Low: []float64{-1, -1, -1}, High: []float64{2, 1e21, 1e51}, Diverged: true}
	p := look(t, Lines{LogY: true, Series: []Series{{X: x, Y: []float64{1, 0.1, 0.01}}, wild}})
	if tame := p.firstSeries()[0]; tame[2].y-tame[0].y < plotHeight/4 {
		t.Errorf("the sound curve is squeezed into %v", tame)
	}
	if len(p.bands()) > 0 || !strings.Contains(p.words(), "× diverged") {
		t.Errorf("%d bands, and the words %q", len(p.bands()), p.words())
	}
}

func TestOddValuesStayOnThePage(t *testing.T) {
	odd := []float64{0, 1, -1, 1 + 1e-15, 5e-324, math.MaxFloat64, -math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, log := range []bool{false, true} {
		look(t, Lines{LogY: log})
		look(t, Heat{Log: log})
		for _, a := range odd {
			for _, b := range odd {
				pair := []float64{a, b}
				look(t, Lines{LogY: log, Series: []Series{{X: []float64{1, 2}, Y: pair, Low: pair, High: []float64{b, a}}}})
				look(t, Lines{LogX: log, Series: []Series{{X: pair, Y: []float64{1, 2}, Markers: true}}})
				look(t, Heat{Log: log, Tiles: twoTiles, Cells: pair})
			}
		}
	}
}

func TestSavedFilesHoldNamesAsTextAndEveryDigit(t *testing.T) {
	const markup = `</text><script>a&b</script>`
	l := Lines{Title: markup, XLabel: strings.Repeat("long ε ", 40), Categories: []string{"@a", "b"}, Series: []Series{
		{Name: "=1+1", X: []float64{0, 1}, Y: []float64{1.0 / 3, math.NaN()}, Low: []float64{0.25}, High: []float64{0.5}},
		{Name: "東\x00"},
	}}
	if words := look(t, l).words(); !strings.Contains(words, markup) || !strings.Contains(words, "=1+1 東[U+0000]") {
		t.Errorf("the picture says %q", words)
	}
	stem := filepath.Join(t.TempDir(), "figure")
	if _, _, err := Save(stem, l, true); err != nil {
		t.Fatal(err)
	}
	read := func(format string) []byte {
		content, err := os.ReadFile(stem + "." + format)
		if err != nil {
			t.Fatal(err)
		}
		return content
	}
	rows, err := csv.NewReader(bytes.NewReader(read("csv"))).ReadAll()
	want := [][]string{{"series", "x", "y", "low", "high"}, {"'=1+1", "'@a", "0.3333333333333333", "0.25", "0.5"}, {"'=1+1", "b", "", "", ""}}
	if !slices.EqualFunc(rows, want, slices.Equal) {
		t.Errorf("the table is %q (%v)", rows, err)
	}
	if config, err := png.DecodeConfig(bytes.NewReader(read("png"))); err != nil || config.Width != 1100 {
		t.Errorf("the PNG is %d wide (%v)", config.Width, err)
	}
	if pdf := read("pdf"); !bytes.HasPrefix(pdf, []byte("%PDF")) || !bytes.Contains(pdf, []byte("/FontFile2")) {
		t.Error("the PDF does not hold its font")
	}
}
