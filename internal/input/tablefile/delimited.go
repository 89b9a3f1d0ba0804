package tablefile

import (
	"fmt"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/numeric"
)

// delimitedReader gathers a dense table, row by row.
type delimitedReader struct {
	source *textfile.Source
	layout layout
	plan   columnPlan
	values []float64
	marks  textfile.DecimalMarks
	labels labelColumn
	groups groupColumn
	// summary is set while the last row read looks like a spreadsheet's totals.
	summary error
}

func readDelimited(s *textfile.Source, o Options) (*Table, error) {
	rows := textfile.NewScanner(s, textfile.ScoreByNumbers)
	l, err := findLayout(s, rows, o)
	if err != nil {
		return nil, err
	}
	plan, err := planColumns(s, l, o)
	if err != nil {
		return nil, s.Wrap(textfile.Place{}, err)
	}
	// A value takes two bytes or more, which bounds the room when most lines are blank.
	mostRows := min(strings.Count(s.Text, "\n"), len(s.Text)/(2*len(plan.features))) + 1
	d := delimitedReader{source: s, layout: l, plan: plan, values: make([]float64, 0, mostRows*len(plan.features))}
	d.labels = labelColumn{wantClasses: o.Classes, marks: &d.marks}

	for rows.Scan() && rows.Record.Line < l.rows[0].Line {
	}
	commentsAbove := rows.CommentLines
	for more := true; more; more = rows.Scan() {
		if err := d.addRow(rows.Record); err != nil {
			return nil, err
		}
	}
	if rows.Err != nil {
		return nil, rows.Err
	}
	if err := d.marks.Check(s, rows.Delimiter); err != nil {
		return nil, err
	}
	if d.summary != nil {
		return nil, d.summary
	}
	if skipped := rows.CommentLines - commentsAbove; skipped > 0 {
		s.Note("# made a comment of " + textfile.Plural(skipped, "line") + " among the rows")
	}
	return d.table()
}

func (d *delimitedReader) addRow(r textfile.Record) error {
	if len(r.Cells) > d.layout.width || r.WrittenCells < d.layout.width {
		return d.ragged(r)
	}
	d.summary = nil
	for column, role := range d.plan.roles {
		cell := r.Cell(column)
		switch role {
		case numberFeature:
			n, ok := textfile.ParseNumber(cell)
			if !ok {
				return d.fail(r, column, textfile.NotANumberError(cell, d.textFix(column)))
			}
			d.marks.Add(n, cell, r.Line, column+1)
			d.values = append(d.values, n.Value)
		case truthFeature:
			value, ok := parseTruth(cell)
			if textfile.IsMissing(cell) {
				return d.fail(r, column, textfile.NotANumberError(cell, ""))
			}
			if !ok {
				return d.fail(r, column, fmt.Errorf("%s is in a column of true and false; write one of the two", textfile.Quote(cell)))
			}
			d.values = append(d.values, value)
		case margin:
			if cell != "" {
				return d.fail(r, column, fmt.Errorf("%s is in a column that is empty above; fill the column, or leave it out with -ignore %d", textfile.Quote(cell), column+1))
			}
		case unused:
			if column != d.plan.label && isSummaryWord(cell) && d.isNewWord(r, column) {
				d.summary = d.fail(r, column, fmt.Errorf("%s suggests that the last row sums up the others; delete it or, if it is data, move it up", textfile.Quote(cell)))
			}
		}
	}
	if err := d.labels.add(r.Cell(d.plan.label), r.Line, d.plan.label+1); err != nil {
		return d.fail(r, d.plan.label, err)
	}
	if d.plan.group >= 0 {
		if err := d.groups.add(r.Cell(d.plan.group)); err != nil {
			return d.fail(r, d.plan.group, err)
		}
	}
	return nil
}

var summaryWords = []string{"total", "totals", "total:", "grand total", "sum", "mean", "average"}

func isSummaryWord(cell string) bool {
	return slices.ContainsFunc(summaryWords, func(word string) bool { return len(word) == len(cell) && strings.EqualFold(word, cell) })
}

// isNewWord reports whether none of the first rows, save r itself, has r's cell in the column.
func (d *delimitedReader) isNewWord(r textfile.Record, column int) bool {
	return !slices.ContainsFunc(d.layout.rows, func(other textfile.Record) bool {
		return other.Line != r.Line && other.Cell(column) == r.Cell(column)
	})
}

func (d *delimitedReader) fail(r textfile.Record, column int, err error) error {
	return d.source.Wrap(textfile.Place{Line: r.Line, Column: column + 1, Heading: d.layout.name(column)}, err)
}

func (d *delimitedReader) textFix(column int) string {
	if len(d.labels.values) > 0 {
		return fmt.Sprintf("correct it, delete the row, or leave the column out with -ignore %d", column+1)
	}
	return fmt.Sprintf("leave the column out with -ignore %d or, if it is the label, say -label %[1]d", column+1)
}

func (d *delimitedReader) ragged(r textfile.Record) error {
	cells, fix := r.WrittenCells, "add the missing cells or delete the row"
	if len(r.Cells) > d.layout.width {
		cells, fix = len(r.Cells), "remove the extra cells, or put quotes around a cell that holds the delimiter"
	}
	return d.fail(r, min(cells, d.layout.width),
		fmt.Errorf("the row has %s but line %d has %d; %s", textfile.Plural(cells, "cell"), d.layout.widthAt, d.layout.width, fix))
}

func (d *delimitedReader) table() (*Table, error) {
	t := &Table{Features: numeric.Dense(len(d.plan.features), d.values), Label: fmt.Sprint("column ", d.plan.label+1)}
	if name := d.layout.name(d.plan.label); name != "" {
		t.Label += " (" + textfile.Quote(name) + ")"
	}
	if err := d.labels.finish(t); err != nil {
		return nil, d.source.Wrap(textfile.Place{}, fmt.Errorf("column %d: %w", d.plan.label+1, err))
	}
	d.groups.finish(d.source, t)
	for n, column := range d.plan.features {
		if name := d.layout.name(column); name != "" {
			t.Columns = append(t.Columns, strings.Clone(name)) // so that the file's text can be freed
		} else if d.layout.names != nil {
			t.Columns = append(t.Columns, fmt.Sprint("column ", column+1))
		}
		if countsRows(t.Features, n) {
			d.source.Note(fmt.Sprintf("column %d counts the rows, yet is a feature; if it is an index, leave it out with -ignore %[1]d", column+1))
		}
	}
	return t, nil
}

func countsRows(features *numeric.Rows, feature int) bool {
	const fewestRows = 10
	first := features.Value[feature]
	if features.Len() < fewestRows || first != 0 && first != 1 {
		return false
	}
	for r := range features.Len() {
		if features.Row(r).Value[feature] != first+float64(r) {
			return false
		}
	}
	return true
}
