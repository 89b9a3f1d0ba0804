package chart

import (
	"fmt"
	"io"
	"math"
	"testing"

	"example.com/starling/command/internal/results"
)

// BenchmarkRender draws three curves with their bands, as most plots of a report are.
func BenchmarkRender(b *testing.B) {
	l := Lines{Title: "Gap to the optimum", XLabel: "round", YLabel: "gap f(x) − f*", LogY: true, Note: "Mean of 5 trials."}
	for n := range 3 {
		s := Series{Name: fmt.Sprint("method ", n)}
		for round := 1.0; round <= 500; round++ {
			y := (2 + math.Sin(round)) / math.Pow(round, float64(n+1))
			s.X, s.Y, s.Low, s.High = append(s.X, round), append(s.Y, y), append(s.Low, y/2), append(s.High, 2*y)
		}
		l.Series = append(l.Series, s)
	}
	for format, draw := range map[string]func() error{
		"svg": func() error { return results.Bytes(SVG(l))(io.Discard) },
		"png": func() error { return l.compose().png(io.Discard) },
		"pdf": func() error { return l.compose().pdf(io.Discard) },
	} {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				if err := draw(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
