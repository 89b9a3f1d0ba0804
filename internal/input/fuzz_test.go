package input

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func isNotFinite(value float64) bool { return math.IsNaN(value) || math.IsInf(value, 0) }

func checkNamesFile(t *testing.T, err error) {
	t.Helper()
	if !strings.HasPrefix(err.Error(), "f") || len(err.Error()) > 4000 {
		t.Fatalf("the error does not name the file, or runs on: %v", err)
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"0.1", "-0", "123456789012345", "0.12345678901234567", "1,5", "1e-7", "1.234,5", ".5", "5."} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, ok := parseNumber(text)
		want, err := strconv.ParseFloat(text, 64)
		if ok && isNotFinite(n.value) {
			t.Fatalf("%q gave %v", text, n.value)
		}
		if err == nil && strings.Trim(text, "0123456789+-.eE") == "" &&
			(!ok || math.Float64bits(n.value) != math.Float64bits(want)) {
			t.Fatalf("%q gave %v, %v; want %v", text, n.value, ok, want)
		}
	})
}

func fuzzTable(f *testing.F, sparse bool) {
	add := func(text string, o TableOptions) {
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
		table, err := ReadTable(file(text), TableOptions{label, strings.Fields(ignore), group, classes})
		if err != nil {
			checkNamesFile(t, err)
			return
		}
		m := table.Features
		if m.Len() < 1 || m.Cols < 1 || len(table.Labels) != m.Len() || group != "" && len(table.Groups) != m.Len() ||
			table.Columns != nil && len(table.Columns) != m.Cols {
			t.Fatalf("the sizes disagree: %+v", table)
		}
		if slices.ContainsFunc(m.Value, isNotFinite) || slices.ContainsFunc(table.Labels, isNotFinite) {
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
func FuzzLIBSVM(f *testing.F)    { fuzzTable(f, true) }

func fuzzGraph(f *testing.F, isSeed func(text string) bool) {
	for _, c := range graphForms {
		if isSeed(c.text) {
			f.Add(c.text, c.directed)
		}
	}
	for _, c := range graphRefusals {
		if isSeed(c.text) && len(c.text) < 1000 {
			f.Add(c.text, false)
		}
	}
	f.Fuzz(func(t *testing.T, text string, directed bool) {
		g, err := ReadGraph(file(text), directed)
		if err != nil {
			checkNamesFile(t, err)
			return
		}
		if distinct := slices.Compact(slices.Sorted(slices.Values(g.Names))); len(distinct) != len(g.Names) || len(distinct) == 0 {
			t.Fatalf("the names are %q", g.Names)
		}
		for n, link := range g.Links {
			if link[0] == link[1] || max(link[0], link[1]) >= len(g.Names) || !g.Directed && link[0] > link[1] ||
				n > 0 && slices.Compare(g.Links[n-1][:], link[:]) >= 0 {
				t.Fatalf("the links are %v among %d nodes", g.Links, len(g.Names))
			}
		}
	})
}

func FuzzEdgeList(f *testing.F) {
	fuzzGraph(f, func(text string) bool { return !strings.Contains(text, "raph") })
}
func FuzzGraphML(f *testing.F) { fuzzGraph(f, xmlStart.MatchString) }
func FuzzGML(f *testing.F)     { fuzzGraph(f, gmlStart.MatchString) }
func FuzzDOT(f *testing.F)     { fuzzGraph(f, dotStart.MatchString) }

func FuzzWeights(f *testing.F) {
	for _, text := range weightForms {
		f.Add(text, uint8(2))
	}
	f.Fuzz(func(t *testing.T, text string, agents uint8) {
		entries, err := ReadWeights(file(text), int(agents), []string{"b", "a", "c"}[:min(3, agents)])
		if err != nil {
			checkNamesFile(t, err)
		}
		for _, e := range entries {
			if max(e.Row, e.Col) >= int(agents) || min(e.Row, e.Col) < 0 || e.Value == 0 || isNotFinite(e.Value) {
				t.Fatalf("entry %v for %d agents", e, agents)
			}
		}
	})
}
