package actor

import (
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestTurnsGiveTheBitsOfFreeGoroutines(t *testing.T) {
	const rounds = 60
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	rapid.Check(t, func(r *rapid.T) {
		agents := rapid.IntRange(2, 150).Draw(r, "agents")
		cfg := styles(agents, rounds)[rapid.SampledFrom([]string{"lockstep", "faulty", "async", "barrier", "bounded", "busy"}).Draw(r, "style")]
		cfg.Mixing = configOf(cfg.Method, rapid.SampledFrom([]string{"ring", "cycle", "star", "grid"}).Draw(r, "graph"), agents, rounds).Mixing
		free := must(Start(t.Context(), cfg))
		defer free.Close()
		cfg.StepTime = longestTurn
		inTurns := must(Start(t.Context(), cfg))
		defer inTurns.Close()
		for round := 0; round < rounds; {
			round += rapid.IntRange(1, rounds-round).Draw(r, "leg")
			groups := rapid.IntRange(1, min(5, agents)).Draw(r, "groups")
			inTurns.turns.groupCounts.options = []groupCount{{groups, 0}, {1, 1 << 40}}
			if chosen := inTurns.turns.groupCounts.best(1); chosen != groups {
				r.Fatalf("%d groups, want %d", chosen, groups)
			}
			if got, want := runTo(t, inTurns, round), runTo(t, free, round); !slices.Equal(got.Estimates, want.Estimates) || got.Counts != want.Counts {
				r.Fatalf("by round %d the two differ", round)
			}
		}
	})
}

func TestOnlyEnoughWorkIsSpreadOverCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, c := range []struct{ agents, rounds, groups int }{{4, 100, 1}, {200, 1, 1}, {2000, 100, 4}} {
		cfg := configOf(builtin("rgf-dgd"), "ring", c.agents, c.rounds)
		cfg.StepTime = 150
		s := must(Start(t.Context(), cfg))
		if got := s.turns.groupCounts.best(c.rounds); got != c.groups {
			t.Errorf("%d agents for %d rounds: %d groups, want %d", c.agents, c.rounds, got, c.groups)
		}
		s.Close()
	}
}
