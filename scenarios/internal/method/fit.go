package method

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/timing"
)

// CheckFit is the one place that holds a method's Needs against the run. set and mirror are the flags' values.
func (c Catalogue) CheckFit(run *actor.Config, felt timing.Felt, set, mirror string) error {
	unfit := func(m algorithms.Method) error { return cmp.Or(misfit(m.Needs, run, felt, set), liarMisfit(m, run)) }
	if reason := unfit(run.Method); reason != nil {
		return fmt.Errorf("%s %w. With these settings, use %s", run.Method.Name, reason,
			c.where(func(m algorithms.Method) bool { return unfit(m) == nil }))
	}
	if mirror == "entropy" && slices.Min(run.Mixing.Round(0, 1, nil).RowSelf) < 0 {
		return errors.New("these weights are negative on the diagonal, so a mixed state can leave the simplex; use -weights metropolis, or -mirror euclidean")
	}
	m, dim := &run.Method, run.Settings.Dim
	switch z := m.Sizes(dim); {
	case min(z.State, z.Share, z.Memory) < 0 || z.State+z.Share == 0:
		return fmt.Errorf("the method %s has the sizes %+v; none may be negative, and it must send something", m.Name, z)
	case m.Needs.Labels < 0 || m.Needs.Labels > z.State:
		return fmt.Errorf("the method %s has %d Labels in a state of length %d", m.Name, m.Needs.Labels, z.State)
	case m.LinkMemory != nil && m.LinkMemory(dim) < 0:
		return fmt.Errorf("the method %s has a negative LinkMemory", m.Name)
	case m.Needs.Token != algorithms.NoToken && m.Needs.Neighbours:
		return fmt.Errorf("the method %s passes a token, so it has no neighbours' messages to read, and no use for LinkMemory or SendTo", m.Name)
	case m.Needs.Token != algorithms.NoToken && (z.State != dim || z.Share != 0):
		return fmt.Errorf("the method %s passes a token, so its message must be a state of length %d and no share", m.Name, dim)
	}
	return nil
}

// misfit completes the sentence "The method …", or is nil if such a method can run.
func misfit(needs algorithms.Needs, run *actor.Config, felt timing.Felt, setText string) error {
	set, mixing, graph := &run.Settings.Set, run.Mixing, run.Mixing.Graph()
	_, clients := graph.In(0)
	switch radius := set.Inradius(); {
	case needs.Unconstrained && set.Shape != geometry.Everywhere:
		return fmt.Errorf("cannot keep to the set %s; it needs -set none, and no -lower or -upper", setText)
	case needs.Interior && (radius == 0 || math.IsInf(radius, 1)):
		return errors.New("needs a ball or a box with 0 strictly inside, such as -set ball:1")
	case run.Faults.Noise > 0 && verbatim(needs) != nil:
		return fmt.Errorf("%w, so it does not bear -link-noise", verbatim(needs))
	case needs.Token != algorithms.NoToken:
		return tokenMisfit(needs.Token, run)
	case needs.Tree && run.Settings.Oracle.Clip > 0:
		return errors.New("sends its values as they are, so neither -clip nor -dp-noise would cover them; -mask does")
	case needs.Tree && mixing.Pass() > 0 && graph.CheckConnected() != nil:
		return errors.New("needs contacts that are connected; add -largest-component")
	case needs.Undirected && graph.Directed():
		return errors.New("needs links that go both ways, as an undirected graph such as -graph ring has")
	case needs.Server && len(clients) < graph.Agents()-1:
		return errors.New("needs a link between its server, agent 0, and every other agent, as -graph star and complete have")
	case needs.Server && !mixing.Static():
		return errors.New("needs its server's links in every round; it needs -switching none, and no -contacts")
	case needs.Server && len(run.Faults.Leaves[0]) > 0:
		return errors.New("has agent 0 for its server, which cannot -leave")
	case needs.DoublyStochastic && len(run.Faults.Leaves) > 0 && mixing.Rule() != "metropolis":
		return errors.New("needs weights that stay doubly stochastic under -leave, as -weights metropolis do on an undirected graph")
	case needs.Lossless && felt.Drops:
		return errors.New("needs links that lose nothing; it bears -loss, -crash, -available and -split only with -mode barrier or bounded:S, which send again")
	case needs.Fresh && felt.Stale():
		return errors.New("needs each round's messages in that round, or it converges to the wrong point; it bears delay, loss and uneven rates only with -mode barrier or bounded:0")
	case needs.DoublyStochastic && mixing.CheckDoublyStochastic() != nil:
		return fmt.Errorf("needs doubly stochastic weights, which %s: %w", evenWeights(mixing), mixing.CheckDoublyStochastic())
	case needs.FixedSymmetric && !mixing.Static():
		return errors.New("needs the same weights in every round; it needs -switching none, and no -contacts")
	case needs.FixedSymmetric && mixing.CheckSymmetric() != nil:
		return fmt.Errorf("needs symmetric weights, which %s: %w", evenWeights(mixing), mixing.CheckSymmetric())
	}
	return nil
}

// evenWeights names the change that makes the weights symmetric, and so doubly stochastic.
func evenWeights(m *network.Mixing) string {
	switch {
	case m.Graph().Directed():
		return "an undirected graph such as -graph ring has by default"
	case m.Static() || m.Pass() > 0:
		return "-weights metropolis gives on this graph"
	}
	return "this -switching does not give on this graph with these weights, and -switching matching does"
}

// verbatim says why a method's messages must not be changed, or is nil.
func verbatim(needs algorithms.Needs) error {
	switch {
	case needs.Token != algorithms.NoToken:
		return errors.New("has one token, which must arrive as it was sent")
	case needs.Tree:
		return errors.New("needs all agents to evaluate the very same points")
	case needs.Compress:
		return errors.New("sends codes in place of numbers")
	}
	return nil
}

func tokenMisfit(route algorithms.Route, run *actor.Config) error {
	graph := run.Mixing.Graph()
	n := graph.Agents()
	switch {
	case run.Mode.Waits():
		return fmt.Errorf("passes a token, so it has no common rounds for -mode %s to wait in", run.Mode)
	case run.Mode == actor.Async && run.Timing.Compute.Mean() > 0 || run.SendingTime() > 0:
		return errors.New("passes a token, whose way is timed by -delay and -rates, but not by -compute or -bandwidth")
	case run.Faults.Drops() || run.Faults.Duplicate > 0 || len(run.Faults.Leaves) > 0:
		return errors.New("has one token, which must not be lost or copied; it bears -delay and -rates, but not -loss, -duplicate, -crash or -split, nor -available or -leave")
	case !run.Mixing.Static():
		return errors.New("needs its links in every round; it needs -switching none, and no -contacts")
	case route == algorithms.AtRandom && graph.Arcs() != n*(n-1):
		return errors.New("sends its token to any agent; it needs -graph complete")
	}
	for agent := 0; agent < n && n > 1; agent++ {
		if _, ok := graph.Arc(agent, (agent+1)%n); !ok {
			return fmt.Errorf("sends its token from agent %d to %d, and the graph has no such link; it needs -graph cycle, ring or complete", agent, (agent+1)%n)
		}
	}
	return nil
}
