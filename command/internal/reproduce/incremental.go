package reproduce

import (
	"fmt"

	"example.com/starling/scenarios"
)

const (
	// tokenMu meets inequality (8) of Li et al. for an accuracy of 0.01, taking √d + 4 as a bound on the rows' norms.
	tokenMu = "-mu 0.01/(3*sqrt(d)*N*(sqrt(d)+4))"
	// tokenUpdates is the length of every run.
	tokenUpdates = 50_000
	tokenNote    = "Absolute loss with one row an agent, in a ball of radius 10"
)

var (
	cycles = quantity{"cycles", rounds.of}
	// updates counts the token's steps: each takes two function values or one subgradient.
	updates = quantity{"updates", func(s *scenarios.Sample) float64 { return s.Evaluations/2 + s.GradientEvaluations }}
)

// route is a gradient-free token method with its subgradient baseline.
type route struct {
	free, baseline, graph string
	x                     quantity
	// slowStep is the paper's rival to the step 1/k.
	slowStep string
}

var (
	inTurn   = route{"cigf", "cisg", "cycle", cycles, "1/k^(2/3)"}
	atRandom = route{"rigf", "risg", "complete", updates, "0.1/k^(2/3)"}
)

// duel is both methods of a route on one setting.
type duel struct {
	setting        string
	free, baseline *run
}

func (r route) duel(l *lab, setting string, agents, dim int, step string) duel {
	flags := fmt.Sprintf("-graph %s -agents %d -dim %d -rounds %d -step %s", r.graph, agents, dim, tokenUpdates/agents, step)
	return duel{setting,
		l.add(r.free+", "+setting, "-algorithm "+r.free+" "+flags+" "+tokenMu),
		l.add(r.baseline+", "+setting, "-algorithm "+r.baseline+" "+flags)}
}

func (d duel) freeIsLower(m measure) finding {
	return lower(m.read(d.free), m.read(d.baseline)).labelled(d.setting)
}

func (r route) draw(f *figure, first, second duel) {
	f.curves(r.x, gap, first.free, first.baseline, second.free, second.baseline).dashBaselines()
}

// l1Regression is section 5 of Li et al.
func l1Regression(l *lab) func(*sheet) {
	return inOrder(
		constantSteps(l, inTurn, "1"), constantSteps(l, atRandom, "2"),
		diminishingSteps(l, inTurn, "3a"), diminishingSteps(l, atRandom, "3b"),
		updatesToTarget(l))
}

func constantSteps(l *lab, r route, number string) func(*sheet) {
	var duels []duel
	for _, agents := range []int{100, 500} {
		for _, dim := range []int{1, 4} {
			duels = append(duels, r.duel(l, fmt.Sprintf("N = %d, d = %d", agents, dim), agents, dim, "0.001"))
		}
	}
	return func(s *sheet) {
		title := fmt.Sprintf("%s against %s with a constant step", r.free, r.baseline)
		r.draw(s.figure("fig"+number+"a", title+", 100 agents", tokenNote+", step 0.001."), duels[0], duels[1])
		r.draw(s.figure("fig"+number+"b", title+", 500 agents", tokenNote+", step 0.001."), duels[2], duels[3])
		var levels, swings []finding
		for _, d := range duels {
			levels, swings = append(levels, d.freeIsLower(settled(gap))), append(swings, d.freeIsLower(swing(gap)))
		}
		s.claim("Fig. "+number, fmt.Sprintf("With the step 0.001, %s settles lower than %s", r.free, r.baseline), levels...)
		s.claim("Fig. "+number, fmt.Sprintf("%s's gap oscillates less than %s's, by its standard deviation at every N-th update", r.free, r.baseline), swings...)
	}
}

func diminishingSteps(l *lab, r route, number string) func(*sheet) {
	fast, slow := r.duel(l, "step 1/k", 100, 2, "1/k"), r.duel(l, "step "+r.slowStep, 100, 2, r.slowStep)
	return func(s *sheet) {
		title := fmt.Sprintf("%s against %s with diminishing steps", r.free, r.baseline)
		r.draw(s.figure("fig"+number, title, tokenNote+", N = 100, d = 2. k counts updates."), fast, slow)
		level := settled(gap).read
		s.claim("Fig. "+number, "The step 1/k settles lower than "+r.slowStep,
			lower(level(fast.free), level(slow.free)).labelled(r.free), lower(level(fast.baseline), level(slow.baseline)).labelled(r.baseline))
		s.claim("Fig. "+number, fmt.Sprintf("With the step 1/k, %s settles lower than %s", r.free, r.baseline), lower(level(fast.free), level(fast.baseline)))
	}
}

// updatesToTarget caps each trial, since a constant step may never come within the paper's 0.01.
// The mean is then that of the capped count, and the legend tells how often the cap was met.
func updatesToTarget(l *lab) func(*sheet) {
	const common = " -graph cycle -step 0.001 -target 0.01 -every 10000"
	scans := func(fixed, key string, values ...float64) (free, baseline *scan) {
		return l.addScan("cigf", fmt.Sprint("-algorithm cigf ", fixed, common, " -budget ", 2*tokenUpdates, " ", tokenMu), key, values...),
			l.addScan("cisg", fmt.Sprint("-algorithm cisg ", fixed, common, " -budget ", tokenUpdates), key, values...)
	}
	freeByDim, baselineByDim := scans("-agents 100", "dim", 1, 2, 3, 4, 6)
	freeByAgents, baselineByAgents := scans("-dim 2", "agents", 50, 100, 200, 500)
	needed := measure{"updates, capped at 50,000", final(updates).of}

	return func(s *sheet) {
		draw := func(number, fixed, xLabel string, scans ...*scan) {
			note := tokenNote + ", step 0.001, " + fixed + ". The gap is checked after each cycle."
			f := s.figure("fig"+number, "Updates to reach a gap of 0.01", note+" A trial that misses counts as the cap, so such a mean is a lower bound.")
			f.points(xLabel, needed, scans...).dashBaselines()
			f.LogX, f.LogY = false, false
			for n, scan := range scans {
				f.Series[n].Note = missed(scan)
			}
		}
		draw("4a", "N = 100", "dimension d", freeByDim, baselineByDim)
		draw("4b", "d = 2", "agents N", freeByAgents, baselineByAgents)

		s.claim("Fig. 4a", "cigf's updates to a gap of 0.01, capped at 50,000, grow with d = 1, 2, 4",
			rising(needed.readEach(freeByDim.at(1), freeByDim.at(2), freeByDim.at(4))))
		s.claim("Fig. 4a", "At d = 4 and with the same cap, cisg needs fewer updates than cigf", lower(needed.read(baselineByDim.at(4)), needed.read(freeByDim.at(4))))
		var bounded []finding
		for n, agents := range freeByAgents.values {
			r := ratio(needed.read(freeByAgents.runs[n]), needed.read(baselineByAgents.runs[n]))
			bounded = append(bounded, finding{fmt.Sprintf("N = %g: ratio %s", agents, r), r.within(1, 4)})
		}
		s.claim("Fig. 4b", "At d = 2 and with the same cap, cigf needs more updates than cisg, but at most 4 times as many", bounded...)
	}
}
