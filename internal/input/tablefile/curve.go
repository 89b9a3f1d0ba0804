package tablefile

import (
	"fmt"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// Curve is points in order of X.
type Curve struct {
	X, Y  []float64
	Notes []string
}

// ReadCurve reads the columns headed x and y. A table of two columns may head them otherwise or not at all,
// but not with one of the reserved names, which stand for other quantities.
func ReadCurve(f textfile.File, x, y string, reserved []string) (_ *Curve, err error) {
	defer textfile.Catch(&err)
	guessed := false
	choose := func(headings []string) (columns []int, err error) {
		columns, guessed, err = curveColumns(headings, []string{x, y}, reserved)
		return columns, err
	}
	table := readTraining(f, Options{Choose: choose, NoLabel: true, Missing: Drop})
	if guessed {
		table.Note("column %d was taken as %s and column %d as %s; head them so if that is right", table.Columns[0].Column, x, table.Columns[1].Column, y)
	}
	c := new(Curve)
	for _, note := range table.Source.Notes {
		c.Notes = append(c.Notes, strings.Replace(note, "-missing drop", "the curve", 1))
	}
	for r := range table.Features.Len() {
		point := table.Features.Row(r).Value
		if r > 0 && point[0] < c.X[r-1] {
			return nil, fmt.Errorf("%s: %s falls from %g to %g; give one curve in a file, in order of %[2]s", f.Name, x, c.X[r-1], point[0])
		}
		c.X, c.Y = append(c.X, point[0]), append(c.Y, point[1])
	}
	return c, nil
}

func curveColumns(headings, names, reserved []string) (columns []int, guessed bool, err error) {
	var spare []int
	isIndex := len(headings) > 1 && headings[0] == "" && headings[1] != ""
	for column, heading := range headings {
		if (column > 0 || !isIndex) && len(textfile.ColumnsNamed(heading, reserved)) == 0 {
			spare = append(spare, column)
		}
	}
	mayGuess := len(headings) == 2 || len(headings) == 3 && isIndex
	for _, name := range names {
		switch found := textfile.ColumnsNamed(name, headings); {
		case len(found) == 1:
			columns = append(columns, found[0])
		case len(found) == 0 && mayGuess && len(spare) > 0:
			columns, spare, guessed = append(columns, spare[0]), slices.Delete(spare, 0, 1), true
		default:
			return nil, false, fmt.Errorf("the figure is of %s against %s, so head one column with each name, or choose others with -y and -x", names[1], names[0])
		}
	}
	return columns, guessed, nil
}
