package tablefile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/starling/internal/input/textfile"
)

// ReadTimes reads lengths of time, one a line, under any lines of heading. There is at least one, and none is negative.
func ReadTimes(f textfile.File) (_ []float64, notes []string, err error) {
	defer textfile.Catch(&err)
	const wanted = "one time on each line, as a number with no unit"
	source := textfile.DecodeRows(f, "the times as text, one on each line")
	source.StripMarkdown()
	var times []float64
	var titles []textfile.Record
	rows := textfile.NewScanner(source, textfile.ScoreByNumbers)
	rows.Delimiter = ';' // so that a comma is a decimal mark
	for r := range rows.From(1) {
		text := textfile.Trim(strings.Trim(strings.TrimRight(strings.Join(r.Cells, ";"), ","), `"`))
		number, ok := textfile.ParseNumber(text)
		switch {
		case text == "":
		case !ok && len(times) == 0 && isHeading(text):
			titles = append(titles, textfile.Record{Line: r.Line, Cells: []string{text}})
		case !ok:
			source.Fail("%q is not a time; write %s", text, wanted)
		case number.Value < 0:
			source.Fail("the time %s is negative; remove it, or measure it again", text)
		default:
			source.SeeMark(number, text)
			times = append(times, number.Value)
		}
	}
	source.CheckMarks(0)
	if len(times) == 0 {
		textfile.Refuse("%s holds no times; write %s", f.Name, wanted)
	}
	if last := len(titles) - 1; last >= 0 && !strings.ContainsFunc(titles[last].Cells[0], unicode.IsDigit) {
		titles = titles[:last] // a column's name needs no note, but a spoilt number does
	}
	source.NoteTitles(titles)
	return times, source.Notes, nil
}

func isHeading(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return !unicode.IsDigit(first) && !strings.ContainsRune("+-−.", first) && !textfile.IsMissing(text) && !textfile.IsInfinite(text)
}
