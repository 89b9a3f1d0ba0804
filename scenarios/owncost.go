package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/process"
	"example.com/starling/scenarios/internal/settings"
)

func (s *Spec) hasOwnCost() bool { return s.Cost != "" || s.Exec != "" || len(s.Costs) > 0 }

// findExecDir follows a simulator that moved with its run.
func (p *planner) findExecDir() {
	s := &p.spec
	if _, err := os.Stat(cmp.Or(s.ExecDir, ".")); err != nil && s.ReadFile == nil {
		words, _ := process.Words(s.Exec)
		if moved, ok := s.home.Folder(s.ExecDir, words); ok {
			p.warnings.Addf("%s is missing, so the command runs in %s.", s.ExecDir, moved)
			s.ExecDir = moved
		}
	}
	s.ExecDir = settings.Absolute("exec-dir", cmp.Or(s.ExecDir, "."))
}

func (p *planner) chooseSet() (err error) {
	s := &p.spec
	p.unless(s.hasOwnCost(), "it is for your own cost; data have -standardize", "scale")
	if bounds := max(p.given.layer("lower"), p.given.layer("upper")); s.Lower+s.Upper != "" && p.given.layer("set") < bounds {
		s.Set = ""
	} else if s.Set != "" && s.Set != "none" && p.given.layer("set") > bounds {
		s.Lower, s.Upper = "", ""
	}
	switch {
	case s.Lower+s.Upper != "" && !s.hasOwnCost():
		return errors.New("-lower and -upper are for your own cost; these costs take one pair of bounds for all variables, as -set box:LO:HI")
	case s.Scale != "" && s.L1 > 0 && p.run.Method.Needs.Proximal:
		return fmt.Errorf("%s applies -l1 in its own step, which knows no -scale; write the term into the cost, or use -algorithm odsg", s.Algorithm)
	}
	p.units, p.run.Settings.Set, err = problem.ReadUnits(problem.UnitsRequest{Set: orDefault(&s.Set, "none"), Lower: s.Lower, Upper: s.Upper, Scale: s.Scale}, s.Dim)
	return err
}

// setText names the set in a message.
func (p *planner) setText() string {
	if p.spec.Lower+p.spec.Upper != "" {
		return "of -lower and -upper"
	}
	return p.spec.Set
}

// guardOwnCost keeps the oracle inside the set, and settles what a failure leads to.
func (p *planner) guardOwnCost() (err error) {
	s, o := &p.spec, &p.run.Settings.Oracle
	p.rules.Metered = s.Exec != "" && s.Budget > 0
	patience, err := measure.ReadPatience(cmp.Or(s.OnFailure, "stop"), p.rules.Metered)
	if p.unless(s.hasOwnCost(), "only your own cost can fail", "on-failure"); err != nil || !s.hasOwnCost() {
		return err
	}
	p.rules.Patience = patience
	o.Confined, o.Skips = p.units.Set.Shape != geometry.Everywhere, patience.Skip || p.rules.Metered
	return nil
}
