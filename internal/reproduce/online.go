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
	lastHorizon  = 500
)

var (
	horizons = []float64{10, 20, 50, 100, 200, lastHorizon}
	// The step is so short that runs of a few hundred rounds end before the start is forgotten.
	longHorizons = []float64{1000, 2000, 4000, 8000}
	regret       = final(largestRegret)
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
	f.dashBaselines().YLabel = "average regret over the agents"
}

// onlineRegression is section V of Yuan et al.
func onlineRegression(l *lab) func(*sheet) {
	return inOrder(againstSubgradient(l), inexactSteps(l), mirrorMaps(l), banditFeedback(l), regretRates(l))
}

func againstSubgradient(l *lab) func(*sheet) {
	composite := overHorizons(l, "odcmd", "-algorithm odcmd"+paperError, horizons)
	baseline := overHorizons(l, "odsg", "-algorithm odsg"+paperError, horizons)
	return func(s *sheet) {
		drawExtremes(s.figure("fig2", "odcmd against the subgradient method", inexactNote), composite, baseline)
		s.claim("Fig. 2", "odcmd has less regret than odsg at every T from 10 to 500", lowerThroughout(composite.course(regret), baseline.course(regret)))
	}
}

func inexactSteps(l *lab) func(*sheet) {
	var scans []*scan
	for _, rho := range []string{"0", "10/k^1.5", "20/k^1.5", "30/k^1.5", "10/T^1.5", "0.5"} {
		scans = append(scans, overHorizons(l, "ρ = "+rho, "-algorithm odcmd -inexact "+rho, horizons))
	}
	return func(s *sheet) {
		s.figure("fig3", "odcmd with inexact steps", onlineNote).points(horizonLabel, regret, scans...)
		s.claim("Fig. 3", "With ρ = c/k^1.5, the regret at T = 500 grows with c = 0, 10, 20, 30", rising(regretsAt(lastHorizon, scans[:4]...)))
		s.claim("Fig. 3", "From T = 10 to 500 the regret falls with ρ = 10/T^1.5, and not with ρ = 0.5",
			scans[4].course(regret).falls().labelled(scans[4].name), scans[5].course(regret).stalls().labelled(scans[5].name))
	}
}

func mirrorMaps(l *lab) func(*sheet) {
	pair := func(setting string, dim int, flags string) []*scan {
		logDim := math.Log(float64(dim))
		flags = fmt.Sprintf("-algorithm odcmd -set none -dim %d%s", dim, flags)
		return []*scan{
			overHorizons(l, "p-norm, "+setting, fmt.Sprintf("%s -mirror pnorm:%.6g", flags, logDim/(logDim-1)), horizons),
			overHorizons(l, "Euclidean, "+setting, flags, horizons),
		}
	}
	var dense, sparse []*scan
	for _, dim := range []int{10, 50, 100} {
		dense = append(dense, pair(fmt.Sprint("d = ", dim), dim, paperError)...)
	}
	// The paper's error is dense, and could hide what a sparse target gains.
	sparse = append(pair("ρ = 10/k^1.5", 50, " -support 2"+paperError), pair("ρ = 0", 50, " -support 2")...)
	pNormIsLower := func(pairs []*scan) (findings []finding) {
		for n := 0; n < len(pairs); n += 2 {
			findings = append(findings, lowerThroughout(pairs[n].course(regret), pairs[n+1].course(regret)).labelled(pairs[n].name))
		}
		return findings
	}
	return func(s *sheet) {
		const note = " No set, p = ln d/(ln d − 1)."
		s.figure("fig4", "odcmd with the p-norm and the Euclidean mirror map", inexactNote+note).points(horizonLabel, regret, dense...).dashBaselines()
		s.figure("fig4-sparse", "The two mirror maps on a target with 2 non-zeros of 50", onlineNote+note).points(horizonLabel, regret, sparse...).dashBaselines()
		s.claim("Fig. 4", "The p-norm map has less regret than the Euclidean at every T from 10 to 500", pNormIsLower(dense)...)
		s.claim("ours", "The p-norm map has less regret at every T if the target has 2 non-zeros of 50", pNormIsLower(sparse)...)
	}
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
	zoomed := l.addScan("banodcmd", fmt.Sprint(bandit, paperError, " -step 1/(d*sqrt(T)) -every 10000 -rounds ", zoomedHorizon), "dim", dims...)
	return func(s *sheet) {
		base := dimensions[0]
		drawExtremes(s.figure("fig5", "banodcmd, from two function values a round", inexactNote), base)
		s.figure("fig6", "banodcmd on a ring of N agents", inexactNote+" Regret sums the costs of all N agents.").points(horizonLabel, regret, rings...)
		s.figure("fig7", "banodcmd in d dimensions", inexactNote).points(horizonLabel, regret, dimensions...)
		f := s.figure("fig7-zoom", "banodcmd's regret at T = 100", inexactNote).points("dimension d", regret, zoomed)
		f.LogX, f.LogY = false, false

		s.claim("Fig. 5", "banodcmd's largest and smallest regret fall from T = 10 to 500",
			base.course(regret).falls().labelled("largest"), base.course(final(smallestRegret)).falls().labelled("smallest"))
		s.claim("Fig. 6", "Its regret at T = 500 grows with the agents on a ring, N = 10, 20, 30", rising(regretsAt(lastHorizon, rings...)))
		s.claim("Fig. 7", "Its regret at T = 500 grows with d = 10, 20, 30, 40", rising(regretsAt(lastHorizon, dimensions...)))
		byDim := zoomed.course(regret)
		slope := byDim.slope()
		s.claim("Fig. 7", "At T = 100 it grows about linearly in d, taken as a power between 0.75 and 1.25", finding{byDim.trend(slope), slope.within(0.75, 1.25)})
	}
}

func regretRates(l *lab) func(*sheet) {
	full := overHorizons(l, "odcmd", "-algorithm odcmd"+paperError, longHorizons)
	twoPoint := overHorizons(l, "banodcmd", bandit+paperError, longHorizons)
	return func(s *sheet) {
		s.figure("rates", "Regret over long horizons", inexactNote).points(horizonLabel, regret, full, twoPoint).guide(inverseRoot, twoPoint.course(regret))
		s.claim("Corollary 1", "odcmd's regret falls like 1/√T or faster from T = 1,000 to 8,000", full.course(regret).fallsLike(inverseRoot))
		s.claim("Corollary 2", "banodcmd's regret falls like 1/√T or faster from T = 1,000 to 8,000", twoPoint.course(regret).fallsLike(inverseRoot))
	}
}
