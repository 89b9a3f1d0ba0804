package scenarios

import (
	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/network"
)

// dropUnused warns of each setting that the user gave and the run ignores, and leaves it out of the resolved spec.
func (p *Plan) dropUnused() {
	s, needs, kind := &p.spec, p.method.Needs, p.settings.Oracle.Kind
	unless := func(used bool, reason string, names ...string) {
		if used {
			return
		}
		for _, key := range names {
			if p.given.layer(key) > fromBuiltin && p.given.Get(key) != "" && s.Get(key) != "" && reason != "" {
				p.warn("-%s has no effect: %s.", key, reason)
			}
			s.clear(key)
		}
	}
	notByMethod, notByOracle := s.Algorithm+" does not use it", "the "+s.Oracle+" oracle does not use it"
	unless(needs.Epsilon, notByMethod, "epsilon")
	unless(needs.Mirror, "", "mirror") // any but Euclidean was refused
	unless(needs.Query, notByMethod, "query")
	unless(needs.Inexact, notByMethod, "inexact")
	unless(needs.Token == algorithms.NoToken, notByMethod, "weights")
	unless(p.usesMu(), notByOracle, "mu")
	unless(kind == oracle.TwoScale, notByOracle, "beta1", "beta2", "directions")
	unless(kind == oracle.Gaussian, notByOracle, "variance")
	unless(kind != oracle.Gradient, "it is added to function values, and the gradient oracle asks for none", "noise")

	unless(p.sizes.Share > 0, "it repairs shares, and "+s.Algorithm+" sends none", "robust")
	unless(!needs.Tracks, s.Algorithm+" always sends running totals", "robust")
	unless(p.faults.Any() || p.mode != actor.Sync, "there are no faults to repair", "robust")
	unless(p.faults.Any(), "there is no delay, loss, duplication, crash or split to end", "heal")
	unless(p.mode != actor.Sync, "in sync every agent steps once a round; add -mode async", "rates")
	unless(p.mode == actor.Realtime, "it needs -mode realtime", "tick")
	if p.faults.Split.From > s.Rounds {
		p.warn("-split has no effect: it begins after the last round, %d.", s.Rounds)
	}
	if p.anyCrash(func(w network.Window) bool { return w.From > s.Rounds }) {
		p.warn("-crash has no effect where it begins after the last round, %d.", s.Rounds)
	}

	hasRows := s.Data != "" || s.Problem == "synthetic"
	unless(s.Data != "", "it needs -data", "label", "ignore", "standardize", "intercept", "partition")
	unless(hasRows, "these costs are not fitted to rows of data", "model")
	unless(hasRows || s.Problem == "online-regression", "it needs -data", "stream")
	unless(s.Problem == "synthetic", "only generated data use it", "rows")
	unless(s.Problem == "online-regression", "only the online-regression problem uses it", "support")
	unless(s.Exec != "", "it needs -exec", "exec-dir", "exec-timeout")
	unless(s.Exec != "" || s.Command.NATS != "", "the scenario runs no command", "allow-exec")
	if s.Eavesdrop {
		reason := p.eavesdropObstacle()
		unless(reason == "", reason, "eavesdrop")
	}

	unless(s.isFile("graph"), "it is for edge lists; -graph cycle and exponential are directed already", "directed")
	unless(s.Data != "", "", "data-sha256")
	unless(s.isFile("graph"), "", "graph-sha256")
	unless(s.isFile("weights"), "", "weights-sha256")
	s.Steps = nil
}
