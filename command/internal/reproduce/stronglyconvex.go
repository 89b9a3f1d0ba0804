package reproduce

// stronglyConvex tests Theorem 4 and Corollary 3 of Yu, Ho and Yuan, who give no experiment for them.
func stronglyConvex(l *lab) func(*sheet) {
	const (
		// The bounds have a term in μ that does not fall, so μ is far below the gaps reached.
		common = " -rounds 20000 -mu 1e-7"
		from   = 200
	)
	plain := l.add("drgfmd, step 1/k", "-algorithm drgfmd -query own -step 1/k"+common)
	weighted := l.add("drgfmd-wa, step 2/k", "-algorithm drgfmd-wa -query mixed -step 2/k"+common)

	return func(s *sheet) {
		s.figure("gap", "Mirror descent on a strongly convex cost", "Absolute loss plus ½‖x‖² in a ball, five agents on a ring, d = 3.").
			curves(rounds, gap, plain, weighted).guide(logOverT, plain.course(gap, from))
		s.claim("Theorem 4", "drgfmd's gap falls like ln T/T or faster over rounds 200 to 20,000", plain.course(gap, from).fallsLike(logOverT))
		s.claim("Corollary 3", "drgfmd-wa's gap falls like ln T/T or faster over rounds 200 to 20,000", weighted.course(gap, from).fallsLike(logOverT))
	}
}
