package results

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"testing"
)

func TestPackageCSVReadsWhatATableWrites(t *testing.T) {
	texts := []string{"plain", "a,b", `say "x"`, "two\nlines", " padded ", "", "α"}
	numbers := []float64{0, math.Copysign(0, -1), -3, 1e15, 0.1, math.NaN(), math.Inf(1)}
	var file bytes.Buffer
	err := Table(func(add func(...any)) {
		add(Cells(texts)...)
		add(Cells(numbers)...)
	}).Write(&file)
	rows, readErr := csv.NewReader(&file).ReadAll()
	if want := [][]string{texts, {"0", "-0", "-3", "1e+15", "0.1", "", ""}}; err != nil || readErr != nil || !slices.EqualFunc(rows, want, slices.Equal) {
		t.Errorf("got %q (%v, %v), want %q", rows, err, readErr, want)
	}
}
