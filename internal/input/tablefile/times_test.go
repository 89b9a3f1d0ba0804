package tablefile

import (
	"slices"
	"testing"

	"example.com/starling/internal/input/internal/inputtest"
)

func TestTimes(t *testing.T) {
	for _, text := range []string{"0.5\n2\n", "seconds\r\n0,5\r\n\r\n2", "```\n0.5\n2\n```\n", "\"0.5\",\n2,\n"} {
		if times, _, err := ReadTimes(inputtest.File(text)); err != nil || !slices.Equal(times, []float64{0.5, 2}) {
			t.Errorf("%q: got %v, %v", text, times, err)
		}
	}
	for text, want := range map[string]string{"1\n2 ms\n": "line 2 … no unit", "1\n-2\n": "line 2 … negative", "seconds\n": "no times"} {
		_, _, err := ReadTimes(inputtest.File(text))
		inputtest.WantError(t, err, want)
	}
}
