package chart

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func crowded(curves int, name string) Lines {
	l := Lines{Title: "A title", XLabel: "round", YLabel: "consensus error", LogY: true}
	for n := range curves {
		l.Series = append(l.Series, Series{Name: fmt.Sprint(name, n), X: []float64{1, 1e6}, Y: []float64{1, 1e-9 * float64(n+1)}, Markers: true})
	}
	return l
}

func TestColumnFigureIsLegible(t *testing.T) {
	for _, l := range []Lines{crowded(2, "a"), crowded(8, "dgd "), crowded(8, "gradient tracking with a long description of its step ")} {
		f, err := l.Fit(Size{3.5, 2.4})
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Contains(written(t, f.compose().pdf), []byte("/MediaBox [0 0 252.00 172.80]")) {
			t.Error("the page is not 3.5 by 2.4 inches")
		}
		p := look(t, f)
		for _, s := range l.Series {
			if !strings.Contains(p.words(), s.Name) {
				t.Errorf("%q is missing", s.Name)
			}
		}
		var taken []box
		for n, text := range p.Texts {
			b := box{text.X, text.Y - 0.72*text.Size, text.X + text.Length - 0.02, text.Y + 0.2*text.Size}
			if text.Transform != "" {
				b = box{text.X - 0.72*text.Size, text.Y - text.Length, text.X + 0.2*text.Size, text.Y}
			}
			if exponent := n > 0 && strings.HasSuffix(p.Texts[n-1].Text, "10"); text.Size < 7 && !exponent {
				t.Errorf("%q has %g points", text.Text, text.Size)
			}
			if b.left < 0 || b.top < 0 || b.right > 252 || b.bottom > 172.8 {
				t.Errorf("%q runs off the page", text.Text)
			}
			for k, other := range taken {
				if b.left < other.right && other.left < b.right && b.top < other.bottom && other.top < b.bottom {
					t.Errorf("%q overlaps %q", text.Text, p.Texts[k].Text)
				}
			}
			taken = append(taken, b)
		}
	}
}

func TestTextThatDoesNotFitIsRefused(t *testing.T) {
	for _, l := range []Lines{crowded(8, strings.Repeat("two lines ", 12)), crowded(1, strings.Repeat("cut", 90))} {
		if _, err := l.Fit(Size{3.5, 2.4}); err == nil {
			t.Errorf("%q was accepted", l.Series[0].Name)
		}
	}
}

func TestEightCurvesDifferWithoutColour(t *testing.T) {
	for n := range 8 {
		for k := range n {
			a, b := styleOf(n, false, false), styleOf(k, false, false)
			if fmt.Sprint(a.dashes) == fmt.Sprint(b.dashes) || a.marker == b.marker && a.hollow == b.hollow {
				t.Errorf("curves %d and %d share their dashes or marker", k, n)
			}
		}
	}
}
