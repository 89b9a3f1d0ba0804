package privacy

import (
	"errors"
	"slices"

	"example.com/starling/network"
	"example.com/starling/scenarios/internal/topology"
)

// Colluders are the agents who give the eavesdropper the masks that they sent and received.
type Colluders map[int]bool

// readColluders reads agents' numbers or nodes' names, joined by colons.
func readColluders(text string, t topology.Topology) (Colluders, error) {
	if text == "" {
		return nil, nil
	}
	agents, err := t.Agents(text)
	colluders := Colluders{}
	for _, agent := range agents {
		colluders[agent] = true
	}
	if len(colluders) == t.Graph.Agents() {
		return nil, errors.New("every agent colludes, so there is nobody to spy on; leave one out")
	}
	return colluders, err
}

func (c Colluders) touch(sender, receiver int) bool { return c[sender] || c[receiver] }

// exposed lists the other agents whose neighbours all collude, so that they have no mask left. It is nil only if nobody colludes.
func (c Colluders) exposed(graph *network.Graph) []int {
	if c == nil {
		return nil
	}
	exposed, honest := []int{}, func(agent int32) bool { return !c[int(agent)] }
	for agent := range graph.Agents() {
		_, senders := graph.In(agent)
		_, receivers := graph.Out(agent)
		if !c[agent] && !slices.ContainsFunc(senders, honest) && !slices.ContainsFunc(receivers, honest) {
			exposed = append(exposed, agent)
		}
	}
	return exposed
}
