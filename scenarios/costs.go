package scenarios

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"example.com/starling/internal/input"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/expression"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/process"
)

// dataSource is what the user's costs consist of, before the graph says how many agents share them.
type dataSource struct {
	table   *input.Table
	loss    problem.Loss
	formula *expression.Cost
	command *process.Command
	agents  impliedAgents
}

// impliedAgents is a number of agents that follows from another setting. The zero value implies none.
type impliedAgents struct {
	count       int
	key, reason string
}

// chooseCosts keeps the one source of costs that was asked for most firmly.
func (p *Plan) chooseCosts() error {
	sources := []string{"problem", "data", "cost", "exec"}
	chosen, firmest := "", unset
	if len(p.spec.Costs) > 0 {
		chosen, firmest = "Costs", fromCaller
	}
	for _, key := range sources {
		if l := p.given.layer(key); p.spec.Get(key) != "" && l > firmest {
			chosen, firmest = key, l
		}
	}
	if chosen == "" {
		return errors.New("nothing to minimise: give -scenario (such as privacy), -data, -cost or -exec")
	}
	for _, key := range sources {
		if key != chosen && p.spec.Get(key) != "" && p.given.layer(key) == firmest {
			return fmt.Errorf("both %s and %s give the costs; keep one", chosen, key)
		} else if key != chosen {
			p.spec.clear(key)
		}
	}
	// These describe the costs that were overridden.
	for _, key := range []string{"optimum", "exec-dir"} {
		if p.given.layer(key) < firmest {
			p.spec.clear(key)
		}
	}
	for _, key := range []string{"l1", "l2"} {
		if chosen != "problem" && chosen != "data" && p.given.layer(key) == fromBuiltin && p.spec.Get(key) != "" {
			p.warn("The scenario adds -%s %s to each of your costs; -%[1]s 0 leaves it out.", key, p.spec.Get(key))
		}
	}
	if chosen != "problem" && p.given.layer("dim") < firmest && chosen != "exec" && chosen != "Costs" {
		p.spec.Dim = 0
	}
	return nil
}

// callsUserCode reports whether the costs are a program or Go functions.
func (p *Plan) callsUserCode() bool { return p.spec.Exec != "" || len(p.spec.Costs) > 0 }

func (p *Plan) readCosts(source *dataSource) (err error) {
	s := &p.spec
	if s.Model != "" {
		if source.loss, err = problem.ParseLoss(s.Model); err != nil {
			return flagError("model", err)
		}
	}
	switch {
	case s.Data != "":
		return p.readData(source)
	case s.Cost != "":
		return p.readFormula(source)
	case s.Exec != "":
		return p.readCommand(source)
	case len(s.Costs) > 0:
		for agent, cost := range s.Costs {
			if cost == nil {
				return fmt.Errorf("the cost of agent %d is nil; give each agent a function", agent)
			}
		}
		if s.Dim == 0 {
			return errors.New("set Dim to the length of the x that the Costs take")
		}
		source.agents = impliedAgents{len(s.Costs), "", fmt.Sprintf("there are %d Costs", len(s.Costs))}
		return nil
	}
	if _, _, err := syntax.Match("problem", s.Problem, "synthetic", "nesterov", "nonconvex-sum", "online-regression"); err != nil {
		return flagError("problem", err)
	}
	orDefault(&s.Dim, 2)
	return nil
}

func (p *Plan) readData(source *dataSource) error {
	s := &p.spec
	options := input.TableOptions{Label: s.Label, Ignore: s.Ignore, Classes: source.loss.Classifies()}
	if column, ok := strings.CutPrefix(orDefault(&s.Partition, "shuffle"), "column:"); ok && column != "" {
		options.Group = column
	} else if _, _, err := syntax.Match("partition", s.Partition, "shuffle", "round-robin", "sorted", "dirichlet:A", "column:NAME"); err != nil {
		return flagError("partition", err)
	}
	file, err := p.readInput("data")
	if err != nil {
		return err
	}
	source.table, err = input.ReadTable(file, options)
	if errors.Is(err, input.ErrNotTwoClasses) {
		if s.Model != "" {
			return fmt.Errorf("%w. To fit numbers, use -model least-squares or -model absolute", err)
		}
		s.Model, source.loss, options.Classes = "least-squares", problem.LeastSquares, false
		source.table, err = input.ReadTable(file, options)
	}
	if err != nil {
		return err
	}
	orDefault(&s.Model, "logistic")
	p.warnings, p.dataRead = append(p.warnings, source.table.Notes...), describeData(source.table)
	if groups := len(source.table.GroupNames); groups > 0 {
		source.agents = impliedAgents{groups, "partition", fmt.Sprintf("the column %q has %d different values, one for each agent", options.Group, groups)}
	}
	dim := source.table.Features.Cols
	if s.Intercept {
		dim++
	}
	if p.given.layer("intercept") > p.given.layer("dim") || p.given.layer("ignore") > p.given.layer("dim") {
		s.Dim = 0
	}
	return p.settle("dim", &s.Dim, dim, "data", fmt.Sprintf("%s gives %d features", file.Name, dim))
}

func describeData(t *input.Table) string {
	text := fmt.Sprintf("%d rows × %d features", len(t.Labels), t.Features.Cols)
	if t.Label != "" {
		text += "; the label is " + t.Label
	}
	if t.Classes[1] != "" {
		text += fmt.Sprintf("; class %.40q is +1", t.Classes[1])
	}
	return text
}

func (p *Plan) readFormula(source *dataSource) (err error) {
	s := &p.spec
	if source.formula, err = expression.NewCost(s.Cost); err != nil {
		return flagError("cost", err)
	}
	least := source.formula.LeastDim
	switch {
	case least > limit.Dim || least < 1:
		return fmt.Errorf("-cost uses an index past the limit of %d dimensions", limit.Dim)
	case s.Dim == 0 && !source.formula.FixesDim:
		return errors.New("-cost uses x as a whole, so say how long it is with -dim")
	case orDefault(&s.Dim, least) < least:
		return fmt.Errorf("-cost uses x[%d], but -dim is %d and indices start at 0; use -dim %d", least-1, s.Dim, least)
	}
	return nil
}

func (p *Plan) readCommand(source *dataSource) (err error) {
	s := &p.spec
	if p.given.layer("exec") != fromCaller && !s.AllowExec {
		return fmt.Errorf("the scenario runs the command %q; if you trust it, add -allow-exec", s.Exec)
	}
	if s.Dim == 0 {
		return errors.New("-exec needs -dim, the count of numbers on each line that the command reads")
	}
	if s.ExecDir, err = filepath.Abs(s.ExecDir); err != nil {
		return flagError("exec-dir", err)
	}
	if source.command, err = process.NewCommand(s.Exec, s.ExecDir, orDefault(&s.ExecTimeout, 30*time.Second)); err != nil {
		return flagError("exec", err)
	}
	if s.Command.NATS != "" {
		return nil // the workers run it
	}
	if err := source.command.Find(); err != nil {
		return flagError("exec", err)
	}
	return nil
}

func (p *Plan) buildProblem(source *dataSource) (err error) {
	s := &p.spec
	if s.Problem == "synthetic" {
		orDefault(&s.Rows, 20)
		orDefault(&s.Model, "logistic")
	}
	p.settings.Dim, p.sizes = s.Dim, p.method.Sizes(s.Dim)
	if err := p.checkMethodSizes(); err != nil {
		return err
	}
	if err := p.checkMemory(); err != nil {
		return err
	}
	setup := problem.Setup{Agents: p.graph.Agents(), Dim: s.Dim, L1: s.L1, L2: s.L2, Set: p.settings.Set, Mask: s.Mask, Seed: s.Seed}
	switch {
	case source.table != nil:
		p.problem, err = problem.FromData(setup, source.table, problem.DataOptions{
			Loss: source.loss, Partition: s.Partition, Standardize: s.Standardize, Intercept: s.Intercept, Stream: s.Stream,
		})
	case source.formula != nil:
		if p.problem, err = problem.FromExpression(setup, source.formula); err != nil {
			err = flagError("cost", err)
		}
	case source.command != nil:
		if setup.Agents > limit.Processes {
			return fmt.Errorf("-exec starts a process for each of %d agents, and the limit is %d; use fewer -agents", setup.Agents, limit.Processes)
		}
		p.problem = problem.FromCommand(setup, source.command)
	case len(s.Costs) > 0:
		p.problem = problem.FromFunctions(setup, s.Costs)
	case s.Problem == "synthetic":
		p.problem = problem.Synthetic(setup, source.loss, s.Rows, s.Stream)
	case s.Problem == "nesterov":
		p.problem = problem.Nesterov(setup)
	case s.Problem == "nonconvex-sum":
		p.problem = problem.NonconvexSum(setup)
	default:
		if s.Dim > limit.StreamDim {
			return fmt.Errorf("online-regression finds its optimum from a d×d matrix, and the limit is -dim %d", limit.StreamDim)
		}
		if orDefault(&s.Support, s.Dim/2) > s.Dim {
			return fmt.Errorf("-support is %d, more than the dimension %d; lower it", s.Support, s.Dim)
		}
		p.problem = problem.OnlineRegression(setup, s.Support)
	}
	if err != nil {
		return err
	}
	p.warnings = append(p.warnings, p.problem.Notes...)
	return nil
}

func (p *Plan) checkMethodSizes() error {
	z := p.sizes
	if min(z.State, z.Share, z.Memory) < 0 || z.State+z.Share == 0 {
		return fmt.Errorf("the method %s has the sizes %+v; none may be negative, and it must send something", p.method.Name, z)
	}
	if p.method.Needs.Token != 0 && (z.State != p.spec.Dim || z.Share != 0) {
		return fmt.Errorf("the method %s passes a token, so its message must be a state of length %d and no share", p.method.Name, p.spec.Dim)
	}
	return nil
}
