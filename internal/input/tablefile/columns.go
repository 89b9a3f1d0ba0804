package tablefile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

// role is what a column is for.
type role uint8

const (
	inUse  role = iota // a feature, or else not yet placed
	unused             // not a feature
	margin             // empty, and with no name
)

// cellKind is what a feature's column holds.
type cellKind uint8

const (
	undecided cellKind = iota // only gaps so far
	number
	truth // True and False, as pandas writes indicator columns
	text
)

type featureColumn struct {
	column int
	kind   cellKind
	// declared is set by -categorical. hasPlus makes a dash a value, and no gap.
	declared, hasPlus bool
	words             *vocabulary // for text
	dates             *dateColumn // for numbers that are written so
}

// columnPlan gives each column its role.
type columnPlan struct {
	layout
	roles    []role
	label    int
	group    int // -1 for none
	features []featureColumn
	// labelDeclared is set if -categorical names the label.
	labelDeclared bool
	chosen        bool // by Options.Choose
}

func planColumns(l layout, o Options) columnPlan {
	p := columnPlan{layout: l, roles: make([]role, l.width), label: -1, group: -1}
	if l.width < 2 && o.Choose == nil {
		p.Fail("there is only one column; give features and a label, separated by commas, semicolons, tabs or spaces")
	}
	p.assignNamed(o)
	if o.Choose != nil {
		p.choose(o)
		return p
	}
	p.assignUnnamed()
	if last := p.lastInUse(); p.label < 0 && last >= 0 {
		p.label, p.roles[last] = last, unused
		if p.group > last {
			p.Note("column %d groups the rows, so column %d was taken as the label; give -label to choose", p.group+1, last+1)
		}
	}
	declared := map[int]bool{}
	for _, name := range o.Categorical {
		column := p.findColumn("-categorical ", name)
		declared[column] = true
		if p.roles[column] != inUse && column != p.label {
			p.Fail("-categorical %s: column %d is left out or groups the rows, and so is no feature; drop one of the two flags", name, column+1)
		}
	}
	for column, r := range p.roles {
		if r == inUse {
			f := l.survey(column)
			if f.declared = declared[column] || p.IsNominal(column); f.declared {
				f.kind, f.words = text, &vocabulary{}
			}
			p.features = append(p.features, f)
		}
	}
	if len(p.features) == 0 {
		p.Fail("no column is left to be a feature; give at least one besides the label and those left out")
	}
	if len(p.features) > limit.Dim {
		p.Fail(tooManyFeatures, len(p.features), limit.Dim)
	}
	p.labelDeclared = declared[p.label] || o.Labels == AnyLabels && p.IsNominal(p.label)
	return p
}

const tooManyFeatures = "there are %d features, past the limit of %d; use fewer"

func (p *columnPlan) lastInUse() int {
	column := p.width - 1
	for column >= 0 && p.roles[column] != inUse {
		column--
	}
	return column
}

// survey tells from the first rows what a column holds.
func (l layout) survey(column int) featureColumn {
	f := featureColumn{column: column}
	if l.has(column, func(cell string) bool { return !isValue(cell) && !textfile.IsMissing(cell) }) {
		var seen vocabulary
		for _, r := range l.rows {
			if cell := r.Cell(column); !textfile.IsMissing(cell) {
				seen.add(cell, r.Line)
			}
		}
		_, f.hasPlus = seen.find("+")
		if f.kind = number; seen.isText() {
			f.kind, f.words = text, &vocabulary{}
		}
	}
	return f
}

// has reports whether the first rows have such a cell in the column.
func (l layout) has(column int, is func(cell string) bool) bool {
	return slices.ContainsFunc(l.rows, func(r textfile.Record) bool { return is(r.Cell(column)) })
}

// decide goes by the first cell that is no gap.
func (f *featureColumn) decide(cell string) {
	if isTruth(cell) {
		f.kind = truth
	} else if textfile.IsNumber(cell) {
		f.kind = number
	} else if !textfile.IsMissing(cell) {
		f.kind, f.words = text, &vocabulary{}
	}
}

// assignNamed places the columns that the options name.
func (p *columnPlan) assignNamed(o Options) {
	for _, name := range o.Ignore {
		p.roles[p.findColumn("-ignore ", name)] = unused
	}
	if o.Label != "" {
		if p.label = p.findColumn("-label ", o.Label); p.roles[p.label] == unused {
			p.Fail("column %d is both the -label and left out by -ignore; drop one of the two", p.label+1)
		}
		p.roles[p.label] = unused
	}
	if o.Group != "" {
		p.group = p.findColumn("-partition column:", o.Group)
		p.roles[p.group] = unused
	}
}

// assignUnnamed leaves out empty columns, and the row index that pandas and R write without a name.
func (p *columnPlan) assignUnnamed() {
	empty := 0
	for column := range p.width {
		if p.roles[column] == inUse && p.Heading(column) == "" && !p.has(column, func(cell string) bool { return cell != "" }) {
			p.roles[column] = margin
			empty++
		}
	}
	if empty > 0 {
		p.Note("the table was read without %s", textfile.Plural(empty, "empty column"))
	}
	for column, name := range p.Headings {
		if name != "" && !strings.HasPrefix(strings.ToLower(name), "unnamed: 0") {
			break
		}
		if p.roles[column] != inUse {
			continue
		}
		for _, r := range p.rows {
			if n, _ := textfile.ParseNumber(r.Cell(column)); n.Mark != 0 {
				p.Fail("column %d has no name, like a row index, but holds %q on line %d; name it, or leave it out with -ignore %[1]d", column+1, r.Cell(column), r.Line)
			}
		}
		p.roles[column] = unused
		p.Note("column %d has no name and was left out as a row index; name it to make it a feature", column+1)
	}
}

// columnName takes a column from 0, and its heading if it has one.
func columnName(column int, heading string) string {
	if heading == "" {
		return fmt.Sprint("column ", column+1)
	}
	return fmt.Sprintf("column %d (%s)", column+1, textfile.Quote(heading))
}

// findColumn takes a name or a number from 1. A name in the header comes first.
func (l layout) findColumn(flag, name string) int {
	position, err := strconv.Atoi(textfile.Trim(name))
	inRange := err == nil && position >= 1 && position <= l.width
	switch matches := textfile.ColumnsNamed(name, l.Headings); {
	case len(matches) > 1:
		l.Fail("%s%s: columns %d and %d both have this name; give the number of one", flag, name, matches[0]+1, matches[1]+1)
	case len(matches) == 1:
		if inRange && position != matches[0]+1 {
			l.Note("%s%s was taken as the column with that name, which is column %d", flag, name, matches[0]+1)
		}
		return matches[0]
	case inRange:
	case err == nil:
		l.Fail("%s%s: the columns are numbered from 1 to %d", flag, name, l.width)
	case l.Headings == nil:
		l.Fail("%s%s: the file has no header; give the column's number, from 1 to %d", flag, name, l.width)
	default:
		named := slices.DeleteFunc(slices.Clone(l.Headings), func(n string) bool { return n == "" })
		l.Fail("%s%s: %w", flag, name, syntax.Unknown("column", name, named))
	}
	return position - 1
}

func isTruth(cell string) bool {
	return strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}
