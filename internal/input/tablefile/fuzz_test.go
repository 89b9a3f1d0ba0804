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
			test := ""
			if o.TestFile != nil {
				test = string(o.TestFile.Bytes)
			}
			f.Add(text, test, o.Label, strings.Join(o.Ignore, " "), o.Group, uint8(o.Labels), uint8(o.Missing))
		}
	}
	for _, c := range tableForms {
		add(c.text, c.options)
	}
	for _, c := range textForms {
		add(c.text, c.options)
	}
	for _, c := range tableRefusals {
		add(c.text, c.options)
	}
	add(soilHeader+"1.5,1,good\n% no row\n2.5 '3' \"poor\"\n?,1,good\n{0 2, 2 poor}\n", Options{Labels: AnyLabels, Missing: Mean, TestFile: testFile(soilHeader + "{}\n")})
	add("@relation r\n@attribute d date 'dd/MM/yyyy'\n@attribute s string\n@attribute y integer\n@data\n01/02/2024,p,1\n03/02/2024,p,2\n", Options{})
	f.Fuzz(func(t *testing.T, text, test, label, ignore, group string, labels, missing uint8) {
		o := Options{Label: label, Ignore: strings.Fields(ignore), Group: group, Labels: LabelKind(labels % 4), Missing: Missing(missing % 3)}
		if test != "" {
			o.TestFile = testFile(test)
		}
		table, err := Read(inputtest.File(text), o)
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
		if held := table.Test; held != nil && (held.Features.Cols != m.Cols || len(held.Labels) < 1 || len(held.Labels) != held.Features.Len() ||
			slices.ContainsFunc(held.Features.Value, inputtest.IsNotFinite)) {
			t.Fatalf("the test rows are %+v with labels %v", held.Features, held.Labels)
		}
		if least, most := slices.Min(table.Labels), slices.Max(table.Labels); table.Kind == TwoClasses && (least != -1 || most != 1) ||
			table.Kind == Classes && (least != 0 || int(most) != len(table.Classes)-1) {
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
