package scenarios

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/internal/limit"
)

// chooseLength settles the rounds and trials, and whether regret is affordable.
func (p *Plan) chooseLength() error {
	const mostRegretWork = 1e11
	s := &p.spec
	orDefault(&s.Trials, 1)
	if p.mode == actor.Realtime && p.given.layer("rounds") <= fromBuiltin {
		s.Rounds = min(orDefault(&s.Rounds, p.defaultRounds()), 5000) // five seconds, at the default tick
	}
	orDefault(&s.Rounds, p.defaultRounds())
	if s.Target != nil && !p.problem.Known() && s.Optimum == nil {
		return errors.New("-target is a gap, and this cost's optimum is unknown; give -optimum, or stop by -budget or -rounds")
	}
	if s.Target != nil && *s.Target < 0 {
		return errors.New("-target is a gap above the optimum, so it cannot be negative")
	}
	if !p.problem.Varies && p.method.Steps != algorithms.Online {
		return nil
	}
	n := float64(p.graph.Agents())
	switch {
	case !p.problem.Known():
		p.warn("Regret is left out: it needs the best point in hindsight, which cannot be found for this cost.")
	case n*n*p.problem.Scale.Work*float64(s.Rounds) > mostRegretWork:
		p.warn("Regret is left out: it takes every agent's cost at every agent's state in every round, which is too much at this size.")
	default:
		p.regret = true
	}
	return nil
}

// defaultRounds does not depend on the method, so that methods compare fairly.
func (p *Plan) defaultRounds() int {
	const usual, forEachMaskedDim, most, least, affordableWork = 20_000, 25_000, 400_000, 1000, 2e9
	rounds := float64(usual)
	if p.spec.Mask > 0 { // masks raise the oracle's noise, more so as d grows
		rounds = min(forEachMaskedDim*float64(p.spec.Dim), most)
	}
	affordable := affordableWork / (float64(p.graph.Agents()) * (p.problem.Scale.Work + 100))
	if p.spec.Mask > 0 {
		affordable *= 2
	}
	if affordable < rounds {
		unit := math.Pow(10, math.Floor(math.Log10(affordable)))
		rounds = max(least, math.Floor(affordable/unit)*unit)
	}
	return int(rounds)
}

// agentBytes is about what one goroutine with its channel and reports takes, vectors aside.
const agentBytes = 6500

func (p *Plan) checkAgentMemory(agents int) error {
	return fitsInMemory(float64(agents)*(agentBytes+80*float64(p.spec.Dim)), "use fewer -agents or a smaller -dim")
}

func (p *Plan) checkMemory() error {
	return fitsInMemory(p.trialBytes(), "use fewer -agents, a sparser -graph, or a smaller -dim or -rows")
}

// trialBytes estimates the memory of one trial, with its generated data but no messages in flight.
func (p *Plan) trialBytes() float64 {
	s, z := &p.spec, p.sizes
	d, width := float64(s.Dim), float64(z.State+z.Share)
	perAgent := agentBytes + 8*(6*d+float64(z.Memory)+7*width)
	if s.Problem == "synthetic" {
		perAgent += 8 * float64(s.Rows) * (d + 30)
	}
	perArc := 250.0
	if s.Mask > 0 {
		perArc += 8 * 12 * d
	}
	if p.faults.Any() || p.mode != actor.Sync {
		perArc += 400 + 8*5*width
	}
	return float64(p.graph.Agents())*perAgent + float64(p.graph.Arcs())*perArc
}

func (p *Plan) flightBytes() float64 {
	if p.method.Needs.Token != algorithms.NoToken {
		return 0
	}
	_, delay := p.faults.Worst(float64(p.spec.Rounds))
	if delay >= float64(p.spec.Rounds) {
		return 0 // due after the end, so counted and not kept
	}
	return float64(p.graph.Arcs()) * delay * slices.Max(p.rates) * float64(80+8*(p.sizes.State+p.sizes.Share))
}

func (p *Plan) checkSize() error {
	s := &p.spec
	if samples := float64(s.Trials) * float64(p.Samples()); samples > limit.Samples {
		return fmt.Errorf("the trace would have %.3g rows, and the limit is %d; use a larger -every, or fewer -trials", samples, limit.Samples)
	}
	if err := fitsInMemory(p.trialBytes()+p.flightBytes(), "most of it is messages in flight, so use a shorter -delay"); err != nil {
		return err
	}
	return fitsInMemory(8*float64(s.Trials)*float64(p.graph.Agents())*float64(s.Dim+3), "most of it is the agents' answers, so use fewer -trials")
}

func fitsInMemory(bytes float64, fix string) error {
	if bytes > limit.RunBytes {
		return fmt.Errorf("this run would take about %.3g GiB of memory, and the limit is %d GiB; %s", bytes/(1<<30), limit.RunBytes>>30, fix)
	}
	return nil
}

// Parallel is how many of this plan's trials should run at once.
func (p *Plan) Parallel() int {
	if len(p.spec.Costs) > 0 {
		return 1 // the trials share the user's functions
	}
	return max(1, min(runtime.GOMAXPROCS(0), int(limit.RunBytes/2/(p.trialBytes()+p.flightBytes()))))
}
