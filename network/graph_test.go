package network

import (
	"slices"
	"testing"

	"example.com/starling/internal/tree"
)

func TestGraphAgreesWithAnAdjacencyMatrix(t *testing.T) {
	for seed := range 200 {
		r := seeded(seed)
		agents, directed := 1+r.IntN(9), seed%2 == 0
		links := randomLinks(r, agents, r.IntN(20))
		g := graphOf(t, agents, directed, links)
		linked := func(from, to int) bool {
			return from != to && (slices.Contains(links, [2]int{from, to}) || !directed && slices.Contains(links, [2]int{to, from}))
		}
		next := 0
		for to := range agents {
			for from := range agents {
				arc, ok := g.Arc(from, to)
				if ok != linked(from, to) || ok && arc != next {
					t.Fatalf("seed %d: Arc(%d, %d) = %d, %v", seed, from, to, arc, ok)
				}
				if !ok {
					continue
				}
				next++
				first, senders := g.In(to)
				arcs, receivers := g.Out(from)
				place, _ := slices.BinarySearch(receivers, int32(to))
				if int(senders[arc-first]) != from || int(arcs[place]) != arc {
					t.Fatalf("seed %d: In and Out disagree on arc %d", seed, arc)
				}
			}
		}
		if g.Arcs() != next || len(arcsOf(g)) != next {
			t.Fatalf("seed %d: %d arcs, want %d", seed, g.Arcs(), next)
		}
	}
}

func TestNewRefusesWhatIsOutOfRange(t *testing.T) {
	_, err := New(0, false, nil)
	wantError(t, err, "from 1 to")
	_, err = New(3, true, [][2]int{{0, 3}})
	wantError(t, err, "outside 0 to 2")
	_, err = New(3, true, [][2]int{{-1, 0}})
	wantError(t, err, "outside 0 to 2")
	if _, ok := generated(t, "ring", 3).Arc(0, 7); ok {
		t.Error("found an arc to an agent that does not exist")
	}
}

func TestComponentsAreTheAgentsThatReachEachOther(t *testing.T) {
	for seed := range 200 {
		r := seeded(seed)
		agents := 1 + r.IntN(12)
		g := graphOf(t, agents, seed%2 == 0, randomLinks(r, agents, r.IntN(2*agents)))
		var want []int
		for a := range agents {
			fromA := tree.BreadthFirst(g, tree.Along, int32(a)).Hops
			var mutual []int
			for b := range agents {
				if fromB := tree.BreadthFirst(g, tree.Along, int32(b)).Hops; fromA[b] >= 0 && fromB[a] >= 0 {
					mutual = append(mutual, b)
				}
			}
			if len(mutual) > len(want) {
				want = mutual
			}
		}
		part, kept := g.LargestComponent()
		if !slices.Equal(kept, want) || part.CheckConnected() != nil || (g.CheckConnected() == nil) != (len(want) == agents) {
			t.Fatalf("seed %d: kept %v, want %v", seed, kept, want)
		}
		for a := range kept {
			for b := range kept {
				_, before := g.Arc(kept[a], kept[b])
				if _, after := part.Arc(a, b); before != after {
					t.Fatalf("seed %d: the arc from %d to %d changed", seed, kept[a], kept[b])
				}
			}
		}
	}
}

func TestDisconnectedGraphIsExplained(t *testing.T) {
	g := graphOf(t, 5, false, [][2]int{{0, 1}, {2, 3}, {3, 4}})
	wantError(t, g.CheckConnected(), "2 components, of 3 and 2 agents", "-largest-component")
	_, err := NewMixing(g, MixingOptions{})
	wantError(t, err, "not connected")
	wantError(t, graphOf(t, 9, true, [][2]int{{0, 1}}).CheckConnected(), "not strongly connected", "9 components, the largest of 1, 1, 1, 1 and 1")
}
