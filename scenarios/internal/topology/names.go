package topology

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/input/graphfile"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
)

// matchNames finds each name among the known ones. places is nil if the two lists are not named alike, and must be taken in order.
func matchNames(kind string, names, known []string) (places []int, err error) {
	index, taken := graphfile.NewNodeIndex(known), make([]bool, len(known))
	var strangers []string
	for _, name := range names {
		if place, ok := index.Find(name); ok && !taken[place] {
			places, taken[place] = append(places, place), true
		} else {
			strangers = append(strangers, name)
		}
	}
	if strangers == nil {
		return places, nil
	}
	// Numbers may count from 0 in one file and from 1 in the other, but a name that differs is a slip.
	if _, err := strconv.Atoi(strangers[0]); err != nil && places != nil {
		return nil, syntax.Unknown(kind, strangers[0], known)
	}
	return nil, nil
}

// offByOne reports whether two lists count from different starts, such as 0 and 1. A part of one may then pass for a part of the other.
func offByOne(names, known []string) bool {
	fits := func(shift int) bool {
		return !slices.ContainsFunc(names, func(name string) bool {
			number, err := strconv.Atoi(name)
			return err != nil || !slices.Contains(known, strconv.Itoa(number+shift))
		})
	}
	return !fits(0) && (fits(1) || fits(-1))
}

// SeatRows renumbers each row's group, of which there is one for each node, as the agent of the same name.
// A graph that has no names of its own takes those of the groups.
func (t Topology) SeatRows(groups []int, names []string) (_ Topology, notes syntax.Notes, err error) {
	if t.Nodes == nil {
		t.Nodes = names
		return t, nil, nil
	}
	seats, err := matchNames("node", names, t.Nodes)
	if err != nil {
		return t, nil, settings.Blame("partition", err)
	} else if seats == nil {
		notes.Addf("The data's groups are not named as the graph's nodes, so they are matched in order: %.40q is at the node %.40q.", names[0], t.Nodes[0])
		return t, notes, nil
	}
	for row, group := range groups {
		groups[row] = seats[group]
	}
	return t, nil, nil
}

// Agent reads an agent's number, or else its node's name.
func (t Topology) Agent(text string) (int, error) {
	agent, err := strconv.Atoi(text)
	if err == nil && agent >= 0 && agent < t.Graph.Agents() {
		return agent, nil
	}
	if err == nil || t.Nodes == nil {
		return 0, fmt.Errorf("there is no agent %q; they are numbered from 0 to %d", text, t.Graph.Agents()-1)
	}
	if agent = slices.Index(t.Nodes, text); agent < 0 {
		return 0, syntax.Unknown("node", text, t.Nodes)
	}
	return agent, nil
}

// Agents reads a list such as A:B, and returns it rising and without repeats.
func (t Topology) Agents(text string) (agents []int, err error) {
	for name := range strings.SplitSeq(text, ":") {
		agent, err := t.Agent(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		agents = append(agents, agent)
	}
	return slices.Compact(slices.Sorted(slices.Values(agents))), nil
}
