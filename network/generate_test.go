package network

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func TestLinkCounts(t *testing.T) {
	sizes := []int{1, 2, 3, 4, 7, 12}
	for spec, want := range map[string][]int{
		"ring":          {0, 1, 3, 4, 7, 12},
		"cycle":         {0, 2, 3, 4, 7, 12},
		"chord":         {0, 2, 3, 5, 8, 13},
		"path":          {0, 1, 2, 3, 6, 11},
		"star":          {0, 1, 2, 3, 6, 11},
		"complete":      {0, 1, 3, 6, 21, 66},
		"grid":          {0, 1, 2, 4, 8, 17},
		"torus":         {0, 1, 3, 4, 11, 24},
		"exponential":   {0, 2, 6, 8, 21, 48},
		"erdos-renyi:1": {0, 1, 3, 6, 21, 66},
		"geometric:1.5": {0, 1, 3, 6, 21, 66},
	} {
		for n, agents := range sizes {
			if g := generated(t, spec, agents); g.Links() != want[n] || g.CheckConnected() != nil {
				t.Errorf("%s on %d: %d links, want %d; %v", spec, agents, g.Links(), want[n], g.CheckConnected())
			}
		}
	}
}

func TestChordOfFour(t *testing.T) {
	if got := arcsOf(generated(t, "chord", 4)); !slices.Equal(got, [][2]int{{0, 1}, {0, 2}, {1, 2}, {2, 3}, {3, 0}}) {
		t.Errorf("arcs %v", got)
	}
}

func TestLatticesAreConnectedAtEverySize(t *testing.T) {
	for agents := 1; agents <= 150; agents++ {
		for _, spec := range []string{"grid", "torus"} {
			g := generated(t, spec, agents)
			_, span := smoothVector(g)
			if g.CheckConnected() != nil || g.Links() > 2*agents || span > 2.4*math.Sqrt(float64(agents)) {
				t.Errorf("%s on %d: %d links, %g hops across", spec, agents, g.Links(), span)
			}
		}
	}
}

func TestRandomFamiliesHaveTheDegreesAskedFor(t *testing.T) {
	for agents := 2; agents <= 16; agents++ {
		for k := 1; k < agents; k++ {
			if agents*k%2 == 0 {
				g := generated(t, fmt.Sprint("regular:", k), agents)
				for i := range agents {
					if g.inDegree(i) != k {
						t.Fatalf("regular:%d on %d: agent %d has degree %d", k, agents, i, g.inDegree(i))
					}
				}
			}
			if k%2 == 0 {
				if g := generated(t, fmt.Sprintf("small-world:%d:0.7", k), agents); g.Arcs() != agents*k {
					t.Errorf("small-world:%d on %d: %d arcs", k, agents, g.Arcs())
				}
			}
			if g := generated(t, fmt.Sprint("scale-free:", k), agents); g.Links() != k*(k+1)/2+k*(agents-k-1) {
				t.Errorf("scale-free:%d on %d: %d links", k, agents, g.Links())
			}
		}
	}
}

func TestRandomFamiliesHaveTheExpectedDensity(t *testing.T) {
	for spec, want := range map[string]float64{"erdos-renyi:0.01": 19990, "geometric:0.1": 57570} {
		if got := float64(generated(t, spec, 2000).Links()); !within(got, want, 0.03) {
			t.Errorf("%s: %g links, want about %g", spec, got, want)
		}
	}
}

func TestCellsFindEveryNearPair(t *testing.T) {
	r := seeded(1)
	points := make([][2]float64, 200)
	for i := range points {
		points[i] = [2]float64{r.Float64(), r.Float64()}
	}
	for _, radius := range []float64{0.02, 0.11, 0.5, 0.9} {
		want := 0
		for i, p := range points {
			for _, q := range points[:i] {
				if math.Hypot(p[0]-q[0], p[1]-q[1]) <= radius {
					want++
				}
			}
		}
		if got := len(linksWithin(points, radius)); got != want {
			t.Errorf("radius %g: %d links, want %d", radius, got, want)
		}
	}
}

func TestFamiliesRepeatFromTheSeed(t *testing.T) {
	if len(Families()) != len(everyFamily) {
		t.Errorf("the tests cover %d of %d families", len(everyFamily), len(Families()))
	}
	for _, spec := range everyFamily {
		first := arcsOf(generated(t, spec, 60))
		other, err := Generate(spec, 60, 2)
		if err != nil {
			t.Fatal(err)
		}
		isRandom := slices.Contains([]byte(spec), ':')
		if !slices.Equal(first, arcsOf(generated(t, spec, 60))) || slices.Equal(first, arcsOf(other)) == isRandom {
			t.Errorf("%s does not follow its seed", spec)
		}
	}
}

func TestRedrawsUntilConnected(t *testing.T) {
	for seed := range uint64(20) { // about one draw in five is connected
		if g, err := Generate("erdos-renyi:0.1", 30, seed); err != nil || g.CheckConnected() != nil {
			t.Errorf("seed %d: not connected, %v", seed, err)
		}
	}
	for _, spec := range []string{"erdos-renyi:1e-300", "geometric:1e-300", "regular:1"} {
		wantError(t, generated(t, spec, 30).CheckConnected(), "-largest-component")
	}
}

func TestBadSpecsGetTheFix(t *testing.T) {
	for _, c := range []struct {
		spec   string
		agents int
		want   string
	}{
		{"rign", 5, `did you mean "ring"`},
		{"erdos:0.1", 5, `did you mean "erdos-renyi"`},
		{"ring:5", 5, "-agents"},
		{"small-world:4", 9, "small-world:K:P"},
		{"small-world:3:0.1", 9, "even"},
		{"small-world:4:x", 9, "from 0 to 1"},
		{"erdos-renyi:NaN", 5, "above 0"},
		{"geometric:-1", 5, "above 0"},
		{"regular:3", 5, "even"},
		{"regular:2.5", 5, "whole number"},
		{"scale-free:2", 1, "more than 2 agents"},
		{"ring", 9_000_000_000, "from 1 to"},
		{"complete", 1_000_000, "limit"},
		{"erdos-renyi:0.5", 1_000_000, "limit"},
		{"geometric:0.5", 1_000_000, "limit"},
		{"regular:1000", 1_000_000, "limit"},
		{"small-world:1000:0", 1_000_000, "limit"},
		{"scale-free:1000", 1_000_000, "limit"},
	} {
		_, err := Generate(c.spec, c.agents, 1)
		wantError(t, err, c.want)
	}
}
