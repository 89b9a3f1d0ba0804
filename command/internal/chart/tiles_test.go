package chart

import (
	"math"
	"strings"
	"testing"
)

var twoTiles = Tiles{Columns: []string{"a", "b"}, Rows: []string{"c"}}

// under is the colour of the cell on which a number is written, and the number's place.
func (p picture) under(t *testing.T, number string) (fill string, at point) {
	t.Helper()
	for _, text := range p.Texts {
		for _, path := range p.Paths {
			if c := path.points(); text.Text == number && len(c) == 4 && c[0].x < text.X && text.X < c[2].x && c[0].y < text.Y && text.Y < c[2].y {
				return path.Fill, point{text.X, text.Y}
			}
		}
	}
	t.Fatalf("no cell says %s in %q", number, p.words())
	return "", point{}
}

func TestHeatCellsHaveTheirPlaceAndColour(t *testing.T) {
	p := look(t, Heat{Log: true, Tiles: Tiles{Columns: []string{"a", "b", "c"}, Rows: []string{"d", "e"}}, Cells: []float64{
		0.02, 200, math.Inf(1),
		2, math.NaN(), math.NaN(),
	}})
	darkest, first := p.under(t, "0.02")
	lightest, second := p.under(t, "200")
	middle, above := p.under(t, "2")
	if darkest != "#440154" || lightest != "#fde725" || !strings.HasPrefix(middle, "#2390") {
		t.Errorf("the ends and the geometric mean are coloured %s, %s and %s", darkest, lightest, middle)
	}
	if second.x <= first.x || second.y != first.y || above.y >= first.y {
		t.Errorf("the cells are at %v, %v and %v", first, second, above)
	}
	if words := p.words(); !strings.Contains(words, "× diverged") || !strings.Contains(words, "no value") {
		t.Errorf("the marks are not explained in %q", words)
	}
}

func TestHeatMapsCanShareAScale(t *testing.T) {
	colourOfFive := func(other float64) string {
		fill, _ := look(t, Heat{Tiles: twoTiles, Cells: []float64{5, other}, Covers: []float64{1, 5, 9}}).under(t, "5")
		return fill
	}
	if a, b := colourOfFive(1), colourOfFive(9); a != b {
		t.Errorf("one value is coloured %s and %s", a, b)
	}
}
