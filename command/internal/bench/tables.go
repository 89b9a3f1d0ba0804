//go:build unix

package main

import (
	"errors"
	"io"
	"net/http"
	"time"
)

func (b *bench) againstNumPy() {
	b.findPython()
	b.heading("Agents", "starling, ns a step", "on one core", "NumPy", "plain Go loop", "Times NumPy's speed")
	for _, size := range [][2]int{{10, 100_000}, {100, 40_000}, {1000, 8000}, {10_000, 800}} {
		agents, rounds := size[0], size[1]
		m := b.medians(b.step(ring(agents, rounds)), b.step(ring(agents, rounds), "GOMAXPROCS=1"), b.numpy(agents, rounds, 2), b.plainLoop(agents, rounds))
		b.printf("| %d | %.0f | %.0f | %.0f | %.0f | %.2f |\n", agents, m[0], m[1], m[2], m[3], m[2]/m[0])
	}
}

func (b *bench) graphs() {
	b.findPython()
	b.heading("Graph", "Agents", "starling, ns a step", "NumPy", "Times NumPy's speed", "With `-delay 2`, times as long", "With `uniform:0:5`")
	for _, c := range []struct {
		graph                  string
		agents, rounds, degree int
	}{
		{"regular:6", 1000, 1500, 6}, {"regular:6", 10_000, 150, 6}, {"regular:6", 20_000, 100, 6},
		{"scale-free:3", 1000, 1500, 6}, {"scale-free:3", 10_000, 150, 6}, {"complete", 50, 3000, 49},
	} {
		flags := ring(c.agents, c.rounds) + " -graph " + c.graph
		m := b.medians(b.step(flags), b.numpy(c.agents, c.rounds, c.degree), b.step(flags+" -delay 2"), b.step(flags+" -delay uniform:0:5"))
		b.printf("| `%s` | %d | %.0f | %.0f | %.2f | %.1f | %.1f |\n", c.graph, c.agents, m[0], m[1], m[1]/m[0], m[2]/m[0], m[3]/m[0])
	}
}

func (b *bench) modes() {
	modes := []string{"-mode sync", "-mode async", "-delay uniform:0:5 -loss 0.1"}
	for _, mode := range []string{"barrier", "bounded:2", "async"} {
		modes = append(modes, "-mode "+mode+" -compute exponential:1 -delay 0.5")
	}
	var steps []measurement
	for _, mode := range modes {
		steps = append(steps, b.step(ring(1000, 6000)+" "+mode))
	}
	m := b.medians(steps...)
	b.heading("1000 agents", "ns a step", "Share of sync's speed")
	for n, median := range m {
		b.printf("| `%s` | %.0f | %.2f |\n", modes[n], median, m[0]/median)
	}
}

func (b *bench) cores() {
	b.heading("30 trials, the whole command", "One core, s", "Two cores, s", "Speed-up")
	for _, agents := range []int{10, 1000} {
		wall := func(cores string) measurement {
			return func() float64 { return b.run(ring(agents, 600_000/agents)+" -trials 30", "GOMAXPROCS="+cores).wall }
		}
		m := b.medians(wall("1"), wall("2"))
		b.printf("| %d agents | %.2f | %.2f | %.2f |\n", agents, m[0], m[1], m[0]/m[1])
	}
}

func (b *bench) scrape() {
	flags := ring(1000, 30_000)
	scraped := func() float64 {
		address, step := b.freeAddress(), make(chan float64)
		go func() { step <- b.run(flags + " -pace 0 -listen " + address).stepNanoseconds() }()
		for scrapes := 0; ; {
			select {
			case nanoseconds := <-step:
				if scrapes < 2 {
					b.check(errors.New("the run was too short to be scraped"))
				}
				return nanoseconds
			case <-time.After(time.Second):
				if response, err := http.Get("http://" + address + "/metrics"); err == nil {
					_, _ = io.Copy(io.Discard, response.Body)
					_ = response.Body.Close()
					scrapes++
				}
			}
		}
	}
	m := b.medians(b.step(flags), scraped)
	b.heading("1000 agents", "`-listen off`, ns a step", "Scraped every second", "Slower by")
	b.printf("| metrics | %.1f | %.1f | %.1f%% |\n", m[0], m[1], 100*(m[1]/m[0]-1))
}

func (b *bench) large() {
	b.heading("Agents", "Rounds", "ns a step", "Times the step of 1000", "Whole command, s", "Peak memory, GiB")
	for _, size := range [][2]int{{100_000, 200}, {1_000_000, 20}} {
		var last cost
		peak := 0.0
		m := b.medians(b.step(ring(1000, 8000)), func() float64 {
			last = b.run(ring(size[0], size[1]))
			peak = max(peak, last.peakGiB)
			return last.stepNanoseconds()
		}, func() float64 { return last.wall })
		b.printf("| %d | %d | %.0f | %.1f | %.1f | %.2f |\n", size[0], size[1], m[1], m[1]/m[0], m[2], peak)
	}
}
