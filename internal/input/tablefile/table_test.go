package tablefile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/internal/input/internal/inputtest"
)

const usualTable = "[[1.5 2] [-0.25 4] [3.5 6]] [1 0 1]"

var tableForms = []struct {
	name, text string
	options    Options
	want, note string
}{
	{name: "header", text: "a,b,y\n1.5,2,1\n-0.25,4,0\n3.5,6,1\n"},
	{name: "no header or last line end", text: "1.5,2,1\n-0.25,4,0\n3.5,6,1"},
	{name: "tabs", text: "a a\tb\ty\n1.5\t2\t1\n-0.25\t4\t0\n3.5\t6\t1\n"},
	{name: "aligned", text: "  1.5   2 1\n-0.25 \t4 0 \n  3.5   6 1\n"},
	{name: "bars", text: "1.5|2|1\n-0.25|4|0\n3.5|6|1\n"},
	{name: "decimal commas", text: "a;b;y\n1,5;2;1\n-0,25;4;0\n3,5;6;1\n"},
	{name: "decimal commas between spaces", text: "1,5 2,0 1,0\n-0,25 4,0 0,0\n3,5 6,0 1,0\n"},
	{name: "quoted decimal commas", text: "\"1,5\",2,1\n\"-0,25\",4,0\n\"3,5\",6,1\n"},
	{name: "decimal commas at both ends", text: "1,5;p;q;2;1,0\n-0,25;p;q;4;0,0\n3,5;p;q;6;1,0\n", options: Options{Ignore: []string{"2", "3"}}},
	{name: "sep line", text: "sep=;\na;b;y\n1,5;2;1\n-0,25;4;0\n3,5;6;1\n"},
	{name: "quotes and spaces", text: "\"a,\"\"1\"\"\" , \"b\nb\",y\n \"1.5\" , 2\u00a0,1\n−0.25,\t4,0\n+35E-1, 6 ,1\n"},
	{name: "blank rows and trailing delimiters", text: "\na,b,y,\n1.5,2,1,\n,,,\n\n-0.25,4,0\n3.5,6,1,,\n"},
	{name: "trailing delimiters without header", text: "1.5,2,1,\n-0.25,4,0,\n3.5,6,1,\n", note: "column 3 was taken as the last"},
	{name: "title", text: "My survey,,\n\na,b,y\n1.5,2,1\n-0.25,4,0\n3.5,6,1\n", note: `line 1 ("My survey") was skipped`},
	{name: "titles with numbers", text: "Survey, 2024\nExported 12:30\na,b,y\n1.5,2,1\n-0.25,4,0\n3.5,6,1\n", note: "lines 1 to 2"},
	{name: "title without header", text: "Survey\n1.5,2,1\n-0.25,4,0\n3.5,6,1\n", note: "title"},
	{name: "margin", text: ",a,b,y\n,1.5,2,1\n,-0.25,4,0\n,3.5,6,1\n", note: "1 empty column"},
	{name: "numpy header", text: "# y a b\n1 1.5 2\n0 -0.25 4\n1 3.5 6\n", options: Options{Label: "y"}},
	{name: "comment among rows", text: "1.5,2,1\n#9,9,9\n-0.25,4,0\n3.5,6,1\n", note: "comment of 1 line"},
	{name: "pandas index", text: ",a,b,y\n7,1.5,2,1\n3,-0.25,4,0\n5,3.5,6,1\n", note: "row index"},
	{name: "pandas index saved twice", text: ",Unnamed: 0,a,b,y\n0,0,1.5,2,1\n1,1,-0.25,4,0\n2,2,3.5,6,1\n", note: "column 2 has no name"},
	{name: "pandas header", text: "0,1,2\n1.5,2,1\n-0.25,4,0\n3.5,6,1\n", note: "read as the header"},
	{name: "pandas header and index", text: ",0,1,2\n0,1.5,2,1\n1,-0.25,4,0\n2,3.5,6,1\n", note: "read as the header"},
	{name: "pandas header and a name", text: "0,1,y\n1.5,2,1\n-0.25,4,0\n3.5,6,1\n", note: "read as the header"},
	{name: "years as names", text: "2019,2021,y\n1.5,2,1\n-0.25,4,0\n3.5,6,1\n", options: Options{Label: "Y"}},
	{name: "name before number", text: "0,1,2\n1.5,1,2\n-0.25,0,4\n3.5,1,6\n", options: Options{Label: "1"}, note: "which is column 2"},
	{name: "last column ignored", text: "a,b,y,Remark\n1.5,2,1,x\n-0.25,4,0,\n3.5,6,1,\n", options: Options{Ignore: []string{"remark"}}},
	{name: "spaced text between tabs", text: "Site 1\t1.5\t2\t1\nSite 2\t-0.25\t4\t0\nSite 3\t3.5\t6\t1\n", options: Options{Ignore: []string{"1"}}},
	{name: "times of day", text: "2024-01-01 12:30,1.5,2,1\n2024-01-02 12:30,-0.25,4,0\n2024-01-03 12:30,3.5,6,1\n", options: Options{Ignore: []string{"1"}}},
	{name: "word label without header", text: "1,0,g\n2,1,b\n", options: Options{Labels: TwoClasses}, want: "[[1 0] [2 1]] [1 -1]"},
	{name: "word label first", text: "g,1,0\nb,2,1\n", options: Options{Labels: TwoClasses, Label: "1"}, want: "[[1 0] [2 1]] [1 -1]"},
	{name: "years above word labels", text: "2019,2020,kind\n1,0,g\n2,1,b\n", options: Options{Labels: TwoClasses, Label: "kind"}, want: "[[1 0] [2 1]] [1 -1]"},
	{name: "truth values", text: "a,y\nTrue,1\nFALSE,2\n", want: "[[1] [0]] [1 2]"},
	{name: "plain thousands", text: "a;y\n1.234,5;1\n2.000.000;2\n", want: "[[1234.5] [2e+06]] [1 2]"},
	{name: "three decimals", text: "a;y\n1,234;1\n2,500;2\n", want: "[[1.234] [2.5]] [1 2]", note: "decimal mark"},
	{name: "starts 0,1", text: "0,1\n1,3\n2,5\n", want: "[[0] [1] [2]] [1 3 5]", note: "read as data"},
	{name: "starts 1,2,3", text: "1,2,3\n4,5,6\n", want: "[[1 2] [4 5]] [3 6]"},
	{name: "libsvm", text: "# c\n1 1:1.5 2:2 # x\n\n0 qid:3 2:4\t1:-0.25\n+1 1:3.5 2:6 \n"},
	{name: "libsvm from 0", text: "1 0:1.5 1:2\n0 0:-0.25 1:4\n1 0:3.5 1:6\n", note: "numbered from 0"},
	{name: "libsvm ignore", text: "1 1:1.5 2:9 3:2\n0 1:-0.25 3:4\n1 1:3.5 3:6\n", options: Options{Ignore: []string{"2"}}},
	{name: "libsvm empty row", text: "1\n2 3:5\n", want: "[[0 0 0] [0 0 5]] [1 2]"},
}

func TestTableForms(t *testing.T) {
	for _, c := range tableForms {
		t.Run(c.name, func(t *testing.T) {
			table, err := Read(inputtest.File(c.text), c.options)
			if err != nil {
				t.Fatal(err)
			}
			if c.want == "" {
				c.want = usualTable
			}
			if got := fmt.Sprint(denseRows(table), table.Labels); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			if isSparse := table.Features.Index != nil; isSparse != strings.HasPrefix(c.name, "libsvm") {
				t.Errorf("sparse is %v", isSparse)
			}
			inputtest.WantNote(t, table.Notes, c.note)
		})
	}
}

var tableRefusals = []struct {
	text    string
	options Options
	want    string
}{
	{text: "a,b,y\n1,,3\n4,5,6\n", want: `f, line 2, column 2 ("b"): the cell is empty`},
	{text: "a,b,y\n1,2,\n4,5,\n", want: "line 2, column 3 … empty"},
	{text: "1,2,4\n4,5\n7,8,9\n1,1,1\n", want: "line 2, column 3 … 2 cells"},
	{text: "1,5\n4,5,6\n7,8,9\n", want: "line 1, column 3 … 2 cells"},
	{text: "a,b,y\n1,2,3\n4,5,6,7\n1,2,3\n1,2,3\n", want: "line 3, column 4 … 4 cells"},
	{text: "1,NaN,3\n4,5,6\n", want: "line 1, column 2 … missing"},
	{text: "NA,NA,\n4,5,6\n", want: "line 1, column 1 … missing"},
	{text: ",,g\n4,5,b\n", options: Options{Labels: TwoClasses}, want: "line 1, column 1 … empty"},
	{text: "1,5\n#N/A,3\n4,5\n", want: "line 2, column 1 … missing"},
	{text: "1,5\n-inf,3\n4,5\n", want: "line 2, column 1 … finite"},
	{text: "1,5\n1e999,3\n4,5\n", want: "line 2, column 1 … finite"},
	{text: "1,5\n0x10,3\n4,5\n", want: "line 2, column 1 … not a number"},
	{text: "a,y\n5%,3\n4,5\n", want: "line 2, column 1 … unit"},
	{text: "1.5,x2,3\n4,5,6\n", want: "line 1, column 2 … -label"},
	{text: "id,a,y\nann,1,2\nbob,3,4\n", want: "line 2, column 1 … -ignore 1"},
	{text: "a,y\n1,yes\n2,no\n", want: "line 2, column 2 … -model logistic"},
	{text: "a,y\nkg,cm\n1,2\n3,4\n", want: "line 2, column 1 … one header"},
	{text: "a,y\n1,2\na,y\n3,4\n5,6\n", want: "line 3, column 1"},
	{text: "a,y\ntrue,2\n0.5,4\n", want: "line 3, column 1 … true and false"},
	{text: "id,a,y\np,1,2\nq,3,4\nTotal,4,6\n", options: Options{Ignore: []string{"id"}}, want: "line 4, column 1 … sums up"},
	{text: "a y\n4 5 6\n2 7 8\n", want: "line 1 … row.names"},
	{text: "0,1,2\n5,3,1\n4,4,0\n", want: "line 1 … header or data"},
	{text: "2019,2020,2021,2022\n0.5,3,1,1\n4.5,4,0,1\n", want: "line 1 … header or data"},
	{text: ",a,y\n0.5,1,2\n1.5,3,4\n", want: "column 1 has no name"},
	{text: "a,y\n\"1,234\",1\n5,2\n", want: "line 2, column 1 … thousands"},
	{text: "a;y\n1.234;1\n5;2\n", want: "line 2, column 1 … thousands"},
	{text: "a;y\n1,5;1\n2.500;2\n", want: "line 3, column 1 … same decimal mark"},
	{text: "a,y\n1,2\n\"3,4\n5,6\n", want: "line 3, column 1 … quote"},
	{text: "\"a\nb\",y\n1,2\n3,\n", want: "line 4, column 2"},
	{text: "1\n2\n3\n", want: "one column"},
	{text: "a,b,y\nfoo\n1,2,4\n4,5,6\n1,1,1\n", want: "line 2, column 2 … 1 cell"},
	{text: "1,0,g\n2,1,b\n3,1,g\n", options: Options{Labels: TwoClasses, Label: "g"}, want: "no header"},
	{text: "graph { 1 -- 2 }", want: "-graph"},
	{text: "a,b,y\n", want: "no rows"},
	{text: "a,y\n1,2\n", options: Options{Ignore: []string{"a"}}, want: "no column is left"},
	{text: "age,label\n1,2\n", options: Options{Label: "labl"}, want: `did you mean "label"`},
	{text: "a,a,y\n1,2,3\n", options: Options{Label: "a"}, want: "columns 1 and 2"},
	{text: "a,y\n1,2\n", options: Options{Label: "0"}, want: "from 1 to 2"},
	{text: "1,5\n", options: Options{Label: "y"}, want: "no header"},
	{text: "a,b,y\n1,2,3\n", options: Options{Label: "y", Ignore: []string{"3"}}, want: "both"},
	{text: "a,y\n1,yes\n2,?\n", options: Options{Labels: TwoClasses}, want: "line 3, column 2 … missing"},
	{text: "a,y\n1,yes\n2,-\n", options: Options{Labels: TwoClasses}, want: "line 3 … missing"},
	{text: "g,a,y\n,1,2\nx,1,2\n", options: Options{Group: "g"}, want: "line 2, column 1 … no group"},
	{text: "[{\"a\": 1}]", want: "JSON"},
	{text: "<!DOCTYPE html><p>1,2", want: "web page"},
	{text: "1 1:2 9000000000:1\n", want: "line 1, column 3 … limit"},
	{text: "1 9e9:1\n", want: "line 1, column 2 … limit"},
	{text: "1 0:1 5000000:1\n", want: "limit"},
	{text: "1 -1:2\n", want: "line 1, column 2 … index"},
	{text: "1 2:1 1:1 2:3\n", want: "line 1, column 4 … twice"},
	{text: "1 1:1\n1 1:nan\n", want: "line 2, column 2 … missing"},
	{text: "1 1:1\n1 1:1 2:\n", want: "line 2, column 3 … pair"},
	{text: "1:1 2:1\n", want: "no label"},
	{text: "1,2 1:1\n", want: "several labels"},
	{text: "1 1:1\n", options: Options{Label: "2"}, want: "drop -label"},
	{text: "1 1:1\n", options: Options{Ignore: []string{"4"}}, want: "no feature 4"},
	{text: "1 1:1\n", options: Options{Group: "qid"}, want: "line 1 … no qid"},
}

func TestTableRefusals(t *testing.T) {
	for _, c := range tableRefusals {
		t.Run(c.text, func(t *testing.T) {
			_, err := Read(inputtest.File(c.text), c.options)
			inputtest.WantError(t, err, c.want)
		})
	}
}

func TestClasses(t *testing.T) {
	for labels, want := range map[string]string{
		"+1 -1 1.0":  "[-1 +1] [1 -1 1]",
		"0 1 0":      "[0 1] [-1 1 -1]",
		"10 9 10":    "[9 10] [1 -1 1]",
		"Yes no YES": "[no Yes] [1 -1 1]",
		"+ - -":      "[+ -] [-1 1 1]",
	} {
		table, err := Read(inputtest.File("x,y\n5,"+strings.ReplaceAll(labels, " ", "\n5,")), Options{Labels: TwoClasses})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(table.Classes, table.Labels); got != want {
			t.Errorf("%s: got %s, want %s", labels, got, want)
		}
	}
	for _, text := range []string{"5,a\n5,b\n5,c\n", "5,1\n5,1.0\n", "1 1:1\n2 1:1\n3 1:1\n", "1 1:1\n"} {
		if _, err := Read(inputtest.File(text), Options{Labels: TwoClasses}); !errors.Is(err, ErrNotTwoClasses) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestGroups(t *testing.T) {
	for _, c := range []struct{ text, group, want string }{
		{"a,y,g\n1,2,10\n1,2,9\n1,2,10.0\n", "g", "[9 10] [1 0 1]"},
		{"a,y,g\n1,2,South\n1,2,north\n1,2,SOUTH\n", "G", "[South north] [0 1 0]"},
		{"g,a,y\nZürich,1,2\nZ\xfcrich,1,2\nGenève,1,2\n", "1", "[Zürich Genève] [0 0 1]"},
		{"2 qid:7 1:1\n2 qid:3 1:1\n", "qid", "[3 7] [1 0]"},
		{"2 1:4 2:1\n2 2:1\n", "1", "[0 4] [1 0]"},
	} {
		table, err := Read(inputtest.File(c.text), Options{Group: c.group})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(table.GroupNames, table.Groups); got != c.want {
			t.Errorf("%q: got %s, want %s", c.text, got, c.want)
		}
		if !slices.Equal(denseRows(table)[0], []float64{1}) || table.Labels[0] != 2 {
			t.Errorf("%q: the group leaked into %v or %v", c.text, denseRows(table), table.Labels)
		}
	}
}

func TestRowCounterGetsANote(t *testing.T) {
	var text strings.Builder
	for row := range 300 {
		fmt.Fprintf(&text, "%d,0.5,7\n", row)
	}
	table, err := Read(inputtest.File(text.String()), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if table.Features.Len() != 300 || table.Columns[0].Heading != "" {
		t.Errorf("got %d rows with columns %v", table.Features.Len(), table.Columns)
	}
	inputtest.WantNote(t, table.Notes, "-ignore 1")
}

func TestSharedTables(t *testing.T) {
	// The sums come from awk.
	for name, c := range map[string]struct {
		labels LabelKind
		want   string
	}{
		"heart_scale":         {TwoClasses, "270×13 [-1 +1] -666.4009 -30"},
		"ionosphere.csv":      {TwoClasses, "351×34 [b g] 2956.0160 99"},
		"winequality-red.csv": {Numbers, "1599×11 [] 143072.7819 9012"},
	} {
		t.Run(name, func(t *testing.T) {
			table, err := Read(inputtest.SharedFile(t, name), Options{Labels: c.labels})
			if err != nil {
				t.Fatal(err)
			}
			got := fmt.Sprintf("%d×%d %v %.4f %g", table.Features.Len(), table.Features.Cols, table.Classes,
				floats.Sum(table.Features.Value), floats.Sum(table.Labels))
			if got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			inputtest.WantNote(t, table.Notes, "")
		})
	}
}

func denseRows(t *Table) [][]float64 {
	rows := make([][]float64, t.Features.Len())
	for r := range rows {
		rows[r] = make([]float64, t.Features.Cols)
		t.Features.Row(r).AddTo(rows[r], 1)
	}
	return rows
}
