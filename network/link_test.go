package network

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func testLink(t *testing.T, f *Faults, from, to int, wholeRounds bool) Link {
	t.Helper()
	g, err := Generate("ring", 4, 1)
	if err != nil {
		t.Fatal(err)
	}
	return f.Link(g, from, to, 1, 0, wholeRounds)
}

func TestDelaysHaveTheirMeans(t *testing.T) {
	for text, want := range map[string]float64{"3": 3, "0.5": 0.5, "uniform:0:5": 2.5, "uniform:0.5:1": 0.75, "exponential:2": 2, "pareto:2:3": 3} {
		for _, wholeRounds := range []bool{false, true} {
			delay, err := ParseDelay(text)
			if err != nil {
				t.Fatal(err)
			}
			link := testLink(t, &Faults{Delay: delay}, 0, 1, wholeRounds)
			delays := make([]float64, 100_000)
			for n := range delays {
				if delays[n], _ = link.Carry(0); wholeRounds && delays[n] != math.Trunc(delays[n]) {
					t.Fatalf("%s gave %v rounds", text, delays[n])
				}
			}
			if got := stat.Mean(delays, nil); math.Abs(got-want) > 0.03 || math.Abs(delay.mean(1e9)-want) > 1e-6 {
				t.Errorf("%s (whole rounds: %v) has mean %v, stated as %v; want %v", text, wholeRounds, got, delay.mean(1e9), want)
			}
		}
	}
}

func TestLossHasItsShareAndBurstLength(t *testing.T) {
	const messages = 400_000
	for text, wantLength := range map[string]float64{"0.2": 1.25, "burst:0.2:10": 10} {
		loss, err := ParseLoss(text)
		if err != nil {
			t.Fatal(err)
		}
		link := testLink(t, &Faults{Loss: loss}, 0, 1, true)
		lost, bursts, previous := 0.0, 0.0, true
		for range messages {
			_, arrives := link.Carry(0)
			if !arrives {
				if lost++; previous {
					bursts++
				}
			}
			previous = arrives
		}
		if math.Abs(lost/messages-0.2) > 0.01 || math.Abs(lost/bursts/wantLength-1) > 0.05 {
			t.Errorf("%s lost %v in bursts of %v, want 0.2 and %v", text, lost/messages, lost/bursts, wantLength)
		}
	}
}

func TestWindowsIncludeBothEnds(t *testing.T) {
	f := &Faults{Delay: Delay{a: 1}, Split: Window{3, 4}, Crashes: map[int][]Window{1: {{6, Forever}}}, Heal: 8}
	for _, c := range []struct {
		from, to int
		want     string // by round sent
	}{{1, 2, "++--+++++"}, {2, 3, "+++++++++"}, {0, 1, "++++---++"}} {
		link, got := testLink(t, f, c.from, c.to, true), ""
		for sent := range 9 {
			_, arrives := link.Carry(float64(sent))
			got += map[bool]string{true: "+", false: "-"}[arrives]
		}
		if got != c.want {
			t.Errorf("%d→%d: got %s, want %s", c.from, c.to, got, c.want)
		}
	}
}
