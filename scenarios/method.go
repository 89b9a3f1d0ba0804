package scenarios

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/syntax"
)

func (s *Spec) methods() []algorithms.Method { return slices.Concat(s.Methods, algorithms.Methods()) }

func (p *Plan) chooseMethod() error {
	s, methods := &p.spec, p.spec.methods()
	var names []string
	for _, m := range methods {
		if m.Name == "" || m.Update == nil || slices.Contains(names, m.Name) {
			return fmt.Errorf("the method %q needs an Update function and a Name that no other method has", m.Name)
		}
		names = append(names, m.Name)
	}
	for name := range s.Steps {
		if !slices.Contains(names, name) {
			return fmt.Errorf("steps: %w", syntax.Unknown("algorithm", name, names))
		}
	}
	if len(s.Methods) > 0 && p.given.layer("algorithm") == fromBuiltin {
		s.Algorithm = ""
	}
	n := slices.Index(names, orDefault(&s.Algorithm, names[0]))
	if n < 0 {
		return flagError("algorithm", syntax.Unknown("algorithm", s.Algorithm, names))
	}
	p.method = methods[n].Complete()
	if s.Step != "" && p.given.layer("algorithm") == fromCaller && p.given.layer("step") == fromFile {
		p.warn("The scenario file fixes the step at %s; add -step auto -oracle auto for the defaults of %s.", s.Step, s.Algorithm)
	}
	return nil
}

func (p *Plan) chooseGeometry() (err error) {
	s := &p.spec
	if p.settings.Set, err = geometry.ParseSet(orDefault(&s.Set, "none")); err != nil {
		return flagError("set", err)
	}
	mirror, err := geometry.ParseMirror(orDefault(&s.Mirror, "euclidean"))
	if err != nil {
		return flagError("mirror", err)
	}
	// A built-in scenario's mirror map goes with its own set and method.
	inherited := p.given.layer("mirror") == fromBuiltin
	switch fits := mirror.Check(p.settings.Set); {
	case p.method.Needs.Mirror && fits == nil:
		p.settings.Mirror = mirror
	case inherited || s.Mirror == "euclidean":
		s.Mirror = "euclidean"
	case p.method.Needs.Mirror:
		return flagError("mirror", fits)
	default:
		return fmt.Errorf("%s takes only Euclidean steps; leave -mirror out, or use %s", s.Algorithm,
			p.methodsWhere(func(n algorithms.Needs) bool { return n.Mirror }))
	}
	query, _, err := syntax.Match("query point", orDefault(&s.Query, "mixed"), "mixed", "own")
	if err != nil {
		return flagError("query", err)
	}
	p.settings.QueryOwn, p.settings.Seed = query == "own", s.Seed
	if p.method.Needs.Proximal {
		p.settings.L1 = s.L1
	}
	return nil
}

// checkMethodFits is the one place that holds a method's Needs against the run.
func (p *Plan) checkMethodFits() error {
	reason := p.misfit(p.method.Needs)
	if reason == nil {
		return p.checkWeightsSuitMirror()
	}
	return fmt.Errorf("%s %w. With these settings, use %s", p.method.Name, reason,
		p.methodsWhere(func(n algorithms.Needs) bool { return p.misfit(n) == nil }))
}

func (p *Plan) methodsWhere(fits func(algorithms.Needs) bool) string {
	var names []string
	for _, m := range p.spec.methods() {
		if fits(m.Needs) {
			names = append(names, m.Name)
		}
	}
	return "-algorithm " + strings.Join(names, ", ")
}

// misfit completes the sentence "The method …", or is nil if such a method can run.
func (p *Plan) misfit(needs algorithms.Needs) error {
	set := &p.settings.Set
	if needs.Unconstrained && set.Shape != geometry.Everywhere {
		return fmt.Errorf("cannot keep to the set %s; it needs -set none", p.spec.Set)
	}
	if radius := set.Inradius(); needs.Interior && (radius == 0 || math.IsInf(radius, 1)) {
		return errors.New("needs a ball or a box with 0 strictly inside, such as -set ball:1")
	}
	if needs.Token != algorithms.NoToken {
		return p.tokenMisfit(needs.Token)
	}
	if needs.DoublyStochastic {
		if err := p.mixing.CheckDoublyStochastic(); err != nil {
			return fmt.Errorf("needs doubly stochastic weights, which an undirected graph such as -graph ring has by default: %w", err)
		}
	}
	if needs.FixedSymmetric {
		if !p.mixing.Static() {
			return errors.New("needs the same weights in every round; it needs -switching none")
		}
		if err := p.mixing.CheckSymmetric(); err != nil {
			return fmt.Errorf("needs symmetric weights, which an undirected graph such as -graph ring has by default: %w", err)
		}
	}
	return nil
}

func (p *Plan) tokenMisfit(route algorithms.Route) error {
	n := p.graph.Agents()
	switch {
	case p.faults.Drops() || p.faults.Duplicate > 0:
		return errors.New("has one token, which must not be lost or copied; it bears -delay and -rates, but not -loss, -duplicate, -crash or -split")
	case !p.mixing.Static():
		return errors.New("needs its links in every round; it needs -switching none")
	case route == algorithms.AtRandom && p.graph.Arcs() != n*(n-1):
		return errors.New("sends its token to any agent; it needs -graph complete")
	}
	for agent := 0; agent < n && n > 1; agent++ {
		if _, ok := p.graph.Arc(agent, (agent+1)%n); !ok {
			return fmt.Errorf("sends its token from agent %d to %d, and the graph has no such link; it needs -graph cycle, ring or complete", agent, (agent+1)%n)
		}
	}
	return nil
}

func (p *Plan) checkWeightsSuitMirror() error {
	if p.spec.Mirror == "entropy" && slices.Min(p.mixing.Round(0, 1, nil).RowSelf) < 0 {
		return errors.New("these weights are negative on the diagonal, so a mixed state can leave the simplex; use -weights metropolis, or -mirror euclidean")
	}
	return nil
}

func (p *Plan) chooseOracle() error {
	s, kind := &p.spec, p.method.Oracle
	if kind == oracle.Gradient && !p.problem.Known() {
		if kind = oracle.Gaussian; p.method.Steps == algorithms.Constant {
			kind = oracle.Coordinate
		}
		if s.Oracle == "" {
			p.warn("This cost has no gradient, so %s uses the %s oracle.", s.Algorithm, kind)
		}
	}
	o := oracle.Oracle{Kind: oracle.Kind(orDefault(&s.Oracle, string(kind))), Directions: orDefault(&s.Directions, "normal"), Variance: s.Variance, Noise: s.Noise}
	if err := o.Check(); err != nil {
		return err
	}
	if o.Kind == oracle.Gradient && !p.problem.Known() {
		return errors.New("-oracle gradient: this cost gives only values; use -oracle coordinate, gaussian or sphere")
	}
	if o.Kind != oracle.Gaussian {
		o.Variance = 0
	}
	if p.method.Needs.Interior && (o.Kind == oracle.Gaussian || o.Kind == oracle.TwoScale) {
		p.warn("The %s oracle reaches further than μ, so %s projects its queries onto the set, which biases them near the boundary; -oracle sphere has no such bias.", o.Kind, s.Algorithm)
	}
	p.settings.Oracle = o
	return nil
}

func (p *Plan) chooseStart() error {
	s := &p.spec
	p.start = make([]float64, s.Dim)
	if !syntax.IsNumeric(orDefault(&s.Start, "zero")) {
		name, _, err := syntax.Match("start", s.Start, "zero", "random")
		if err != nil {
			return flagError("start", fmt.Errorf("%w, or a point such as 1:2:3", err))
		}
		if name == "random" {
			p.start = nil
		}
		return nil
	}
	point, err := syntax.Numbers(s.Start)
	if err != nil {
		return flagError("start", err)
	}
	if len(point) != s.Dim {
		return fmt.Errorf("-start has %d coordinates, but the dimension is %d; join one number for each with colons", len(point), s.Dim)
	}
	p.start = slices.Clone(point)
	if p.settings.Set.Project(point); s.Mirror == "entropy" && slices.Min(point) <= 0 {
		return errors.New("-start: the entropy mirror map cannot leave a face of the simplex; give positive coordinates that sum to 1")
	}
	return nil
}

// chooseEpsilon also warns of a graph that is too slow for the run, since ε decides how fast a surplus mixes.
func (p *Plan) chooseEpsilon() error {
	const timeConstants = 3
	s := &p.spec
	var gap float64
	switch {
	case p.method.Needs.Token != algorithms.NoToken:
		return nil
	case !p.method.Needs.Epsilon:
		gap = p.mixing.Gap()
	case s.Epsilon == "":
		surplus := p.mixing.AutoEpsilon()
		p.settings.Epsilon, gap = roundTo3(p.bearableGain(surplus.Epsilon, false)), surplus.Gap
		s.Epsilon = syntax.Format(p.settings.Epsilon)
	default:
		epsilon, err := syntax.Number(s.Epsilon)
		if err != nil {
			return flagError("epsilon", fmt.Errorf("%w, nor auto", err))
		}
		surplus, err := p.mixing.CheckEpsilon(epsilon)
		if err != nil {
			return flagError("epsilon", err)
		}
		if p.settings.Epsilon, gap = epsilon, surplus.Gap; math.IsNaN(gap) {
			p.warn("The graph is too large to tell whether ε = %g is stable; -epsilon auto errs on the safe side.", epsilon)
		}
	}
	if gap*float64(s.Rounds) < timeConstants {
		p.warn("The graph mixes too slowly for %d rounds: disagreement takes about %.2g rounds to fall by a factor of e. Use more -rounds, or a better connected -graph such as exponential.",
			s.Rounds, 1/max(gap, 1e-16))
	}
	return nil
}
