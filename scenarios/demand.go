package scenarios

import (
	"errors"
	"fmt"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/scenarios/internal/problem"
)

// checkDemand refuses what cannot go with a shared demand.
func (p *planner) checkDemand() error {
	s := &p.spec
	if s.Demand == nil {
		return nil
	}
	for _, mix := range []struct {
		keys   []string
		reason string
	}{
		{[]string{"set"}, "-lower and -upper bound each agent's amount"},
		{[]string{"l1", "l2"}, "it would act on the price; write the term into the cost"},
		{[]string{"curve", "partition", "weigh", "test", "batch", "stream", "missing"}, "each row of -data is one agent, with the -cost of its amount"},
		{[]string{"leave", "liars"}, "the amounts of all the agents count towards it"},
	} {
		for _, key := range mix.keys {
			if value := s.Get(key); value != "" && value != "none" {
				return fmt.Errorf("-%s cannot go with -demand: %s", key, mix.reason)
			}
		}
	}
	switch {
	case !s.hasOwnCost():
		return errors.New("-demand needs each agent's cost of its own amount x[0]; give -cost or -exec")
	case orDefault(&s.Dim, 1) != 1:
		return fmt.Errorf("-dim is %d, but with -demand each agent has one amount, x[0]", s.Dim)
	case s.LocalOptimum:
		return errors.New("-optimum local cannot go with -demand, whose optimum is found anyway; leave it out")
	}
	return nil
}

func (s *Spec) demand(data *textfile.File) problem.DemandRequest {
	return problem.DemandRequest{Demand: *s.Demand, Lower: s.Lower, Upper: s.Upper, Data: data}
}

// units are those of x. With a demand, -lower and -upper bound the amounts, and the price is free.
func (s *Spec) units() problem.UnitsRequest {
	if s.Demand != nil {
		return problem.UnitsRequest{Set: s.Set, Scale: s.Scale}
	}
	return problem.UnitsRequest{Set: s.Set, Lower: s.Lower, Upper: s.Upper, Scale: s.Scale}
}
