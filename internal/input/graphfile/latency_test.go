package graphfile

import (
	"fmt"
	"testing"

	"example.com/starling/internal/input/internal/inputtest"
	"example.com/starling/internal/input/textfile"
)

func TestLatencyForms(t *testing.T) {
	for _, c := range []struct{ text, names, note string }{
		{"0 5 7\n6 0 3\n8 4 0\n", "[]", ""},
		{"1\t5\t7\t\n6\t2\t3\t\n8\t4\t1\t\n", "[]", ""},
		{"-,5,7\n6,-,3\n8,4,-\n", "[]", ""},
		{",5,7\n6,,3\n8,4,\n", "[]", ""},
		{",0,1,2\n0,0,5,7\n1,6,0,3\n2,8,4,0\n", "[0 1 2]", ""},
		{",10,20,30\n10,0,5,7\n20,6,0,3\n30,8,4,0\n", "[10 20 30]", ""},
		{"Pings\nfrom\\to;New York;b;c\nNew York;0;5,0;7\nb;6;0;3\nc;8;4;0\n", "[New York b c]", ""},
		{"a,b,c\n0,5,7\n6,0,3\n8,4,0\n", "[a b c]", ""},
		{"a,0,5,7\nb,6,0,3\nc,8,4,0\n", "[a b c]", ""},
		{"| | a | b | c |\n|---|---|---|---|\n| a | 0 | 5 | 7 |\n| b | 6 | 0 | 3 |\n| c | 8 | 4 | 0 |\n", "[a b c]", ""},
	} {
		l, err := ReadLatencies(inputtest.File(c.text))
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
			continue
		}
		m := l.Times
		if got := fmt.Sprint(l.Names, len(m), m[0][1], m[0][2], m[1][0], m[2][1]); got != c.names+" 3 5 7 6 4" {
			t.Errorf("%q gives %s", c.text, got)
		}
		inputtest.WantNote(t, l.Notes, c.note)
	}
}

func TestUnmeasuredLatencies(t *testing.T) {
	for text, note := range map[string]string{"0,0,7\n6,0,\nNA,inf,0\n": "4 of the 6", "0 0\n0 0\n": ""} {
		l, err := ReadLatencies(inputtest.File(text))
		if err != nil {
			t.Fatal(err)
		}
		inputtest.WantNote(t, l.Notes, note)
	}
}

func TestLatencyRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"src,dst,ms\n0,1,5\n1,2,6\n2,0,7\n": "edge:NAME",
		"0,5\n-1,0\n":                       "row 2, column 1 … negative",
		"0,5,7\n6,0,3\n":                    "line 1 … 2 rows",
		"0,5,7\n6,0,3ms\n8,4,0\n":           "line 2, column 3",
		"0\t1,200\n1,300\t0\n":              "thousands",
		",a,b\nb,0,5\na,6,0\n":              "same order",
	} {
		t.Run(text, func(t *testing.T) {
			_, err := ReadLatencies(inputtest.File(text))
			inputtest.WantError(t, err, want)
		})
	}
}

func TestLinksKeepTheWantedAttribute(t *testing.T) {
	for _, c := range []struct{ text, name string }{
		{"ms,from,to\n5,1,2\n7,2,3\n9,2,3\n", "MS"},
		{"1 2 0 5\n2 3 0 7\n", "4"},
		{"1 2 {'x': 'y', 'ms': 5}\n2 3 {'ms': np.float64(7.0)}\n", "ms"},
		{"graph [ node [ id 3 ] node [ id 2 ] node [ id 1 ] edge [ source 1 target 2 ms 5 ] edge [ ms \"7\" source 2 target 3 ] ]", "ms"},
		{`<graphml><key id="d0" attr.name="ms"/><graph><node id="1"/><node id="2"/><node id="3"/>
			<edge source="1" target="2"><data key="d0">5</data></edge><edge source="2" target="3"><data key="d0"> 7 </data></edge></graph></graphml>`, "ms"},
		{"graph { 1 -- 2 [ms=5]; 3 [ms=1]; 2 -- 3 [ms=\"7\"] }", "ms"},
		{"graph { edge [ms=5]; node [ms=1]; 1 -- 2; 2 -- 3 [ms=7]; 1 -- 2 [ms=9] }", "ms"},
		{"graph { edge [ms=5]; { edge [ms=7]; 2 -- 3 } 1 -- 2 }", "ms"},
		{"graph { subgraph s { edge [ms=7] } subgraph t { } edge [ms=5]; subgraph s { 2 -- 3 } subgraph t { 1 -- 2 } }", "ms"},
		{`<graphml><key id="d0" for="edge" attr.name="ms"><desc>1</desc><default>5</default></key><key id="d1" for="node" attr.name="ms"><default>1</default></key>
			<graph><node id="1"/><node id="2"/><node id="3"/><edge source="1" target="2"/><edge source="2" target="3"><data key="d0">7</data></edge></graph></graphml>`, "ms"},
		{"*Vertices 3\n*Edges\n1 2 5\n2 3 7\n", "weight"},
		{market + "general\n3 3 2\n1 2 5\n2 3 7\n", "weight"},
		{"0 5 0\n0 0 7\n0 0 0\n", "weight"},
	} {
		g, err := Read(inputtest.File(c.text), false, c.name)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := fmt.Sprint(g.Values); got != "map[[0 1]:5 [1 2]:7]" {
			t.Errorf("%q gives %s", c.text, got)
		}
	}
	_, err := Read(inputtest.File("from,to,delay\na,b,5\n"), false, "dealy")
	inputtest.WantError(t, err, "delay")
	_, err = Read(inputtest.File("from,to,delay\na,b,5 ms\n"), false, "delay")
	inputtest.WantError(t, err, "line 2 … no unit")
}

func TestALinkWithinASubgraphKeepsItsOwnAttribute(t *testing.T) {
	for text, want := range map[string]string{
		"digraph { 1 -> {2 -> 3} [ms=7] }":        "map[[0 1]:7 [0 2]:7]",
		"digraph { 1 -> {2 -> 3 [ms=9]} [ms=7] }": "map[[0 1]:7 [0 2]:7 [1 2]:9]",
	} {
		if g, err := Read(inputtest.File(text), false, "ms"); err != nil || fmt.Sprint(g.Values) != want {
			t.Errorf("%q gives %v, %v", text, g, err)
		}
	}
}

func TestAMatrixNotesADoubtfulComma(t *testing.T) {
	g, err := Read(inputtest.File(";a;b\na;0;1,200\nb;1,200;0\n"), false, "weight")
	if err != nil || g.Values[[2]int{0, 1}] != 1.2 {
		t.Fatalf("got %v, %v", g, err)
	}
	inputtest.WantNote(t, g.Notes, "read as a decimal mark")
}

func TestTheFileNameTellsAnAdjacencyList(t *testing.T) {
	g, err := Read(textfile.File{Name: "g.adjlist", Bytes: []byte("1 2 3\n2 3 1\n3 4 1\n4 1 2\n")}, true, "")
	if err != nil || len(g.Links) != 8 {
		t.Errorf("got %v, %v", g, err)
	}
}
