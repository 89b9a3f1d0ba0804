package textfile_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"example.com/starling/internal/input/internal/inputtest"
	"example.com/starling/internal/input/textfile"
)

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"0.1", "-0", "123456789012345", "0.12345678901234567", "1,5", "1e-7", "1.234,5", ".5", "5."} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, ok := textfile.ParseNumber(text)
		want, err := strconv.ParseFloat(text, 64)
		if ok && inputtest.IsNotFinite(n.Value) {
			t.Fatalf("%q gave %v", text, n.Value)
		}
		if err == nil && strings.Trim(text, "0123456789+-.eE") == "" &&
			(!ok || math.Float64bits(n.Value) != math.Float64bits(want)) {
			t.Fatalf("%q gave %v, %v; want %v", text, n.Value, ok, want)
		}
	})
}
