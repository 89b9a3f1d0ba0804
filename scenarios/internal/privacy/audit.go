package privacy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/actor"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/phase"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/timing"
	"example.com/starling/scenarios/internal/topology"
)

// Audit is what stands between a run's costs and an eavesdropper, and what its trials must find out. The zero value asks for nothing.
type Audit struct {
	// Eavesdrop, Delta and Trials are the values of -eavesdrop, -dp-delta and -trials.
	Eavesdrop bool
	Delta     float64
	Trials    int
	// Unheard says why the eavesdropper that was asked for has been dropped.
	Unheard string
	// Exposed are the agents that collusion leaves with no mask. It is nil only if nobody colludes.
	Exposed []int

	colluders                Colluders
	nodes                    []string
	masked, coupled, clipped bool
	noise                    float64
}

// Of is the audit with a run's defences, and the colluders of a value that has been checked.
func (a Audit) Of(costs *problem.Problem, o oracle.Oracle, collude string, on topology.Topology) Audit {
	a.colluders, _ = readColluders(collude, on)
	a.Exposed, a.nodes = a.colluders.exposed(on.Graph), on.Nodes
	a.masked, a.coupled, a.clipped, a.noise = costs.Mask > 0, costs.Coupled, o.Clip > 0, o.PrivacyNoise
	return a
}

// Ending is how a trial ended. Answers counts those of its busiest agent.
type Ending struct {
	Round              int
	Answers            int64
	CutShort, Diverged bool
}

// Leaks are what one trial gave away. An unknown figure is NaN.
type Leaks struct {
	Trial int
	// Error is the relative error of the honest agents' mean gradients, and ErrorUnmasked the same in a run without masks.
	Error, ErrorUnmasked float64
	Curvature            Curvature
	Epsilon              float64
	// Evaluations were spent on finding these out.
	Evaluations float64
	// Account says the same in words.
	Account string
}

// Measure attacks a trial, and works out its ε.
func (a *Audit) Measure(ctx context.Context, trial actor.Config, felt timing.Felt, costs *problem.Problem, end Ending) (Leaks, error) {
	unknown := math.NaN()
	l := Leaks{Trial: trial.Settings.Trial, Error: unknown, ErrorUnmasked: unknown, Curvature: Curvature{Error: unknown}, Epsilon: unknown}
	switch obstacle := Obstacle(&trial, felt, costs); { // which tuning may have raised
	case !a.Eavesdrop && !a.masked:
	case !a.Eavesdrop || obstacle != "":
		l.Account = a.untried(cmp.Or(obstacle, "-eavesdrop is off"))
	case end.CutShort:
		l.Account = a.untried("the run has not ended")
	case end.Diverged:
		l.Account = a.untried("the run diverged")
	case end.Round < 2:
		l.Account = a.untried("the run ended before round 2")
	default:
		defer phase.Begin(ctx, "replaying for the eavesdropper")()
		found := l
		if err := found.eavesdrop(ctx, trial, costs, a.colluders, end.Round); err != nil {
			l.Account = a.untried("it was cut short")
			return l, err
		}
		l = found
		l.Account = a.tell(l)
	}
	if a.noise > 0 {
		promise := "A run that diverged has no ε, since an answer that is not a number cannot be clipped."
		if !end.Diverged {
			l.Epsilon, promise = a.guarantee(end.Answers)
		}
		l.Account = strings.TrimSpace(l.Account + " " + promise)
	}
	return l, nil
}

// Verdict is the account of all the trials: a promise is only as good as the worst of them.
func (a *Audit) Verdict(trials []Leaks) string {
	if a.Unheard != "" && !a.masked { // the resolved spec no longer asks for an eavesdropper, so no trial has said it
		return strings.TrimSpace(a.untried(a.Unheard) + " " + worstLeaks(trials))
	}
	return worstLeaks(trials)
}

// worstLeaks tells of each attack's own worst trial. An unknown figure compares lowest.
func worstLeaks(trials []Leaks) string {
	if !slices.ContainsFunc(trials, func(l Leaks) bool { return l.Account != trials[0].Account }) {
		return trials[0].Account
	}
	openness := func(l Leaks) []float64 { return []float64{-l.Curvature.Error, -l.Error, l.Epsilon} } // the most telling figure first
	worst := slices.MaxFunc(trials, func(a, b Leaks) int { return slices.Compare(openness(a), openness(b)) })
	averaged := slices.MaxFunc(trials, func(a, b Leaks) int { return cmp.Compare(-a.Error, -b.Error) })
	switch {
	case worst.Account == "":
		return ""
	case averaged.Error < worst.Error:
		return fmt.Sprintf("Trial %d, which leaked most to the regression: %s Trial %d leaked most to averaging, which misjudges its gradients by %s.",
			worst.Trial, worst.Account, averaged.Trial, percent(averaged.Error))
	}
	return fmt.Sprintf("Trial %d, which leaked most: %s", worst.Trial, worst.Account)
}
