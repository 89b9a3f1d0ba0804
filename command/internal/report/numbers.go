package report

import (
	"math"
	"strconv"
	"strings"

	"example.com/starling/internal/numeric"
)

const unknown = "–"

// Number writes a value for people: a count in full, anything else to so many significant digits.
func Number(value float64, digits int) string {
	size := math.Abs(value)
	switch {
	case !numeric.Finite(value):
		return unknown
	case value == 0:
		return "0"
	case size < 1e15 && (size == math.Trunc(size) || size >= math.Pow(10, float64(digits-1))):
		return grouped(math.Round(value))
	case size < 1e-3 || size >= 1e15:
		return strconv.FormatFloat(value, 'e', digits-1, 64)
	}
	return strconv.FormatFloat(value, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
}

// scientific writes an error, whose order of magnitude matters most, so that a column of them can be scanned.
func scientific(value float64, digits int) string {
	if !numeric.Finite(value) || value == 0 {
		return Number(value, digits)
	}
	return strconv.FormatFloat(value, 'e', digits-1, 64)
}

// Percent writes a share of a whole.
func Percent(share float64) string {
	if math.IsNaN(share) {
		return unknown
	}
	return strconv.FormatFloat(100*share, 'f', 1, 64) + "%"
}

func grouped(whole float64) string {
	text := strconv.FormatFloat(whole, 'f', 0, 64)
	for at := len(text) - 3; at > strings.Count(text, "-"); at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Counted is "1 trial" or "2 trials".
func Counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return grouped(float64(count)) + " " + noun
}
