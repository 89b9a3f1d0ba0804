package tablefile

import (
	"fmt"
	"strings"
	"testing"

	"example.com/starling/internal/input/internal/inputtest"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
)

func TestSavedWorkbooks(t *testing.T) {
	read := func(name string) (*Table, error) {
		f, err := textfile.Load("testdata/" + name + ".xlsx")
		if err != nil {
			t.Fatal(err)
		}
		return Read(f, Options{})
	}
	for name, c := range map[string]struct{ want, note string }{
		"long-name": {"[1 2 3 4 5 6 7 8] [2 4 6 8 10 12 14 16]", "measurements_2024_site_north_cleaned"},
		"totals":    {"[1 2 3 4 5 6 7 8] [3 4 7 8 11 12 15 16]", "line 10 is the total row"},
		"merged":    {want: "[1 1 1 1 2 2 2 2] [2 2 2 2 4 4 4 4]"},
	} {
		table, err := read(name)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(table.Features.Value, table.Labels); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
		inputtest.WantNote(t, table.Notes, c.note)
	}
	_, err := read("uncalculated")
	inputtest.WantError(t, err, `line 2, column 3 ("w") … never calculated`)
}

const soilHeader = "% Plots, 2020\n@RELATION 'a b'\n\n@attribute width REAL % m\n@Attribute 'the soil' {3, 1,2}\n@attribute crop{good,poor}\n@DATA\n"

const hoursHeader = "@relation r\n@attribute u real\n@attribute y {8:30,9:30}\n@data\n"

func TestDatesEmptyColumnsAndARFF(t *testing.T) {
	lastTwo := func([]string) ([]int, error) { return []int{0, 1}, nil }
	for name, c := range map[string]struct {
		text, test string
		options    Options
		want, note string
	}{
		"stray commas": {text: "u;y;;,\n1,5;2,5;;\n2,5;4,5;;,\n", want: "[u] [[1.5] [2.5]] [2.5 4.5]"},
		"empty column": {text: "u,,y\n1,,2\n3,,4\n", want: "[u] [[1] [3]] [2 4]", note: "1 empty column"},
		"newer errors": {text: "u,y\n#SPILL!,2\n3,4\n#CALC!,5\n", options: Options{Missing: Drop}, want: "[u] [[3]] [4]", note: "2 rows of 3"},

		"dates": {text: "d,y\n2024-03-01,1\n2024-02-28,2\n2024-02-28T06:00:00-06:00,3\n", want: "[d (days since 2024-02-28)] [[2] [0] [0.5]] [1 2 3]", note: "days since 2024-02-28"},
		"month names": {text: "d;y\n1 Jan 2024;1\nJanuary 3, 2024 6:00 pm;2\n05-JAN-24;3\n06.01.2024;4\n",
			want: "[d (days since 2024-01-01)] [[0] [2.75] [4] [5]] [1 2 3 4]", note: "days since"},
		"day first, shown late": {text: "d,y\n" + strings.Repeat("01/02/2024,1\n", 300) + "13/02/2024,2\n", test: "d,y\n02/03/2024,5\n",
			want: "[d (days since 2024-02-01)] [[30]] [5]", note: "days since"},
		"month first":          {text: "01/02/2024,1\n1/13/2024,2\n", want: "[column 1 (days since 2024-01-02)] [[0] [11]] [1 2]", note: "days since"},
		"a test file's origin": {text: "d,y\n2024-01-10,1\n2024-01-12,2\n", test: "y,d\n3,1/5/2024\n4,1/20/2024\n", want: "[d (days since 2024-01-10)] [[-5] [10]] [3 4]", note: "days since"},
		"dates with a gap":     {text: "d,y\n,1\n2024-01-01,2\n2024-01-05,3\n", options: Options{Missing: Mean}, want: "[d (days since 2024-01-01)] [[2] [0] [4]] [1 2 3]", note: "days since"},
		"dates as labels":      {text: "u,d\n5,2024-01-01\n7,2024-01-04\n", want: "[u] [[5] [7]] [0 3]", note: "days since"},
		"dates in a formula":   {text: "d,u\n2024-01-01,5\n2024-01-04,7\n", options: Options{Choose: lastTwo, NoLabel: true}, want: "[d (days since 2024-01-01) u] [[0 5] [3 7]] [0 0]", note: "days since"},
		"a formula's test dates": {text: "d,e\n2024-01-01,2024-02-01\n2024-01-04,2024-02-02\n", test: "d,e\n2024-01-06,2024-02-08\n", options: Options{Choose: lastTwo, NoLabel: true},
			want: "[d (days since 2024-01-01) e (days since 2024-02-01)] [[5 7]] [0]", note: "days since"},
		"dates as categories": {text: "d,y\n1/2/2024,1\n1/3/2024,2\n", options: Options{Categorical: []string{"d"}}, want: "[d=1/2/2024 d=1/3/2024] [[1 0] [0 1]] [1 2]", note: "became a feature"},

		"ARFF": {text: soilHeader + "1.5,1,good\n% no row\n2.5 '3' \"poor\" % why\n?,1,good\n", options: Options{Labels: AnyLabels, Missing: Drop},
			want: "[width the soil=1 the soil=3] [[1.5 1 0] [2.5 0 1]] [-1 1]", note: "1 row of 3"},
		"sparse ARFF": {text: soilHeader + "{0 1.5, 1 1}\n{2 poor}\n{}\n", options: Options{Labels: AnyLabels},
			want: "[width the soil=1 the soil=3] [[1.5 1 0] [0 0 1] [0 0 1]] [-1 1 -1]", note: "became a feature"},
		"ARFF's quoting": {text: "@relation r\n@attribute 1 {'it\\'s, 5%',\"#\\\"b\",NA}\n@attribute 2 numeric\n@data\n'it\\'s, 5%',1\n\"#\\\"b\",2\nNA,3\n",
			want: `[1=#"b 1='NA' 1=it's, 5%] [[0 0 1] [1 0 0] [0 1 0]] [1 2 3]`, note: "became a feature"},
		"ARFF's dates": {text: "@relation r\n@attribute a date 'dd/MM/yyyy HH:mm'\n@attribute b DATE\n@attribute y integer\n@data\n" +
			"'01/02/2024 00:00',2020-01-01T00:00:00,1\n'02/02/2024 12:00',2020-01-01T06:00:00,2\n",
			want: "[a (days since 2024-02-01) b (days since 2020-01-01)] [[0 0] [1.5 0.25]] [1 2]", note: "days since"},
		"ARFF test rows like LIBSVM's": {text: hoursHeader + "1,8:30\n2,9:30\n", test: hoursHeader + "3,9:30\n", options: Options{Labels: TwoClasses}, want: "[u] [[3]] [1]"},
		"ARFF's classes": {text: "@relation r\n@attribute s string\n@attribute y {5,6,7}\n@data\np,5\np,7\n'q r',6\n", options: Options{Labels: AnyLabels},
			want: "[s=p s=q r] [[1 0] [1 0] [0 1]] [0 2 1]", note: "became a feature"},
	} {
		t.Run(name, func(t *testing.T) {
			if c.test != "" {
				c.options.TestFile = new(inputtest.File(c.test))
			}
			table, err := Read(inputtest.File(c.text), c.options)
			if err != nil {
				t.Fatal(err)
			}
			var names []string
			for _, f := range table.Columns {
				names = append(names, f.Name())
			}
			inputtest.WantNote(t, table.Notes, c.note)
			if c.test != "" {
				table = table.Test
			}
			if got := fmt.Sprint(names, denseRows(table), table.Labels); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	classes := lines(3*limit.Categories+3, func(n int) string { return fmt.Sprint("7.5,c", n%(limit.Categories+1)) })
	for _, c := range []struct{ text, want string }{
		{"u,v,y\n1,,2\n3,,4\n", `column 2 ("v") … every row … -ignore 2`},
		{"d,y\n01/02/2024,1\n01/03/2024,2\n", "line 2, column 1 … 2024-02-01 or 2024-01-02"},
		{"d,y\n13/02/2024,1\n02/14/2024,2\n", "line 3, column 1 … not a date"},
		{"d,y\n2023-02-28,1\n2023-02-29,2\n", "line 3, column 1 … not a date"},
		{soilHeader + "1,1,good\n2,1\n", "line 9 … 3 attributes"},
		{soilHeader + "1,4,good\n", `line 8 … "4" … "the soil"`},
		{soilHeader + "1,1,good\n?,1,poor\n", `line 9, column 1 ("width") … missing`},
		{soilHeader + "{3 1}\n", "line 8 … 0 to 2"},
		{soilHeader + "{0 1}, {5}\n", "line 8 … weight"},
		{soilHeader + "1,1,good,{5}\n", "line 8 … weight"},
		{soilHeader + "{0 1\n", "line 8"},
		{soilHeader, "no rows"},
		{"@relation r\n@attribute bag relational\n", `line 2 … "bag"`},
		{classes, "more classes than the limit"},
	} {
		_, err := Read(inputtest.File(c.text), Options{Labels: AnyLabels})
		inputtest.WantError(t, err, c.want)
	}
}
