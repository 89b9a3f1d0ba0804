package cluster

import (
	"sort"

	"example.com/starling/actor"
	"example.com/starling/network"
)

// border carries the links between one worker's agents and the others'.
type border struct {
	neighbours []*neighbour
	receiverOf map[int]*neighbour // by arc
	in         []actor.Parcel
}

// neighbour is a worker whose agents have links with ours.
type neighbour struct {
	*conversation[batch, batch]
	sends, receives bool
	out             batch
}

func (a *assignment) newBorder(graph *network.Graph, o *order) *border {
	b, byPart := &border{receiverOf: map[int]*neighbour{}}, map[int]*neighbour{}
	across := func(agent int32) *neighbour {
		p := sort.Search(len(o.Parts), func(p int) bool { return o.Parts[p].To > int(agent) })
		if p != o.Own && byPart[p] == nil {
			l := a.worker.open(a.ctx, o.Parts[p].ID, o.Call.Job, "the worker "+o.Parts[p].Name, o.Wait)
			byPart[p] = &neighbour{conversation: converse[batch, batch](l)}
			b.neighbours = append(b.neighbours, byPart[p])
		}
		return byPart[p]
	}
	for agent := o.Parts[o.Own].From; agent < o.Parts[o.Own].To; agent++ {
		arcs, receivers := graph.Out(agent)
		for n, receiver := range receivers {
			if other := across(receiver); other != nil {
				other.receives, b.receiverOf[int(arcs[n])] = true, other
			}
		}
		_, senders := graph.In(agent)
		for _, sender := range senders {
			if other := across(sender); other != nil {
				other.sends = true
			}
		}
	}
	return b
}

func (b *border) close() {
	for _, other := range b.neighbours {
		other.close()
	}
}

func (b *border) exchange(round int, out []actor.Parcel) ([]actor.Parcel, error) {
	for _, parcel := range out {
		b.receiverOf[parcel.Arc].out.add(parcel)
	}
	for _, other := range b.neighbours {
		if other.out.Round = round; other.receives {
			if err := other.say(&other.out); err != nil {
				return nil, err
			}
			other.out.empty()
		}
	}
	b.in = b.in[:0]
	for _, other := range b.neighbours {
		if !other.sends {
			continue
		}
		heard, err := other.listen()
		if err == nil {
			b.in, err = heard.appendParcels(b.in, round)
		}
		if err != nil {
			return nil, err
		}
	}
	return b.in, nil
}
