package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/scenarios/internal/demand"
	"example.com/starling/scenarios/internal/settings"
)

// DemandRequest holds the values of the flags of the same names. Data is nil without -data.
type DemandRequest struct {
	Demand       float64
	Lower, Upper string
	Data         *textfile.File
}

// RowsSharing makes each row of the data an agent, whose cost of its amount is a formula over the columns.
func RowsSharing(r DemandRequest, cost string) (Source, error) {
	read := func(formula string) (Source, error) {
		return ColumnSource(*r.Data, DataRequest{Partition: "round-robin"}, RowFormula{Text: formula, Dim: 1})
	}
	s, err := read(cost)
	if plain, notPlain := FormulaSource(cost, 1); err != nil && notPlain == nil { // only the bounds may need the file
		for _, bound := range []string{r.Lower, r.Upper} {
			if rows, unread := read(columnNamed(bound)); unread == nil {
				s, err = Source{Dim: 1, Table: rows.Table, Build: plain.Build}, nil
			}
		}
	}
	if err != nil {
		return s, err
	}
	s.Agents = len(s.Table.Labels)
	s.Reason = fmt.Sprintf("%s has %s, and with -demand each is an agent", r.Data.Name, textfile.Plural(s.Agents, "row"))
	return s.Sharing(r), nil
}

// Sharing turns costs of each agent's own amount into costs of a common price.
func (s Source) Sharing(r DemandRequest) Source {
	build := s.Build
	s.Build = func(setup Setup) (*Problem, error) {
		lower, lowerErr := r.bounds("lower", r.Lower, math.Inf(-1), setup.Agents)
		upper, upperErr := r.bounds("upper", r.Upper, math.Inf(1), setup.Agents)
		own, err := build(Setup{Agents: setup.Agents, Dim: 1, Probe: Probe{None: true}})
		if err = cmp.Or(lowerErr, upperErr, err); err != nil {
			return nil, err
		} else if own.Varies {
			return nil, errors.New("-demand needs costs that stay the same, and this one changes with the round k")
		}
		market, err := demand.NewMarket(r.Demand, lower, upper)
		if err != nil {
			return nil, err
		}
		return own.dual(setup, market), nil
	}
	return s
}

func columnNamed(name string) string { return fmt.Sprintf("col(%q)", name) }

// bounds reads one number for all agents, one for each, or a column's name.
func (r DemandRequest) bounds(key, text string, fallback float64, agents int) ([]float64, error) {
	numbers, err := perVariable(key, text, fallback, strings.Count(text, ":")+1)
	switch {
	case err == nil && len(numbers) > 1 && len(numbers) != agents:
		return nil, settings.Blame(key, fmt.Errorf("there are %d numbers for %s; with -demand, give one for each agent, or one for all", len(numbers), textfile.Plural(agents, "agent")))
	case err == nil || r.Data == nil:
		return perVariable(key, text, fallback, agents)
	}
	table, _, err := readColumns(*r.Data, tablefile.Options{NoLabel: true}, RowFormula{Text: columnNamed(text)})
	if ofCost, ok := errors.AsType[*settings.Error](err); ok {
		err = ofCost.Err
	}
	if err != nil {
		return nil, settings.Blame(key, err)
	}
	return table.Features.Value, nil
}

// dualCost is an agent's cost of the price.
type dualCost struct {
	valuesOnly
	agent *demand.Agent
}

func (p *Problem) dual(setup Setup, market *demand.Market) *Problem {
	setup.Probe.None = !setup.Probe.Sizes && (setup.ScaleFree || p.simulated && setup.Probe.Calls <= 0)
	return blackBox(&Problem{Setup: setup, Market: market, UserCode: p.UserCode, simulated: p.simulated}, func(c *Costs, id int) oracle.Cost {
		loss, point := p.open(c, id), make([]float64, 1)
		agent := market.Agent(id, func(amount float64) float64 {
			point[0] = amount
			return loss.Value(1, point)
		})
		return dualCost{setup.ownLoss(func(_ int, price []float64) (float64, error) { return agent.Dual(price[0], c.Extra(id)), nil }), agent}
	})
}

// Extra is where an agent's cost counts the evaluations that its values take beyond one each.
func (c *Costs) Extra(agent int) *int64 { return &c.extra[agent] }
