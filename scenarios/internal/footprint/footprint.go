// Package footprint estimates a run's memory, so that one too large is refused before any is taken.
package footprint

import (
	"cmp"
	"fmt"
	"runtime"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/limit"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/timing"
)

// agentBytes is about what one goroutine with its channel and reports takes, vectors aside.
const agentBytes = 6500

// CheckAgents refuses too many agents, before there is a graph.
func CheckAgents(agents, dim int) error {
	return fits(float64(agents)*(agentBytes+80*float64(dim)), "use fewer -agents or a smaller -dim")
}

// Trial is the bytes of one trial.
type Trial struct{ agents, matrices, inFlight, answers float64 }

// Estimate counts the agents and links, so many generated rows an agent, any masks, and the messages in flight. costs may be nil.
func Estimate(run *actor.Config, felt timing.Felt, generatedRows int, setup *problem.Setup, costs *problem.Problem) Trial {
	graph, z := run.Mixing.Graph(), run.Method.Sizes(run.Settings.Dim)
	agents, arcs := float64(graph.Agents()), float64(graph.Arcs())
	d, width := float64(run.Settings.Dim), float64(z.State+z.Share)
	perAgent := agentBytes + 8*(6*d+float64(z.Memory)+7*width) + 8*float64(generatedRows)*(d+30)
	if kind := run.Settings.Oracle.Kind; kind == oracle.Coordinate || kind == oracle.Sega {
		perAgent += 8 * 3 * d
	}
	perArc := 250.0
	if setup.Mask > 0 {
		perArc += 8 * 12 * d
	}
	eachLink := run.Method.Needs.Neighbours || len(run.Faults.Liars) > 0 || run.Defence.Limit != nil
	if run.Faults.Any() || run.Mode != actor.Sync || eachLink {
		perArc += 400 + 8*5*width
	}
	if eachLink {
		perArc += 150 + 8*7*width
	}
	if run.Method.LinkMemory != nil {
		perArc += 8 * float64(run.Method.LinkMemory(run.Settings.Dim))
	}
	t := Trial{agents: agents*perAgent + arcs*perArc, answers: 8 * agents * (d + 3)}
	if costs != nil {
		t.agents += costs.WorkingBytes(run.Settings.Oracle)
	}
	if setup.Mask > 0 && setup.Coupled {
		t.matrices = 8 * agents * d * (d + 1) / 2
	}
	delay, perLink := felt.Delay, felt.Delay*felt.Fastest
	switch rounds := float64(run.Rounds); {
	case run.Mode.Waits():
		perLink = min(2*delay, rounds) + 1
	case run.Method.Needs.Token != algorithms.NoToken || delay >= rounds:
		perLink = 0 // a message that is due after the end is counted and not kept
	case run.SendingTime()*felt.Fastest > run.RoundTime() && !run.Timing.Newest:
		perLink = min(1<<16, rounds*felt.Fastest/4) // the queue grows
	}
	t.inFlight = arcs * perLink * (80 + 8*width)
	return t
}

// Check refuses a trial that is too large, or so many trials if their answers are.
func (t *Trial) Check(trials int) error {
	return cmp.Or(
		fits(t.agents, "use fewer -agents, a sparser -graph, or a smaller -dim or -rows"),
		fits(t.agents+t.matrices, "-mask-kind coupled gives each agent a matrix, so use a smaller -dim, fewer -agents or separable masks"),
		fits(t.agents+t.matrices+t.inFlight, "most of it is messages in flight, so use a shorter -delay"),
		fits(float64(trials)*t.answers, "most of it is the agents' answers, so use fewer -trials"),
	)
}

// AtOnce is how many such trials the cores and the memory have room for.
func (t *Trial) AtOnce() int {
	return max(1, min(runtime.GOMAXPROCS(0), int(limit.RunBytes/2/(t.agents+t.matrices+t.inFlight))))
}

func fits(bytes float64, fix string) error {
	if bytes > limit.RunBytes {
		return fmt.Errorf("this run would take about %.3g GiB of memory, and the limit is %d GiB; %s", bytes/(1<<30), limit.RunBytes>>30, fix)
	}
	return nil
}
