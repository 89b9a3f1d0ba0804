package actor

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
)

// These three run on a fake clock, since a busy machine would make realtime skip the rounds in question.

func TestAFailureNamesItsAgentAndRound(t *testing.T) { synctest.Test(t, aFailureNamesItsAgentAndRound) }

func aFailureNamesItsAgentAndRound(t *testing.T) {
	cause := errors.New("the simulator broke")
	for how, fail := range map[string]func(){
		"the simulator broke": func() { panic(cause) },
		"swarm_test.go":       func() { _ = []int{}[len(cause.Error())] },
		"ended the goroutine": runtime.Goexit,
	} {
		for name, cfg := range styles(6, 100) {
			cfg.Cost = func(agent int) oracle.Cost {
				return function(func(k int, _ []float64) float64 {
					if agent == 4 && k >= 17 || agent == 1 && k >= 60 {
						fail()
					}
					return 0
				})
			}
			err := start(t, cfg).Advance(t.Context(), 100)
			var failure *AgentError
			onTime := func(round int) bool { return round == 17 || cfg.Mode != Sync && cfg.Mode != "" && round > 17 }
			if !errors.As(err, &failure) || name != "realtime" && failure.Agent != 4 || !onTime(failure.Round) || !strings.Contains(err.Error(), how) {
				t.Errorf("%s: got %v, want agent 4 in round 17 and %q", name, err, how)
			}
		}
	}
}

func TestAPanicAnywhereInAMethodEndsTheRun(t *testing.T) {
	synctest.Test(t, aPanicAnywhereInAMethodEndsTheRun)
}

func aPanicAnywhereInAMethodEndsTheRun(t *testing.T) {
	for _, where := range []string{"Start", "Send", "Update", "Estimate"} {
		for name, cfg := range styles(5, 40) {
			inner := cfg.Method.Complete()
			trip := func(here string, a *algorithms.Agent) {
				if here == where && (a.K >= 10 || here == "Start") {
					panic(here)
				}
			}
			cfg.Method.Start = func(a *algorithms.Agent) { trip("Start", a); inner.Start(a) }
			cfg.Method.Send = func(a *algorithms.Agent, m algorithms.Message) { trip("Send", a); inner.Send(a, m) }
			cfg.Method.Update = func(a *algorithms.Agent, m algorithms.Message) { trip("Update", a); inner.Update(a, m) }
			cfg.Method.Estimate = func(a *algorithms.Agent, x []float64) { trip("Estimate", a); inner.Estimate(a, x) }
			s, err := Start(t.Context(), cfg)
			if err == nil {
				err = s.Advance(t.Context(), 40)
				s.Close()
			}
			if err == nil || !strings.HasSuffix(err.Error(), where) {
				t.Errorf("%s: a panic in %s gave %v", name, where, err)
			}
		}
	}
}

func TestCancellationStopsTheSteps(t *testing.T) { synctest.Test(t, cancellationStopsTheSteps) }

func cancellationStopsTheSteps(t *testing.T) {
	for name, cfg := range styles(4, 4000) {
		ctx, cancel := context.WithCancel(t.Context())
		var s *Swarm
		cfg.Cost = func(int) oracle.Cost {
			return function(func(k int, _ []float64) float64 {
				for k >= 10 && s.lastRound.Load() > 0 {
					cancel()
					runtime.Gosched()
				}
				if k > 2000 {
					t.Errorf("%s: still stepping in round %d", name, k)
				}
				return 0
			})
		}
		s = start(t, cfg)
		if err := s.Advance(ctx, 4000); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want context.Canceled", name, err)
		}
		cancel()
	}
}

// greeter tells each neighbour who is greeting whom.
type greeter struct {
	function
	id    int
	heard []float64
}

func (g *greeter) Greeting(receiver int) []float64 { return []float64{float64(10*g.id + receiver)} }
func (g *greeter) Greeted(_ int, values []float64) { g.heard = append(g.heard, values...) }

func TestGreetingsFollowTheLinks(t *testing.T) {
	for method, stepTime := range map[string]time.Duration{"rgf-dgd": 0, "push-sum": longestTurn, "cigf": 0} {
		cfg, costs := configOf(builtin(method), "chord", 4, 1), make([]*greeter, 4)
		cfg.StepTime = stepTime
		cfg.Greet, cfg.Cost = true, func(agent int) oracle.Cost {
			costs[agent] = &greeter{id: agent}
			return costs[agent]
		}
		start(t, cfg)
		for agent, want := range [][]float64{{30}, {1}, {2, 12}, {23}} {
			if !slices.Equal(costs[agent].heard, want) {
				t.Errorf("%s: agent %d heard %v, want %v", method, agent, costs[agent].heard, want)
			}
		}
		cfg.Cost = func(agent int) oracle.Cost {
			if agent == 2 {
				panic("no cost")
			}
			return &greeter{id: agent}
		}
		if _, err := Start(t.Context(), cfg); err == nil || !strings.Contains(err.Error(), "agent 2 failed before round 1") {
			t.Errorf("%s: got %v, want agent 2's failure", method, err)
		}
	}
}

// pipe carries one part's parcels and clocks to the other.
type pipe struct {
	parcels chan []Parcel
	clocks  chan float64
}

func partOn(from, to int, out, in pipe) *Part {
	p := &Part{From: from, To: to, Receive: func() ([]Parcel, error) { return <-in.parcels, nil }}
	p.Send = func(parcels []Parcel) error {
		parcels = slices.Clone(parcels)
		for n := range parcels {
			parcels[n].Values = slices.Clone(parcels[n].Values)
		}
		out.parcels <- parcels
		return nil
	}
	p.Exchange = func(_ int, parcels []Parcel) ([]Parcel, error) {
		_ = p.Send(parcels)
		return p.Receive()
	}
	p.Latest = func(time float64) (float64, error) {
		out.clocks <- time
		return max(time, <-in.clocks), nil
	}
	return p
}

func TestTwoPartsGiveTheBitsOfTheWhole(t *testing.T) {
	for name, cfg := range styles(7, 50) {
		if name == "token" || name == "realtime" {
			continue
		}
		cfg.Rates = []float64{1, 0.05, 3}
		whole := runTo(t, start(t, cfg), 50)
		there, back := pipe{make(chan []Parcel, 1), make(chan float64, 1)}, pipe{make(chan []Parcel, 1), make(chan float64, 1)}
		cfg.Part = partOn(0, 3, there, back)
		first := start(t, cfg)
		cfg.Part = partOn(3, 7, back, there)
		second := start(t, cfg)
		for _, round := range []int{1, 2, 20, 50} {
			var running sync.WaitGroup
			running.Go(func() { _ = first.Advance(t.Context(), round) })
			_ = second.Advance(t.Context(), round)
			running.Wait()
		}
		var got Snapshot
		got.Join([]*Snapshot{first.Snapshot(), second.Snapshot()})
		if fmt.Sprint(got) != fmt.Sprint(*whole) {
			t.Errorf("%s: the parts gave %v, the whole %v", name, got, *whole)
		}
	}
}

func TestAPartThatLosesTheOthersStops(t *testing.T) {
	gone := errors.New("gone")
	for name, cfg := range styles(7, 50) {
		if name == "token" || name == "realtime" {
			continue
		}
		cfg.Part = &Part{
			From: 0, To: 3, Send: func([]Parcel) error { return gone }, Receive: func() ([]Parcel, error) { return nil, gone },
			Exchange: func(int, []Parcel) ([]Parcel, error) { return nil, gone },
		}
		if err := start(t, cfg).Advance(t.Context(), 50); !errors.Is(err, gone) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAStepAllocatesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("runs many rounds")
	}
	const agents, leg = 20, 500
	for name, cfg := range styles(agents, 1_000_000) {
		if name == "realtime" {
			continue // it copies each message
		}
		s := start(t, cfg)
		runTo(t, s, 4*leg)
		allocations := testing.AllocsPerRun(3, func() { runTo(t, s, s.Snapshot().Round+leg) })
		if allocations > 0.01*agents*leg {
			t.Errorf("%s: %v allocations in %d steps", name, allocations, agents*leg)
		}
	}
}

func TestHistogramBuckets(t *testing.T) {
	for _, rounds := range []float64{0, 0.01, 1, 1.5, 2, 3, 4, 4.2, 1024, 1025, 1 << 32} {
		var h Histogram
		h.observe(rounds)
		if n := slices.Index(h.Buckets[:], 1); rounds > h.UpperBound(n) || n > 0 && rounds <= h.UpperBound(n-1) {
			t.Errorf("%v fell in the bucket up to %v", rounds, h.UpperBound(n))
		}
	}
}
