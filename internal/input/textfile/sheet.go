package textfile

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/limit"
)

const sheetRows, sheetColumns = 1 << 20, 1 << 14

type sheet struct {
	Rows []struct {
		Number int         `xml:"r,attr"`
		Cells  []sheetCell `xml:"c"`
	} `xml:"sheetData>row"`
	Merged []element `xml:"mergeCells>mergeCell"`
}

type sheetCell struct {
	Name    string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Style   int       `xml:"s,attr"`
	Formula *struct{} `xml:"f"`
	Value   *string   `xml:"v"`
	Inline  *richText `xml:"is"`
}

// lastCell gives the row and column, from 1, at which the likes of B7 or B7:C9 end. They are 0 if not given.
func lastCell(name string) (row, column int) {
	for name = name[strings.IndexByte(name, ':')+1:]; name >= "A"; name = name[1:] {
		column = min(26*column+int(name[0]-'A')+1, sheetColumns+1)
	}
	row, _ = strconv.Atoi(name)
	return row, column
}

// sheetColumn is what the rows so far have shown of a column.
type sheetColumn struct {
	heading, value string // the first, but for a title, and the latest
	from, until    int    // the rows for which value holds
	dated          bool   // so a number with no format is a date too
	formulaRow     int    // the first
	calculated     bool   // some formula has a result other than 0
}

// sheetText takes the values as stored, not as rounded for display.
func (b *workbook) sheetText(part string, mostBytes int64) (text []byte) {
	totals := map[int]bool{}
	for _, name := range slices.Sorted(maps.Values(b.links(part, "table"))) {
		var table element
		if b.decode(name, &table); table.TotalRows > 0 {
			row, _ := lastCell(table.Range)
			totals[row] = true
			b.source.Note("line %d is the total row of an Excel table, and was left out", row)
		}
	}
	var content sheet
	b.decode(part, &content)
	merged := map[string]string{}
	for _, m := range content.Merged {
		first, last, _ := strings.Cut(m.Range, ":")
		merged[first] = last
	}
	var columns []sheetColumn
	line := 0
	for _, row := range content.Rows {
		skipped := max(0, min(row.Number, sheetRows)-line-1)
		text, line = append(text, strings.Repeat("\n", skipped)...), line+skipped+1
		if !totals[line] {
			columns = b.readRow(row.Cells, line, merged, columns)
		}
		var cells []string
		hasOwn := slices.ContainsFunc(columns, func(c sheetColumn) bool { return c.from == line })
		for n, c := range columns {
			if c.until >= line && c.value != "" && hasOwn {
				cells = append(append(cells, make([]string, n-len(cells))...), c.value)
			}
		}
		text = b.source.appendTabbed(text, cells, mostBytes)
	}
	for n, c := range columns { // XlsxWriter stores 0 as each result, and leaves the rest to Excel
		if b.Calculation.Pending && c.formulaRow > 0 && !c.calculated {
			b.source.Fail(uncalculated, place(c.formulaRow, n+1, c.heading))
		}
	}
	return text
}

// readRow puts a row's values in their columns. merged leads from a range's first cell to its last.
func (b *workbook) readRow(cells []sheetCell, row int, merged map[string]string, columns []sheetColumn) []sheetColumn {
	column := 0
	for _, cell := range cells {
		_, named := lastCell(cell.Name)
		column = cmp.Or(named, column+1)
		columns = append(columns, make([]sheetColumn, max(0, column-len(columns)))...)
		c := &columns[column-1]
		if cell.Value == nil && cell.Formula == nil && cell.Inline == nil || c.until >= row { // empty, or hidden under a merged range
			continue
		}
		if cell.Formula != nil && (cell.Value == nil || *cell.Value == "" && cell.Type != "str") {
			b.source.Fail(uncalculated, place(row, column, c.heading))
		}
		var found bool
		if c.value, found = b.valueOf(cell, c); !found {
			b.check(fmt.Errorf("%s refers to text that is not there", place(row, column, c.heading)))
		}
		if cell.Formula != nil {
			c.formulaRow, c.calculated = cmp.Or(c.formulaRow, row), c.calculated || *cell.Value != "0"
		} else if len(cells) > 1 {
			c.heading = cmp.Or(c.heading, c.value)
		}
		lastRow, lastColumn := lastCell(merged[cell.Name])
		c.from, c.until = row, max(row, lastRow)
		// A range spreads only into columns that have had values. So a title stays one cell, and a wide column one column.
		for n := column; n < min(lastColumn, len(columns)); n++ {
			if columns[n].until > 0 {
				columns[n].value, columns[n].until = c.value, c.until
			}
		}
	}
	return columns
}

// valueOf writes a date in ISO form, and any error as a gap.
func (b *workbook) valueOf(cell sheetCell, c *sheetColumn) (value string, found bool) {
	if cell.Inline != nil {
		c.dated = false
		return cell.Inline.String(), true
	}
	value = *cell.Value
	number, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	c.dated = err == nil && cmp.Or(cell.Type, "n") == "n" && (c.dated || b.isDate[cell.Style])
	switch {
	case cell.Type == "s" && err == nil && number >= 0 && number < float64(len(b.Strings)):
		return b.Strings[int(number)].String(), true
	case cell.Type == "e" && !IsMissing(value):
		return "#N/A", true
	case c.dated:
		const daysTo1970, daysTo1904, millisecondsADay = 25569, 1462, 864e5 // from 30 December 1899
		if b.Calendar.From1904 {
			number += daysTo1904
		}
		return FormatDate(int64(math.Round((number - daysTo1970) * millisecondsADay))), true
	}
	return value, cell.Type != "s" || value == ""
}

var cellEscapes = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ", "\t", " ")

// appendTabbed adds a line of cells to text that is to become the source's.
func (s *Source) appendTabbed(text []byte, cells []string, mostBytes int64) []byte {
	s.tabbedWidth = max(s.tabbedWidth, len(cells))
	for column, cell := range cells {
		if column > 0 {
			text = append(text, '\t')
		}
		if strings.ContainsAny(cell, "\"'#\t\r\n") {
			cell = `"` + cellEscapes.Replace(cell) + `"`
		}
		if text = append(text, cell...); int64(len(text)) > mostBytes { // many cells may share one long string
			s.Fail(pastLimit, limit.FileBytes>>30)
		}
	}
	return append(text, '\n')
}
