package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"example.com/starling/internal/syntax"
)

// Get returns a setting as text, or "" if it is unset or there is no such key.
func (s *Spec) Get(key string) string {
	if k := findKey(key); k != nil {
		return k.value(s).get()
	}
	return ""
}

// Override changes a setting as its flag would. The key "scenario" loads one beneath the settings already made.
func (s *Spec) Override(key, text string) error {
	if key == "scenario" {
		return s.rebase(text)
	}
	if findKey(key) == nil {
		return syntax.Unknown("setting", key, keyNames())
	}
	if err := s.assign(key, text, fromCaller); err != nil {
		return flagError(key, err)
	}
	return nil
}

func (s *Spec) rebase(scenario string) error {
	base, err := Load(scenario)
	if err != nil {
		return flagError("scenario", err)
	}
	for _, key := range keys {
		from := s.layer(key.Name)
		if _, seeded := s.origins["seed"]; key.Name == "seed" && !seeded && s.Seed == 0 || key.Name == "name" && from != fromCaller {
			continue
		}
		if from > fromBuiltin {
			if err := base.assign(key.Name, s.Get(key.Name), from); err != nil {
				return flagError(key.Name, err)
			}
		}
	}
	if s.Links != nil {
		base.Links = s.Links
	}
	if s.Steps != nil && s.base == "" {
		base.Steps = s.Steps
	}
	base.Costs, base.Methods, base.Network, base.ReadFile = s.Costs, s.Methods, s.Network, s.ReadFile
	*s = base
	return nil
}

func (s *Spec) assign(key, text string, from layer) error {
	field := findKey(key).value(s)
	if err := field.set(strings.TrimSpace(text)); err != nil {
		return err
	}
	// Copies of a Spec share the map.
	origins := map[string]origin{}
	maps.Copy(origins, s.origins)
	origins[key] = origin{from, field.get()}
	s.origins = origins
	return nil
}

// clear unsets a key that has no part in the run.
func (s *Spec) clear(key string) { _ = findKey(key).value(s).set("") }

// checkRanges holds fields set in Go to the same rules as flags.
func (s *Spec) checkRanges() error {
	scratch := *s
	for _, key := range keys {
		if field := key.value(&scratch); field.get() != "" {
			if err := field.set(field.get()); err != nil {
				return flagError(key.Name, err)
			}
		}
	}
	return nil
}

// settingError is a fault in the value of one key.
type settingError struct {
	key string
	error
}

func (e *settingError) Error() string { return fmt.Sprintf("-%s: %v", e.key, e.error) }
func (e *settingError) Unwrap() error { return e.error }

func flagError(key string, err error) error { return &settingError{key, err} }

// blame names the scenario file's key in place of the flag, if that is where the value came from.
func (s *Spec) blame(err error) error {
	var fault *settingError
	if errors.As(err, &fault) && s.layer(fault.key) == fromFile {
		return fmt.Errorf("the scenario file's %s: %w", fault.key, fault.error)
	}
	return err
}
