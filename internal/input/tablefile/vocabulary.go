package tablefile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// term is one value of a text column or of the labels, as first written.
type term struct {
	text, folded string
	number       float64
	isNumber     bool
	line, rows   int
}

// isNumeric reports whether the term was meant as a number, however spoilt.
func (t term) isNumeric() bool {
	return t.isNumber || textfile.HasUnitSign(t.text) || textfile.IsInfinite(t.text)
}

// vocabulary numbers a column's values as they first appear. Spellings of one word or number, such as Yes and YES, are one.
type vocabulary struct {
	terms             []term
	rows              int
	bySpelling, byKey map[string]int
	respelt           [2]string // an example of that
}

func newTerm(cell string, line int) (_ term, key string) {
	n, isNumber := textfile.ParseNumber(cell)
	t := term{text: cell, folded: textfile.FoldName(cell), number: n.Value, isNumber: isNumber, line: line}
	switch {
	case !isNumber:
		return t, t.folded
	case n.Value == 0: // or −0
		return t, "0"
	}
	return t, strconv.FormatFloat(n.Value, 'f', -1, 64)
}

func (v *vocabulary) find(cell string) (int, bool) {
	code, known := v.bySpelling[cell]
	if !known {
		_, key := newTerm(cell, 0)
		code, known = v.byKey[key]
	}
	return code, known
}

func (v *vocabulary) add(cell string, line int) int {
	code, known := v.bySpelling[cell]
	if !known {
		if v.byKey == nil {
			v.bySpelling, v.byKey = map[string]int{}, map[string]int{}
		}
		t, key := newTerm(strings.Clone(cell), line) // so that the file's text can be freed
		if code, known = v.byKey[key]; !known {
			code, v.byKey[key] = len(v.terms), len(v.terms)
			v.terms = append(v.terms, t)
		} else if v.respelt[0] == "" {
			v.respelt = [2]string{v.terms[code].text, t.text}
		}
		v.bySpelling[t.text] = code
	}
	v.terms[code].rows++
	v.rows++
	return code
}

// sorted lists the codes that are in use: by value if all are numbers, else whatever the letter case.
func (v *vocabulary) sorted(inUse func(code int) bool) (codes []int) {
	allNumbers := true
	for code, t := range v.terms {
		if inUse(code) {
			codes, allNumbers = append(codes, code), allNumbers && t.isNumber
		}
	}
	slices.SortFunc(codes, func(a, b int) int {
		if allNumbers {
			return cmp.Compare(v.terms[a].number, v.terms[b].number)
		}
		return strings.Compare(v.terms[a].folded, v.terms[b].folded)
	})
	return codes
}

// isText reports whether words outnumber numbers, both in rows and in kinds. If not, the words are strays.
func (v *vocabulary) isText() bool {
	rows, kinds := 0, 0
	for _, t := range v.terms {
		if t.isNumeric() {
			rows, kinds = rows-t.rows, kinds-1
		} else {
			rows, kinds = rows+t.rows, kinds+1
		}
	}
	return rows > 0 && kinds > 0
}

// loneTerm is the first value that only one row has.
func (v *vocabulary) loneTerm() (term, bool) {
	n := slices.IndexFunc(v.terms, func(t term) bool { return t.rows == 1 })
	return v.terms[max(n, 0)], n >= 0
}

// isMostlyUnique reports whether the values recur too seldom for anything to be learnt of them.
func (v *vocabulary) isMostlyUnique() bool {
	const few = 10
	return len(v.terms) > few && 2*len(v.terms) > v.rows
}

var numberWithUnit = regexp.MustCompile(`^[-+−]?\d[\d.,]* ?(\D+)$`)

func (v *vocabulary) sharesUnit() bool {
	var unit string
	for _, t := range v.terms {
		match := numberWithUnit.FindStringSubmatch(t.folded)
		if match == nil || unit != "" && match[1] != unit {
			return false
		}
		unit = match[1]
	}
	return len(v.terms) > 1
}

// checkCategorical refuses a column, counted from 1, that nobody declared categorical and that does not look so.
// instead is the way to do without it.
func (v *vocabulary) checkCategorical(s *textfile.Source, column int, instead string) {
	first := v.terms[0]
	insist := fmt.Sprintf("if its values are categories, say -categorical %d", column)
	switch word := slices.IndexFunc(v.terms, func(t term) bool { return !t.isNumber }); {
	case word >= 0 && !v.isText():
		s.FailAt(v.terms[word].line, column, "%w", textfile.NotANumberError(v.terms[word].text, "correct it, "+instead+" or, "+insist))
	case v.sharesUnit():
		s.FailAt(first.line, column, "%q has a unit, like the rest of the column; write plain numbers or, %s", first.text, insist)
	case v.isMostlyUnique(), len(v.terms) > 1 && len(v.terms) == v.rows:
		s.FailAt(first.line, column, "the column looks like names or ids, with %d different values in %d rows, such as %q; %s or, %s",
			len(v.terms), v.rows, first.text, instead, insist)
	}
}

// bare drops the single quotes that a literal reading leaves around a name.
func bare(name string) string {
	if len(name) > 2 && name[0] == '\'' && name[len(name)-1] == '\'' {
		return name[1 : len(name)-1]
	}
	return name
}
