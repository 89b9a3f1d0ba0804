package reproduce

// exact tests Theorem 2 of Pang and Hu's paper on exact convergence, which has no experiment of its own.
func exact(l *lab) func(*sheet) {
	const (
		common = "-rounds 100000 -step 1/k^0.75"
		note   = "Absolute loss in a box, five agents on a directed graph, step 1/k^0.75."
		from   = 10_000
	)
	vanishing := l.add("d-dppgd, β₁ = 1/√k, β₂ = 1/k^1.6", common+" -beta1 1/sqrt(k) -beta2 1/k^1.6")
	// The small μ is here so that the figure does not flatter d-dppgd.
	fixed := l.addEach("rgf-dgd, μ = %s", common+" -algorithm rgf-dgd", "mu", 1, 1e-4)

	return func(s *sheet) {
		s.figure("gap", "Vanishing against fixed smoothing", note).curves(rounds, gap, vanishing, fixed[0], fixed[1])
		s.figure("consensus", "Consensus with vanishing and fixed smoothing", note).curves(rounds, consensusError, vanishing, fixed[0], fixed[1])

		s.claim("Theorem 1", "d-dppgd's consensus error keeps falling over rounds 10,000 to 100,000", vanishing.course(consensusError, from).falls())
		s.claim("Theorem 2", "d-dppgd's gap keeps falling over those rounds, where that of a fixed μ = 1 stalls",
			vanishing.course(gap, from).falls().labelled("d-dppgd"), fixed[0].course(gap, from).stalls().labelled("μ = 1"))
		s.claim("ours", "d-dppgd settles lower than a fixed μ = 1", lower(settled(gap).read(vanishing), settled(gap).read(fixed[0])))
		s.claim("ours", "d-dppgd settles lower than a fixed μ = 0.0001", lower(settled(gap).read(vanishing), settled(gap).read(fixed[1])))
	}
}
