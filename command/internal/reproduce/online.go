package reproduce

import (
	"fmt"
	"math"
)

const (
	// paperError is the paper's inexact step, with c = 10.
	paperError   = " -inexact 10/k^1.5"
	bandit       = "-algorithm banodcmd -mu 1/sqrt(T)"
	horizonLabel = "horizon T"
	onlineNote   = "Elastic-net stream, step 1/(d√T). Each T is its own run."
	inexactNote  = onlineNote + " Steps are inexact by ρ = 10/k^1.5."
	lastHorizon  = 2000
	// The paper's step is so short, and its error so large, that regret takes this long to start falling.
	asymptoticHorizon = 1000
)

var (
	longHorizons = []float64{10, 20, 50, 100, 200, 500, asymptoticHorizon, lastHorizon, 4000, 8000}
	horizons     = longHorizons[:8]
	// shortHorizons are for the costly runs in many dimensions.
	shortHorizons = longHorizons[:6]
	regret        = final(largestRegret)
)

// overHorizons plans a run for each T, since the step depends on it. Only the last sample is needed.
func overHorizons(l *lab, name, flags string, horizons []float64) *scan {
	return l.addScan(name, flags+" -step 1/(d*sqrt(T)) -every 10000", "rounds", horizons...)
}

func regretsAt(horizon float64, scans ...*scan) (each []readings) {
	for _, s := range scans {
		each = append(each, regret.read(s.at(horizon)))
	}
	return each
}

func drawExtremes(f *figure, scans ...*scan) {
	for _, s := range scans {
		f.points(horizonLabel, regret, s).named(s.name+", largest").points(horizonLabel, final(smallestRegret), s).named(s.name + ", smallest")
	}
	f.dashBaselines().YLabel = "an agent's average regret"
}

// onlineRegression is section V of Yuan et al.
func onlineRegression(l *lab) func(*sheet) {
	return inOrder(againstSubgradient(l), inexactSteps(l), mirrorMaps(l), banditFeedback(l), regretRates(l))
}

func againstSubgradient(l *lab) func(*sheet) {
	composite := overHorizons(l, "odcmd", "-algorithm odcmd"+paperError, horizons)
	baseline := overHorizons(l, "odsg", "-algorithm odsg"+paperError, horizons)
	// The paper's error keeps every coordinate positive, where the two methods take the same step.
	exactComposite := overHorizons(l, "odcmd", "-algorithm odcmd -inexact 0", horizons)
	exactBaseline := overHorizons(l, "odsg", "-algorithm odsg -inexact 0", horizons)
	return func(s *sheet) {
		const overlap = " Where the methods tie, odsg's curves cover odcmd's."
		drawExtremes(s.figure("fig2", "odcmd against the subgradient method", inexactNote+overlap), composite, baseline)
		drawExtremes(s.figure("fig2-exact", "odcmd against the subgradient method, with exact steps", onlineNote+overlap), exactComposite, exactBaseline)
		s.claim("Fig. 2", "odcmd has less regret than odsg at every T from 10 to 2,000", lowerThroughout(composite.course(regret), baseline.course(regret)))
		s.claim("ours", "With exact steps, odcmd has less regret than odsg at every such T", lowerThroughout(exactComposite.course(regret), exactBaseline.course(regret)))
	}
}

func inexactSteps(l *lab) func(*sheet) {
	var scans []*scan
	for _, rho := range []string{"0", "10/k^1.5", "20/k^1.5", "30/k^1.5", "10/T^1.5", "0.5"} {
		scans = append(scans, overHorizons(l, "ρ = "+rho, "-algorithm odcmd -inexact "+rho, horizons))
	}
	return func(s *sheet) {
		s.figure("fig3", "odcmd with inexact steps", onlineNote).points(horizonLabel, regret, scans...)
		s.claim("Fig. 3", "With ρ = c/k^1.5, the regret at T = 2,000 grows with c = 0, 10, 20, 30", rising(regretsAt(lastHorizon, scans[:4]...)))
		s.claim("Fig. 3", "From T = 10 to 2,000 the regret falls with ρ = 10/T^1.5, and not with ρ = 0.5",
			scans[4].course(regret).falls().labelled(scans[4].name), scans[5].course(regret).stalls().labelled(scans[5].name))
	}
}

func mirrorMaps(l *lab) func(*sheet) {
	pair := func(setting string, dim int, flags string) []*scan {
		logDim := math.Log(float64(dim))
		flags = fmt.Sprintf("-algorithm odcmd -set none -dim %d%s", dim, flags)
		return []*scan{
			overHorizons(l, "p-norm, "+setting, fmt.Sprintf("%s -mirror pnorm:%.6g", flags, logDim/(logDim-1)), shortHorizons),
			overHorizons(l, "Euclidean, "+setting, flags, shortHorizons),
		}
	}
	var dense []*scan
	for _, dim := range []int{10, 50, 100} {
		dense = append(dense, pair(fmt.Sprint("d = ", dim), dim, paperError)...)
	}
	// The paper's error is dense, and would swamp what a sparse target gains.
	sparse, halfDense := pair("2 non-zeros", 50, " -support 2"), pair("25 non-zeros", 50, " -support 25")
	pNormIsLower := func(pairs []*scan) (findings []finding) {
		for n := 0; n < len(pairs); n += 2 {
			findings = append(findings, lowerThroughout(pairs[n].course(regret), pairs[n+1].course(regret)).labelled(pairs[n].name))
		}
		return findings
	}
	return func(s *sheet) {
		const note = " No set, p = ln d/(ln d − 1)."
		s.figure("fig4", "odcmd with the p-norm and the Euclidean mirror map", inexactNote+note).points(horizonLabel, regret, dense...).dashBaselines()
		s.figure("fig4-sparse", "The two mirror maps with exact steps, d = 50", onlineNote+note).
			points(horizonLabel, regret, sparse...).points(horizonLabel, regret, halfDense...).dashBaselines()
		s.claim("Fig. 4", "The p-norm map has less regret than the Euclidean at every T from 10 to 500", pNormIsLower(dense)...)
		s.claim("ours", "With exact steps and d = 50, it has less regret at every such T on the paper's target", pNormIsLower(halfDense)...)
		s.claim("ours", "With exact steps and d = 50, it has less regret at every such T on a sparse target", pNormIsLower(sparse)...)
	}
}

func longBandit(l *lab) *scan {
	return overHorizons(l, "banodcmd", bandit+paperError+" -dim 10", longHorizons)
}

func banditFeedback(l *lab) func(*sheet) {
	const zoomedHorizon = 100
	var rings, dimensions []*scan
	for _, agents := range []int{10, 20, 30} {
		rings = append(rings, overHorizons(l, fmt.Sprint("N = ", agents), fmt.Sprint(bandit, paperError, " -graph ring -switching none -agents ", agents), horizons))
	}
	dims := []float64{10, 20, 30, 40}
	for _, dim := range dims {
		dimensions = append(dimensions, overHorizons(l, fmt.Sprint("d = ", dim), fmt.Sprint(bandit, paperError, " -dim ", dim), horizons))
	}
	base := longBandit(l)
	zoomed := l.addScan("banodcmd", fmt.Sprint(bandit, paperError, " -step 1/(d*sqrt(T)) -every 10000 -rounds ", zoomedHorizon), "dim", dims...)
	return func(s *sheet) {
		drawExtremes(s.figure("fig5", "banodcmd, from two function values a round", inexactNote), base)
		s.figure("fig6", "banodcmd on a ring of N agents", inexactNote+" Regret sums the costs of all N agents.").points(horizonLabel, regret, rings...)
		s.figure("fig7", "banodcmd in d dimensions", inexactNote).points(horizonLabel, regret, dimensions...)
		f := s.figure("fig7-zoom", "banodcmd's regret at T = 100", inexactNote).points("dimension d", regret, zoomed)
		f.LogX, f.LogY = false, false

		s.claim("Fig. 5", "banodcmd's largest and smallest regret fall from T = 1,000 to 8,000",
			base.course(regret).late().falls().labelled("largest"),
			base.course(final(smallestRegret)).late().falls().labelled("smallest"))
		s.claim("Fig. 6", "Its regret at T = 2,000 grows with the agents on a ring, N = 10, 20, 30", rising(regretsAt(lastHorizon, rings...)))
		s.claim("Fig. 7", "Its regret at T = 2,000 grows with d = 10, 20, 30, 40", rising(regretsAt(lastHorizon, dimensions...)))
		byDim := zoomed.course(regret)
		slope := byDim.slope()
		s.claim("Fig. 7", "At T = 100 it grows about in proportion to d, a power of 0.75 to 1.25, even though our inexact steps stay in the set and the paper's do not",
			finding{byDim.trend(slope), slope.within(0.75, 1.25)})
	}
}

func regretRates(l *lab) func(*sheet) {
	full := overHorizons(l, "odcmd", "-algorithm odcmd"+paperError, longHorizons)
	twoPoint := longBandit(l)
	return func(s *sheet) {
		lateFull, lateTwoPoint := full.course(regret).late(), twoPoint.course(regret).late()
		s.figure("rates", "Regret over long horizons", inexactNote).points(horizonLabel, regret, full, twoPoint).guide(inverseRoot, lateTwoPoint)
		s.claim("Corollary 1", "odcmd's regret falls like 1/√T or faster from T = 1,000 to 8,000", lateFull.fallsLike(inverseRoot))
		s.claim("Corollary 2", "banodcmd's regret falls like 1/√T or faster from T = 1,000 to 8,000", lateTwoPoint.fallsLike(inverseRoot))
	}
}
