// Package method picks a run's update law, geometry, oracle and start, and holds them against the rest of the run.
package method

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/algorithms"
	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
)

// Catalogue is the methods to choose from. The first is the default.
type Catalogue []algorithms.Method

// newer are the built-in methods that came after the first release. A program may have given its own these names, and keeps them.
var newer = []string{"admm", "nids", "choco", "newton", "fedavg", "adpsgd"}

// NewCatalogue is a user's own methods, and then the built-in ones.
func NewCatalogue(own []algorithms.Method) (Catalogue, error) {
	var c Catalogue
	builtin := slices.DeleteFunc(algorithms.Methods(), func(m algorithms.Method) bool {
		return slices.Contains(newer, m.Name) && slices.Contains(Catalogue(own).names(), m.Name)
	})
	for _, m := range slices.Concat(own, builtin) {
		if m.Name == "" || m.Update == nil || slices.Contains(c.names(), m.Name) {
			return nil, fmt.Errorf("the method %q needs an Update function and a Name that no other method has", m.Name)
		}
		c = append(c, m)
	}
	return c, nil
}

func (c Catalogue) names() (names []string) {
	for _, m := range c {
		names = append(names, m.Name)
	}
	return names
}

// Find returns the complete method of this name.
func (c Catalogue) Find(name string) (algorithms.Method, error) {
	n := slices.Index(c.names(), name)
	if n < 0 {
		return algorithms.Method{}, fmt.Errorf("%w; to write your own, use -method FILE.py or starling.Method (docs/python.md)", syntax.Unknown("algorithm", name, c.names()))
	}
	return c[n].Complete(), nil
}

func (c Catalogue) where(fits func(algorithms.Method) bool) string {
	fitting := slices.DeleteFunc(slices.Clone(c), func(m algorithms.Method) bool { return !fits(m) })
	return "-algorithm " + strings.Join(fitting.names(), ", ")
}

// HasStep reports whether a method reads a step and an oracle. One that works on a tree asks for values itself.
func HasStep(m *algorithms.Method) bool { return !m.Needs.Tree }

// Weighs reports whether a method reads the weights.
func Weighs(m *algorithms.Method) bool {
	return m.Needs.Token == algorithms.NoToken && !m.Needs.Unweighted
}

// Mirror reads the value of -mirror, and returns the name of the map in use, if the method has a choice.
// An optional one, such as a built-in scenario's, gives way if it does not suit the method and set.
func (c Catalogue) Mirror(text string, optional bool, m algorithms.Method, set geometry.Set) (_ geometry.Mirror, name string, err error) {
	var euclidean geometry.Mirror
	text = cmp.Or(text, "euclidean")
	mirror, err := geometry.ParseMirror(text)
	if err != nil {
		return euclidean, "", settings.Blame("mirror", err)
	}
	switch fits := mirror.Check(set); {
	case m.Needs.Mirror && fits == nil:
		return mirror, text, nil
	case m.Needs.Mirror && optional:
		return euclidean, "euclidean", nil
	case optional || text == "euclidean":
		return euclidean, "", nil
	case m.Needs.Mirror:
		return euclidean, "", settings.Blame("mirror", fits)
	}
	return euclidean, "", fmt.Errorf("%s takes only Euclidean steps; leave -mirror out, or use %s", m.Name,
		c.where(func(m algorithms.Method) bool { return m.Needs.Mirror }))
}

// Oracle gives an oracle the kind that -oracle asks for. With none, it is the method's own, or the nearest that the cost allows.
func Oracle(kind string, o oracle.Oracle, m algorithms.Method, dim int, hasGradient bool) (_ oracle.Oracle, notes []string, err error) {
	if o.Kind = oracle.Kind(kind); kind == "" {
		if o.Kind = m.Oracle; o.Kind == oracle.Gradient && !hasGradient {
			if o.Kind = oracle.Gaussian; m.Steps == algorithms.Constant || m.Steps == algorithms.Steady {
				o.Kind = oracle.Coordinate
			}
			notes = append(notes, fmt.Sprintf("This cost has no gradient, so %s uses the %s oracle.", m.Name, o.Kind))
		}
	}
	if axes, ok := strings.CutPrefix(string(o.Kind), "sega:"); ok {
		if o.Axes, err = strconv.Atoi(axes); err != nil || o.Axes < 1 || o.Axes > dim {
			return o, nil, settings.Blame("oracle", fmt.Errorf("the B of sega:B counts axes, so it must be a whole number from 1 to the dimension, %d", dim))
		}
		o.Kind = oracle.Sega
	}
	if err := o.Check(); err != nil {
		return o, nil, err
	}
	if o.Kind == oracle.Gradient && !hasGradient {
		return o, nil, errors.New("-oracle gradient: this cost gives only values; use -oracle coordinate, gaussian or sphere")
	}
	if m.Needs.Interior && hasGradient && (o.Kind == oracle.Gaussian || o.Kind == oracle.TwoScale) {
		notes = append(notes, fmt.Sprintf("The %s oracle reaches further than μ, so %s projects its queries onto the set, which biases them near the boundary; -oracle sphere has no such bias.", o.Kind, m.Name))
	}
	return o, notes, nil
}
