package scenarios

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
)

func (p *Plan) chooseClock() error {
	const slowest, fastest = 1e-6, 1e3
	s := &p.spec
	mode, _, err := syntax.Match("mode", orDefault(&s.Mode, "sync"), "sync", "async", "realtime")
	if err != nil {
		return flagError("mode", err)
	}
	p.mode = actor.Mode(mode)
	orDefault(&s.Tick, time.Millisecond)
	rates, err := syntax.Numbers(cmp.Or(s.Rates, "1"))
	if err != nil {
		return flagError("rates", fmt.Errorf("%w; join the rates with colons, as in 1:0.5", err))
	}
	if slices.Min(rates) < slowest || slices.Max(rates) > fastest {
		return fmt.Errorf("-rates: each must lie between %g and %g; for an agent that never wakes, use -crash", slowest, fastest)
	}
	if p.rates = rates; p.mode == actor.Sync {
		p.rates = []float64{1}
	}
	return nil
}

func (p *Plan) buildFaults() (err error) {
	s, f := &p.spec, &p.faults
	if len(p.rates) > p.graph.Agents() {
		p.warn("-rates lists %d rates for %d agents; the rest have no effect.", len(p.rates), p.graph.Agents())
		p.rates = p.rates[:p.graph.Agents()]
	}
	f.Duplicate, f.Heal = s.Duplicate, s.Heal
	if f.Delay, err = network.ParseDelay(cmp.Or(s.Delay, "0")); err != nil {
		return flagError("delay", err)
	}
	if f.Loss, err = network.ParseLoss(cmp.Or(s.Loss, "0")); err != nil {
		return flagError("loss", err)
	}
	if s.Split != "" && s.Split != "none" {
		if f.Split, err = network.ParseWindow(s.Split); err != nil {
			return flagError("split", err)
		}
	}
	for _, crash := range s.Crash {
		if err := p.addCrash(crash); err != nil {
			return flagError("crash", err)
		}
	}
	for _, link := range s.Links {
		if err := p.addLinkFaults(link); err != nil {
			return fmt.Errorf("links: from %s to %s: %w", link.From, link.To, err)
		}
	}
	return nil
}

func (p *Plan) addCrash(text string) error {
	if text == "none" {
		return nil
	}
	name, rounds, ok := strings.Cut(text, ":")
	if !ok {
		return fmt.Errorf("%q lacks a round; write AGENT:FROM, or AGENT:FROM:TO if the agent comes back", text)
	}
	agent, err := p.findAgent(name)
	if err != nil {
		return err
	}
	window, err := network.ParseWindow(rounds)
	if err != nil {
		return err
	}
	if p.faults.Crashes == nil {
		p.faults.Crashes = map[int][]network.Window{}
	}
	p.faults.Crashes[agent] = append(p.faults.Crashes[agent], window)
	return nil
}

func (p *Plan) addLinkFaults(link LinkFaults) error {
	from, err := p.findAgent(link.From)
	if err != nil {
		return err
	}
	to, err := p.findAgent(link.To)
	if err != nil {
		return err
	}
	var own network.ArcFaults
	if own.Delay, err = network.ParseDelay(cmp.Or(link.Delay, p.spec.Delay, "0")); err != nil {
		return err
	}
	if own.Loss, err = network.ParseLoss(cmp.Or(link.Loss, p.spec.Loss, "0")); err != nil {
		return err
	}
	directions := [][2]int{{from, to}}
	if !p.graph.Directed() && !link.OneWay {
		directions = append(directions, [2]int{to, from})
	}
	if p.faults.Arcs == nil {
		p.faults.Arcs = map[int]network.ArcFaults{}
	}
	for _, ends := range directions {
		arc, ok := p.graph.Arc(ends[0], ends[1])
		if !ok {
			return fmt.Errorf("the graph has no link from agent %d to agent %d; agents count from 0", ends[0], ends[1])
		}
		if _, repeated := p.faults.Arcs[arc]; repeated {
			return fmt.Errorf("the link is listed twice; for each direction on its own, give both \"one-way: true\"")
		}
		p.faults.Arcs[arc] = own
	}
	return nil
}

// findAgent reads an agent's number, or else its node's name.
func (p *Plan) findAgent(text string) (int, error) {
	agent, err := strconv.Atoi(text)
	if err == nil && agent >= 0 && agent < p.graph.Agents() {
		return agent, nil
	}
	if err == nil || p.nodes == nil {
		return 0, fmt.Errorf("there is no agent %q; they are numbered from 0 to %d", text, p.graph.Agents()-1)
	}
	if agent = slices.Index(p.nodes, text); agent < 0 {
		return 0, syntax.Unknown("node", text, p.nodes)
	}
	return agent, nil
}

func (p *Plan) anyCrash(holds func(network.Window) bool) bool {
	for _, windows := range p.faults.Crashes {
		if slices.ContainsFunc(windows, holds) {
			return true
		}
	}
	return false
}

// warnOfBias names each fault that is known to move the method's limit, with its repair.
func (p *Plan) warnOfBias() {
	s, needs := &p.spec, p.method.Needs
	loss, delay := p.faults.Worst(float64(s.Rounds))
	fragile := p.sizes.Share > 0 && !needs.Tracks && !s.Robust
	if fragile && p.faults.Drops() {
		p.warn("%s is biased by dropped messages: their shares are lost, so it stalls short of the optimum. Add -robust, or use -algorithm tracking.", s.Algorithm)
	}
	if fragile && slices.Min(p.rates) != slices.Max(p.rates) {
		p.warn("%s is biased by uneven rates: a fast agent's cost counts for more, so it converges to the wrong point. Add -robust, or use -algorithm tracking.", s.Algorithm)
	}
	if fragile && p.sizes.State == 0 && (p.faults.Drops() || delay > 2 || p.mode != actor.Sync) {
		p.warn("%s divides by a weight that drains while no message comes, so a long silence can make it diverge. Add -robust, or use -algorithm tracking.", s.Algorithm)
	}
	if needs.FixedSymmetric && (p.faults.Drops() || delay > 0 || p.mode != actor.Sync) {
		p.warn("%s is biased by stale states: its corrections no longer sum to zero, so it converges to the wrong point. Use -algorithm tracking.", s.Algorithm)
	}
	periodic := s.Switching == "halves" || s.Switching == "one-peer"
	if needs.DoublyStochastic && !p.mixing.Static() && (p.mode != actor.Sync || periodic && (loss > 0 || delay > 0)) {
		p.warn("%s can be biased by old states on a graph that changes: some agents' costs count for more. Use -switching none, -algorithm tracking, or rgf-dgd with -robust.", s.Algorithm)
	}
	if slices.Min(p.rates)*float64(s.Rounds) < 10 && slices.Min(p.rates) < 1 {
		p.warn("The slowest agent wakes under 10 times, so its cost hardly counts. Use more -rounds, or higher -rates.")
	}
	if needs.Token != algorithms.NoToken && (delay > 0 || p.mode != actor.Sync) {
		p.warn("The token waits for each delay and wake-up, so %s makes fewer than N updates a round; compare it by evaluations.", s.Algorithm)
	}
	if s.Heal > 0 && s.Heal < s.Rounds {
		return
	}
	if loss == 1 {
		p.warn("A link that loses every message carries nothing, so the agents may never agree.")
	}
	if 4*delay > float64(s.Rounds) {
		p.warn("The delay is so long that news crosses under 4 links in the whole run, so the agents may never agree. Use more -rounds.")
	}
	endsLate := func(w network.Window) bool { return w.To < s.Rounds && 4*(s.Rounds-w.To) < w.To-w.From }
	if p.anyCrash(endsLate) || endsLate(p.faults.Split) {
		p.warn("A long crash or split ends shortly before the last round, so the agents have little time to recover. Use more -rounds.")
	}
	lasts := func(w network.Window) bool { return w.From > 0 && w.From <= s.Rounds && w.To >= s.Rounds }
	if p.anyCrash(lasts) {
		p.warn("An agent that never returns biases every method: its cost is missing, and its last state still pulls on its neighbours and counts in x. No repair exists; -crash AGENT:FROM:TO brings it back.")
	}
	if lasts(p.faults.Split) {
		p.warn("The split lasts to the end, which biases every method: neither side hears of the other's costs. End it earlier with -split FROM:TO.")
	}
}
