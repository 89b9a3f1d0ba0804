package tablefile

import (
	"slices"
	"strings"
	"testing"

	"example.com/starling/internal/input/internal/inputtest"
)

func fuzzTable(f *testing.F, sparse bool) {
	add := func(text string, o Options) {
		if isLIBSVM(text) == sparse {
			f.Add(text, o.Label, strings.Join(o.Ignore, " "), o.Group, o.Classes)
		}
	}
	for _, c := range tableForms {
		add(c.text, c.options)
	}
	for _, c := range tableRefusals {
		add(c.text, c.options)
	}
	f.Fuzz(func(t *testing.T, text, label, ignore, group string, classes bool) {
		table, err := Read(inputtest.File(text), Options{label, strings.Fields(ignore), group, classes})
		if err != nil {
			inputtest.CheckNamesFile(t, err)
			return
		}
		m := table.Features
		if m.Len() < 1 || m.Cols < 1 || len(table.Labels) != m.Len() || group != "" && len(table.Groups) != m.Len() ||
			table.Columns != nil && len(table.Columns) != m.Cols {
			t.Fatalf("the sizes disagree: %+v", table)
		}
		if slices.ContainsFunc(m.Value, inputtest.IsNotFinite) || slices.ContainsFunc(table.Labels, inputtest.IsNotFinite) {
			t.Fatal("a value is not finite")
		}
		if classes && (slices.Min(table.Labels) != -1 || slices.Max(table.Labels) != 1) {
			t.Fatalf("the classes are %v", table.Labels)
		}
		for r := range m.Len() {
			row, previous := m.Row(r), -1
			for n := range row.Value {
				if row.Column(n) <= previous || row.Column(n) >= m.Cols {
					t.Fatalf("row %d has columns %v of %d", r, row.Index, m.Cols)
				}
				previous = row.Column(n)
			}
		}
	})
}

func FuzzDelimited(f *testing.F) { fuzzTable(f, false) }

func FuzzLIBSVM(f *testing.F) { fuzzTable(f, true) }
