package tablefile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// ErrNotTwoClasses is wrapped by Read's error when it is asked for classes and finds one, or more than two.
var ErrNotTwoClasses = errors.New("the labels are not two classes")

// class is a label as first written.
type class struct {
	text     string
	folded   string
	value    float64
	isNumber bool
	line     int
}

func (c class) compare(other class) int {
	if c.isNumber && other.isNumber {
		return cmp.Compare(c.value, other.value)
	}
	return strings.Compare(c.folded, other.folded)
}

// labelColumn gathers labels: numbers, or indices into classes.
type labelColumn struct {
	wantClasses bool
	marks       *textfile.DecimalMarks
	classes     []class
	values      []float64
}

func (l *labelColumn) add(cell string, line, column int) error {
	if l.wantClasses {
		index, err := l.classOf(cell, line)
		l.values = append(l.values, float64(index))
		return err
	}
	n, ok := textfile.ParseNumber(cell)
	if !ok {
		return textfile.NotANumberError(cell, "correct it, choose another column with -label or, for two classes, use -model logistic or hinge")
	}
	l.marks.Add(n, cell, line, column)
	l.values = append(l.values, n.Value)
	return nil
}

func (l *labelColumn) classOf(cell string, line int) (int, error) {
	if index := slices.IndexFunc(l.classes, func(c class) bool { return c.text == cell }); index >= 0 {
		return index, nil
	}
	// A dash is a class beside a plus, which finish checks.
	if textfile.IsMissing(cell) && cell != "-" || textfile.IsInfinite(cell) {
		return 0, textfile.NotANumberError(cell, "")
	}
	n, isNumber := textfile.ParseNumber(cell)
	found := class{text: cell, folded: textfile.FoldName(cell), value: n.Value, isNumber: isNumber, line: line}
	if index := slices.IndexFunc(l.classes, func(c class) bool { return c.compare(found) == 0 }); index >= 0 {
		return index, nil
	}
	if len(l.classes) == 2 {
		a, b := l.classes[0], l.classes[1]
		return 0, fmt.Errorf("%w: %s is a third, after %s (line %d) and %s (line %d); correct it, or choose another column with -label",
			ErrNotTwoClasses, textfile.Quote(cell), textfile.Quote(a.text), a.line, textfile.Quote(b.text), b.line)
	}
	l.classes = append(l.classes, found)
	return len(l.classes) - 1, nil
}

func (l *labelColumn) finish(t *Table) error {
	t.Labels = l.values
	if !l.wantClasses {
		return nil
	}
	if len(l.classes) < 2 {
		return fmt.Errorf("%w: every one is %s; add rows of the other class, or choose another column with -label",
			ErrNotTwoClasses, textfile.Quote(l.classes[0].text))
	}
	positive := 1
	if l.classes[0].compare(l.classes[1]) > 0 {
		positive = 0
	}
	for n, c := range l.classes {
		if c.text == "-" && l.classes[1-n].text != "+" {
			return fmt.Errorf("on line %d, %w", c.line, textfile.NotANumberError(c.text, ""))
		}
	}
	t.Classes = [2]string{strings.Clone(l.classes[1-positive].text), strings.Clone(l.classes[positive].text)}
	for row, index := range l.values {
		t.Labels[row] = -1
		if int(index) == positive {
			t.Labels[row] = 1
		}
	}
	return nil
}
