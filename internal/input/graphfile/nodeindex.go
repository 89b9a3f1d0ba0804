package graphfile

import (
	"maps"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// NodeIndex finds a graph's nodes by the names that another file gives them.
type NodeIndex struct {
	exact, lower, folded map[string]int
}

// NewNodeIndex indexes the nodes' names, which are in the agents' order.
func NewNodeIndex(nodes []string) NodeIndex {
	x := NodeIndex{exact: map[string]int{}, lower: map[string]int{}, folded: map[string]int{}}
	for agent, name := range nodes {
		x.exact[name], x.lower[strings.ToLower(name)], x.folded[textfile.FoldName(name)] = agent, agent, agent
	}
	// A node whose name is already in folded form keeps that name.
	maps.Copy(x.folded, x.exact)
	return x
}

// Find prefers an exact match, then one that ignores letter case, then one that also ignores spacing
// and how accents are stored. Of nodes that match equally well, the last wins.
func (x NodeIndex) Find(name string) (agent int, ok bool) {
	if agent, ok = x.exact[name]; ok {
		return agent, true
	}
	if agent, ok = x.lower[strings.ToLower(name)]; ok {
		return agent, true
	}
	// Folding twice can differ from folding once: some accents combine only with a small letter.
	if agent, ok = x.folded[name]; ok {
		return agent, true
	}
	agent, ok = x.folded[textfile.FoldName(name)]
	return agent, ok
}
