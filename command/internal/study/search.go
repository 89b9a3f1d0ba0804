package study

import (
	"fmt"
	"maps"
	"regexp"
	"slices"

	"example.com/starling/command/internal/results"
	"example.com/starling/scenarios"
)

const (
	// scanParts is how many parts the first runs cut the range into.
	scanParts = 6
	// Runs at the edge are longer by this factor, and by its square if that has changed a verdict without settling it.
	lengthening = 16
	// drawnTrials is the default where draws matter. The scan has two, to find out whether they do.
	drawnTrials = 5
)

// search looks for the edge in one combination. What it runs next follows from its runs so far, so it resumes from those.
type search struct {
	values []string
	// spec is the combination's, and not resolved.
	spec  scenarios.Spec
	rungs []float64
	// runs holds the latest run at each rung that was tried.
	runs map[int]*attempt
	// refused holds why the checks turned a rung down.
	refused map[int]string
	// stretch is how many times longer the runs at the edge must be.
	stretch int
	// drawn says that trials have differed.
	drawn bool
}

// attempt is a complete run of a search.
type attempt struct {
	*scenarios.Result
	cell, stretch int
	// failures counts the trials that did not work.
	failures int
}

func (a *attempt) works() bool { return a.failures == 0 }

var mentionsHorizon = regexp.MustCompile(`\bT\b`)

// record takes in a run. It is not lengthened if its length is a deadline, a price, or part of its step.
func (h *search) record(rung int, a *attempt, overHorizon bool) {
	for _, t := range a.Trials {
		missed := a.Spec.Target != nil && t.Status != scenarios.ReachedTarget
		if missed || t.Status == scenarios.Diverged || a.Spec.Target == nil && t.Trend == scenarios.Growing {
			a.failures++
		}
		h.drawn = h.drawn || t.Round != a.Trials[0].Round || !slices.Equal(t.X, a.Trials[0].X)
	}
	earlier := h.runs[rung]
	switch untold := a.Trend == "" && a.Status == scenarios.Finished; {
	case overHorizon || a.Spec.Target != nil || a.Spec.Budget > 0 || mentionsHorizon.MatchString(a.Spec.Step):
	case a.stretch > 1 && a.Status != scenarios.Diverged && (untold || earlier != nil && earlier.works() != a.works()):
		h.stretch = lengthening * lengthening
	default:
		h.stretch = max(h.stretch, lengthening)
	}
	h.runs[rung] = a
}

// trials is how many the next run should have.
func (h *search) trials() int {
	switch {
	case h.spec.Trials > 0:
		return h.spec.Trials
	case len(h.runs) == 0:
		return 2
	case h.drawn:
		return drawnTrials
	}
	return 1
}

// edge lists the rungs that have run, from the end that works, and finds the first there that works while the next does not.
// If there is none, at is -1.
func (h *search) edge() (tried []int, at int) {
	tried = slices.Sorted(maps.Keys(h.runs))
	if !h.runs[tried[0]].works() && h.runs[tried[len(tried)-1]].works() {
		slices.Reverse(tried)
	}
	for n := range len(tried) - 1 {
		if h.runs[tried[n]].works() && !h.runs[tried[n+1]].works() {
			return tried, n
		}
	}
	return tried, -1
}

// strays are the rungs on the wrong side of the edge. They too are run for longer before they are believed.
func (h *search) strays(tried []int, at int) (rungs []int) {
	for n, rung := range tried {
		if at >= 0 && h.runs[rung].works() != (n <= at) {
			rungs = append(rungs, rung)
		}
	}
	return rungs
}

// advance starts the next runs, and none once the answer is known. start reports whether the checks let it.
func (h *search) advance(start func(rung, stretch int) bool) {
	if len(h.runs) == 0 {
		h.scan(start)
		return
	}
	tried, at := h.edge()
	ends := slices.Compact([]int{tried[0], tried[len(tried)-1]})
	if at >= 0 {
		ends = tried[at : at+2]
		low, high := slices.Min(ends), slices.Max(ends)
		if startNear((low+high)/2, low+1, high-1, max(h.runs[low].stretch, h.runs[high].stretch), start) {
			return
		}
	}
	started := false
	for _, rung := range append(h.strays(tried, at), ends...) {
		a := h.runs[rung]
		tooShort, tooFew := a.stretch < h.stretch && a.Status != scenarios.Diverged, a.works() && len(a.Trials) < h.trials()
		if tooShort && start(rung, a.stretch*lengthening) || tooFew && start(rung, a.stretch) {
			started = true
		}
	}
	if started || at < 0 {
		return
	}
	// Odd and even values may differ, as delays and the sizes of rings do.
	for _, rung := range []int{slices.Min(ends) - 1, slices.Max(ends) + 1} {
		if rung >= 0 && rung < len(h.rungs) && h.runs[rung] == nil && h.rungs[rung] == float64(int(h.rungs[rung])) {
			start(rung, min(h.stretch, lengthening))
		}
	}
}

// scan spreads runs over the range. Where the checks refuse an end, the nearest rung that they allow stands in.
func (h *search) scan(start func(rung, stretch int) bool) {
	last, begun := len(h.rungs)-1, map[int]bool{}
	once := func(rung, stretch int) bool {
		begun[rung] = begun[rung] || start(rung, stretch)
		return begun[rung]
	}
	allowed := false
	for n := range scanParts + 1 {
		allowed = once(n*last/scanParts, 1) || allowed
	}
	if allowed {
		startNear(0, 0, last, 1, once)
		startNear(last, 0, last, 1, once)
	}
}

// nearest is the run whose rung is nearest to this one.
func (h *search) nearest(rung int) *attempt {
	distance := func(other int) int { return max(other-rung, rung-other) }
	return h.runs[slices.MinFunc(slices.Sorted(maps.Keys(h.runs)), func(a, b int) int { return distance(a) - distance(b) })]
}

// startNear starts the allowed rung from low to high that is nearest to the one wanted.
func startNear(wanted, low, high, stretch int, start func(rung, stretch int) bool) bool {
	for apart := 0; wanted-apart >= low || wanted+apart <= high; apart++ {
		for _, rung := range slices.Compact([]int{wanted - apart, wanted + apart}) {
			if rung >= low && rung <= high && start(rung, stretch) {
				return true
			}
		}
	}
	return false
}

// answer is what the runs so far show. name writes a rung as a setting.
func (h *search) answer(name func(rung int) string) results.Limit {
	l := results.Limit{Values: h.values, Notes: []string{}}
	note := func(format string, arguments ...any) { l.Notes = append(l.Notes, fmt.Sprintf(format, arguments...)) }
	if len(h.runs) == 0 {
		return l
	}
	tried, at := h.edge()
	first, last := tried[0], tried[len(tried)-1]
	good := func(rung int) {
		if l.LastGood, l.GoodRun = &h.rungs[rung], results.CellDir(h.runs[rung].cell); h.runs[rung].Trend == scenarios.Stalled {
			note("%s does not grow, but stalls short of the answer; -target would ask for accuracy.", name(rung))
		}
	}
	bad := func(rung int) { l.FirstBad, l.BadRun = &h.rungs[rung], results.CellDir(h.runs[rung].cell) }
	switch {
	case at >= 0:
		good(tried[at])
		bad(tried[at+1])
		a := h.runs[tried[at+1]]
		if a.failures < len(a.Trials) {
			note("Only %d of %d trials fail at %s, so the edge depends on the draws.", a.failures, len(a.Trials), name(tried[at+1]))
		}
		if a.Spec.Target != nil && a.Trend == scenarios.Falling {
			note("%s was still falling when its run ended; a longer one may reach the target.", name(tried[at+1]))
		}
	case h.runs[first].works():
		good(last)
		note("Every value tried works, up to %s, so any limit lies outside the range.", name(last))
	default:
		bad(first)
		note("No value tried works, so any limit lies outside the range.")
	}
	strays := h.strays(tried, at)
	if l.Monotone = len(strays) == 0; !l.Monotone {
		note("Not monotone: %s %s.", name(strays[0]), map[bool]string{true: "works again", false: "fails too"}[h.runs[strays[0]].works()])
	}
	if refused := slices.Sorted(maps.Keys(h.refused)); len(refused) > 0 {
		note("The checks refused %d of the values, such as %s: %v.", len(refused), name(refused[0]), h.refused[refused[0]])
	}
	return l
}

// movingDefaults names the method's settings that the user left open, and that differ between the runs.
func (h *search) movingDefaults(keys []string) []string {
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool {
		seen := map[string]bool{}
		for _, a := range h.runs {
			seen[a.Spec.Get(key)] = true
		}
		return len(seen) < 2 || h.spec.Get(key) != ""
	})
}
