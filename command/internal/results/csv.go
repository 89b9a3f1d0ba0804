package results

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// Table calls add for each row, the header first. A cell is a number, text or a truth value, or points at one.
// It is empty if that is unknown or nil.
type Table func(add func(cells ...any))

// Write writes the table as CSV, with numbers at full precision. Package csv would need a string for each of them.
func (t Table) Write(w io.Writer) (err error) {
	var line []byte
	t(func(cells ...any) {
		line = line[:0]
		for n, cell := range cells {
			if n > 0 {
				line = append(line, ',')
			}
			if number, ok := cell.(*float64); !ok || number == nil {
				line = append(line, quoted(cellText(cell))...)
			} else if numeric.Finite(*number) {
				line = syntax.AppendNumber(line, *number)
			}
		}
		if line = append(line, '\n'); err == nil {
			_, err = w.Write(line)
		}
	})
	return err
}

func quoted(text string) string {
	if strings.ContainsAny(text, ",\"\r\n") || text != strings.TrimSpace(text) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// Cells lets some values be part of a row.
func Cells[Value string | float64](values []Value) []any {
	cells := make([]any, len(values))
	for n := range values {
		cells[n] = &values[n]
	}
	return cells
}

func cellText(cell any) string {
	switch v := reflect.Indirect(reflect.ValueOf(cell)); {
	case !v.IsValid() || v.CanFloat() && !numeric.Finite(v.Float()):
		return ""
	case v.CanFloat():
		return syntax.Format(v.Float())
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	default:
		return inert(fmt.Sprint(v))
	}
}

// inert keeps a user's text from being run as a formula when a spreadsheet opens the file.
func inert(text string) string {
	if strings.IndexAny(strings.TrimLeft(text, " \t\r\n"), "=+-@") == 0 {
		if _, err := syntax.Number(text); err != nil {
			return "'" + text
		}
	}
	return text
}

// read sets what the member points at from a cell.
func (m member) read(cell string) error {
	switch v := reflect.ValueOf(m.value).Elem(); {
	case v.Kind() == reflect.String:
		if bare := strings.TrimPrefix(cell, "'"); inert(bare) == cell {
			cell = bare
		}
		v.SetString(cell)
	case v.Kind() == reflect.Bool:
		truth, _ := strconv.ParseBool(strings.ToLower(cell))
		v.SetBool(truth)
	case v.CanFloat() && cell == "":
		v.SetFloat(math.NaN())
	case v.CanFloat():
		number, err := syntax.Number(cell)
		v.SetFloat(number)
		return err
	default:
		count, err := syntax.Number(cell)
		negative := count < 0 && m.name != "trial" // as those of tuning are
		if err != nil || negative || math.Abs(count) >= 1<<53 || count != math.Trunc(count) {
			return fmt.Errorf("%.40q is not a count", cell)
		}
		v.SetInt(int64(count))
	}
	return nil
}

// table has a row for each call of row, which takes what the members then point at.
func (o object) table(rows func(row func())) Table {
	return func(add func(...any)) {
		names, values := o.split()
		add(names...)
		rows(func() { add(values...) })
	}
}

// readTable sets what the members point at from each row in turn, and calls row. A file must begin with the first two
// members. The others are found by name, so that one with more or fewer columns still opens: what it lacks is an empty cell.
func (o object) readTable(path string, row func() error) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	defer func() { _ = file.Close() }()
	table := csv.NewReader(file)
	header, err := table.Read()
	if err != nil || len(header) < 2 || strings.TrimPrefix(header[0], "\uFEFF") != o[0].name || header[1] != o[1].name {
		return fmt.Errorf("%s is damaged: it does not begin with the columns %s,%s", path, o[0].name, o[1].name)
	}
	header[0] = o[0].name
	for {
		cells, err := table.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s is damaged: %w", path, err)
		}
		line, _ := table.FieldPos(0)
		for _, m := range o {
			cell := ""
			if n := slices.Index(header, m.name); n >= 0 {
				cell = cells[n]
			}
			if err := m.read(cell); err != nil {
				return fmt.Errorf("%s is damaged at line %d, column %s: %w", path, line, m.name, err)
			}
		}
		if err := row(); err != nil {
			return fmt.Errorf("%s is damaged at line %d: %w", path, line, err)
		}
	}
}
