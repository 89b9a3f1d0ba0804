package results

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

// Text keeps a user's text from being run as a formula when a spreadsheet opens the file.
func Text(cell string) string {
	trimmed := strings.TrimLeft(cell, " \t\r\n")
	if _, err := syntax.Number(cell); err != nil && trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + cell
	}
	return cell
}

// Number writes a cell at full precision. It is empty if the value is unknown.
func Number(value float64) string {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return ""
	}
	return syntax.Format(value)
}

// WriteCSV writes a table whole or not at all. rows calls add for each row, the header first.
func WriteCSV(path string, rows func(add func(cells ...string))) error {
	return WriteFile(path, asCSV(rows))
}

func asCSV(rows func(add func(cells ...string))) func(io.Writer) error {
	return func(w io.Writer) error {
		table := csv.NewWriter(w)
		rows(func(cells ...string) { _ = table.Write(cells) }) // Error reports it
		table.Flush()
		return table.Error()
	}
}

type column struct {
	name  string
	value *float64
}

func appendNames(cells []string, columns []column) []string {
	for _, c := range columns {
		cells = append(cells, c.name)
	}
	return cells
}

func appendValues(cells []string, columns []column) []string {
	for _, c := range columns {
		cells = append(cells, Number(*c.value))
	}
	return cells
}

// readCSV calls row for each row of a table that begins with the leading columns, having filled in the given ones.
// It finds those by name, so that a table with more or fewer of them still opens: what it lacks is NaN.
func readCSV(path string, leading []string, columns []column, row func(cells []string) error) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, withoutPath(err))
	}
	defer func() { _ = file.Close() }()
	table := csv.NewReader(file)
	header, err := table.Read()
	if err == nil {
		header[0] = strings.TrimPrefix(header[0], "\uFEFF")
	}
	if err != nil || !slices.Equal(header[:min(len(header), len(leading))], leading) {
		return fmt.Errorf("%s is damaged: it does not begin with the columns %s", path, strings.Join(leading, ","))
	}
	for {
		cells, err := table.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s is damaged: %w", path, err)
		}
		line, _ := table.FieldPos(0)
		for _, c := range columns {
			*c.value = math.NaN()
			if n := slices.Index(header, c.name); n >= 0 && cells[n] != "" {
				if *c.value, err = syntax.Number(cells[n]); err != nil {
					return fmt.Errorf("%s is damaged at line %d, column %s: %w", path, line, c.name, err)
				}
			}
		}
		if err := row(cells); err != nil {
			return fmt.Errorf("%s is damaged at line %d: %w", path, line, err)
		}
	}
}

// readByTrial is readCSV for a table whose first column is the trial.
func readByTrial(path, second string, trials []*scenarios.Trial, columns []column, row func(*scenarios.Trial, []string) error) error {
	byNumber := map[string]*scenarios.Trial{}
	for _, trial := range trials {
		byNumber[strconv.Itoa(trial.Number)] = trial
	}
	return readCSV(path, []string{"trial", second}, columns, func(cells []string) error {
		if byNumber[cells[0]] == nil {
			return fmt.Errorf("the summary has no trial %q", cells[0])
		}
		return row(byNumber[cells[0]], cells)
	})
}

func isCount(value float64) bool { return value >= 0 && value < 1<<53 && value == math.Trunc(value) }
