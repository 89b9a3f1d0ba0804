package topology

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"example.com/starling/internal/input/graphfile"
	"example.com/starling/internal/input/textfile"
)

func inline(text string) *textfile.File { return &textfile.File{Name: "f", Bytes: []byte(text)} }

func arcTimes(t Topology) (times []string) {
	for from := range t.Graph.Agents() {
		arcs, receivers := t.Graph.Out(from)
		for n, to := range receivers {
			times = append(times, fmt.Sprintf("%s%s=%g", t.Nodes[from], t.Nodes[to], t.Latency[arcs[n]]))
		}
	}
	return times
}

func TestLatencyReachesEachArc(t *testing.T) {
	pairs := Latency{File: inline(",a,b,c,d\na,0,1,9,\nb,2,0,7,8\nc,9,6,0,3\nd,1,8,4,0\n")}
	for _, c := range []struct {
		Request
		want string
	}{
		{Request{Family: "nearest:1", Latency: pairs}, "ab=1 ba=2 bc=7 cb=6 cd=3 dc=4"},
		{Request{Family: "nearest:2", Latency: pairs}, "ab=1 ac=9 ba=2 bc=7 bd=8 ca=9 cb=6 cd=3 db=8 dc=4"},
		{Request{Family: "ring", Latency: pairs}, `1 unmeasured one-way link, such as that from "a" to "d"`},
		{Request{File: inline("c b\n"), Latency: pairs}, "cb=6 bc=7"},
		{Request{File: inline("c bb\n"), Latency: pairs}, `"bb"`},
		{Request{File: inline("graph { a -- A }"), Latency: pairs}, `"A"`}, // and not one row for both, with no delay between
		{Request{File: inline("x y\n"), Latency: pairs}, "4 rows and the graph 2 nodes"},
		{Request{File: inline("graph { 0; 1 -- 2 }"), LargestComponent: true, Latency: Latency{File: inline("0 1 2\n3 0 4\n5 6 0\n")}}, "12=4 21=6"},
		{Request{File: inline("a b 2\nb a 4\nb c 6\n"), Latency: Latency{Source: "edge:3", Scale: new(0.5)}}, "ab=1 ba=2 bc=3 cb=3"},
		{Request{Family: "nearest:1"}, "-latency FILE"},
		{Request{Family: "ring", Latency: Latency{Source: "distance"}}, "graph file"},
	} {
		built, err := Build(c.Request)
		if err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		} else if err == nil && strings.Join(arcTimes(built), " ") != c.want {
			t.Errorf("got %v, want %s", arcTimes(built), c.want)
		}
	}
}

func TestAQuarterOfAGreatCircle(t *testing.T) {
	for _, to := range []graphfile.Place{{Latitude: 90}, {Longitude: -90}, {Latitude: 40, Longitude: 90}} {
		if got := kilometres(graphfile.Place{}, to); math.Abs(got-6371*math.Pi/2) > 1e-6 {
			t.Errorf("%v is %g km away", to, got)
		}
	}
}

func TestRealNetworks(t *testing.T) {
	load := func(name string) *textfile.File {
		content, err := os.ReadFile("../../../../shared/data/" + name)
		if err != nil {
			t.Skip(err)
		}
		return &textfile.File{Name: name, Bytes: content}
	}
	distance := Latency{Source: "distance"}
	for _, c := range []struct {
		Request
		agents int
		first  float64 // from agent 0 to agent 1
	}{
		{Request{Family: "complete", Latency: Latency{File: load("latency-aws.csv")}}, 21, 302.56},
		{Request{Family: "nearest:98", Latency: Latency{File: load("latency-seattle-1.tsv")}}, 99, 0.17},
		{Request{File: load("Abilene.graphml"), Latency: distance}, 11, 1146},                        // New York to Chicago
		{Request{File: load("Geant2012.gml"), Latency: distance, LargestComponent: true}, 37, 173.5}, // Amsterdam to Brussels
	} {
		built, err := Build(c.Request)
		if err != nil {
			t.Fatal(err)
		}
		arc, _ := built.Graph.Arc(0, 1)
		if agents, first := built.Graph.Agents(), built.Latency[arc]; agents != c.agents || math.Abs(first/c.first-1) > 1e-3 {
			t.Errorf("got %d agents and %g, want %d and %g", agents, first, c.agents, c.first)
		}
	}
}
