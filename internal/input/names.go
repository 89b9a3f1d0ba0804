package input

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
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
	for n, name := range names {
		whole, ok := parseWhole(name)
		if !ok {
			return names, false
		}
		plain[n] = strconv.FormatInt(whole, 10)
	}
	return plain, true
}
