package textfile

import (
	"slices"
	"strconv"
	"strings"
)

// Sample returns copies of the first records, as far as any fault.
func (s Scanner) Sample() (records []Record, err error) {
	const mostRecords, fewestRecords, mostBytes = 200, 6, 1 << 20
	size := len(s.rest)
	err = s.source.Try(func() {
		for len(records) < mostRecords && (len(records) < fewestRecords || size-len(s.rest) < mostBytes) && s.scan() {
			records = append(records, s.record.Clone())
		}
	})
	return records, err
}

// LaterHalf is the part of a sample that lies below any title and header.
func LaterHalf(sample []Record) []Record { return sample[len(sample)/2:] }

// Count is the number of items that pass a test.
func Count[T any](items []T, passes func(T) bool) (count int) {
	for _, item := range items {
		if passes(item) {
			count++
		}
	}
	return count
}

// TypicalRow is the first row of the commonest width.
func TypicalRow(rows []Record) Record {
	counts := map[int]int{}
	for _, r := range rows {
		counts[len(r.Cells)]++
	}
	return slices.MaxFunc(rows, func(a, b Record) int { return counts[len(a.Cells)] - counts[len(b.Cells)] })
}

// NoteTitles tells the user which records, if any, were skipped as a title.
func (s *Source) NoteTitles(titles []Record) {
	if len(titles) == 0 {
		return
	}
	start := Trim(strings.Join(titles[0].Cells, " "))
	if len(titles) == 1 {
		s.Note("line %d (%q) was skipped as a title", titles[0].Line, start)
		return
	}
	s.Note("lines %d to %d (from %q) were skipped as a title", titles[0].Line, titles[len(titles)-1].Line, start)
}

// CountingRun measures how far the numbers in r count up by one. It gives no run if other numbers follow,
// save the 0 that pandas writes over a label that was joined on.
func CountingRun(r Record) (first, run int) {
	for column, cell := range r.Cells {
		if !IsNumber(cell) {
			continue
		}
		n, err := strconv.Atoi(cell)
		if run == 0 {
			first = n
		}
		switch {
		case err == nil && n == first+run:
			run++
		case cell != "0" || column+1 < len(r.Cells):
			return 0, 0
		}
	}
	return first, run
}
