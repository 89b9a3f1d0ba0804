// Package syntax reads values whose parts are joined by colons, such as uniform:0:5, and words the error for a misspelt name.
package syntax

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Match finds the form, such as "box:LO:HI", that text follows, and returns its name and numbers.
func Match(kind, text string, forms ...string) (name string, numbers []float64, err error) {
	name, rest, hasParts := strings.Cut(text, ":")
	var names []string
	for _, form := range forms {
		formName, _, _ := strings.Cut(form, ":")
		names = append(names, formName)
		if formName != name {
			continue
		}
		if hasParts {
			if numbers, err = Numbers(rest); err != nil {
				return "", nil, fmt.Errorf("%w; write %s", err, form)
			}
		}
		if len(numbers) != strings.Count(form, ":") {
			return "", nil, fmt.Errorf("%s %q has the wrong number of parts; write %s", kind, text, form)
		}
		return name, numbers, nil
	}
	return "", nil, fmt.Errorf("unknown %s %q; did you mean %q? (choices: %s)",
		kind, name, Nearest(name, names), strings.Join(forms, ", "))
}

// Numbers reads a list such as 1:0.5:0.25.
func Numbers(text string) ([]float64, error) {
	var numbers []float64
	for part := range strings.SplitSeq(text, ":") {
		number, err := Number(part)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

// Number reads one finite number.
func Number(text string) (float64, error) {
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, fmt.Errorf("%q is not a finite number such as 2, 0.25 or 1e-3", text)
	}
	return number, nil
}

// IsNumeric reports whether text starts like a number, and not like a name.
func IsNumeric(text string) bool {
	return text != "" && strings.ContainsRune("0123456789+-.", rune(text[0]))
}

// Format writes the shortest text that reads back as the same number.
func Format(number float64) string { return string(AppendNumber(make([]byte, 0, 24), number)) }

// AppendNumber adds Format's text.
func AppendNumber(text []byte, number float64) []byte {
	if number == math.Trunc(number) && math.Abs(number) < 1e15 && (number != 0 || !math.Signbit(number)) {
		return strconv.AppendInt(text, int64(number), 10)
	}
	return strconv.AppendFloat(text, number, 'g', -1, 64)
}

// Point writes the first coordinates of x in full, as -start takes them.
func Point(x []float64) string {
	const shown = 12
	words := make([]string, min(len(x), shown))
	for n := range words {
		words[n] = Format(x[n])
	}
	if len(x) > shown {
		words = append(words, "…")
	}
	return strings.Join(words, ":")
}
