package textfile

import (
	"slices"
	"strings"
)

// delimiters puts first those that are least often part of a cell.
var delimiters = []byte{'\t', ';', '|', ',', Blanks}

// NewScanner finds the delimiter: that of Excel's sep= line, or else, of those that split most rows,
// the first with the highest score.
func NewScanner(s *Source, score func([]Record) float64) Scanner {
	return newScanner(s, score, false)
}

func newScanner(s *Source, score func([]Record) float64, singleQuotes bool) Scanner {
	scanner := func(delimiter byte) Scanner {
		return Scanner{source: s, Delimiter: delimiter, singleQuotes: singleQuotes, rest: s.Text}
	}
	if s.tabbedWidth > 0 {
		return scanner('\t')
	}
	first, after, _ := strings.Cut(s.Text, "\n")
	first = strings.TrimLeft(first, `" `)
	if len(first) > 4 && strings.EqualFold(first[:4], "sep=") && first[4] < 0x7f && first[4] != '"' &&
		strings.Trim(first[5:], "\" \t,;") == "" {
		return Scanner{source: s, Delimiter: first[4], singleQuotes: singleQuotes, rest: after, linesRead: 1}
	}
	best, highest := scanner(','), -1.0
	for _, delimiter := range delimiters {
		candidate := scanner(delimiter)
		sample, err := candidate.Sample()
		if err != nil && len(sample) == 0 && highest < 0 {
			best = candidate // whose error is worth more than "one column"
		}
		rows := LaterHalf(sample)
		split := Count(rows, func(r Record) bool { return r.FilledCells() > 1 })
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
		numbers += Count(r.Cells, IsNumberOrFraction)
		cells += r.FilledCells()
	}
	return numbers, cells
}

// NewTextScanner is NewScanner for a table whose cells may be text. It takes single quotes too, and is not
// misled by numbers within the text, such as those that spaces cut from "Route 66 north,red,yes".
func NewTextScanner(s *Source) Scanner {
	best := newScanner(s, ScoreByNumbers, strings.Contains(s.Text, "'"))
	if s.tabbedWidth > 0 || best.linesRead > 0 {
		return best
	}
	sample, _ := best.Sample()
	for _, delimiter := range delimiters[:slices.Index(delimiters, best.Delimiter)] {
		isWhole := func(r Record) bool {
			return !slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.IndexByte(cell, delimiter) >= 0 && !IsNumber(cell) })
		}
		rival := best
		rival.Delimiter = delimiter
		other, err := rival.Sample()
		if err != nil || slices.ContainsFunc(LaterHalf(sample), isWhole) {
			continue
		}
		width, rows := evenRows(sample)
		otherWidth, otherRows := evenRows(other)
		if otherWidth > 1 && (otherRows > rows || otherRows == rows && (best.Delimiter == Blanks || otherWidth > width)) {
			return rival
		}
	}
	return best
}

// evenRows counts the records that are written as wide as a typical one.
func evenRows(sample []Record) (width, rows int) {
	if len(sample) == 0 {
		return 0, 0
	}
	width = TypicalRow(LaterHalf(sample)).WrittenCells
	return width, Count(sample, func(r Record) bool { return r.WrittenCells == width })
}

// ScansLike reports whether two new scanners will give the same records.
func (s *Scanner) ScansLike(other Scanner) bool {
	return s.Delimiter == other.Delimiter && s.singleQuotes == other.singleQuotes && s.rest == other.rest
}
