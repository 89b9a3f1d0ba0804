// Package effect says when a setting has no effect on a run, and why.
package effect

import (
	"slices"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/scenarios/internal/blueprint"
	"example.com/starling/scenarios/internal/method"
	"example.com/starling/scenarios/internal/privacy"
	"example.com/starling/scenarios/internal/problem"
)

// Stage is how much is known of a run.
type Stage int

const (
	// Resolved knows the settings and the method.
	Resolved Stage = iota
	// Drafted also knows the graph, the clock, the faults and the oracle.
	Drafted
	// Built knows all. A setting that is judged so late must be one that the agents never see.
	Built
)

// Run is what is known.
type Run struct {
	*blueprint.Run
	Get     func(key string) string
	OwnCost bool
}

// Unmet is the reason of the first of a stage's needs that does not hold, or is empty.
func (r *Run) Unmet(stage Stage, needs []Need) string {
	for _, need := range needs {
		if need.stage != stage {
			continue
		}
		if reason := need.unmet(r); reason != "" {
			return reason
		}
	}
	return ""
}

// Need is a condition without which a setting has no effect.
type Need struct {
	stage Stage
	// unmet gives the reason, or nothing if the condition holds.
	unmet func(r *Run) string
}

// Unless is a need with a fixed reason.
func Unless(stage Stage, met func(r *Run) bool, reason string) Need {
	return Need{stage, func(r *Run) string { return reasonUnless(met(r), reason) }}
}

func reasonUnless(met bool, reason string) string {
	if met {
		return ""
	}
	return reason
}

// With needs another setting.
func With(key string) Need {
	return Unless(Resolved, func(r *Run) bool { return r.Get(key) != "" }, "it needs -"+key)
}

// Problem needs one of the built-in problems.
func Problem(name, reason string) Need {
	return Unless(Resolved, func(r *Run) bool { return r.Get("problem") == name }, reason)
}

// OwnCost needs a formula, a command or functions.
func OwnCost(reason string) Need {
	return Unless(Resolved, func(r *Run) bool { return r.OwnCost }, reason)
}

func byMethod(uses func(m *algorithms.Method) bool) Need {
	return Need{Resolved, func(r *Run) string { return reasonUnless(uses(&r.Method), r.Method.Name+" does not use it") }}
}

// Parameter needs a method that declares it.
func Parameter(name string) Need {
	return byMethod(func(m *algorithms.Method) bool {
		return slices.ContainsFunc(m.Parameters, func(p algorithms.Parameter) bool { return p.Name == name })
	})
}

func byOracle(stage Stage, uses func(r *Run) bool) Need {
	return Need{stage, func(r *Run) string {
		return reasonUnless(uses(r), "the "+string(r.Settings.Oracle.Kind)+" oracle does not use it")
	}}
}

// Oracle needs one kind of oracle.
func Oracle(stage Stage, kind oracle.Kind) Need {
	return byOracle(stage, func(r *Run) bool { return r.Settings.Oracle.Kind == kind })
}

// What the method and its oracle read.
var (
	Surplus    = byMethod(func(m *algorithms.Method) bool { return m.Needs.Epsilon })
	Steps      = byMethod(method.HasStep)
	Query      = byMethod(func(m *algorithms.Method) bool { return m.Needs.Query })
	Inexact    = byMethod(func(m *algorithms.Method) bool { return m.Needs.Inexact })
	Compresses = byMethod(func(m *algorithms.Method) bool { return m.Needs.Compress })
	Weights    = byMethod(method.Weighs)
	Width      = byOracle(Built, func(r *Run) bool { return r.Steps.UsesMu })
	Values     = Unless(Drafted, func(r *Run) bool {
		return r.Settings.Oracle.Kind != oracle.Gradient || privacy.ReadsValues(r.Method, r.Settings)
	}, "it is added to function values, and the gradient oracle asks for none")
)

// Repair needs shares that faults can lose or reweight.
var Repair = Need{Drafted, func(r *Run) string {
	switch m := &r.Method; {
	case m.Sizes(r.Settings.Dim).Share == 0:
		return "it repairs shares, and " + m.Name + " sends none"
	case m.Needs.Tracks:
		return m.Name + " always sends running totals"
	case m.Needs.Lossless:
		return m.Name + " runs only on links that lose nothing"
	}
	return reasonUnless(!r.Felt.Perfect(), "there are no faults to repair")
}}

// What the clock and the faults read.
var (
	Speeds   = Unless(Drafted, func(r *Run) bool { return r.Mode != actor.Sync }, "in sync every agent steps once a round; add -mode barrier or async")
	Time     = Unless(Drafted, func(r *Run) bool { return r.Mode != actor.Sync }, "in sync nothing takes time; add -mode barrier, bounded:S or async")
	Virtual  = Unless(Drafted, func(r *Run) bool { return r.Mode != actor.Realtime }, "in realtime a step takes the time that it really takes")
	Realtime = Unless(Drafted, func(r *Run) bool { return r.Mode == actor.Realtime }, "it needs -mode realtime")
	Timed    = Unless(Drafted, func(r *Run) bool { return r.Timed() }, "it needs -compute")
	Waits    = Unless(Drafted, func(r *Run) bool { return r.Mode.Waits() }, "only -mode barrier and bounded:S send a message again")
	Unheld   = Unless(Drafted, func(r *Run) bool { return !r.Mode.Waits() }, "-mode barrier and bounded:S wait for every message")
	Drops    = Unless(Drafted, func(r *Run) bool { return r.Faults.Drops() }, "no message is lost")
	Liars    = Unless(Drafted, func(r *Run) bool { return len(r.Faults.Liars) > 0 }, "it needs -liars")
	Faults   = Unless(Drafted, func(r *Run) bool { return r.Faults.Any() }, "there is no delay, loss, duplication, crash or split to end")
)

// What the costs, the graph and the eavesdropper read.
var (
	Data     = With("data")
	Rows     = Unless(Resolved, hasRows, "these costs are not fitted to rows of data")
	Features = Unless(Resolved, func(r *Run) bool { return !r.OwnCost }, "the formula says how the columns are used")
	Label    = Unless(Resolved, func(r *Run) bool {
		return !r.OwnCost || r.Get("curve") != "" || problem.SortsByLabel(r.Get("partition"))
	},
		"-cost is a row's whole loss; -curve predicts a label")
	Stream     = Unless(Resolved, func(r *Run) bool { return hasRows(r) || r.Get("problem") == "online-regression" }, "it needs -data")
	Sampled    = Unless(Resolved, func(r *Run) bool { return method.HasStep(&r.Method) }, "newton compares values, so each must use all the rows")
	Batches    = Unless(Built, func(r *Run) bool { return r.Costs.Scale.Scatter > 0 }, "no agent has more rows than that")
	Command    = Unless(Resolved, func(r *Run) bool { return r.Get("exec")+r.Get("method")+r.Get("nats") != "" }, "the scenario runs no command")
	Child      = Unless(Resolved, func(r *Run) bool { return r.Get("exec")+r.Get("method") != "" }, "it needs -exec or -method")
	External   = Unless(Resolved, func(r *Run) bool { return r.Method.External }, "-algorithm names another method")
	NoContacts = Unless(Resolved, func(r *Run) bool { return r.Get("contacts") == "" }, "-contacts gives the links and their weights")
	EdgeList   = Unless(Drafted, func(r *Run) bool { return r.Get("graph-sha256") != "" }, "it is for edge lists; -graph cycle and exponential are directed already")
	Spy        = Unless(Resolved, func(r *Run) bool { return r.Get("eavesdrop") != "" }, "-eavesdrop is off")
	Audible    = Need{Built, func(r *Run) string { return privacy.Obstacle(&r.Config, r.Felt, r.Costs) }}
)

func hasRows(r *Run) bool { return r.Get("data") != "" || r.Get("problem") == "synthetic" }
