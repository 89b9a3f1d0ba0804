package timing

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/starling/network"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/topology"
)

// FaultRequest holds the values of the flags of the same names.
type FaultRequest struct {
	Delay, Loss, Split, Available string
	Crash, Leave                  []string
	Links                         []settings.Link
}

// ReadFaults adds the faults of a run on this graph to the plain numbers.
func ReadFaults(f *network.Faults, r FaultRequest, laws Laws, on topology.Topology) (err error) {
	if f.Delay, err = laws.parse(cmp.Or(r.Delay, "0")); err != nil {
		return settings.Blame("delay", err)
	}
	if f.Loss, err = network.ParseLoss(cmp.Or(r.Loss, "0")); err != nil {
		return settings.Blame("loss", err)
	}
	if r.Split != "" && r.Split != "none" {
		if f.Split, err = network.ParseWindow(r.Split); err != nil {
			return settings.Blame("split", err)
		}
	}
	if f.Availability, err = network.ParseAvailability(cmp.Or(r.Available, "1")); err != nil {
		return settings.Blame("available", err)
	}
	if f.Crashes, err = absences(r.Crash, on); err != nil {
		return settings.Blame("crash", err)
	}
	if f.Leaves, err = absences(r.Leave, on); err != nil {
		return settings.Blame("leave", err)
	}
	if len(r.Links)+len(on.Latency) > 0 {
		f.Arcs = make(map[int]network.ArcFaults, len(on.Latency))
	}
	for _, link := range r.Links {
		link.Delay, link.Loss = cmp.Or(link.Delay, r.Delay, "0"), cmp.Or(link.Loss, r.Loss, "0")
		if err := addLink(f.Arcs, link, laws, on); err != nil {
			return fmt.Errorf("links: from %s to %s: %w", link.From, link.To, err)
		}
	}
	for arc, latency := range on.Latency { // which lengthens the delay that each arc would have had
		own, listed := f.Arcs[arc]
		if !listed {
			own = network.ArcFaults{Delay: f.Delay, Loss: f.Loss}
		}
		f.Arcs[arc] = network.ArcFaults{Delay: own.Delay.Plus(latency), Loss: own.Loss}
	}
	return nil
}

// absences reads values of the form AGENT:FROM[:TO].
func absences(texts []string, on topology.Topology) (map[int][]network.Window, error) {
	windows := map[int][]network.Window{}
	for _, text := range texts {
		if text == "none" {
			continue
		}
		name, rounds, ok := strings.Cut(text, ":")
		if !ok {
			return nil, fmt.Errorf("%q lacks a round; write AGENT:FROM, or AGENT:FROM:TO if the agent comes back", text)
		}
		agent, agentErr := on.Agent(name)
		window, windowErr := network.ParseWindow(rounds)
		if err := cmp.Or(agentErr, windowErr); err != nil {
			return nil, err
		}
		windows[agent] = append(windows[agent], window)
	}
	return windows, nil
}

func addLink(arcs map[int]network.ArcFaults, link settings.Link, laws Laws, on topology.Topology) error {
	from, fromErr := on.Agent(link.From)
	to, toErr := on.Agent(link.To)
	delay, delayErr := laws.parse(link.Delay)
	loss, lossErr := network.ParseLoss(link.Loss)
	if err := cmp.Or(fromErr, toErr, delayErr, lossErr); err != nil {
		return err
	}
	directions := [][2]int{{from, to}}
	if !on.Graph.Directed() && !link.OneWay {
		directions = append(directions, [2]int{to, from})
	}
	for _, ends := range directions {
		arc, ok := on.Graph.Arc(ends[0], ends[1])
		if !ok {
			return fmt.Errorf("the graph has no link from agent %d to agent %d; agents count from 0", ends[0], ends[1])
		}
		if _, repeated := arcs[arc]; repeated {
			return fmt.Errorf("the link is listed twice; for each direction on its own, give both \"one-way: true\"")
		}
		arcs[arc] = network.ArcFaults{Delay: delay, Loss: loss}
	}
	return nil
}
