package actor

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/starling/algorithms"
	"example.com/starling/network"
)

// story tells agent 1's timeline up to round 2, beside agent 0.
func story(t *testing.T, change func(*Config)) string {
	cfg := configOf(builtin("dgd"), "ring", 2, 8)
	cfg.Mode, cfg.Timing.Compute = Barrier, must(network.ParseDelay("2"))
	change(&cfg)
	var words []string
	for _, s := range runTo(t, start(t, cfg), 8).Accounts[1].Timeline {
		if s.Round <= 2 {
			words = append(words, fmt.Sprintf("%s %v-%v", s.Kind, s.Start, s.End))
		}
	}
	return strings.Join(words, ", ")
}

func TestTimelinesWorkedByHand(t *testing.T) {
	half := must(network.ParseDelay("0.5"))
	for want, change := range map[string]func(*Config){
		"delivered 0-0.5, waiting 0-0.5, computing 0.5-2.5, delivered 4.5-5, waiting 2.5-5, computing 5-7": func(c *Config) {
			c.Rates, c.Faults.Delay = []float64{0.5, 1}, half
		},
		"late 0-0.5, computing 0-2, late 4-4.5, computing 2-4": func(c *Config) {
			c.Mode, c.Timing.Bound, c.Rates, c.Faults.Delay = Bounded, 1, []float64{0.5, 1}, half
		},
		// The second message queues behind the first, for which round 2 waits.
		"late 0-4, computing 0-2, late 2-8, waiting 2-4, computing 4-6": func(c *Config) {
			c.Mode, c.Timing.Bound, c.Timing.Bandwidth = Bounded, 1, 16
		},
		// The split is round 1, which lasts from 0 to 2.
		"lost 0-0, lost 1.5-1.5, delivered 3-3, waiting 0-3, computing 3-5, delivered 5-5, computing 5-7": func(c *Config) {
			c.Faults.Split, c.Timing.Resend = network.Window{From: 1, To: 1}, 1.5
		},
		"delivered 0-0, computing 0-2, crashed 2-6, lost 2-2, lost 4-4, delivered 6-6, computing 6-8": func(c *Config) {
			c.Faults.Crashes = map[int][]network.Window{1: {{From: 2, To: 3}}}
		},
		"delivered 0-0, computing 0-2, delivered 8-8, waiting 2-4, crashed 4-6, waiting 6-8, computing 8-10": func(c *Config) {
			c.Rates, c.Faults.Crashes = []float64{0.25, 1}, map[int][]network.Window{1: {{From: 3, To: 3}}}
		},
		"delivered 0-0, computing 0-4, delivered 4-4, computing 4-8":     func(c *Config) { c.Timing.Evaluations = 2 },
		"delivered 0-0.5, computing 0-2, delivered 2-2.5, computing 2-4": func(c *Config) { c.Mode, c.Faults.Delay = Async, half },
	} {
		if got := story(t, change); got != want {
			t.Errorf(" got %s\nwant %s", got, want)
		}
	}
}

func TestALinkSendsOneMessageAtATime(t *testing.T) {
	var link bookings
	got := []float64{link.book(0, 2), link.book(1, 2), link.book(9, 2), link.book(5, 2), link.book(5, 2), link.book(5, 2)}
	if want := []float64{2, 4, 11, 7, 9, 13}; !slices.Equal(got, want) {
		t.Errorf("the sendings end at %v, want %v", got, want)
	}
}

func TestAStepIsTimedByItsOwnEvaluations(t *testing.T) {
	cfg := configOf(algorithms.Method{
		Start: func(a *algorithms.Agent) { a.Value(a.X) },
		Update: func(a *algorithms.Agent, _ algorithms.Message) {
			for range a.K {
				a.Value(a.X)
			}
		},
	}, "ring", 3, 10)
	cfg.Mode, cfg.Timing.Evaluations = Barrier, 1
	if end := runTo(t, start(t, cfg), 10); end.Time != 55 {
		t.Errorf("1 + 2 + … + 10 evaluations took %v", end.Time)
	}
}

func TestTheTimelineStopsGrowing(t *testing.T) {
	for _, name := range []string{"barrier", "bounded", "busy"} {
		s := start(t, styles(20, 1000)[name])
		early := len(runTo(t, s, 50).Accounts[3].Timeline)
		if end := runTo(t, s, 1000); early == 0 || len(end.Accounts[3].Timeline) != early || end.Accounts[timelineAgents].Timeline != nil {
			t.Errorf("%s: %d spans after 50 rounds, and %d after 1,000", name, early, len(end.Accounts[3].Timeline))
		}
	}
}
