package textfile

import "strings"

// delimiters puts first those that are least often part of a cell.
var delimiters = []byte{'\t', ';', '|', ',', Blanks}

// NewScanner finds the delimiter: that of Excel's sep= line, or else, of those that split most rows,
// the first with the highest score.
func NewScanner(s *Source, score func([]Record) float64) Scanner {
	first, after, _ := strings.Cut(s.Text, "\n")
	first = strings.TrimLeft(first, `" `)
	if len(first) > 4 && strings.EqualFold(first[:4], "sep=") && first[4] < 0x7f && first[4] != '"' &&
		strings.Trim(first[5:], "\" \t,;") == "" {
		return Scanner{source: s, Delimiter: first[4], rest: after, linesRead: 1}
	}
	best, highest := Scanner{source: s, Delimiter: ',', rest: s.Text}, -1.0
	for _, delimiter := range delimiters {
		candidate := Scanner{source: s, Delimiter: delimiter, rest: s.Text}
		sample, err := candidate.Sample()
		if err != nil && len(sample) == 0 && highest < 0 {
			best = candidate // whose error is worth more than "one column"
		}
		rows, split := LaterHalf(sample), 0
		for _, r := range rows {
			if r.FilledCells() > 1 {
				split++
			}
		}
		if split == 0 || 2*split < len(rows) {
			continue
		}
		// Between tabs, "Site 1" is one cell.
		if delimiter == Blanks && best.Delimiter == '\t' && highest >= 0 {
			if numbers, cells := countNumbers(rows); numbers < cells {
				continue
			}
		}
		if merit := score(rows); merit > highest {
			best, highest = candidate, merit
		}
	}
	return best
}

// ScoreByNumbers is a score for NewScanner. It favours the delimiter that yields the most numbers
// in a row, and then the least else.
func ScoreByNumbers(rows []Record) float64 {
	numbers, cells := countNumbers(rows)
	return float64(numbers)/float64(len(rows)) + float64(numbers)/float64(cells)
}

func countNumbers(rows []Record) (numbers, cells int) {
	for _, r := range rows {
		cells += r.FilledCells()
		for _, cell := range r.Cells {
			if IsNumberOrFraction(cell) {
				numbers++
			}
		}
	}
	return numbers, cells
}
