package algorithms

import "fmt"

// Parameter is a number of a method's own. It is also a flag, a scenario key, and something to vary.
type Parameter struct {
	// Name is made of small letters, digits and hyphens. Help is its line in the help.
	Name, Help string
	// Value is the default, unless Default is not nil.
	Value   float64
	Default func(s *Settings, costs Scale) float64
	// A value must lie from Min to Max. If both are 0, any finite one will do.
	Min, Max float64
	Whole    bool
}

// Scale holds rough sizes of the agents' costs and of their network, for a parameter's default.
type Scale struct {
	// Curvature bounds the largest eigenvalue of any agent's Hessian. For a cost with kinks, it is the slope over the distance to go.
	Curvature float64
	// Convexity is about the least eigenvalue of the mean Hessian, and 0 if that is unknown.
	Convexity float64
	// Concavity is about how far below 0 masks can bend an agent's cost, for each of its neighbours.
	Concavity float64
	// Delay is the mean number of rounds by which a message is late.
	Delay float64
}

// Parameter is the Value of the parameter of this name. It panics if there is none.
func (m *Method) Parameter(name string) float64 {
	for n := range m.Parameters {
		if m.Parameters[n].Name == name {
			return m.Parameters[n].Value
		}
	}
	panic(fmt.Errorf("the method %s reads a parameter %q, which is not among its Parameters", m.Name, name))
}

// localSteps is the number of steps that an agent makes between two messages.
var localSteps = Parameter{Name: "local", Value: 1, Min: 1, Max: 1e6, Whole: true}
