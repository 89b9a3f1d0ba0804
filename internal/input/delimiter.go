package input

import "strings"

// delimiters puts first those that are least often part of a cell.
var delimiters = []byte{'\t', ';', '|', ',', blanks}

// newScanner finds the delimiter: that of Excel's sep= line, or else, of those that split most rows,
// the first with the highest merit.
func newScanner(s *source, merit func([]record) float64) scanner {
	first, after, _ := strings.Cut(s.text, "\n")
	first = strings.TrimLeft(first, `" `)
	if len(first) > 4 && strings.EqualFold(first[:4], "sep=") && first[4] < 0x7f && first[4] != '"' &&
		strings.Trim(first[5:], "\" \t,;") == "" {
		return scanner{source: s, delimiter: first[4], rest: after, linesRead: 1}
	}
	best, highest := scanner{source: s, delimiter: ',', rest: s.text}, -1.0
	for _, delimiter := range delimiters {
		candidate := scanner{source: s, delimiter: delimiter, rest: s.text}
		sample, err := candidate.sample()
		if err != nil && len(sample) == 0 && highest < 0 {
			best = candidate // whose error is worth more than "one column"
		}
		rows, split := laterHalf(sample), 0
		for _, r := range rows {
			if r.filled() > 1 {
				split++
			}
		}
		if split == 0 || 2*split < len(rows) {
			continue
		}
		// Between tabs, "Site 1" is one cell.
		if delimiter == blanks && best.delimiter == '\t' && highest >= 0 {
			if numbers, cells := countNumbers(rows); numbers < cells {
				continue
			}
		}
		if score := merit(rows); score > highest {
			best, highest = candidate, score
		}
	}
	return best
}

// numericMerit favours the delimiter that yields the most numbers in a row, and then the least else.
func numericMerit(rows []record) float64 {
	numbers, cells := countNumbers(rows)
	return float64(numbers)/float64(len(rows)) + float64(numbers)/float64(cells)
}

func countNumbers(rows []record) (numbers, cells int) {
	for _, r := range rows {
		cells += r.filled()
		for _, cell := range r.cells {
			if isWeight(cell) {
				numbers++
			}
		}
	}
	return numbers, cells
}
