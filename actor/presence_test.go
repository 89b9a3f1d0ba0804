package actor

import (
	"math"
	"testing"

	"example.com/starling/network"
)

func TestPresenceWorkedByHand(t *testing.T) {
	never := math.Inf(1)
	f := &network.Faults{RoundTime: 2, Crashes: map[int][]network.Window{1: {{From: 3, To: 4}, {From: 2, To: 3}, {From: 5, To: 5}, {From: 8, To: network.Forever}}}}
	for _, c := range []struct {
		agent, heal      int
		steps            string // in rounds 1 to 10
		time, back, next float64
	}{
		{agent: 0, steps: "yyyyyyyyyy", time: 3, back: 3, next: never},
		{agent: 1, steps: "y----yy---", time: 1, back: 1, next: 2},
		{agent: 1, steps: "y----yy---", time: 2, back: 10, next: 2},
		{agent: 1, steps: "y----yy---", time: 15, back: never, next: never},
		{agent: 1, heal: 9, steps: "y----yy--y", time: 15, back: 18, next: never},
		{agent: 1, heal: 3, steps: "y--yyyyyyy", time: 5, back: 6, next: never},
	} {
		f.Heal = c.heal
		p := presenceOf(f, c.agent)
		for n, mark := range c.steps {
			if got, want := p.In(n+1), (role{Steps: mark == 'y', Counted: true}); got != want || f.Down(c.agent, n+1) == want.Steps {
				t.Errorf("%+v: in round %d the role is %+v", c, n+1, got)
			}
		}
		if back, next := p.Back(c.time), p.NextOutage(c.time, math.Inf(1)); back != c.back || next != c.next {
			t.Errorf("%+v: back at %v, and next down at %v", c, back, next)
		}
	}
	if !f.AnyOutage(func(w network.Window) bool { return w.To == network.Forever }) || f.AnyOutage(func(w network.Window) bool { return w.From == 1 }) {
		t.Error("AnyOutage should find the endless outage, and none from round 1")
	}
}
