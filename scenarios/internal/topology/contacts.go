package topology

import (
	"fmt"
	"math"

	"example.com/starling/internal/input/contactfile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/numeric"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/settings"
)

// fromContacts is the graph of all the contacts in a trace, and the round of each. A slot of 0 asks for the shortest time between two.
func fromContacts(file textfile.File, slot float64) (t Topology, err error) {
	trace, err := contactfile.Read(file)
	if err != nil {
		return t, err
	}
	contacts, first := trace.Contacts, trace.Contacts[0].Time
	if slot == 0 {
		slot = shortestGap(contacts)
	}
	if slots := (contacts[len(contacts)-1].Time - first) / slot; !(slots < limit.Rounds) {
		return t, settings.Blame("slot", fmt.Errorf("one pass of %s would take %.3g rounds; use a longer slot than %g", file.Name, slots, slot))
	}
	t = Topology{Nodes: trace.Names, Notes: trace.Notes, Slot: slot, Contacts: make([]network.Contact, len(contacts))}
	links := make([][2]int, len(contacts))
	for n, c := range contacts {
		rounding := 1e-15 * (math.Abs(c.Time) + math.Abs(first)) // so that 0.3 lies in the fourth slot of 0.1
		t.Contacts[n] = network.Contact{Round: 1 + int((c.Time-first+rounding)/slot), A: c.A, B: c.B}
		links[n] = [2]int{c.A, c.B}
	}
	if t.Graph, err = network.New(len(t.Nodes), false, links); err != nil {
		return t, fmt.Errorf("%s: %w", file.Name, err)
	}
	return t, nil
}

func shortestGap(contacts []contactfile.Contact) float64 {
	gap := math.Inf(1)
	for n := 1; n < len(contacts); n++ {
		if between := contacts[n].Time - contacts[n-1].Time; between > 0 {
			gap = min(gap, between)
		}
	}
	if math.IsInf(gap, 1) {
		return 1
	} else if short := numeric.ThreeDigits(gap); math.Abs(short-gap) < 1e-4*gap {
		return short
	}
	return gap
}

// PassNotes says how a run of so many rounds compares with one pass of its trace, if it has one.
func PassNotes(mixing *network.Mixing, rounds int) []string {
	switch pass := mixing.Pass(); {
	case pass == 0:
		return nil
	case rounds < pass:
		return []string{fmt.Sprintf("One pass of the contacts takes %d rounds, and the run has only %d, so later contacts never happen. Use more -rounds, or a longer -slot.", pass, rounds)}
	default:
		return []string{fmt.Sprintf("One pass of the contacts takes %d rounds, and then they repeat.", pass)}
	}
}
