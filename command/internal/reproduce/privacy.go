package reproduce

import "example.com/starling/scenarios"

var eavesdropperError = measure{"relative error of the recovered gradients", func(t *scenarios.Trial) float64 { return t.EavesdropperError }}

// privacy is section IV-B of Pang and Hu's paper on convex sums, and our eavesdropper. The constants are ours.
func privacy(l *lab) func(*sheet) {
	const (
		// One step serves every setting, so it is short enough for the largest dimension and mask.
		common = "-rounds 10000 -step 5/(k+400) -mu 1e-4"
		unseen = common + " -eavesdrop=false"
		note   = "rgf-dgd on masked logistic regression, step 5/(k + 400), μ = 0.0001."
	)
	dimensions := l.addEach("d = %s", unseen, "dim", 2, 4, 8, 16)
	onCycle := l.addEach("N = %s", unseen+" -graph cycle", "agents", 4, 6, 10, 16)
	masks := l.addScan("rgf-dgd", common, "mask", 0, 0.25, 1, 2, 4)

	return inOrder(func(s *sheet) {
		base := dimensions[0]
		s.errorPanels("5", "four agents with masked costs", note, base)
		s.errorPanels("6", "N agents on a directed cycle", note+" Each N has its own fastest stable ε.", onCycle...)
		s.errorPanels("7", "four agents in d dimensions", note, dimensions...)
		s.figure("mask-eavesdropper", "What masks hide from an eavesdropper who only averages", note+" An error of 1 is no better than guessing zero.").
			points("mask scale", eavesdropperError, masks).LogX = false
		s.figure("mask-gap", "What masks cost: the gap over rounds 5,001 to 10,000", note).
			points("mask scale", settled(gap), masks).LogX = false

		s.claim("Fig. 5", "With masks, the consensus error and the gap keep falling over rounds 1,000 to 10,000",
			base.course(consensusError, 1000).falls().labelled("consensus"), base.course(gap, 1000).falls().labelled("gap"))
		s.claim("Fig. 6a", "The consensus error grows with the agents on a directed cycle, N = 4, 6, 10, 16", rising(settled(consensusError).readEach(onCycle...)))
		s.claim("Fig. 6b", "The rounds until the gap, a sum over the agents, stays below 0.01 grow with N = 4, 6, 10, 16", rising(roundsAbove(gap, 0.01).readEach(onCycle...)))
		s.claim("Fig. 7a", "The consensus error grows with d = 2, 4, 8, 16", rising(settled(consensusError).readEach(dimensions...)))
		s.claim("Fig. 7b", "The gap grows with d = 2, 4, 8, 16", rising(settled(gap).readEach(dimensions...)))
		s.claim("ours", "The averaging eavesdropper's error grows with the mask scale 0, 0.25, 1, 2, 4", rising(eavesdropperError.readEach(masks.runs...)))
		s.claim("ours", "Masks cost accuracy: the gap grows with the mask scale 0, 1, 4", rising(settled(gap).readEach(masks.at(0), masks.at(1), masks.at(4))))
	}, masksAgainstNoise(l))
}
