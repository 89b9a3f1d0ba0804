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
