package scenarios

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/starling/scenarios/internal/settings"
)

// These settle what happens when a flag, a scenario file and a built-in scenario disagree.

// chooseCosts keeps the one source of costs that was asked for most firmly.
func (p *planner) chooseCosts() error {
	sources := []string{"problem", "data", "cost", "exec"}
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
		return errors.New("nothing to minimise: give -scenario (such as privacy), -data, -cost or -exec")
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
	if chosen != "problem" && p.given.layer("dim") < firmest && chosen != "exec" && chosen != "Costs" {
		p.spec.Dim = 0
	}
	return nil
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
