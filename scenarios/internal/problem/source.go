package problem

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/expression"
	"example.com/starling/scenarios/internal/linear"
	"example.com/starling/scenarios/internal/process"
	"example.com/starling/scenarios/internal/settings"
)

// Source is what the costs consist of, before the graph says how many agents share them.
type Source struct {
	Dim int
	// Agents, if not 0, is how many there must be, and Reason completes "…, but".
	Agents int
	Reason string
	// Table, Model and Description are set for data.
	Table              *tablefile.Table
	Model, Description string

	Build func(Setup) (*Problem, error)
}

// FormulaSource compiles the value of -cost. dim is 0 if it was not given.
func FormulaSource(text string, dim int) (Source, error) {
	formula, err := expression.NewCost(text)
	if err != nil {
		return Source{}, settings.Blame("cost", err)
	}
	dim, err = formulaDim("cost", formula, dim)
	return Source{Dim: dim, Build: func(setup Setup) (*Problem, error) { return fromFormula(setup, formula) }}, err
}

func fromFormula(setup Setup, formula *expression.Formula) (*Problem, error) {
	const workOfItem = 20
	items := 0
	for _, agent := range slices.Compact([]int{0, setup.Agents - 1}) {
		frame := formula.ForAgent(agent, setup.Agents, setup.Dim)
		if err := setup.tryFormula(agent, frame.At); err != nil {
			return nil, settings.Blame("cost", err)
		}
		items = max(items, frame.Items)
	}
	p := blackBox(&Problem{Setup: setup, Varies: formula.Uses["k"]}, func(_ *Costs, agent int) oracle.Cost {
		return setup.ownLoss(formula.ForAgent(agent, setup.Agents, setup.Dim).At)
	})
	p.Scale.Loops = workOfItem * float64(items)
	return p, nil
}

func formulaDim(key string, formula *expression.Formula, given int) (int, error) {
	least := formula.HighestIndex + 1
	switch {
	case least > limit.Dim || least < 1:
		return 0, fmt.Errorf("-%s uses an index past the limit of %d dimensions", key, limit.Dim)
	case given == 0 && formula.WholeX:
		return 0, fmt.Errorf("-%s uses x as a whole, so say how long it is with -dim", key)
	case given != 0 && given < least:
		return 0, fmt.Errorf("-%s uses x[%d], but -dim is %d and indices start at 0; use -dim %d", key, least-1, given, least)
	}
	return cmp.Or(given, least), nil
}

// CommandSource checks the value of -exec, and that the program exists if it is to run here.
func CommandSource(line, dir string, timeout time.Duration, dim int, here bool) (Source, error) {
	if dim == 0 {
		return Source{}, errors.New("-exec needs -dim, the count of numbers on each line that the command reads")
	}
	command, err := process.NewCommand(line, dir, timeout)
	if err == nil && here {
		err = command.Find()
	}
	return Source{Dim: dim, Build: func(setup Setup) (*Problem, error) { return fromCommand(setup, command) }}, settings.Blame("exec", err)
}

// fromCommand gives each agent a process. It is probed only if setup allows some calls.
func fromCommand(setup Setup, command *process.Command) (*Problem, error) {
	if setup.Agents > limit.Processes {
		return nil, fmt.Errorf("-exec starts a process for each of %d agents, and the limit is %d; use fewer -agents", setup.Agents, limit.Processes)
	}
	p := &Problem{Setup: setup, UserCode: true, simulated: true}
	if p.Probe.None = p.Probe.Calls <= 0; !p.Probe.None && command.Find() != nil {
		p.Probe.None = true
		p.Notes = []string{"The simulator is not on this machine, so it was not probed, and the default step assumes a cost like ‖x − c‖² with c of order 1."}
	}
	return blackBox(p, func(c *Costs, agent int) oracle.Cost {
		simulator, err := command.Start(c.ctx, agent, setup.Agents, setup.Dim)
		if err != nil {
			return valuesOnly(func(int, []float64) float64 { panic(err) })
		}
		c.closers[agent] = simulator.Close
		return setup.ownLoss(func(_ int, x []float64) (float64, error) { return simulator.Ask(x) })
	}), nil
}

// FunctionSource checks one Go function for each agent.
func FunctionSource(costs []func(x []float64) float64, dim int) (Source, error) {
	for agent, cost := range costs {
		if cost == nil {
			return Source{}, fmt.Errorf("the cost of agent %d is nil; give each agent a function", agent)
		}
	}
	if dim == 0 {
		return Source{}, errors.New("set Dim to the length of the x that the Costs take (in Python, dim=)")
	}
	build := func(setup Setup) (*Problem, error) {
		return blackBox(&Problem{Setup: setup, UserCode: true}, func(_ *Costs, agent int) oracle.Cost {
			return setup.ownLoss(func(_ int, x []float64) (float64, error) { return costs[agent](x), nil })
		}), nil
	}
	return Source{Dim: dim, Agents: len(costs), Reason: fmt.Sprintf("there are %d Costs", len(costs)), Build: build}, nil
}

// BuiltinRequest is the value of -problem, with the settings that one or another of them reads. Model has passed CheckModel.
type BuiltinRequest struct {
	Name, Model        string
	Dim, Rows, Support int
	Stream             bool
}

// BuiltinSource finds a built-in problem.
func BuiltinSource(r BuiltinRequest) (Source, error) {
	if _, _, err := syntax.Match("problem", r.Name, "synthetic", "nesterov", "nonconvex-sum", "online-regression"); err != nil {
		return Source{}, settings.Blame("problem", err)
	}
	return Source{Dim: r.Dim, Build: r.build}, nil
}

func (r BuiltinRequest) build(setup Setup) (*Problem, error) {
	switch loss, _ := linear.ParseLoss(r.Model); {
	case loss == linear.Softmax && r.Name == "synthetic":
		return nil, settings.Blame("model", errors.New("generated rows have at most two classes; use logistic, or give softmax a -data file"))
	case r.Name == "synthetic":
		return Synthetic(setup, loss, r.Rows, r.Stream), nil
	case r.Name == "nesterov":
		return Nesterov(setup), nil
	case r.Name == "nonconvex-sum":
		return NonconvexSum(setup), checkRipples(setup)
	case r.Dim > limit.StreamDim:
		return nil, fmt.Errorf("online-regression finds its optimum from a d×d matrix, and the limit is -dim %d", limit.StreamDim)
	case r.Support > r.Dim:
		return nil, fmt.Errorf("-support is %d, more than the dimension %d; lower it", r.Support, r.Dim)
	}
	return OnlineRegression(setup, r.Support), nil
}
