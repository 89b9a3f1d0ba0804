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

// encode fills the gaps and gives each value of a text column a feature, by what the training rows hold. test may be nil.
func encode(train, test *parsed, missing Missing) *Table {
	tables := []*parsed{train}
	if test != nil {
		tables = append(tables, test)
	}
	if missing == Mean {
		train.findMeans()
		for _, t := range tables {
			t.eachCell(func(s int, v *float64) {
				if math.IsNaN(*v) {
					*v = train.means[s]
				}
			})
		}
	}
	if slices.ContainsFunc(train.plan.features, func(f featureColumn) bool { return f.kind == text }) {
		featureOf := train.learnEncoding()
		for _, t := range tables {
			t.applyEncoding(featureOf, len(train.Columns))
		}
	}
	table := train.Table // a copy, so that the file's text can be freed
	table.Notes = train.Source.Notes
	if test != nil {
		table.Test = &Table{Features: test.Features, Labels: test.Labels}
		if test.Source != train.Source {
			table.Notes = append(table.Notes, test.Source.Notes...)
		}
	}
	return &table
}

func (p *parsed) eachCell(visit func(column int, value *float64)) {
	for r := range p.Features.Len() {
		row := p.Features.Row(r)
		for n := range row.Value {
			visit(row.Column(n), &row.Value[n])
		}
	}
}

// findMeans leaves NaN for text.
func (p *parsed) findMeans() {
	filled := slices.Repeat([]int{p.Features.Len()}, p.Features.Cols)
	p.eachCell(func(s int, v *float64) {
		if math.IsNaN(*v) {
			filled[s]--
		}
	})
	p.means = make([]float64, p.Features.Cols)
	p.eachCell(func(s int, v *float64) {
		if !math.IsNaN(*v) {
			p.means[s] += *v / float64(filled[s])
		}
	})
	for s := range p.means {
		if p.Columns != nil && p.plan.features[s].kind == text {
			p.means[s] = math.NaN()
		} else if filled[s] == 0 {
			f, _ := p.Feature(s)
			p.Fail("%s has only gaps in the training rows, and so no mean; leave it out with -ignore %d",
				columnName(f.Column-1, f.Heading), f.Column)
		}
	}
}

// slot is 0 for a number or a gap, and for text its code + 1.
func (f featureColumn) slot(cell float64) int {
	if f.kind != text || math.IsNaN(cell) {
		return 0
	}
	return int(cell) + 1
}

// learnEncoding makes Columns those of the features. It gives, for each column as parsed, the feature of each slot,
// or −1 if no training row has that value.
func (p *parsed) learnEncoding() (featureOf [][]int32) {
	const unseen, seen, mostNamed = -1, 0, 6
	for _, f := range p.plan.features {
		slots := 1
		if f.kind == text {
			slots += len(f.words.terms)
		}
		featureOf = append(featureOf, slices.Repeat([]int32{unseen}, slots))
	}
	p.eachCell(func(s int, v *float64) { featureOf[s][p.plan.features[s].slot(*v)] = seen })

	var named []string
	var widest Feature
	total, most, asParsed := 0, 0, p.Table
	p.Columns, p.means = nil, nil
	for s, f := range p.plan.features {
		feature, fill := asParsed.Feature(s)
		slots, before := featureOf[s], len(p.Columns)
		add := func(slot int, value string) {
			feature.Value, slots[slot] = value, int32(len(p.Columns))
			p.Columns, p.means = append(p.Columns, feature), append(p.means, fill)
		}
		if f.kind != text {
			add(0, "")
			continue
		}
		for _, code := range f.words.sorted(func(code int) bool { return slots[code+1] == seen }) {
			add(code+1, f.words.terms[code].text)
		}
		if slots[0] == seen {
			add(0, "(missing)")
		}
		count := len(p.Columns) - before
		named = append(named, fmt.Sprint(count, " for ", columnName(f.column, feature.Heading)))
		if total += count; count > most {
			widest, most = feature, count
		}
	}
	if total > limit.Categories {
		p.Fail("the text columns would become %d features, past the limit of %d; leave out the widest, %s, with -ignore %d",
			total, limit.Categories, columnName(widest.Column-1, widest.Heading), widest.Column)
	}
	if len(named) > mostNamed {
		named = append(named[:mostNamed-1], fmt.Sprint("and more for ", len(named)-mostNamed+1, " other columns"))
	}
	p.Note("each value of a text or categorical column became a feature: %s", strings.Join(named, ", "))
	return featureOf
}

// applyEncoding gives a value that no training row has a 0 in all its column's features.
func (p *parsed) applyEncoding(featureOf [][]int32, features int) {
	cells := len(p.Features.Value)
	m := &numeric.Rows{Cols: features, Start: []int{0}, Index: make([]int32, 0, cells), Value: make([]float64, 0, cells)}
	rowsWithUnseen, example := 0, ""
	for r := range p.Features.Len() {
		unseen := 0
		for s, v := range p.Features.Row(r).Value {
			f := p.plan.features[s]
			slot := f.slot(v)
			if f.kind == text {
				v = 1
			}
			if feature := featureOf[s][slot]; feature < 0 {
				if unseen = 1; example == "" {
					example = f.describe(slot) + " in " + columnName(f.column, p.Heading(f.column))
				}
			} else if v != 0 {
				m.Index, m.Value = append(m.Index, feature), append(m.Value, v)
			}
		}
		m.Start, rowsWithUnseen = append(m.Start, len(m.Value)), rowsWithUnseen+unseen
	}
	if rowsWithUnseen > 0 {
		p.Note("values that no training row has, such as %s, were given no feature, in %s of %d",
			example, textfile.Plural(rowsWithUnseen, "test row"), m.Len())
	}
	p.Features = m
}

func (f featureColumn) describe(slot int) string {
	if slot == 0 {
		return "a gap"
	}
	return textfile.Quote(f.words.terms[slot-1].text)
}
