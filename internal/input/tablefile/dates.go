package tablefile

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/starling/internal/input/textfile"
)

var (
	// dateParts are the day, after any weekday, and the time.
	dateParts  = regexp.MustCompile(`^(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?(.{6,20}?)(?:[T ,]+(\d\d?:\d\d.*))?$`)
	plainDays  = []string{"2006-1-2", "2006/1/2", "2006.1.2", "2.1.2006", "2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06", "Jan 2, 2006", "January 2, 2006"}
	dayFirst   = slices.Concat(plainDays, []string{"2/1/2006", "2-1-2006", "2/1/06"})
	monthFirst = slices.Concat(plainDays, []string{"1/2/2006", "1-2-2006", "1/2/06"})
	clocks     = []string{"15:04:05", "15:04", "15:04:05Z07:00", "15:04Z07:00", "15:04:05Z0700", "15:04:05Z07", "15:04:05UTC", "3:04:05PM", "3:04PM"}
)

// noDate is later than any date, which is kept as milliseconds since 1970.
const noDate = math.MaxInt64

// dateColumn turns dates into days since an origin.
type dateColumn struct {
	layouts []string
	settled bool // some date has shown whether the day or the month is first
	origin  int64
}

func parseDate(cell string, layouts []string) int64 {
	parts := dateParts.FindStringSubmatch(cell)
	for n := 0; parts != nil && n < len(layouts); n++ {
		_, notDay := time.Parse(layouts[n], parts[1])
		for c := 0; notDay == nil && c < len(clocks); c++ {
			clock := strings.ToUpper(strings.ReplaceAll(cmp.Or(parts[2], "0:00:00"), " ", ""))
			if t, err := time.Parse(layouts[n]+" "+clocks[c], parts[1]+" "+clock); err == nil {
				return t.UnixMilli()
			}
		}
	}
	return noDate
}

// parse reads a cell of a column of numbers, for which c is nil, or of dates.
func (c *dateColumn) parse(cell string) (textfile.Number, bool) {
	if c == nil {
		return textfile.ParseNumber(cell)
	}
	date := parseDate(cell, c.layouts)
	return textfile.Number{Value: float64(date-c.origin) / 864e5}, date != noDate
}

// findDates gives nil unless the column starts with a date. It then reads on, for the order of day and month, and for
// the earliest date. A test file keeps the origin of trained, and its order unless it shows its own.
func (d *delimitedReader) findDates(rows textfile.Scanner, column int, trained *dateColumn) *dateColumn {
	filled := slices.IndexFunc(d.plan.rows, func(r textfile.Record) bool { return !textfile.IsMissing(r.Cell(column)) })
	first := d.plan.rows[max(0, filled)].Cell(column)
	if trained == nil && (d.labels.trained != nil || min(parseDate(first, dayFirst), parseDate(first, monthFirst)) == noDate) {
		return nil
	}
	var doubt error
	var shown *dateColumn
	byDay, byMonth := &dateColumn{dayFirst, true, noDate}, &dateColumn{monthFirst, true, noDate}
	for r := range rows.From(d.plan.rows[0].Line) {
		cell := d.Visit(r, column)
		a, b := parseDate(cell, dayFirst), parseDate(cell, monthFirst)
		byDay.origin, byMonth.origin = min(byDay.origin, a), min(byMonth.origin, b)
		switch {
		case a == b:
		case b == noDate:
			shown = cmp.Or(shown, byDay)
		case a == noDate:
			shown = cmp.Or(shown, byMonth)
		case doubt == nil:
			doubt = d.Errorf("%q may be %s or %s, and no other date settles it; write the dates in that form, or leave them out with -ignore %d",
				cell, textfile.FormatDate(a), textfile.FormatDate(b), column+1)
		}
	}
	c := *cmp.Or(shown, trained, &dateColumn{dayFirst, false, byDay.origin})
	if c.origin = cmp.Or(trained, &c).origin; !c.settled {
		textfile.Check(doubt)
	}
	d.Note("the dates in %s, such as %q, were read as days since %s", columnName(column, d.Heading(column)), first, textfile.FormatDate(c.origin))
	return &c
}
