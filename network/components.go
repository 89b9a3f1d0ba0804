package network

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/tree"
)

const componentsListed = 5

// CheckConnected returns nil if every agent can reach every other, following the direction of the
// links. Otherwise it gives the sizes of the largest components.
func (g *Graph) CheckConnected() error {
	parts := g.components()
	if len(parts) == 1 {
		return nil
	}
	var listed []string
	for _, part := range parts[:min(len(parts), componentsListed)] {
		listed = append(listed, strconv.Itoa(len(part)))
	}
	last := len(listed) - 1
	list := strings.Join(listed[:last], ", ") + " and " + listed[last]
	kind, which := "connected", "of"
	if g.directed {
		kind = "strongly connected"
	}
	if len(parts) > componentsListed {
		which = "the largest of"
	}
	return fmt.Errorf("the graph is not %s: it has %d components, %s %s agents; add links, or keep only the largest with -largest-component",
		kind, len(parts), which, list)
}

// LargestComponent returns the largest (strongly) connected part of the graph, and the old numbers
// of its agents, rising. Of equal parts it takes the one with the lowest agent.
func (g *Graph) LargestComponent() (*Graph, []int) {
	parts := g.components()
	kept := make([]int, len(parts[0]))
	numbers := slices.Repeat([]int32{leftOut}, g.Agents())
	for n, agent := range slices.Sorted(slices.Values(parts[0])) {
		kept[n], numbers[agent] = int(agent), int32(n)
	}
	if len(parts) == 1 {
		return g, kept
	}
	return g.renumbered(len(kept), numbers), kept
}

// Without returns the graph less the links of some agents. They keep their numbers.
func (g *Graph) Without(away []int) *Graph {
	if len(away) == 0 {
		return g
	}
	numbers := g.everyAgent()
	for _, agent := range away {
		numbers[agent] = leftOut
	}
	return g.renumbered(g.Agents(), numbers)
}

const leftOut = -1

// renumbered is a graph of so many agents, with the links of which neither end is leftOut.
func (g *Graph) renumbered(agents int, numbers []int32) *Graph {
	var links []link
	for a := range g.allArcs() {
		if from, to := numbers[a.from], numbers[a.to]; min(from, to) != leftOut && (g.directed || from < to) {
			links = append(links, link{from, to})
		}
	}
	return compress(agents, g.directed, links)
}

func (g *Graph) everyAgent() []int32 {
	agents := make([]int32, g.Agents())
	for n := range agents {
		agents[n] = int32(n)
	}
	return agents
}

// Components counts the graph's (strongly) connected parts.
func (g *Graph) Components() int { return len(g.components()) }

// components lists the strongly connected parts by Kosaraju's two passes: the largest first, and of equal ones that with the lowest agent.
func (g *Graph) components() (parts [][]int32) {
	roots := g.finishingOrder()
	slices.Reverse(roots)
	walk, end := tree.BreadthFirst(g, tree.Against, roots...), g.Agents()
	for n, agent := range slices.Backward(walk.Order) {
		if walk.Hops[agent] == 0 {
			parts, end = append(parts, walk.Order[n:end]), n
		}
	}
	slices.SortFunc(parts, func(a, b []int32) int {
		if len(a) != len(b) {
			return len(b) - len(a)
		}
		return int(slices.Min(a) - slices.Min(b))
	})
	return parts
}

// finishingOrder lists the agents as a depth-first search along the arcs leaves them.
func (g *Graph) finishingOrder() []int32 {
	if !g.directed { // any order serves
		return g.everyAgent()
	}
	order := make([]int32, 0, g.Agents())
	seen, next := make([]bool, g.Agents()), slices.Clone(g.outStart)
	var path []int32
	for root := range int32(g.Agents()) {
		if !seen[root] {
			seen[root] = true
			path = append(path, root)
		}
		for len(path) > 0 {
			agent := path[len(path)-1]
			if next[agent] == g.outStart[agent+1] {
				order, path = append(order, agent), path[:len(path)-1]
				continue
			}
			to := g.receivers[next[agent]]
			next[agent]++
			if !seen[to] {
				seen[to] = true
				path = append(path, to)
			}
		}
	}
	return order
}

// endToEnd walks either way from an agent on the rim of a connected graph.
func (g *Graph) endToEnd() tree.Walk {
	order := tree.BreadthFirst(g, tree.EitherWay, 0).Order
	return tree.BreadthFirst(g, tree.EitherWay, order[len(order)-1])
}
