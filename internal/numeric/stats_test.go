package numeric

import (
	"math"
	"testing"
)

func TestIntervalMatchesTheTable(t *testing.T) {
	mean, half := Interval([]float64{1, 2, 3, 4, 5})
	if want := 2.776445 * math.Sqrt(2.5/5); mean != 3 || math.Abs(half-want) > 1e-6 {
		t.Errorf("got %v ± %v, want 3 ± %v", mean, half, want)
	}
	if mean, half := Interval([]float64{7}); mean != 7 || !math.IsNaN(half) {
		t.Errorf("one value gave %v ± %v, want 7 ± NaN", mean, half)
	}
}

func TestSlopeIsTheSameAtEveryAlignment(t *testing.T) {
	if got := Slope([]float64{1, 2, 3, 4}, []float64{6, 5, 7, 10}); got != 1.4 {
		t.Errorf("got %v, want 1.4", got)
	}
	for size := 3; size < 40; size++ {
		var slopes [2]float64
		for offset := range slopes {
			x, y := make([]float64, 64)[offset:][:size], make([]float64, 64)[offset:][:size]
			for n := range x {
				x[n], y[n] = math.Log(float64(n+2)), math.Sin(float64(n))
			}
			slopes[offset] = Slope(x, y)
		}
		if slopes[0] != slopes[1] {
			t.Errorf("%d points gave %v", size, slopes)
		}
	}
}
