package input

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// nameList numbers names as they first appear.
type nameList struct {
	names []string
	index map[string]int
}

func (l *nameList) add(name string) int {
	n, known := l.index[name]
	if !known {
		if l.index == nil {
			l.index = map[string]int{}
		}
		n, name = len(l.names), strings.Clone(name) // so that the file's text can be freed
		l.index[name] = n
		l.names = append(l.names, name)
	}
	return n
}

// ordered sorts the names by number if all are integers. position maps an index from add to its new place.
func (l *nameList) ordered() (names []string, position []int) {
	order, numbers := make([]int, len(l.names)), make([]int64, len(l.names))
	allIntegers := true
	for n, name := range l.names {
		order[n] = n
		if allIntegers {
			var err error
			numbers[n], err = strconv.ParseInt(name, 10, 64)
			allIntegers = err == nil
		}
	}
	if allIntegers {
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(numbers[a], numbers[b]), a-b) })
	}
	names, position = make([]string, len(order)), make([]int, len(order))
	for to, from := range order {
		names[to], position[from] = l.names[from], to
	}
	return names, position
}

// plainWholes rewrites names such as 07 and 7.0 as 7, provided that all are whole numbers.
func plainWholes(names []string) ([]string, bool) {
	plain := make([]string, len(names))
	hasBare, hasDoubtful := false, false
	for n, name := range names {
		whole, ok := parseWhole(name)
		written, _ := parseNumber(name)
		hasBare, hasDoubtful = hasBare || written.mark == 0, hasDoubtful || written.doubtful
		// Beside 999, 1.000 is not 1.
		if !ok || hasBare && hasDoubtful {
			return names, false
		}
		plain[n] = strconv.FormatInt(whole, 10)
	}
	return plain, true
}

// fold is the same for names that differ only in letter case, spacing, width, or the way accents are stored.
func fold(name string) string {
	return strings.ToLower(norm.NFKC.String(tidy(name)))
}

// tidy is the same for names that look the same.
func tidy(name string) string {
	return norm.NFC.String(strings.Join(strings.FieldsFunc(name, isSpace), " "))
}
