package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
)

// Get returns a setting as text, or "" if it is unset or there is no such key.
func (s *Spec) Get(key string) string {
	if k := s.key(key); k != nil {
		return k.value(s).Get()
	}
	return ""
}

// Override changes a setting as its flag would. The key "scenario" loads one beneath the settings already made.
func (s *Spec) Override(key, text string) error {
	if key == "scenario" {
		return s.rebase(text)
	}
	if s.key(key) == nil {
		key = syntax.Respelt(key)
	}
	if s.key(key) == nil {
		return syntax.Unknown("setting", key, keyNames(s.Keys()))
	}
	return settings.Blame(key, s.assign(key, text, settings.FromCaller))
}

func (s *Spec) rebase(scenario string) error {
	for moved := range s.home.Files(scenario) {
		if _, err := os.Stat(scenario); err != nil && settings.IsPath(scenario) {
			scenario = moved
		}
	}
	base, err := load(scenario, s.Methods)
	if err != nil {
		return settings.Blame("scenario", err)
	}
	base.Methods = s.Methods
	for _, p := range s.Parameters {
		_ = base.parameter(p.Name).Set(p.Value)
	}
	_, seeded := s.origins["seed"]
	for _, key := range s.Keys() {
		from := s.layer(key.Name)
		if from <= settings.FromBuiltin || key.Name == "seed" && !seeded && s.Seed == 0 || key.Name == "name" && from != settings.FromCaller {
			continue
		}
		if err := base.assign(key.Name, s.Get(key.Name), from); err != nil {
			return settings.Blame(key.Name, err)
		}
	}
	if s.Links != nil {
		base.Links = s.Links
	}
	if s.Steps != nil && s.base == "" {
		base.Steps = s.Steps
	}
	base.Costs, base.Network, base.ReadFile = s.Costs, s.Network, s.ReadFile
	base.Lies, base.Defences = s.Lies, s.Defences
	base.home = cmp.Or(s.home, base.home)
	*s = base
	return nil
}

func (s *Spec) assign(key, text string, from settings.Layer) error {
	field := s.key(key).value(s)
	if err := field.Set(strings.TrimSpace(text)); err != nil {
		return err
	}
	s.origins = s.origins.With(key, settings.Origin{Layer: from, Text: field.Get()})
	return nil
}

func (s *Spec) layer(key string) settings.Layer { return s.origins.Layer(key, s.Get(key)) }

func (s *Spec) hasOwnCost() bool { return s.Cost+s.Curve+s.Exec != "" || len(s.Costs) > 0 }

// put records a value that the program chose, and which is therefore valid. Empty text unsets the key.
func (s *Spec) put(key, text string) { _ = s.key(key).value(s).Set(text) }

// checkRanges holds fields set in Go to the same rules as flags.
func (s *Spec) checkRanges() error {
	scratch := *s
	for _, key := range keys {
		if field := key.value(&scratch); field.Get() != "" {
			if err := field.Set(field.Get()); err != nil {
				return settings.Blame(key.Name, err)
			}
		}
	}
	return s.checkParameters()
}

// blame names the scenario file's key in place of the flag, if that is where the value came from.
func (s *Spec) blame(err error) error {
	if fault, ok := errors.AsType[*settings.Error](err); ok && s.layer(fault.Key) == settings.FromFile {
		return fmt.Errorf("the scenario file's %s: %w", fault.Key, fault.Err)
	}
	return err
}
