package topology

import (
	"slices"
	"strings"
	"testing"

	"example.com/starling/internal/input/textfile"
)

func TestGroupsSitAtTheirNodes(t *testing.T) {
	nodes := Topology{Nodes: []string{"New York", "Zürich", "Oslo"}}
	seat := func(names []string) ([]int, []string, error) {
		groups := []int{0, 1, 2}
		_, notes, err := nodes.SeatRows(groups, names)
		return groups, notes, err
	}
	seats, notes, err := seat([]string{"oslo", "new  york", "Zu\u0308rich"})
	if !slices.Equal(seats, []int{2, 0, 1}) || notes != nil || err != nil {
		t.Errorf("by name: %v, %q, %v", seats, notes, err)
	}
	if seats, notes, err = seat([]string{"a", "b", "c"}); !slices.Equal(seats, []int{0, 1, 2}) || len(notes) != 1 || err != nil {
		t.Errorf("in order: %v, %q, %v", seats, notes, err)
	}
	if _, _, err = seat([]string{"Olso", "New York", "Zürich"}); err == nil || !strings.Contains(err.Error(), `"Oslo"`) {
		t.Errorf("a slip gave %v", err)
	}
}

func TestTheLargestComponentKeepsItsNames(t *testing.T) {
	request := Request{File: &textfile.File{Name: "g.edges", Bytes: []byte("a b\nc d\nd e\n")}}
	if _, err := Build(request); err == nil {
		t.Error("a graph in two parts was accepted")
	}
	request.LargestComponent = true
	if built, err := Build(request); err != nil || !slices.Equal(built.Nodes, []string{"c", "d", "e"}) || built.Graph.Links() != 2 {
		t.Errorf("got %+v, %v", built, err)
	}
}

func TestACutDoesNotShiftTheLatencies(t *testing.T) {
	for _, c := range []struct {
		graph, matrix string
		want          float64
	}{
		{"graph { 0; 1 -- 2 }", ",1,2,3\n1,0,5,6\n2,5,0,7\n3,6,7,0\n", 7},
		{"graph { 1 -- 2; 3 }", ",0,1,2\n0,0,5,6\n1,5,0,7\n2,6,7,0\n", 5},
		{"graph { 0; 1 -- 2 }", ",1,2\n1,0,5\n2,5,0\n", 5},
		{"graph { 10 -- 20; 30 }", ",5,10,20\n5,0,5,6\n10,5,0,7\n20,6,7,0\n", 7},
	} {
		built, err := Build(Request{
			File: &textfile.File{Name: "g.dot", Bytes: []byte(c.graph)}, LargestComponent: true,
			Latency: Latency{Source: "m.csv", File: &textfile.File{Name: "m.csv", Bytes: []byte(c.matrix)}},
		})
		if err != nil || !slices.Equal(built.Latency, []float64{c.want, c.want}) {
			t.Errorf("%s with %q gives %v, %v; want %g", c.graph, c.matrix, built.Latency, err, c.want)
		}
	}
}
