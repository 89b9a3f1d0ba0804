package topology

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/starling/internal/input/graphfile"
	"example.com/starling/internal/numeric"
	"example.com/starling/network"
)

// nearest links each agent to the k with the least round trip, and adds a minimum spanning tree.
// It uses only links that were measured both ways. Ties go to the lower number.
func nearest(m *graphfile.Latencies, count string) (*network.Graph, error) {
	if m == nil {
		return nil, errors.New("nearest:K needs a time for every pair of agents; give a matrix with -latency FILE")
	}
	agents := len(m.Times)
	k, err := strconv.Atoi(count)
	if err != nil || k < 0 || k >= agents {
		return nil, fmt.Errorf("write nearest:K with a whole number K from 0 to %d", agents-1)
	}
	trip := func(a, b int) float64 { return m.Times[a][b] + m.Times[b][a] }
	links := spanningForest(agents, trip)
	for agent := range agents {
		others := slices.DeleteFunc(numeric.Indices(agents), func(other int) bool { return other == agent || math.IsNaN(trip(agent, other)) })
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(trip(agent, a), trip(agent, b)) })
		for _, other := range others[:min(k, len(others))] {
			links = append(links, [2]int{agent, other})
		}
	}
	return network.New(agents, false, links)
}

// spanningForest is Prim's algorithm. A length of NaN is no link.
func spanningForest(agents int, length func(a, b int) float64) (links [][2]int) {
	joined, via, least := make([]bool, agents), make([]int, agents), slices.Repeat([]float64{math.Inf(1)}, agents)
	for last := 0; last >= 0; {
		if joined[last] = true; !math.IsInf(least[last], 1) {
			links = append(links, [2]int{via[last], last})
		}
		next := -1
		for agent := range agents {
			if joined[agent] {
				continue
			}
			if l := length(last, agent); l < least[agent] {
				via[agent], least[agent] = last, l
			}
			if next < 0 || least[agent] < least[next] {
				next = agent
			}
		}
		last = next
	}
	return links
}
