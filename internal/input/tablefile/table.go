// Package tablefile reads a data set from delimited text, a workbook, ARFF or LIBSVM, and turns it into numbers.
package tablefile

import (
	"errors"
	"math"
	"strconv"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/numeric"
)

// Options says what a table's columns are for. In a LIBSVM file, where the label is always
// first, Ignore and Group take feature indices as the file writes them, and Group may be "qid".
type Options struct {
	// Label is a column's name, in any letter case, or its number from 1.
	// "" means the last column that is neither ignored nor the Group.
	Label string
	// Ignore lists the columns to leave out, named in the same way.
	Ignore []string
	// Categorical lists the columns to read as text, whatever they hold.
	Categorical []string
	// Group is the column that assigns rows to agents, or "". It may hold text, and is not a feature.
	Group   string
	Labels  LabelKind
	Missing Missing
	// The test rows are those of TestFile, or else a TestShare of the rows, drawn by Seed.
	TestFile  *textfile.File
	TestShare float64
	Seed      uint64
	// Choose, if not nil, picks the features from the headings, which are empty where the file gives none. They must be
	// numbers, and the table is then dense. With NoLabel, the labels are all 0.
	Choose  func(headings []string) (columns []int, err error)
	NoLabel bool

	// numbersOnly refuses text, but for labels of two classes.
	numbersOnly bool
}

// Table is a data set with at least one row and one feature. Every value is finite.
type Table struct {
	// Features is sparse for LIBSVM and where text was encoded, and dense for the rest.
	Features *numeric.Rows
	Labels   []float64
	// Kind says what the Labels are. It is never AnyLabels.
	Kind LabelKind
	// Columns describes the features. It is nil for LIBSVM; see Feature.
	Columns []Feature
	// Label says which column the labels came from. It is empty for LIBSVM.
	Label       string
	LabelColumn Feature
	// Classes are sorted: by value if all are numbers, else whatever the letter case.
	Classes []string
	// Groups gives each row's index into GroupNames.
	Groups []int
	// GroupNames is ordered by number if all are integers, else by first appearance.
	GroupNames []string
	// Test, if not nil, has the Features and Labels of the test rows. Nothing was learnt from them.
	Test *Table
	// Notes are whole sentences for the user on how the files were read.
	Notes []string

	indices indexing  // for LIBSVM
	means   []float64 // by feature, if they fill gaps
}

// Feature says what a column of Table.Features stands for.
type Feature struct {
	// Column is its number in the file, from 1, or its LIBSVM index. Heading is empty if the file gives none.
	Column  int
	Heading string
	// Value is set for a text column: the feature is 1 where the cell is this, and else 0. A gap is "(missing)".
	Value string
	dates *dateColumn
}

// Name is such as "mass", "island=Dream", "day (days since 2024-01-31)", or with no heading "column 3".
func (f Feature) Name() string {
	name := f.Heading
	if name == "" {
		name = "column " + strconv.Itoa(f.Column)
	}
	if f.Value != "" {
		name += "=" + f.Value
	} else if f.dates != nil {
		name += " (days since " + textfile.FormatDate(f.dates.origin) + ")"
	}
	return name
}

// Feature describes feature s, and gives the mean that fills its gaps, or NaN.
func (t *Table) Feature(s int) (_ Feature, fill float64) {
	if fill = math.NaN(); t.means != nil {
		fill = t.means[s]
	}
	if t.Columns == nil {
		return Feature{Column: t.indices.of(s)}, fill
	}
	return t.Columns[s], fill
}

// parsed is a file before it is encoded. Features has a column for each of the file's, in which
// a gap is NaN, and text is an index into the column's vocabulary.
type parsed struct {
	Table
	*textfile.Source
	labels labelColumn
	gaps   gaps
	groups groupColumn
	plan   columnPlan // of delimited text
}

func newParsed(s *textfile.Source, missing Missing, labels labelColumn) parsed {
	labels.Source = s
	return parsed{Source: s, labels: labels, gaps: gaps{Source: s, policy: missing}}
}

// Read reads a data file, and any test rows.
func Read(f textfile.File, o Options) (_ *Table, err error) {
	defer textfile.Catch(&err)
	train := readTraining(f, o)
	var test *parsed
	if o.TestFile != nil {
		test = train.readTest(*o.TestFile, o.Missing)
	} else if o.TestShare > 0 {
		test = train.holdOut(o.TestShare, o.Seed)
	}
	if o.Missing != Refuse && train.gaps.isEmpty() && (test == nil || test.gaps.isEmpty()) {
		train.Note("-missing found no gaps")
	}
	return encode(train, test, o.Missing), nil
}

func decode(f textfile.File) *textfile.Source {
	s := textfile.DecodeRows(f, "the data as CSV, TSV, .xlsx, ARFF or LIBSVM")
	if format := textfile.DetectGraphFormat(s.Text); format == textfile.GML || format == textfile.DOT {
		textfile.Refuse("%s is a graph; give it to -graph, and CSV, TSV, .xlsx or LIBSVM to -data", f.Name)
	}
	s.ReadARFF()
	return s
}

func readTraining(f textfile.File, o Options) (table *parsed) {
	s := decode(f)
	literal := *s
	markdownErr := s.Try(s.StripMarkdown)
	if markdownErr == nil && s.Headings == nil && isLIBSVM(s.Text) {
		if o.Choose != nil {
			textfile.Refuse("%s is LIBSVM, and a formula needs columns; give CSV, TSV or .xlsx, or use a -model", f.Name)
		}
		return chooseLabels(s, o, readLIBSVM)
	}
	// Single quotes and Markdown may be plain text. A table of numbers that reads well so is left so.
	plain, rows := textfile.NewScanner(&literal, textfile.ScoreByNumbers), textfile.NewTextScanner(s)
	if markdownErr != nil || !plain.ScansLike(rows) {
		strict := o
		strict.numbersOnly = true
		if literal.Try(func() { table = chooseLabels(&literal, strict, delimited(plain)) }) == nil {
			return table
		}
	}
	textfile.Check(markdownErr)
	return chooseLabels(s, o, delimited(rows))
}

// chooseLabels reads with the first kind of label that fits. The wrong ones mostly fail within a few rows.
func chooseLabels(s *textfile.Source, o Options, read func(*textfile.Source, Options, LabelKind) *parsed) (table *parsed) {
	attempt := func(kind LabelKind) error {
		if kind == Classes && o.numbersOnly {
			return errText
		}
		return s.Try(func() { table = read(s, o, kind) })
	}
	if o.Labels != AnyLabels {
		textfile.Check(attempt(o.Labels))
		return table
	}
	err := attempt(TwoClasses)
	if errors.Is(err, ErrNotTwoClasses) {
		err = attempt(Numbers)
	}
	if errors.Is(err, errNotNumbers) {
		err = attempt(Classes)
	}
	textfile.Check(err)
	return table
}

var errText = errors.New("the table holds text")
