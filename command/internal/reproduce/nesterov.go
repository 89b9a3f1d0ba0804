package reproduce

import "fmt"

// nesterov is section VI of Yu, Ho and Yuan. Their n = 1 becomes d = 2, since a simplex in one dimension is a point.
func nesterov(l *lab) func(*sheet) {
	const (
		note       = "Nesterov's function on the simplex, five agents, μ = 0.0001"
		rootStep   = note + ", step 1/√k."
		substitute = " d = 2 stands in for the paper's n = 1, where the simplex is a point."
		from       = 1000
		longFrom   = 10_000
	)
	flags := func(algorithm string, delta float64) string {
		return fmt.Sprintf("-algorithm %s -rounds 10000 -mu 1e-4 -step 1/k^%g", algorithm, delta)
	}
	plain := l.addEach("d = %s", flags("drgfmd", 0.5), "dim", 2, 3, 6)
	weighted := l.addEach("d = %s", flags("drgfmd-wa", 0.5), "dim", 2, 3, 6)
	// At d = 2 the slope nears its limit only after the figures' last round, so the rate gets longer runs.
	long := func(algorithm string) *run {
		return l.add(algorithm, "-algorithm "+algorithm+" -rounds 100000 -mu 1e-4 -step 1/k^0.5 -dim 2")
	}
	longPlain, longWeighted := long("drgfmd"), long("drgfmd-wa")
	var decays, rivals []*run
	for _, delta := range []float64{0.5, 0.4, 0.3} {
		decays = append(decays, l.add(fmt.Sprint("δ = ", delta), flags("drgfmd-wa", delta)+" -dim 3"))
	}
	for _, algorithm := range []string{"drgfmd", "drgfmd-wa", "dgfp"} {
		rivals = append(rivals, l.add(algorithm, flags(algorithm, 0.5)+" -dim 2"))
	}

	return func(s *sheet) {
		for n, r := range rivals[:2] {
			f := s.figure(fmt.Sprint("fig", n+1), "Convergence and consensus of "+r.name, rootStep+substitute)
			f.curves(rounds, gap, r).named(gap.label).curves(rounds, consensusError, r).named(consensusError.label).YLabel = "error"
			s.claim(fmt.Sprint("Fig. ", n+1), r.name+"'s gap and consensus error keep falling over rounds 1,000 to 10,000, d = 2",
				r.course(gap, from).falls().labelled("gap"), r.course(consensusError, from).falls().labelled("consensus"))
		}
		s.figure("fig3", "drgfmd in d dimensions", rootStep+substitute).curves(rounds, gap, plain...).guide(inverseRoot, plain[2].course(gap, from))
		s.figure("fig4", "drgfmd-wa in d dimensions", rootStep+substitute).curves(rounds, gap, weighted...).guide(inverseRoot, weighted[2].course(gap, from))
		s.figure("fig5", "drgfmd-wa with the step 1/k^δ", note+", d = 3.").curves(rounds, gap, decays...)
		s.figure("fig6", "Mirror descent against gradient-free projection", note+", step 1/√k, d = 2.").curves(rounds, gap, rivals...)
		s.figure("rates", "Mirror descent over a long run", note+", step 1/√k, d = 2.").
			curves(rounds, gap, longPlain, longWeighted).guide(inverseRoot, longPlain.course(gap, longFrom))

		s.claim("Fig. 3", "drgfmd's last gap grows with d = 2, 3, 6", rising(final(gap).readEach(plain...)))
		s.claim("Fig. 4", "drgfmd-wa's last gap grows with d = 2, 3, 6", rising(final(gap).readEach(weighted...)))
		byDecay := final(gap).readEach(decays...)
		s.claim("Fig. 5", "drgfmd-wa's last gap grows as δ goes 0.5, 0.4, 0.3", rising(byDecay))
		excess := jackknife(func(mean []float64) float64 { return (mean[2] - mean[1]) - (mean[1] - mean[0]) }, byDecay...)
		s.claim("Fig. 5", "It grows more from δ = 0.4 to 0.3 than from 0.5 to 0.4", finding{"by " + excess.String(), excess.above(0)})
		last := final(gap).readEach(rivals...)
		s.claim("Fig. 6", "After 10,000 rounds, both are below dgfp", lower(last[0], last[2]).labelled("drgfmd"), lower(last[1], last[2]).labelled("drgfmd-wa"))
		s.claim("Fig. 6", "Both are then about 10 times below dgfp, taken as at least 5 times",
			lowerBy(5, last[0], last[2]).labelled("drgfmd"), lowerBy(5, last[1], last[2]).labelled("drgfmd-wa"))
		slopes := func(long *run, byDim []*run) finding {
			return all(
				long.course(gap, longFrom).fallsLike(inverseRoot).labelled("d = 2, 100,000 rounds"),
				byDim[1].course(gap, from).fallsLike(inverseRoot).labelled("d = 3, 10,000 rounds"),
				byDim[2].course(gap, from).fallsLike(inverseRoot).labelled("d = 6, 10,000 rounds"))
		}
		s.claim("Theorem 3", "drgfmd's gap falls like 1/√T or faster, over the last nine tenths of the rounds", slopes(longPlain, plain))
		s.claim("Corollary 2", "drgfmd-wa's gap falls like 1/√T or faster, over the last nine tenths of the rounds", slopes(longWeighted, weighted))
	}
}
