package tablefile

import (
	"cmp"
	"errors"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

// LabelKind is what the labels are read as.
type LabelKind int

const (
	// Numbers are taken as they are.
	Numbers LabelKind = iota
	// TwoClasses become −1 and +1, in the order of Table.Classes.
	TwoClasses
	// Classes become indices into Table.Classes. A test row of a class that no training row has gets −1.
	Classes
	// AnyLabels are TwoClasses if there are two values, else Numbers if they are numbers, else Classes.
	AnyLabels
)

// ErrNotTwoClasses is wrapped by Read's error when it is asked for TwoClasses and finds one, or more than two.
var ErrNotTwoClasses = errors.New("the labels are not two classes")

var errNotNumbers = errors.New("the labels are not all numbers")

const otherLabel = "choose another column with -label"

// labelColumn gathers labels: numbers, or codes in classes.
type labelColumn struct {
	*textfile.Source
	kind   LabelKind
	column int // from 1
	// guessed is set if nobody asked for Classes. dashIsClass is set if a dash may stand beside a plus, and so is no gap.
	guessed, dashIsClass bool
	// trained, in a test file, is the column of the training file.
	trained *labelColumn
	dates   *dateColumn
	classes vocabulary
	labelOf []float64 // by code, once finished
	values  []float64
}

func (l *labelColumn) isGap(cell string) bool {
	return textfile.IsMissing(cell) && (cell != "-" || l.kind == Numbers || !l.dashIsClass)
}

func (l *labelColumn) add(cell string) {
	l.Column = l.column
	if l.kind == Numbers {
		n, ok := l.dates.parse(cell)
		if !ok && l.trained != nil {
			l.Fail("%w", textfile.NotANumberError(cell, "correct it or delete the row"))
		} else if !ok {
			l.Fail("%w: %w", errNotNumbers, textfile.NotANumberError(cell, "correct it, "+otherLabel+" or, for classes, use -model logistic, hinge or softmax"))
		}
		l.SeeMark(n, cell)
		l.values = append(l.values, n.Value)
		return
	}
	known := len(l.classes.terms)
	l.values = append(l.values, float64(l.classes.add(cell, l.Line)))
	switch terms := l.classes.terms; {
	case len(terms) > known && textfile.IsInfinite(cell):
		l.Fail("%w", textfile.NotANumberError(cell, ""))
	case len(terms) > 2 && l.kind == TwoClasses && l.trained == nil:
		l.Fail("%w: %q is a third, after %q (line %d) and %q (line %d); correct it, or %s",
			ErrNotTwoClasses, cell, terms[0].text, terms[0].line, terms[1].text, terms[1].line, otherLabel)
	case l.isFull() && l.trained != nil:
		l.matchClasses()
	case l.isFull():
		l.checkClasses()
	}
}

// isFull reports that reading on is no use, since the column will be refused.
func (l *labelColumn) isFull() bool { return len(l.classes.terms) > limit.Categories }

func (l *labelColumn) finish(t *Table) {
	t.Labels, t.Kind = l.values, l.kind
	switch {
	case l.kind == Numbers:
		return
	case l.trained != nil:
		l.labelOf = l.matchClasses()
	default:
		l.checkClasses()
		t.Classes = l.sortClasses()
	}
	for row, code := range l.values {
		t.Labels[row] = l.labelOf[int(code)]
	}
}

func (l *labelColumn) checkClasses() {
	terms := l.classes.terms
	if len(terms) < 2 {
		l.FailAt(terms[0].line, l.column, "%w: every one is %q; add rows of another class, or %s", ErrNotTwoClasses, terms[0].text, otherLabel)
	}
	_, hasPlus := l.classes.find("+")
	if dash, ok := l.classes.bySpelling["-"]; ok && !hasPlus {
		l.FailAt(terms[dash].line, l.column, "%w", textfile.NotANumberError("-", ""))
	}
	if l.kind == TwoClasses {
		return
	}
	if l.guessed && (!l.isFull() || !l.classes.isText()) { // a full column was read only in part
		l.classes.checkCategorical(l.Source, l.column, otherLabel)
	}
	if l.isFull() {
		l.Fail("there are more classes than the limit of %d; %s or, to fit numbers, use -model least-squares", limit.Categories, otherLabel)
	}
	if l.classes.isMostlyUnique() {
		l.FailAt(terms[0].line, l.column, "%d different labels in %d rows do not look like classes; %s or, to fit numbers, use -model least-squares",
			len(terms), len(l.values), otherLabel)
	}
	if a, b := l.classes.respelt[0], l.classes.respelt[1]; a != "" {
		l.Note("labels such as %q and %q were read as one class", a, b)
	}
	if lone, ok := l.classes.loneTerm(); ok {
		l.Note("only line %d is of the class %q; check that it is not misspelt", lone.line, lone.text)
	}
}

func (l *labelColumn) sortClasses() (names []string) {
	l.labelOf = make([]float64, len(l.classes.terms))
	for position, code := range l.classes.sorted(func(int) bool { return true }) {
		names = append(names, bare(l.classes.terms[code].text))
		if l.labelOf[code] = float64(position); l.kind == TwoClasses {
			l.labelOf[code] = float64(2*position - 1)
		}
	}
	return names
}

// labelFor finds the class of a test row's cell.
func (l *labelColumn) labelFor(cell string) (float64, bool) {
	for _, spelling := range []string{cell, "'" + cell + "'"} {
		if code, ok := l.classes.find(spelling); ok {
			return l.labelOf[code], true
		}
	}
	return -1, false
}

// matchClasses gives a test file's classes the labels that they have in training.
func (l *labelColumn) matchClasses() (labelOf []float64) {
	var first term
	unseen := 0
	for _, t := range l.classes.terms {
		label, ok := l.trained.labelFor(t.text)
		if labelOf = append(labelOf, label); !ok {
			first, unseen = cmp.Or(first, t), unseen+t.rows
		}
	}
	if known := l.trained.classes.terms; unseen > 0 && (l.kind == TwoClasses || unseen == len(l.values) || l.isFull()) {
		l.FailAt(first.line, l.column, "%q is not among the classes of the training rows, such as %q and %q; write the labels alike in both files",
			first.text, known[0].text, known[1].text)
	} else if unseen > 0 {
		l.Note("classes that no training row has, such as %q on line %d, make a sure mistake of %s", first.text, first.line, textfile.Plural(unseen, "test row"))
	}
	return labelOf
}
