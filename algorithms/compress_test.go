package algorithms

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func compressing(t *testing.T, text string, dim int) *Agent {
	c, err := ParseCompressor(text, dim)
	if err != nil {
		t.Fatal(err)
	}
	return new(NewAgent(new(choco().Complete()), &Settings{Dim: dim, Compressor: c}, 0, nil))
}

func TestTopKeepsTheLargestAndTheFirstOfATie(t *testing.T) {
	q := make([]float64, 6)
	compressing(t, "top:3", 6).Compress(q, []float64{1, -2, 2, 2, -5, 0})
	if want := []float64{0, -2, 2, 0, -5, 0}; !slices.Equal(q, want) {
		t.Errorf("got %v, want %v", q, want)
	}
}

func TestCompressorsKeepTheirShare(t *testing.T) {
	const draws = 20000
	v := []float64{3, -1, 0.5, 0, 2}
	for text, want := range map[string]struct {
		bits int
		kept float64
	}{"none": {320, 1}, "random:2": {134, 0.4}, "levels:1": {74, 1 / (1 + math.Sqrt(5))}, "levels:4": {84, 16.0 / 21}} {
		a, q, mean, lost := compressing(t, text, 5), make([]float64, 5), make([]float64, 5), 0.0
		for range draws {
			a.Compress(q, v)
			floats.AddScaled(mean, 1/(draws*want.kept), q)
			lost += math.Pow(floats.Distance(q, v, 2), 2) / floats.Dot(v, v) / draws
		}
		c := a.Settings.Compressor
		if c.Bits(5) != want.bits || math.Abs(c.Kept(5)-want.kept) > 1e-15 || !floats.EqualApprox(mean, v, 0.05) || lost > 1.02*(1-want.kept) {
			t.Errorf("%s: %d bits, ω = %v, a mean of %v over ω, and a share of %v lost", text, c.Bits(5), c.Kept(5), mean, lost)
		}
	}
}
