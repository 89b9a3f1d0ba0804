package network

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const componentsListed = 5

// CheckConnected returns nil if every agent can reach every other, following the direction of the
// links. Otherwise it gives the sizes of the largest components.
func (g *Graph) CheckConnected() error {
	_, sizes := g.components()
	if len(sizes) == 1 {
		return nil
	}
	slices.Sort(sizes)
	slices.Reverse(sizes)
	var listed []string
	for _, size := range sizes[:min(len(sizes), componentsListed)] {
		listed = append(listed, strconv.Itoa(size))
	}
	last := len(listed) - 1
	list := strings.Join(listed[:last], ", ") + " and " + listed[last]
	kind, which := "connected", "of"
	if g.directed {
		kind = "strongly connected"
	}
	if len(sizes) > componentsListed {
		which = "the largest of"
	}
	return fmt.Errorf("the graph is not %s: it has %d components, %s %s agents; add links, or keep only the largest with -largest-component",
		kind, len(sizes), which, list)
}

// LargestComponent returns the largest (strongly) connected part of the graph, and the old numbers
// of its agents, rising. Of equal parts it takes the one with the lowest agent.
func (g *Graph) LargestComponent() (*Graph, []int) {
	component, sizes := g.components()
	largest := component[0]
	for _, c := range component {
		if sizes[c] > sizes[largest] {
			largest = c
		}
	}
	kept := make([]int, 0, sizes[largest])
	renumbered := make([]int32, g.Agents())
	for agent, c := range component {
		if c == largest {
			renumbered[agent] = int32(len(kept))
			kept = append(kept, agent)
		}
	}
	if len(sizes) == 1 {
		return g, kept
	}
	var links []link
	for a := range g.allArcs() {
		if component[a.from] == largest && component[a.to] == largest && (g.directed || a.from < a.to) {
			links = append(links, link{renumbered[a.from], renumbered[a.to]})
		}
	}
	return compress(len(kept), g.directed, links), kept
}

// components labels each agent with its strongly connected component, by Kosaraju's two passes.
func (g *Graph) components() (component []int32, sizes []int) {
	const unlabelled = -1
	component = slices.Repeat([]int32{unlabelled}, g.Agents())
	var queue []int32
	for _, root := range slices.Backward(g.finishingOrder()) {
		if component[root] != unlabelled {
			continue
		}
		label := int32(len(sizes))
		component[root] = label
		queue = append(queue[:0], root)
		for n := 0; n < len(queue); n++ {
			_, senders := g.In(int(queue[n]))
			for _, from := range senders {
				if component[from] == unlabelled {
					component[from] = label
					queue = append(queue, from)
				}
			}
		}
		sizes = append(sizes, len(queue))
	}
	return component, sizes
}

// finishingOrder lists the agents as a depth-first search along the arcs leaves them.
func (g *Graph) finishingOrder() []int32 {
	order := make([]int32, 0, g.Agents())
	if !g.directed { // any order serves
		for agent := range int32(g.Agents()) {
			order = append(order, agent)
		}
		return order
	}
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

// breadthFirst lists the agents that root reaches, nearest first, and gives each one's hops from
// root. With eitherWay it also goes against the arcs.
func (g *Graph) breadthFirst(root int32, eitherWay bool) (order, hops []int32) {
	const unreached = -1
	hops = slices.Repeat([]int32{unreached}, g.Agents())
	hops[root] = 0
	order = append(make([]int32, 0, g.Agents()), root)
	reach := func(neighbours []int32, distance int32) {
		for _, other := range neighbours {
			if hops[other] == unreached {
				hops[other] = distance
				order = append(order, other)
			}
		}
	}
	for n := 0; n < len(order); n++ {
		agent := int(order[n])
		_, receivers := g.Out(agent)
		reach(receivers, hops[agent]+1)
		if eitherWay && g.directed {
			_, senders := g.In(agent)
			reach(senders, hops[agent]+1)
		}
	}
	return order, hops
}

// endToEnd is breadthFirst, either way, from an agent on the rim of the graph.
func (g *Graph) endToEnd() (order, hops []int32) {
	order, _ = g.breadthFirst(0, true)
	return g.breadthFirst(order[len(order)-1], true)
}

// Without returns the graph less the links of some agents, which rise. They keep their numbers.
func (g *Graph) Without(away []int) *Graph {
	if len(away) == 0 {
		return g
	}
	var links []link
	for a := range g.allArcs() {
		if (g.directed || a.from < a.to) && !among(away, a.from) && !among(away, a.to) {
			links = append(links, link{int32(a.from), int32(a.to)})
		}
	}
	return compress(g.Agents(), g.directed, links)
}

// Components counts the graph's (strongly) connected parts.
func (g *Graph) Components() int {
	_, sizes := g.components()
	return len(sizes)
}
