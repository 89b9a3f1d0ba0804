package results

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios"
)

const (
	// falseAlarms is the share of groups of equal cells in which any may be told from the best.
	falseAlarms = 0.05
	// rounding is the relative error of a sum of many terms.
	rounding = 1e-13
	// mostNeeded is the largest number of trials that is worth advising.
	mostNeeded = 1000
)

// criterion is a figure of a trial, of which less is better.
type criterion struct {
	name string
	// of is, for a trial that lacks the figure, the least that it should count as, or NaN.
	of    func(*scenarios.Trial) float64
	lacks func(*scenarios.Trial) bool
	// Values within resolution of each other are equal.
	resolution float64
	logs       bool
}

func diverged(t *scenarios.Trial) bool {
	return t.Status == scenarios.Diverged || math.IsNaN(t.Objective)
}

// Unsound reports whether a trial's figures flatter it: it diverged, is growing, or has its agents far apart.
func Unsound(o *scenarios.Outcome) bool {
	return o.Status == scenarios.Diverged || o.Trend == scenarios.Growing || o.Apart
}

func unsound(t *scenarios.Trial) bool { return diverged(t) || Unsound(&t.Outcome) }

func missed(t *scenarios.Trial) bool { return t.Status != scenarios.ReachedTarget }

func share(trials []*scenarios.Trial, holds func(*scenarios.Trial) bool) float64 {
	return float64(CountIf(trials, holds)) / float64(len(trials))
}

func fewer(a, b []*scenarios.Trial, holds func(*scenarios.Trial) bool) int {
	return cmp.Compare(share(a, holds), share(b, holds))
}

// criteria are the figure that ranks some trials of one problem, and the gap or objective with which they end.
func criteria(trials []*scenarios.Trial) (by, final criterion) {
	// A trial that diverged counts as no better than it began.
	sample := func(t *scenarios.Trial) *scenarios.Sample {
		if diverged(t) && len(t.Trace) > 0 {
			return &t.Trace[0]
		}
		return &t.Sample
	}
	sound := slices.DeleteFunc(slices.Clone(trials), diverged)
	least := slices.MinFunc(sound, func(a, b *scenarios.Trial) int { return cmp.Compare(a.Objective, b.Objective) })
	size := math.Abs(least.Objective)
	if len(least.Trace) > 0 && math.Abs(least.Trace[0].Objective) > size { // an optimum of 0 gives no scale
		size = max(size, min(1, math.Abs(least.Trace[0].Objective)))
	}
	final = criterion{name: "final objective", of: func(t *scenarios.Trial) float64 { return sample(t).Objective }, lacks: diverged, resolution: rounding * size}
	// Gaps compare only from one optimum, and a local one may differ with the start or the noise.
	if !slices.ContainsFunc(sound, func(t *scenarios.Trial) bool {
		return math.IsNaN(t.Gap) || math.Abs(t.Optimum-least.Optimum) > final.resolution
	}) {
		final.name, final.of = "final gap", func(t *scenarios.Trial) float64 { return sample(t).Gap }
		final.logs = !slices.ContainsFunc(sound, func(t *scenarios.Trial) bool { return t.Gap <= -final.resolution })
	}
	// If only unsound trials reached the target, its time cannot order those that come first.
	if share(trials, missed) == 1 || share(trials, unsound) < 1 && share(slices.DeleteFunc(slices.Clone(trials), unsound), missed) == 1 {
		return final, final
	}
	by = criterion{name: "time to the target", of: func(t *scenarios.Trial) float64 { return t.Time }, lacks: missed}
	by.logs = !slices.ContainsFunc(sound, func(t *scenarios.Trial) bool { return t.Time <= 0 })
	return by, final
}

// compare puts first the cell with fewer trials that lack the figure, and then that with the lower mean of the rest.
func (c criterion) compare(a, b []*scenarios.Trial) int {
	mean := func(trials []*scenarios.Trial) float64 {
		var values []float64
		for _, t := range trials {
			if !c.lacks(t) {
				values = append(values, c.of(t))
			}
		}
		return numeric.Mean(values)
	}
	if order := fewer(a, b, c.lacks); order != 0 || share(a, c.lacks) == 1 {
		return order
	}
	return cmp.Compare(c.difference(mean(a), mean(b)), 0)
}

func (c criterion) difference(a, b float64) float64 {
	if c.logs {
		a, b = max(a, c.resolution), max(b, c.resolution)
	}
	switch {
	case math.Abs(a-b) <= max(c.resolution, rounding*math.Abs(b)):
		return 0
	case c.logs:
		return math.Log(a) - math.Log(b)
	}
	return a - b
}

// lag is how far a cell is behind the best, over the pairs of their trials.
type lag struct {
	mean, deviation float64
	pairs           int
	// certain says that nothing is left to chance.
	certain bool
}

// lag pairs the trials by number, which is the order in which complete cells hold them.
// A trial that lacks the figure, or is unsound where the best need not be, takes the worst value of either cell.
func (c criterion) lag(own, best []*scenarios.Trial) lag {
	anySound := share(best, unsound) < 1
	lacks := func(t *scenarios.Trial) bool { return c.lacks(t) || anySound && unsound(t) }
	worst := math.Inf(-1)
	for _, t := range slices.Concat(own, best) {
		if v := c.of(t); v > worst {
			worst = v
		}
	}
	value := func(t *scenarios.Trial) float64 {
		if lacks(t) {
			return worst
		}
		return c.of(t)
	}
	lags := make([]float64, min(len(own), len(best)))
	for n := range lags {
		lags[n] = c.difference(value(own[n]), value(best[n]))
	}
	l := lag{mean: numeric.Mean(lags), deviation: numeric.Deviation(lags), pairs: len(lags)}
	onlyOwn := func(holds func(*scenarios.Trial) bool) bool { return share(own, holds) == 1 && share(best, holds) == 0 }
	l.certain = onlyOwn(diverged) || onlyOwn(unsound) || l.deviation == 0 && (l.mean > 0 || onlyOwn(lacks))
	return l
}

// chance is the one-sided p-value of a paired t-test that the cell is worse than the best.
func (l lag) chance() float64 {
	switch {
	case l.certain:
		return 0
	case l.deviation > 0:
		return l.chanceWith(l.pairs, 0)
	}
	return 1
}

// chanceWith is the p-value that so many pairs would give, if their t fell short of today's promise by shortfall.
func (l lag) chanceWith(pairs int, shortfall float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(pairs - 1)}.Survival(l.mean/l.deviation*math.Sqrt(float64(pairs)) - shortfall)
}

// trialsToTell is how many trials would pass the test four times in five, were the lag truly as it has been seen.
func (l lag) trialsToTell(level float64) int {
	const fourInFive = 0.84 // the normal quantile
	if !(l.mean > 0 && l.deviation > 0) {
		return max(l.pairs, mostNeeded) + 1
	}
	return l.pairs + 1 + sort.Search(max(0, mostNeeded-l.pairs), func(more int) bool { return l.chanceWith(l.pairs+1+more, fourInFive) < level })
}
