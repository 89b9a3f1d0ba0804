package actor

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/starling/algorithms"
	"example.com/starling/network"
)

// A share that the method ignores sends every message through the heap, with a copy of its own.
func TestATimetableGivesTheBitsOfTheHeap(t *testing.T) {
	const rounds = 300
	withShare := func(share int) algorithms.Method {
		return algorithms.Method{
			Sizes:  func(int) algorithms.Sizes { return algorithms.Sizes{State: 1, Share: share} },
			Send:   func(a *algorithms.Agent, out algorithms.Message) { out.State[0] = a.X[0] },
			Update: func(a *algorithms.Agent, in algorithms.Message) { a.X[0] = in.State[0] + math.Sin(a.X[0]) + 1 },
		}
	}
	rapid.Check(t, func(r *rapid.T) {
		pick := func(name string, choices ...string) string { return rapid.SampledFrom(choices).Draw(r, name) }
		cfg := configOf(withShare(1), pick("graph", "ring", "cycle", "star", "complete"), rapid.IntRange(2, 12).Draw(r, "agents"), rounds)
		cfg.Mixing = must(network.NewMixing(cfg.Mixing.Graph(), network.MixingOptions{Switching: pick("switching", "none", "halves")}))
		cfg.Settings.Seed = rapid.Uint64().Draw(r, "seed")
		cfg.Faults = network.Faults{
			Delay: must(network.ParseDelay(pick("delay", "0.3", "8", "uniform:0:5", "uniform:0.5:2.5", "0"))),
			Loss:  must(network.ParseLoss(pick("loss", "0", "0.3", "0.9"))),
			Split: network.Window{From: rapid.IntRange(1, 60).Draw(r, "split"), To: rapid.SampledFrom([]int{60, 290}).Draw(r, "mended")},
			Heal:  rapid.SampledFrom([]int{0, 40}).Draw(r, "heal"),
		}
		if rapid.Bool().Draw(r, "turns") {
			cfg.StepTime = longestTurn
		}
		heap := must(Start(t.Context(), cfg))
		defer heap.Close()
		cfg.Method = withShare(0)
		lent := must(Start(t.Context(), cfg))
		defer func() { lent.Close() }()
		if heap.loan != 0 || lent.loan == 0 {
			r.Fatalf("the loans are %d and %d", heap.loan, lent.loan)
		}
		for round := 0; round < rounds; {
			round += rapid.IntRange(1, rounds-round).Draw(r, "leg")
			if got, want := runTo(t, lent, round), runTo(t, heap, round); !slices.Equal(got.Estimates, want.Estimates) || got.Counts != want.Counts {
				r.Fatalf("by round %d the two differ", round)
			}
			if cfg.Saved = must(lent.Save(t.Context())); rapid.Bool().Draw(r, "resume") {
				lent.Close()
				lent = must(Start(t.Context(), cfg))
			}
		}
	})
}
