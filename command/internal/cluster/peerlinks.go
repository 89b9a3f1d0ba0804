package cluster

import (
	"sort"

	"example.com/starling/actor"
	"example.com/starling/network"
)

// peerLinks carries the links between one worker's agents and the others'.
type peerLinks struct {
	peers      []*peer
	receiverOf map[int]*peer // by arc
	in         []actor.Parcel
}

// peer is a worker whose agents have links with ours.
type peer struct {
	*messageStream[batch, batch]
	sends, receives bool
	out             batch
}

func (a *assignment) newPeerLinks(graph *network.Graph, o *order) *peerLinks {
	links, byPart := &peerLinks{receiverOf: map[int]*peer{}}, map[int]*peer{}
	across := func(agent int32) *peer {
		p := sort.Search(len(o.Parts), func(p int) bool { return o.Parts[p].To > int(agent) })
		if p != o.Own && byPart[p] == nil {
			s := a.worker.open(a.ctx, o.Parts[p].ID, o.Offer.Job, "the worker "+o.Parts[p].Name, o.Wait)
			byPart[p] = &peer{messageStream: newMessageStream[batch, batch](s)}
			links.peers = append(links.peers, byPart[p])
		}
		return byPart[p]
	}
	for agent := o.Parts[o.Own].From; agent < o.Parts[o.Own].To; agent++ {
		arcs, receivers := graph.Out(agent)
		for n, receiver := range receivers {
			if other := across(receiver); other != nil {
				other.receives, links.receiverOf[int(arcs[n])] = true, other
			}
		}
		_, senders := graph.In(agent)
		for _, sender := range senders {
			if other := across(sender); other != nil {
				other.sends = true
			}
		}
	}
	return links
}

func (links *peerLinks) close() {
	for _, other := range links.peers {
		other.close()
	}
}

func (links *peerLinks) exchange(round int, out []actor.Parcel) ([]actor.Parcel, error) {
	for _, parcel := range out {
		links.receiverOf[parcel.Arc].out.add(parcel)
	}
	for _, other := range links.peers {
		if other.out.Round = round; other.receives {
			if err := other.send(&other.out); err != nil {
				return nil, err
			}
			other.out.empty()
		}
	}
	links.in = links.in[:0]
	for _, other := range links.peers {
		if !other.sends {
			continue
		}
		received, err := other.receive()
		if err == nil {
			links.in, err = received.appendParcels(links.in, round)
		}
		if err != nil {
			return nil, err
		}
	}
	return links.in, nil
}
