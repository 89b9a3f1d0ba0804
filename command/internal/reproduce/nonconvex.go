package reproduce

// nonconvexSum is section IV-A of Pang and Hu's paper on convex sums. The costs and constants are ours.
func nonconvexSum(l *lab) func(*sheet) {
	const note = "rgf-dgd on four non-convex costs with a convex sum, step 4/(k + 11)."
	widths := l.addEach("μ = %s", "-rounds 20000 -step 4/(k+11)", "mu", 1e-4, 1e-3, 0.01, 0.1, 1)

	return func(s *sheet) {
		base := widths[0]
		s.errorPanels("3", "a convex sum of non-convex costs", note, base)
		s.errorPanels("4", "five smoothing widths", note, widths...)

		s.claim("Fig. 3", "The consensus error and the gap keep falling over rounds 2,000 to 20,000",
			base.course(consensusError, 2000).falls().labelled("consensus"), base.course(gap, 2000).falls().labelled("gap"))
		s.claim("Fig. 4a", "The consensus error grows with μ = 0.0001, 0.001, 0.01, 0.1, 1", rising(settled(consensusError).readEach(widths...)))
		s.claim("Fig. 4b", "The gap grows with μ = 0.0001, 0.001, 0.01, 0.1, 1", rising(settled(gap).readEach(widths...)))
		change := ratio(settled(gap).read(widths[1]), settled(gap).read(base))
		s.claim("Fig. 4b", "A small μ matters little: from 0.0001 to 0.001 the gap changes by less than a factor of 2",
			finding{"ratio " + change.String(), change.within(0.5, 2)})
	}
}
