package tablefile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/numeric"
)

// delimitedReader gathers a dense table, row by row.
type delimitedReader struct {
	parsed
	numbersOnly bool
	values      []float64
	// summary is set while the last row read looks like a spreadsheet's totals.
	summary error
}

// delimited is a reader of training rows.
func delimited(rows textfile.Scanner) func(*textfile.Source, Options, LabelKind) *parsed {
	return func(s *textfile.Source, o Options, kind LabelKind) *parsed {
		plan, labels := planColumns(findLayout(s, rows, o, nil), o), labelColumn{kind: kind}
		if plan.labelDeclared && kind == Numbers {
			s.Fail("%w: -categorical names their column; drop that, or use -model softmax", errNotNumbers)
		}
		if !plan.chosen {
			onlyGaps := !plan.has(plan.label, func(cell string) bool { return !textfile.IsMissing(cell) })
			labels.guessed = o.Labels == AnyLabels && !plan.labelDeclared
			labels.dashIsClass = plan.survey(plan.label).hasPlus || onlyGaps
		}
		return readRows(rows, plan, o, labels)
	}
}

func readRows(rows textfile.Scanner, plan columnPlan, o Options, labels labelColumn) *parsed {
	labels.column = plan.label + 1
	d := &delimitedReader{parsed: newParsed(plan.Source, o.Missing, labels), numbersOnly: o.numbersOnly}
	// A value takes two bytes or more, which bounds the room when most lines are blank.
	mostRows := min(strings.Count(d.Text, "\n"), len(d.Text)/(2*len(plan.features))) + 1
	d.plan, d.values = plan, make([]float64, 0, mostRows*len(plan.features))
	if labels.kind == Numbers && plan.label >= 0 {
		d.labels.dates = d.findDates(rows, plan.label, labels.dates)
	}
	for n := range plan.features {
		if f := &plan.features[n]; !f.declared {
			if f.dates = d.findDates(rows, f.column, f.dates); f.dates != nil {
				f.kind = number
			}
		}
	}
	for r := range rows.From(plan.rows[0].Line) {
		d.addRow(r)
	}
	d.CheckMarks(rows.Delimiter)
	textfile.Check(d.summary)
	if d.CommentLines > 0 {
		d.Note("# made a comment of %s among the rows", textfile.Plural(d.CommentLines, "line"))
	}
	d.finish()
	return &d.parsed
}

func (d *delimitedReader) addRow(r textfile.Record) {
	const ragged = "the row has %s but line %d has %d; %s"
	switch width := d.plan.width; {
	case len(r.Cells) > width:
		d.FailAt(r.Line, width+1, ragged, textfile.Plural(len(r.Cells), "cell"), d.plan.widthAt, width, "remove the extra cells, or put quotes around a cell that holds the delimiter")
	case r.WrittenCells < width:
		d.FailAt(r.Line, r.WrittenCells+1, ragged, textfile.Plural(r.WrittenCells, "cell"), d.plan.widthAt, width, "add the missing cells or delete the row")
	case slices.Equal(r.Cells, d.Headings) && !slices.ContainsFunc(r.Cells, isValue):
		d.FailAt(r.Line, 1, "the row repeats the header; delete it")
	}
	d.summary = nil
	for column, role := range d.plan.roles {
		if role == margin && r.Cell(column) != "" {
			d.FailAt(r.Line, column+1, "%q is in a column that is empty above; fill the column, or leave it out with -ignore %d", r.Cell(column), column+1)
		} else if role == unused && column != d.plan.label {
			d.watchForSummary(d.Visit(r, column))
		}
	}
	before := len(d.values)
	for n := range d.plan.features {
		f := &d.plan.features[n]
		d.values = append(d.values, d.readCell(d.Visit(r, f.column), f))
	}
	label := "0" // in a table with none
	if d.plan.label >= 0 {
		label = d.Visit(r, d.plan.label)
	}
	if d.labels.isGap(label) {
		d.gaps.add(label, false)
	}
	if group := d.plan.group; group >= 0 && d.gaps.policy != Refuse && textfile.IsMissing(r.Cell(group)) {
		d.gaps.add(d.Visit(r, group), false)
	}
	if !d.gaps.keepRow() {
		d.values = d.values[:before]
		return
	}
	d.labels.add(label)
	if d.plan.group >= 0 {
		d.groups.add(d.Source, d.Visit(r, d.plan.group))
	}
}

func (d *delimitedReader) readCell(cell string, f *featureColumn) float64 {
	if f.kind == undecided {
		f.decide(cell)
	}
	if f.kind == number {
		if n, ok := f.dates.parse(cell); ok {
			d.SeeMark(n, cell)
			return n.Value
		}
	}
	switch {
	case textfile.IsMissing(cell) && (cell != "-" || !f.hasPlus):
		d.gaps.add(cell, true)
		return math.NaN()
	case f.dates != nil:
		d.Fail("%q is not a date like the others in its column; correct it, delete the row, or say -ignore or -categorical %d", cell, d.Column)
	case f.kind == number:
		d.Fail("%w", textfile.NotANumberError(cell, d.textFix()))
	case f.kind == truth && strings.EqualFold(cell, "true"):
		return 1
	case f.kind == truth && strings.EqualFold(cell, "false"):
		return 0
	case f.kind == truth:
		d.Fail("%q is in a column of true and false; write one of the two, or say -categorical %d", cell, d.Column)
	case d.numbersOnly:
		textfile.Check(errText)
	}
	code := f.words.add(cell, d.Line)
	if f.words.terms[code].rows == 1 {
		d.watchForSummary(cell)
	}
	if code == limit.Categories {
		d.Fail("the column has more different values than the limit of %d, as names or ids do; leave it out with -ignore %d", limit.Categories, d.Column)
	}
	return float64(code)
}

// watchForSummary looks for a word such as Total that none of the first rows has in this column.
func (d *delimitedReader) watchForSummary(cell string) {
	isCell := func(word string) bool { return len(word) == len(cell) && strings.EqualFold(word, cell) }
	hasCell := func(r textfile.Record) bool { return r.Line != d.Line && r.Cell(d.Column-1) == cell }
	if slices.ContainsFunc(summaryWords, isCell) && !slices.ContainsFunc(d.plan.rows, hasCell) {
		d.summary = d.Errorf("%q suggests that the last row sums up the others; delete it or, if it is data, move it up", cell)
	}
}

var summaryWords = []string{"total", "totals", "total:", "grand total", "sum", "mean", "average"}

func (d *delimitedReader) textFix() string {
	if d.labels.trained != nil {
		return "correct it or delete the row"
	} else if d.plan.chosen {
		return "a formula or curve reads only numbers, so correct it or delete the row"
	}
	return fmt.Sprintf("correct it, delete the row, leave the column out with -ignore %d or, if its values are categories, say -categorical %[1]d", d.Column)
}

func (d *delimitedReader) finish() {
	isTest := d.labels.trained != nil
	if !isTest {
		d.checkText()
	}
	d.gaps.finish(len(d.labels.values), true)
	d.Features = numeric.Dense(len(d.plan.features), d.values)
	d.labels.finish(&d.Table)
	if isTest {
		return
	}
	d.groups.finish(d.Source, &d.Table)
	describe := func(column int, dates *dateColumn) Feature {
		return Feature{Column: column + 1, Heading: strings.Clone(bare(d.Heading(column))), dates: dates} // so that the file's text can be freed
	}
	d.LabelColumn = describe(d.plan.label, d.labels.dates)
	d.Label = columnName(d.plan.label, d.LabelColumn.Heading)
	for n, f := range d.plan.features {
		d.Columns = append(d.Columns, describe(f.column, f.dates))
		if f.kind == number && f.dates == nil && !d.plan.chosen && countsRows(d.Features, n) {
			d.Note("column %d counts the rows, yet is a feature; if it is an index, leave it out with -ignore %[1]d", f.column+1)
		}
	}
}

// checkText judges the text columns, now that all their values are known.
func (d *delimitedReader) checkText() {
	var texts []*vocabulary
	if d.labels.guessed && d.labels.kind == Classes && d.labels.classes.isText() {
		texts = append(texts, &d.labels.classes)
	}
	noted, doubted := false, false
	for _, f := range d.plan.features {
		if f.kind != text || len(f.words.terms) == 0 {
			continue
		}
		if a, b := f.words.respelt[0], f.words.respelt[1]; a != "" && !noted {
			noted = true
			d.Note("spellings such as %q and %q in column %d were read as one value", a, b, f.column+1)
		}
		if f.declared {
			continue
		}
		f.words.checkCategorical(d.Source, f.column+1, fmt.Sprint("leave the column out with -ignore ", f.column+1))
		if lone, ok := f.words.loneTerm(); ok && !doubted && f.words.rows >= 5*len(f.words.terms) {
			doubted = true
			d.Note("only line %d has %q in column %d; check that it is not misspelt", lone.line, lone.text, f.column+1)
		}
		texts = append(texts, f.words)
	}
	// A header such as 2019,2020,kind passes for data until its words fail to recur, while most others do.
	first := d.plan.rows[0].Line
	isData := func(v *vocabulary) bool {
		return v.terms[0].line != first || v.terms[0].rows > 1 || 2*len(v.terms) > v.rows+1
	}
	if d.Headings == nil && texts != nil && !slices.ContainsFunc(texts, isData) {
		d.FailAt(first, 1, headerOrData)
	}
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
