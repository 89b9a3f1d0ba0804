package actor

import (
	"flag"
	"testing"

	"go.uber.org/goleak"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/network"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line still overrides it
	goleak.VerifyTestMain(m)
}

// function is a cost with no gradient.
type function func(k int, x []float64) float64

func (f function) Value(k int, x []float64) float64 { return f(k, x) }
func (function) Gradient(int, []float64, []float64) { panic("no gradient") }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func builtin(name string) algorithms.Method {
	for _, m := range algorithms.Methods() {
		if m.Name == name {
			return m
		}
	}
	panic(name)
}

// configOf gives agent i the cost (x − i)² in one dimension, and starts it at i.
func configOf(method algorithms.Method, graph string, agents, rounds int) Config {
	return Config{
		Method: method, Rounds: rounds, Tick: 20_000,
		Settings: algorithms.Settings{Dim: 1, Oracle: oracle.Oracle{Kind: oracle.Gaussian}, Epsilon: 0.01, Seed: 1},
		Mixing:   must(network.NewMixing(must(network.Generate(graph, agents, 1)), network.MixingOptions{})),
		Schedule: func(k int) (algorithms.Round, error) {
			return algorithms.Round{K: k, Step: 0.01, NextStep: 0.01, Widths: oracle.Widths{Mu: 1e-3}}, nil
		},
		Cost: func(agent int) oracle.Cost {
			return function(func(_ int, x []float64) float64 { return (x[0] - float64(agent)) * (x[0] - float64(agent)) })
		},
		StartAt: func(agent int, x []float64) { x[0] = float64(agent) },
	}
}

func start(t testing.TB, cfg Config) *Swarm {
	t.Helper()
	s, err := Start(t.Context(), cfg)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func runTo(t testing.TB, s *Swarm, round int) *Snapshot {
	t.Helper()
	for s.Snapshot().Round < round {
		if err := s.Advance(t.Context(), round); err != nil {
			t.Fatal(err)
		}
	}
	return s.Snapshot()
}

// styles has a configuration for each of the agents' loops, and each way to schedule it.
func styles(agents, rounds int) map[string]Config {
	all := map[string]Config{"token": configOf(builtin("cigf"), "cycle", agents, rounds)}
	perLink := configOf(builtin("admm"), "ring", agents, rounds)
	perLink.Faults.Loss = must(network.ParseLoss("0.1"))
	all["a message for each link"] = perLink
	for name, mode := range map[string]Mode{"lockstep": Sync, "faulty": Sync, "async": Async, "realtime": Realtime, "barrier": Barrier, "bounded": Bounded, "busy": Async} {
		cfg := configOf(builtin("rgf-dgd"), "ring", agents, rounds)
		if cfg.Mode = mode; name != "lockstep" {
			cfg.Faults = network.Faults{Delay: must(network.ParseDelay("uniform:0:5")), Loss: must(network.ParseLoss("0.1")), Duplicate: 0.1}
		}
		if mode.Waits() || name == "busy" {
			cfg.Timing = Timing{Compute: must(network.ParseDelay("uniform:0.5:1")), Bandwidth: 1000, Bound: 2}
		}
		if all[name] = cfg; mode != Realtime {
			cfg.StepTime = longestTurn
			all[name+" in turns"] = cfg
		}
	}
	return all
}
