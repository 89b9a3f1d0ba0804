package scenarios

import (
	"slices"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/timing"
)

// unless leaves settings that the run ignores out of the resolved spec, and warns of those that the user gave, if there is a reason.
func (p *planner) unless(used bool, reason string, keys ...string) {
	if used {
		return
	}
	for _, key := range keys {
		if p.given.layer(key) > settings.FromBuiltin && p.given.Get(key) != "" && p.spec.Get(key) != "" && reason != "" {
			p.warnings.Addf("-%s has no effect: %s.", key, reason)
		}
		p.spec.put(key, "")
	}
}

func (p *planner) dropUnused() {
	s, needs, kind := &p.spec, p.run.Method.Needs, p.run.Settings.Oracle.Kind
	unless := p.unless
	notByMethod, notByOracle := s.Algorithm+" does not use it", "the "+s.Oracle+" oracle does not use it"
	unless(needs.Epsilon, notByMethod, "epsilon")
	unless(needs.Mirror, "", "mirror") // any but Euclidean was refused
	unless(needs.Query, notByMethod, "query")
	unless(needs.Inexact, notByMethod, "inexact")
	unless(needs.Token == algorithms.NoToken && !needs.Unweighted, notByMethod, "weights")
	unless(needs.Compress, notByMethod, "compress")
	parameters := slices.Clone(builtinParameters)
	for _, own := range s.Parameters {
		parameters = append(parameters, own.Name)
	}
	for _, name := range parameters {
		unless(slices.ContainsFunc(p.run.Method.Parameters, func(own algorithms.Parameter) bool { return own.Name == name }), notByMethod, name)
	}
	unless(p.steps.UsesMu, notByOracle, "mu")
	unless(kind == oracle.TwoScale, notByOracle, "beta1", "beta2", "directions")
	unless(kind == oracle.Gaussian, notByOracle, "variance")
	unless(kind != oracle.Gradient, "it is added to function values, and the gradient oracle asks for none", "noise")

	unless(p.run.Method.Sizes(s.Dim).Share > 0, "it repairs shares, and "+s.Algorithm+" sends none", "robust")
	unless(!needs.Tracks, s.Algorithm+" always sends running totals", "robust")
	unless(!needs.Lossless, s.Algorithm+" runs only on links that lose nothing", "robust")
	felt := timing.InRounds(p.run)
	unless(felt.Faults.Any() || felt.Mode != actor.Sync, "there are no faults to repair", "robust")
	unless(p.run.Faults.Any(), "there is no delay, loss, duplication, crash or split to end", "heal")
	unless(p.run.Mode != actor.Sync, "in sync every agent steps once a round; add -mode barrier or async", "rates")
	unless(p.run.Mode != actor.Sync, "in sync nothing takes time; add -mode barrier, bounded:S or async", "compute", "compute-per", "bandwidth", "resend")
	unless(p.run.Mode != actor.Realtime, "in realtime a step takes the time that it really takes", "compute", "compute-per")
	unless(p.run.Timed(), "it needs -compute", "compute-per")
	unless(p.run.Mode.Waits(), "only -mode barrier and bounded:S send a message again", "resend")
	unless(p.run.Faults.Drops(), "no message is lost", "resend")
	unless(p.run.Mode == actor.Realtime, "it needs -mode realtime", "tick")
	if p.run.Faults.Split.From > s.Rounds && !p.run.Mode.Waits() {
		p.warnings.Addf("-split has no effect: it begins after the last round, %d.", s.Rounds)
	}
	if timing.AnyCrash(&p.run.Faults, func(w network.Window) bool { return w.From > s.Rounds }) && !p.run.Mode.Waits() {
		p.warnings.Addf("-crash has no effect where it begins after the last round, %d.", s.Rounds)
	}

	p.dropUnusedData()
	unless(s.Problem == "synthetic", "only generated data use it", "rows")
	unless(s.Problem == "online-regression", "only the online-regression problem uses it", "support")
	unless(s.Exec != "", "it needs -exec", "exec-dir", "exec-timeout")
	unless(s.Exec != "" || s.Command.NATS != "", "the scenario runs no command", "allow-exec")
	p.dropUnusedPrivacy()

	unless(s.namesFile("graph"), "it is for edge lists; -graph cycle and exponential are directed already", "directed")
	unless(s.namesFile("graph"), "", "graph-sha256")
	unless(s.namesFile("weights"), "", "weights-sha256")
	unless(s.Compute != "", "", "compute-sha256")
	s.Steps = nil
}
