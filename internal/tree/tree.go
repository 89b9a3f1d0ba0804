// Package tree walks a graph breadth first, and spans it so that one agent can reach all the others and hear from them.
package tree

import (
	"math"
	"slices"

	"example.com/starling/internal/trust"
)

// Tree is shortest paths from a root and back. On an undirected graph, both follow the same links.
type Tree struct {
	Root int
	// Outward is the agent from which each hears the root, and Inward the one through which it answers.
	Outward, Inward []int32
	// Trip is the hops out to the farthest agent, and back from the farthest.
	Trip int
}

// Search is a tree for each stage of a run, and the region in which their roots look for a minimum.
type Search struct {
	Trees  []*Tree
	Region trust.Region
}

// Span roots a tree near the centre of a strongly connected graph: each try is at the agent that lies
// nearest to the farthest ones seen so far. The root is none of those barred, who must not be all.
func Span(g Graph, barred ...int) (best *Tree) {
	const tries = 8
	worst := make([]int32, g.Agents())
	for _, agent := range barred {
		worst[agent] = math.MaxInt32
	}
	for range tries {
		root := slices.Index(worst, slices.Min(worst))
		out, back := BreadthFirst(g, Along, int32(root)), BreadthFirst(g, Against, int32(root))
		if trip := out.Depth() + back.Depth(); best == nil || trip < best.Trip {
			best = &Tree{root, out.Parents, back.Parents, trip}
		}
		farthest := slices.Index(out.Hops, int32(out.Depth()))
		for agent, hops := range BreadthFirst(g, Against, int32(farthest)).Hops {
			worst[agent] = max(worst[agent], hops)
		}
	}
	return best
}
