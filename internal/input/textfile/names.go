package textfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// NameList numbers names as they first appear.
type NameList struct {
	Names []string
	index map[string]int
}

// Add returns name's index in Names, where it is appended if new.
func (l *NameList) Add(name string) int {
	n, known := l.index[name]
	if !known {
		if l.index == nil {
			l.index = map[string]int{}
		}
		n, name = len(l.Names), strings.Clone(name) // so that the file's text can be freed
		l.index[name] = n
		l.Names = append(l.Names, name)
	}
	return n
}

// Find returns name's index in Names, if it was added.
func (l *NameList) Find(name string) (n int, known bool) {
	n, known = l.index[name]
	return n, known
}

// Respell replaces the names by as many others, of which those that are the same become one. It maps old indices to new.
func (l *NameList) Respell(names []string) (merged []int) {
	*l = NameList{}
	for _, name := range names {
		merged = append(merged, l.Add(name))
	}
	return merged
}

// FirstRepeat is the index of the first name that has come before, or −1.
func FirstRepeat(names []string) int {
	var distinct NameList
	for n, name := range names {
		if distinct.Add(name) != n {
			return n
		}
	}
	return -1
}

// Ordered sorts the names by number if all are integers. position maps an index from Add to its new place.
func (l *NameList) Ordered() (names []string, position []int) {
	order, numbers := make([]int, len(l.Names)), make([]int64, len(l.Names))
	allIntegers := true
	for n, name := range l.Names {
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
		names[to], position[from] = l.Names[from], to
	}
	return names, position
}

// NormalizeIntegers rewrites names such as 07 and 7.0 as 7, provided that all are whole numbers.
func NormalizeIntegers(names []string) ([]string, bool) {
	plain := make([]string, len(names))
	hasBare, hasDoubtful := false, false
	for n, name := range names {
		whole, ok := ParseInteger(name)
		written, _ := ParseNumber(name)
		hasBare, hasDoubtful = hasBare || written.Mark == 0, hasDoubtful || written.doubtful
		// Beside 999, 1.000 is not 1.
		if !ok || hasBare && hasDoubtful {
			return names, false
		}
		plain[n] = strconv.FormatInt(whole, 10)
	}
	return plain, true
}

// FoldName is the same for names that differ only in letter case, spacing, width, or the way accents are stored.
func FoldName(name string) string {
	return strings.ToLower(norm.NFKC.String(TidyName(name)))
}

// TidyName is the same for names that look the same.
func TidyName(name string) string {
	return norm.NFC.String(strings.Join(strings.FieldsFunc(name, isSpace), " "))
}

// ColumnsNamed returns the indices in names that match name, as FoldName sees them.
// It prefers an exact match, so that columns x and X can both be named.
func ColumnsNamed(name string, names []string) []int {
	var exact, loose []int
	key := FoldName(name)
	for column, candidate := range names {
		if candidate != "" && FoldName(candidate) == key {
			loose = append(loose, column)
			if candidate == name {
				exact = append(exact, column)
			}
		}
	}
	if exact != nil {
		return exact
	}
	return loose
}
