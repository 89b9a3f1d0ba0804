package guest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/syntax"
)

// description is a method as the guest's greeting gives it.
type description struct {
	Name, Summary, Steps string
	Oracle               oracle.Kind
	Needs, Hooks         []string
	Parameters           []algorithms.Parameter
}

var stepKinds = map[string]algorithms.StepKind{
	"diminishing": algorithms.Diminishing, "averaged": algorithms.Averaged, "constant": algorithms.Constant,
	"online": algorithms.Online, "steady": algorithms.Steady,
}

func lookUp[T any](what, name string, known map[string]T) (T, error) {
	value, ok := known[name]
	if !ok {
		return value, syntax.Unknown(what, name, slices.Sorted(maps.Keys(known)))
	}
	return value, nil
}

func readNeeds(names []string) (n algorithms.Needs, err error) {
	known := map[string]*bool{
		"doubly-stochastic": &n.DoublyStochastic, "fixed-symmetric": &n.FixedSymmetric, "unconstrained": &n.Unconstrained,
		"interior": &n.Interior, "proximal": &n.Proximal, "tracks": &n.Tracks, "mirror": &n.Mirror, "neighbours": &n.Neighbours,
		"undirected": &n.Undirected, "unweighted": &n.Unweighted, "lossless": &n.Lossless, "fresh": &n.Fresh,
	}
	for _, name := range names {
		need, err := lookUp("need", name, known)
		if err != nil {
			return n, err
		}
		*need = true
	}
	return n, nil
}

// law is one of a guest's methods. Each hook sends the agent, and takes it back changed.
type law struct {
	description
	guest   *Guest
	number  int
	layouts sync.Map // by dimension
}

func (l *law) method() (m algorithms.Method, err error) {
	if slices.ContainsFunc(algorithms.Methods(), func(builtin algorithms.Method) bool { return builtin.Name == l.Name }) {
		return m, errors.New("a built-in method has that name; give yours another")
	}
	m = algorithms.Method{Name: l.Name, Summary: l.Summary, Oracle: l.Oracle, Parameters: l.Parameters, External: true}
	if m.Needs, err = readNeeds(l.Needs); err != nil {
		return m, err
	}
	if m.Steps, err = lookUp("kind of step", cmp.Or(l.Steps, "diminishing"), stepKinds); err != nil {
		return m, err
	}
	m.Sizes = func(dim int) algorithms.Sizes { return l.layoutFor(dim).Sizes }
	m.Update = func(a *algorithms.Agent, in algorithms.Message) { l.hook(callUpdate, a, in.State, in.Share) }
	for _, name := range l.Hooks {
		switch name {
		case "link-memory":
			m.LinkMemory = func(dim int) int { return l.layoutFor(dim).linkMemory }
		case "start":
			m.Start = func(a *algorithms.Agent) { l.hook(callStart, a) }
		case "send":
			m.Send = func(a *algorithms.Agent, out algorithms.Message) {
				clear(out.State) // or what the guest leaves alone would hold an old message, which no checkpoint saves
				clear(out.Share)
				copy(out.State, a.X)
				l.hook(callSend, a, out.State, out.Share)
			}
		case "send-to":
			m.SendTo = func(a *algorithms.Agent, to *algorithms.Link, out algorithms.Message) {
				link := []float64{float64(to.Agent), 0}
				l.hook(callSendTo, a, out.State, out.Share, link, to.Memory)
				to.Silent = link[1] != 0
			}
		case "estimate":
			m.Estimate = func(a *algorithms.Agent, dst []float64) {
				copy(dst, a.X)
				l.hook(callEstimate, a, dst)
			}
		default:
			return m, syntax.Unknown("hook", name, []string{"estimate", "link-memory", "send", "send-to", "start"})
		}
	}
	return m, nil
}

type layout struct {
	algorithms.Sizes
	linkMemory int
	// err is for the first hook to raise, since Method.Sizes cannot.
	err error
}

func (l *law) layoutFor(dim int) *layout {
	if known, ok := l.layouts.Load(dim); ok {
		return known.(*layout)
	}
	z := make([]float64, 4)
	err := l.guest.call(callSizes, numbers{{float64(l.number), float64(dim)}}, numbers{z}, nil)
	if err == nil && slices.ContainsFunc(z, func(size float64) bool { return !isCount(size) }) {
		err = fmt.Errorf("its state, share, memory and link memory have the sizes %v; each must be a whole number from 0 to %d", z, mostNumbers)
	}
	if err != nil {
		z = []float64{float64(dim), 0, 0, 0}
	}
	known, _ := l.layouts.LoadOrStore(dim, &layout{algorithms.Sizes{State: int(z[0]), Share: int(z[1]), Memory: int(z[2])}, int(z[3]), err})
	return known.(*layout)
}

const mostNumbers = mostBytes / 8

func isCount(v float64) bool { return v >= 0 && v <= mostNumbers && v == math.Trunc(v) }

func (l *law) hook(k kind, a *algorithms.Agent, arguments ...[]float64) {
	z, neighbours := l.layoutFor(len(a.X)), a.Neighbours
	if k == callSendTo { // or a round would take the square of the degree
		neighbours = nil
	}
	head := []float64{float64(l.number), float64(a.K), a.Step, a.NextStep, a.Mu, truth(a.Settings.Set.Shape != geometry.Everywhere)}
	for _, count := range []int{len(a.X), z.State, z.Share, z.Memory, z.linkMemory, len(neighbours)} {
		head = append(head, float64(count))
	}
	for _, p := range l.Parameters {
		head = append(head, a.Parameter(p.Name))
	}
	block := numbers{head, a.X, a.Memory}
	for _, from := range neighbours {
		facts := []float64{float64(from.Agent), from.Weight, from.Age, truth(from.New)}
		block = append(block, facts, from.State, from.Share, from.Memory)
	}
	block = append(block, arguments...)

	l.guest.hooks <- struct{}{}
	defer func() { <-l.guest.hooks }()
	err := z.err
	if err == nil {
		err = l.guest.call(k, block, block, func(question frame) (numbers, error) { return consult(a, question) })
	}
	if err != nil {
		panic(fmt.Errorf("in the method %s, %w", l.Name, err))
	}
}

func truth(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

// consult answers a question that the guest asks in one of an agent's hooks.
func consult(a *algorithms.Agent, question frame) (numbers, error) {
	x := make([]float64, len(a.X))
	given := numbers{x}
	switch question.kind {
	case askNormal:
		given = numbers{x[:1]}
	case askMirrorStep:
		given = numbers{x, make([]float64, len(x))}
	}
	if err := given.fill(question.body); err != nil {
		return nil, err
	}
	switch question.kind {
	case askGradient:
		x = a.Gradient(x)
	case askValue:
		x = []float64{a.Value(x)}
	case askProject:
		a.Project(x)
	case askMirrorStep:
		a.MirrorStep(x, given[1])
	case askNormal:
		if !isCount(x[0]) {
			return nil, violation(fmt.Sprintf("asked for %g draws", x[0]))
		}
		x = make([]float64, int(x[0]))
		a.Normal(x)
	}
	return numbers{x}, nil
}
