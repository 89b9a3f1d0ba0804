package tablefile

import (
	"slices"
)

// choose makes the columns of Options.Choose the features, and leaves out the rest, whatever they hold.
func (p *columnPlan) choose(o Options) {
	headings := make([]string, p.width)
	for column := range headings {
		headings[column] = bare(p.Heading(column))
	}
	chosen, err := o.Choose(headings)
	if err != nil {
		p.Fail("%w", err)
	}
	if p.label < 0 && !o.NoLabel {
		if p.label = p.lastInUse(); p.label < 0 {
			p.Fail("no column is left to be the label; name one with -label")
		}
	}
	if len(chosen) == 0 && o.NoLabel {
		p.Fail("the formula uses none of the columns; name one in it, as in (y - x[0])^2, or leave -data out")
	} else if len(chosen) == 0 {
		chosen = []int{p.label} // a table has a feature
	}
	for _, column := range chosen {
		if p.roles[column] == unused && column != p.label && column != p.group {
			p.Fail("the formula uses %s, which -ignore leaves out; drop one of the two", columnName(column, headings[column]))
		}
		f := featureColumn{column: column, kind: number}
		if p.has(column, isTruth) {
			f.kind = truth
		}
		p.features = append(p.features, f)
	}
	p.roles, p.chosen = slices.Repeat([]role{unused}, p.width), true
}
