package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/starling/scenarios/internal/effect"
	"example.com/starling/scenarios/internal/method"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/settings"
)

// These settle what happens when a flag, a scenario file and a built-in scenario disagree, and drop what has no effect.

// chooseCosts keeps the one source of costs that was asked for most firmly.
func (p *planner) chooseCosts() error {
	formula := p.formulaOverData()
	sources := slices.DeleteFunc([]string{"problem", "data", "cost", "curve", "exec"}, p.spec.isParameter)
	chosen, firmest := "", settings.Unset
	if len(p.spec.Costs) > 0 {
		chosen, firmest = "Costs", settings.FromCaller
	}
	for _, key := range sources {
		if l := p.given.layer(key); p.spec.Get(key) != "" && l > firmest {
			chosen, firmest = key, l
		}
	}
	if chosen == "" {
		return errors.New("nothing to minimise: give -scenario (such as privacy), -data, -cost or -exec, or from Python costs=")
	}
	if formula != "" && (chosen == "data" || chosen == formula) {
		chosen, sources = formula, slices.DeleteFunc(sources, func(key string) bool { return key == "data" })
	} else if chosen == "curve" {
		return errors.New("-curve predicts a column of a file; name the file with -data")
	}
	for _, key := range sources {
		if key != chosen && p.spec.Get(key) != "" && p.given.layer(key) == firmest {
			return fmt.Errorf("both %s and %s give the costs; keep one", chosen, key)
		} else if key != chosen {
			p.spec.put(key, "")
		}
	}
	// These describe the costs that were overridden.
	for _, key := range []string{"optimum", "exec-dir"} {
		if p.given.layer(key) < firmest {
			p.spec.put(key, "")
		}
	}
	for _, key := range []string{"l1", "l2"} {
		if chosen != "problem" && chosen != "data" && p.given.layer(key) == settings.FromBuiltin && p.spec.Get(key) != "" {
			p.warnings.Addf("The scenario adds -%s %s to each of your costs; -%[1]s 0 leaves it out.", key, p.spec.Get(key))
		}
	}
	if chosen != "problem" && p.given.layer("dim") < p.given.layer(chosen) && chosen != "exec" && chosen != "Costs" {
		p.spec.Dim = 0
	}
	return nil
}

// formulaOverData is the key whose formula is over the rows of -data, if there is one. Where one of the two overrides
// the other's layer, a cost that needs no columns does not join the data, and nor does a formula beneath a firmer -model.
func (p *planner) formulaOverData() string {
	s, layer, key := &p.spec, p.given.layer, "curve"
	if s.Curve == "" || s.Cost != "" && layer("cost") > layer("curve") {
		key = "cost"
	}
	apart := key == "cost" && layer(key) != layer("data") && problem.StandsAlone(s.Cost)
	if s.Data == "" || s.Get(key) == "" || apart {
		return ""
	}
	if s.Model != "" && layer("model") > layer(key) {
		s.Cost, s.Curve = "", ""
		return ""
	}
	return key
}

func (p *planner) chooseMethod() (err error) {
	s := &p.spec
	if p.catalogue, err = method.NewCatalogue(s.Methods); err != nil {
		return err
	}
	for name := range s.Steps {
		if _, err := p.catalogue.Find(name); err != nil {
			return fmt.Errorf("steps: %w", err)
		}
	}
	if len(s.Methods) > 0 && p.given.layer("algorithm") == settings.FromBuiltin || s.Method != "" && p.given.layer("algorithm") < p.given.layer("method") {
		s.Algorithm = ""
	}
	if (s.hasRowFormula() || s.Demand != nil) && len(s.Methods) == 0 {
		orDefault(&s.Algorithm, "newton")
	}
	if s.Step != "" && p.given.layer("algorithm") == settings.FromCaller && p.given.layer("step") == settings.FromFile {
		p.warnings.Addf("The scenario file fixes the step at %s; add -step auto -oracle auto for the defaults of %s.", s.Step, s.Algorithm)
	}
	p.run.Method, err = p.catalogue.Find(orDefault(&s.Algorithm, p.catalogue[0].Name))
	s.Step, s.Steps = cmp.Or(s.Step, s.Steps[s.Algorithm]), nil
	return settings.Blame("algorithm", err)
}

// fillIn lets the firmer of two settings that contradict each other stand, and gives the plain defaults.
func (p *planner) fillIn() error {
	s, layer := &p.spec, p.given.layer
	if bounds := max(layer("lower"), layer("upper")); s.Lower+s.Upper != "" && layer("set") < bounds {
		s.Set = ""
	} else if s.Set != "" && s.Set != "none" && layer("set") > bounds {
		s.Lower, s.Upper = "", ""
	}
	if layer("time") == settings.FromBuiltin && layer("rounds") > settings.FromBuiltin {
		s.Time = 0
	}
	if s.Network != nil && layer("graph") != settings.FromCaller {
		s.Graph = ""
	}
	if s.Collude != "" && s.Mask > 0 && layer("eavesdrop") == settings.Unset {
		s.Eavesdrop = true
	}
	for _, key := range s.programKeys() {
		if key.hash != nil {
			*key.hash(s) = "" // until the file is read
		}
		if key.fallback != "" && s.Get(key.Name) == "" {
			s.put(key.Name, key.fallback)
		}
	}
	return nil
}

// prune drops the settings that are known by this stage to have no effect, and warns of those that the user gave.
func (p *planner) prune(stage effect.Stage) func() error {
	return func() error {
		s := &p.spec
		known := effect.Run{
			Get: s.Get, OwnCost: s.hasOwnCost(), GraphFile: s.namesFile("graph"),
			Config: &p.run.Config, Felt: p.run.Felt, Costs: p.run.Costs, UsesMu: p.run.Steps.UsesMu,
		}
		for _, key := range s.Keys() {
			for _, need := range key.needs {
				if need.Stage != stage || s.Get(key.Name) == "" {
					continue
				}
				if reason := need.Unmet(&known); reason != "" {
					p.drop(key, reason)
				}
			}
		}
		return nil
	}
}

func (p *planner) drop(key Key, reason string) {
	if p.given.layer(key.Name) > settings.FromBuiltin && p.given.Get(key.Name) != "" {
		p.dropped.Addf("-%s has no effect: %s.", key.Name, reason)
	}
	if p.spec.put(key.Name, ""); key.hash != nil {
		*key.hash(&p.spec) = ""
	}
}

// settle gives a count the value that the key byKey implies, unless the user asked for another just as firmly.
func (p *planner) settle(key string, field *int, implied int, byKey, reason string) error {
	if asked := p.given.layer(key); *field != 0 && *field != implied && asked > settings.FromBuiltin && asked >= p.given.layer(byKey) {
		return fmt.Errorf("-%s is %d, but %s; leave -%s out", key, *field, reason, key)
	}
	*field = implied
	return nil
}

// orDefault fills in a field that is unset, and returns it.
func orDefault[T comparable](field *T, fallback T) T {
	*field = cmp.Or(*field, fallback)
	return *field
}
