package scenarios

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"

	"example.com/starling/internal/input/textfile"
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

// readInput reads the file that a key names, checks any recorded hash, and records the path and hash.
func (p *planner) readInput(key string) (*textfile.File, error) {
	s, hashKey := &p.spec, key+"-sha256"
	file := textfile.File{Name: s.Get(key)}
	var err error
	if s.ReadFile != nil {
		file.Bytes, err = s.ReadFile(file.Name)
	} else {
		s.put(key, settings.Absolute(key, file.Name))
		file, err = textfile.Load(file.Name)
	}
	if err != nil {
		return nil, settings.Blame(key, err)
	}
	hash := fmt.Sprintf("%x", sha256.Sum256(file.Bytes))
	if recorded := s.Get(hashKey); recorded != "" && recorded != hash && p.given.layer(hashKey) >= p.given.layer(key) {
		return nil, fmt.Errorf("%s has changed since this scenario recorded its hash; restore the file, or start a new run with -%s to use it as it is now",
			file.Name, key)
	}
	s.put(hashKey, hash)
	return &file, nil
}

// orDefault fills in a field that is unset, and returns it.
func orDefault[T comparable](field *T, fallback T) T {
	*field = cmp.Or(*field, fallback)
	return *field
}
