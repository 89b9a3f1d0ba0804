package actor

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"example.com/starling/algorithms"
	"example.com/starling/network"
)

// transcript lists, round by round, what agent 1 of two hears. Agent 0 sends the state k and the share 2k,
// of which half is meant for agent 1; agent 1 sends the state −1 and no share.
func transcript(t *testing.T, faults network.Faults, robust bool) string {
	var heard []string
	cfg := configOf(algorithms.Method{
		Sizes: func(int) algorithms.Sizes { return algorithms.Sizes{State: 1, Share: 1} },
		Send: func(a *algorithms.Agent, out algorithms.Message) {
			if out.State[0], out.Share[0] = -1, 0; a.X[0] == 0 {
				out.State[0], out.Share[0] = float64(a.K), 2*float64(a.K)
			}
		},
		Update: func(a *algorithms.Agent, in algorithms.Message) {
			if a.X[0] == 1 {
				heard = append(heard, fmt.Sprintf("%v/%v", 2*in.State[0]+1, in.Share[0]))
			}
		},
	}, "ring", 2, 6)
	cfg.Faults, cfg.Robust = faults, robust
	runTo(t, start(t, cfg), 6)
	return strings.Join(heard, " ")
}

func TestTranscripts(t *testing.T) {
	late := must(network.ParseDelay("2"))
	for _, c := range []struct {
		name   string
		faults network.Faults
		robust bool
		want   string // state/share
	}{
		{"perfect", network.Faults{}, false, "1/1 2/2 3/3 4/4 5/5 6/6"},
		{"the own state stands in for a late one", network.Faults{Delay: late}, false, "-1/0 -1/0 1/1 2/2 3/3 4/4"},
		{"an overtaken state is ignored, and its share added", network.Faults{Delay: late, Heal: 2}, false, "-1/0 -1/0 3/4 4/6 5/5 6/6"},
		{"an overtaken total is ignored", network.Faults{Delay: late, Heal: 2}, true, "-1/0 -1/0 3/6 4/4 5/5 6/6"},
		{"a lost state is not zero", network.Faults{Split: network.Window{From: 3, To: 4}}, false, "1/1 2/2 2/0 2/0 5/5 6/6"},
		{"a total makes up for lost shares", network.Faults{Split: network.Window{From: 3, To: 4}}, true, "1/1 2/2 2/0 2/0 5/12 6/6"},
		{"a duplicate is added once", network.Faults{Duplicate: 1}, false, "1/1 2/2 3/3 4/4 5/5 6/6"},
		{"a crashed sender is silent", network.Faults{Crashes: map[int][]network.Window{0: {{From: 2, To: 3}}}}, false, "1/1 1/0 1/0 4/4 5/5 6/6"},
		{"a crashed receiver misses messages", network.Faults{Crashes: map[int][]network.Window{1: {{From: 2, To: 3}}}}, true, "1/1 4/9 5/5 6/6"},
	} {
		if got := transcript(t, c.faults, c.robust); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

// hoarder passes its mass around until a round, and from then on keeps all that it gets.
func hoarder(until int) algorithms.Method {
	return algorithms.Method{
		Sizes: func(int) algorithms.Sizes { return algorithms.Sizes{Share: 1} },
		Send: func(a *algorithms.Agent, out algorithms.Message) {
			if out.Share[0] = 0; a.K <= until {
				out.Share[0], a.X[0] = a.X[0], 0
			}
		},
		Update: func(a *algorithms.Agent, in algorithms.Message) { a.X[0] += in.Share[0] },
	}
}

func TestEveryShareIsHeldOnceOrCountedAsLost(t *testing.T) {
	const faulty, rounds = 40, 200
	rapid.Check(t, func(r *rapid.T) {
		pick := func(name string, choices ...string) string { return rapid.SampledFrom(choices).Draw(r, name) }
		agents := rapid.IntRange(2, 7).Draw(r, "agents")
		cfg := configOf(hoarder(faulty), pick("graph", "ring", "chord", "star", "complete"), agents, rounds)
		cfg.Mixing = must(network.NewMixing(cfg.Mixing.Graph(), network.MixingOptions{Switching: pick("switching", "none", "halves", "one-peer")}))
		cfg.Mode, cfg.Robust, cfg.Rates = Mode(pick("mode", "sync", "async", "barrier", "bounded")), rapid.Bool().Draw(r, "robust"), []float64{1, 3, 0.5}
		cfg.Timing = Timing{Compute: must(network.ParseDelay(pick("compute", "0", "1", "uniform:0:3"))), Bound: rapid.IntRange(0, 5).Draw(r, "bound")}
		cfg.Timing.Bandwidth = rapid.SampledFrom([]float64{0, 400}).Draw(r, "bandwidth")
		cfg.Settings.Seed = rapid.Uint64().Draw(r, "seed")
		cfg.Faults = network.Faults{
			Delay:     must(network.ParseDelay(pick("delay", "0", "2", "uniform:0:30", "exponential:3"))),
			Loss:      must(network.ParseLoss(pick("loss", "0", "0.4", "burst:0.3:5"))),
			Duplicate: rapid.SampledFrom([]float64{0, 0.5}).Draw(r, "duplicate"),
			Crashes:   map[int][]network.Window{1: {{From: rapid.IntRange(1, 80).Draw(r, "crash"), To: network.Forever}}},
			Heal:      faulty,
		}
		s := must(Start(t.Context(), cfg))
		defer s.Close()
		end := runTo(t, s, rounds)
		held, lost, want := floats.Sum(end.Estimates), floats.Sum(end.LostShares), float64(agents*(agents-1)/2)
		if math.Abs(held+lost-want) > 1e-10 || cfg.Robust && lost != 0 {
			r.Fatalf("%v held and %v lost, of %v", held, lost, want)
		}
		inFlight := end.Sent - end.Delivered - end.Dropped
		settled := cfg.SendingTime() == 0 && cfg.Mode != Bounded // else the last rounds' messages are on their way
		if inFlight < 0 || settled && inFlight != 0 || end.Delay.Count() != end.Delivered+inFlight {
			r.Fatalf("the counts are %+v", end.Counts)
		}
	})
}

func TestAsyncAgentsWakeAtTheirRates(t *testing.T) {
	const rounds = 4000
	cfg := configOf(algorithms.Method{Update: func(a *algorithms.Agent, _ algorithms.Message) { a.X[0]++ }}, "star", 4, rounds)
	cfg.Mode, cfg.Rates, cfg.StartAt = Async, []float64{0.01, 1, 25}, nil
	for agent, wakes := range runTo(t, start(t, cfg), rounds).Estimates {
		if want := cfg.rate(agent) * rounds; math.Abs(wakes-want) > 4*math.Sqrt(want) {
			t.Errorf("agent %d woke %v times, want about %v", agent, wakes, want)
		}
	}
}

// An agent that wakes must know the newest state sent before then, and nothing sent later.
func TestAsyncFollowsOneGlobalOrder(t *testing.T) {
	const agents, rounds = 5, 30
	cfg := configOf(algorithms.Method{Update: func(a *algorithms.Agent, in algorithms.Message) { a.X[0] = in.State[0] + 1 }}, "ring", agents, rounds)
	cfg.Mode, cfg.Rates = Async, []float64{1, 4, 0.3}
	s := start(t, cfg)
	x, clocks := make([]float64, agents), make([]*clock, agents)
	for i := range agents {
		x[i], clocks[i] = float64(i), newClock(&agent{swarm: s, id: i})
		clocks[i].next = clocks[i].after(0)
	}
	for {
		c := slices.MinFunc(clocks, func(a, b *clock) int { return int(math.Copysign(1, a.next-b.next)) })
		if c.next >= rounds {
			break
		}
		i := slices.Index(clocks, c)
		x[i], c.next = (x[(i+agents-1)%agents]+x[i]+x[(i+1)%agents])/3+1, c.after(c.next)
	}
	if got := runTo(t, s, rounds).Estimates; !floats.EqualApprox(got, x, 1e-12) {
		t.Errorf("the goroutines gave %v, and one event queue %v", got, x)
	}
}

func TestMessagesInFlightTakeBoundedMemory(t *testing.T) {
	heap := func() uint64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	const rounds = 60_000
	for name, faults := range map[string]network.Faults{
		"heavy tail":       {Delay: must(network.ParseDelay("pareto:1:0.5"))},
		"beyond the end":   {Delay: must(network.ParseDelay("1e7"))},
		"crashed receiver": {Delay: must(network.ParseDelay("3")), Crashes: map[int][]network.Window{1: {{From: 5, To: network.Forever}}}},
	} {
		cfg := configOf(builtin("rgf-dgd"), "ring", 2, rounds)
		cfg.Faults = faults
		s := start(t, cfg)
		runTo(t, s, rounds/10)
		before := heap()
		if runTo(t, s, rounds); heap() > before+300_000 { // keeping them all would take 6 MB
			t.Errorf("%s: the heap grew from %d to %d bytes", name, before, heap())
		}
	}
}

func TestAFullLinkDropsAndSaysSo(t *testing.T) {
	cfg := configOf(hoarder(0), "cycle", 2, 1_000_000)
	cfg.Faults.Delay = must(network.ParseDelay("500000"))
	if end := runTo(t, start(t, cfg), mostInFlight+10); end.Overflowed != 20 || end.Dropped != 20 {
		t.Errorf("%d overflowed and %d were dropped, want 10 on each of two links", end.Overflowed, end.Dropped)
	}
}
