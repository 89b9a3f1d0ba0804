package tablefile

import (
	"math"
	"slices"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/random"
)

// holdOut moves a share of the rows, at random, to a table of their own. Every class and group keeps a row to train on.
func (p *parsed) holdOut(share float64, seed uint64) *parsed {
	count := len(p.Labels)
	wanted := int(math.Round(share * float64(count)))
	if wanted == 0 {
		p.Fail("-test %g of %s is less than one row; give a larger fraction", share, textfile.Plural(count, "row"))
	}
	classAndGroup := func(r int) (class float64, group int) {
		if p.Kind != Numbers {
			class = p.Labels[r]
		}
		if p.Groups != nil {
			group = p.Groups[r]
		}
		return class, group
	}
	inClass, inGroup := map[float64]int{}, map[int]int{}
	for r := range count {
		class, group := classAndGroup(r)
		inClass[class]++
		inGroup[group]++
	}
	draws := random.New(seed, 0, random.Partition, 1)
	held := make([]bool, count)
	for _, r := range draws.Rand().Perm(count) {
		if class, group := classAndGroup(r); wanted > 0 && inClass[class] > 1 && inGroup[group] > 1 {
			held[r], wanted = true, wanted-1
			inClass[class]--
			inGroup[group]--
		}
	}
	if wanted > 0 {
		p.Fail("-test %g of %s leaves too few to train on, since each class and group needs one; give a smaller fraction",
			share, textfile.Plural(count, "row"))
	}
	test := *p
	test.keep(func(r int) bool { return held[r] })
	p.keep(func(r int) bool { return !held[r] })
	return &test
}

// keep replaces the rows by a copy of the chosen ones.
func (t *Table) keep(chosen func(r int) bool) {
	all := *t
	t.Features, t.Labels, t.Groups = all.Features.Select(chosen), nil, nil
	for r, label := range all.Labels {
		if !chosen(r) {
			continue
		}
		t.Labels = append(t.Labels, label)
		if all.Groups != nil {
			t.Groups = append(t.Groups, all.Groups[r])
		}
	}
}

// readTest reads a file of test rows by the columns and classes of p.
func (p *parsed) readTest(f textfile.File, missing Missing) *parsed {
	s := decode(f)
	s.StripMarkdown()
	labels := labelColumn{kind: p.Kind, trained: &p.labels, dates: p.labels.dates, dashIsClass: p.labels.dashIsClass}
	if trainedOnLIBSVM := p.Columns == nil; trainedOnLIBSVM != (s.Headings == nil && isLIBSVM(s.Text)) {
		s.Fail("one of the files of -data and -test is LIBSVM and the other is not; give both in the same form")
	} else if trainedOnLIBSVM {
		return p.readLIBSVMTest(s, missing, labels)
	}
	rows := textfile.NewTextScanner(s)
	l := findLayout(s, rows, Options{Label: p.LabelColumn.Heading}, p)
	return readRows(rows, p.matchColumns(l), Options{Missing: missing}, labels)
}

// matchColumns finds p's label and features in a test file: by name if both have headers, else by position.
func (p *parsed) matchColumns(l layout) columnPlan {
	plan := columnPlan{layout: l, roles: slices.Repeat([]role{unused}, l.width), group: -1, features: slices.Clone(p.plan.features)}
	byName := l.Headings != nil && p.Headings != nil && !slices.Equal(l.Headings, p.Headings)
	if !byName && l.width != p.plan.width {
		l.Fail("the test rows have %d columns and the training rows %d; give both the same columns, or both a header", l.width, p.plan.width)
	}
	if (l.Headings == nil) != (p.Headings == nil) {
		l.Note("the columns were taken to be in the order of the training file, since only one of the two has a header")
	}
	named := map[string][]int{}
	for column, name := range l.Headings {
		key := textfile.FoldName(name)
		named[key] = append(named[key], column)
	}
	find := func(column int) int {
		if name := bare(p.Heading(column)); byName {
			matches := named[textfile.FoldName(name)]
			if len(matches) > 1 { // such as x and X
				matches = textfile.ColumnsNamed(name, l.Headings)
			}
			if name == "" || len(matches) != 1 || plan.roles[matches[0]] != unused {
				l.Fail("the header does not have exactly one match for %s of the training file; name the columns alike in both", columnName(column, name))
			}
			column = matches[0]
		}
		plan.roles[column] = inUse
		return column
	}
	if plan.label = p.plan.label; plan.label >= 0 {
		plan.label = find(plan.label)
	}
	for n, f := range plan.features {
		plan.features[n].column = find(f.column)
	}
	return plan
}
