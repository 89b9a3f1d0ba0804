package actor

import (
	"fmt"
	"strings"
	"testing"

	"example.com/starling/algorithms"
	"example.com/starling/network"
)

// heardBy lists what agent 1 of a complete graph of three sees of agent 0, which sends 10k + the receiver's number, and a share of 3k.
func heardBy(t *testing.T, change func(*Config)) string {
	var heard []string
	cfg := configOf(algorithms.Method{
		Sizes:      func(int) algorithms.Sizes { return algorithms.Sizes{State: 1, Share: 1} },
		LinkMemory: func(int) int { return 1 },
		Send: func(a *algorithms.Agent, out algorithms.Message) {
			out.State[0], out.Share[0] = 10*float64(a.K), 3*float64(a.K)
		},
		SendTo: func(_ *algorithms.Agent, to *algorithms.Link, out algorithms.Message) {
			out.State[0] += float64(to.Agent)
			to.Memory[0]++
		},
		Update: func(a *algorithms.Agent, _ algorithms.Message) {
			if j := a.Neighbours[0]; a.X[0] == 1 {
				heard = append(heard, fmt.Sprintf("%v/%.3g age %v %v", j.State[0], j.Share[0], j.Age, j.New))
				if j.Agent != 0 || j.Memory[0] != float64(a.K) || j.Weight != 1.0/3 {
					t.Errorf("round %d: %+v", a.K, j)
				}
			}
		},
	}, "complete", 3, 4)
	change(&cfg)
	runTo(t, start(t, cfg), 4)
	return strings.Join(heard, ", ")
}

func TestWhatAMethodSeesOfANeighbour(t *testing.T) {
	split, one := network.Window{From: 2, To: 3}, must(network.ParseDelay("1"))
	for want, change := range map[string]func(*Config){
		"11/1 age 0 true, 21/2 age 0 true, 31/3 age 0 true, 41/4 age 0 true":     func(*Config) {},
		"10/0 age +Inf false, 11/1 age 1 true, 21/2 age 1 true, 31/3 age 1 true": func(c *Config) { c.Faults.Delay = one },
		"11/1 age 0 true, 11/0 age 1 false, 11/0 age 2 false, 41/4 age 0 true":   func(c *Config) { c.Faults.Split = split },
		"11/1 age 0 true, 11/0 age 1 false, 11/0 age 2 false, 41/9 age 0 true":   func(c *Config) { c.Faults.Split, c.Robust = split, true },
		// Each step sees what had arrived when it began, and the last does not end in time.
		"10/0 age +Inf false, 11/1 age 1 true, 21/2 age 1 true": func(c *Config) { c.Mode, c.Timing.Compute, c.Faults.Delay = Async, one.Scaled(4), one },
	} {
		if got := heardBy(t, change); got != want {
			t.Errorf(" got %s\nwant %s", got, want)
		}
	}
}
