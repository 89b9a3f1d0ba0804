// Package resolve settles what happens when a flag, a scenario file and a built-in scenario disagree: the firmer one stands.
package resolve

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
)

// Sheet is the program's settings as text. A method's parameter that has taken a setting's name is not among them.
type Sheet struct {
	Field func(key string) settings.Value
	// Layer is that of the value which the run was given, whatever has become of it.
	Layer func(key string) settings.Layer
	// These say whether costs, methods and a graph came as values of Go.
	HasCosts, HasMethods, HasNetwork bool
	Notes                            *syntax.Notes
}

// Get is a setting as it stands.
func (s Sheet) Get(key string) string { return s.Field(key).Get() }

func (s Sheet) has(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return s.Get(key) != "" })
}

func (s Sheet) put(key, valid string) { _ = s.Field(key).Set(valid) }

func (s Sheet) clear(keys ...string) {
	for _, key := range keys {
		s.put(key, "")
	}
}

// Algorithm clears one that gives way to the user's own methods, and chooses newton where that suits the costs best.
func (s Sheet) Algorithm() error {
	layer := s.Layer("algorithm")
	if s.HasMethods && layer == settings.FromBuiltin || s.has("method") && layer < s.Layer("method") {
		s.clear("algorithm")
	}
	if (s.has("data") && s.has("cost", "curve") || s.has("demand")) && !s.HasMethods && !s.has("algorithm") {
		s.put("algorithm", "newton")
	}
	if s.has("step") && layer == settings.FromCaller && s.Layer("step") == settings.FromFile {
		s.Notes.Addf("The scenario file fixes the step at %s; add -step auto -oracle auto for the defaults of %s.", s.Get("step"), s.Get("algorithm"))
	}
	return nil
}

// Pairs settles the other settings that contradict or imply each other.
func (s Sheet) Pairs() error {
	if bounds := max(s.Layer("lower"), s.Layer("upper")); s.has("lower", "upper") && s.Layer("set") < bounds {
		s.clear("set")
	} else if s.has("set") && s.Get("set") != "none" && s.Layer("set") > bounds {
		s.clear("lower", "upper")
	}
	if s.Layer("time") == settings.FromBuiltin && s.Layer("rounds") > settings.FromBuiltin {
		s.clear("time")
	}
	if s.HasNetwork && s.Layer("graph") != settings.FromCaller {
		s.clear("graph")
	}
	if s.has("collude") && s.has("mask") && s.Layer("eavesdrop") == settings.Unset {
		s.put("eavesdrop", "true")
	}
	return nil
}

// Server has a built-in scenario's graph give way to a method that needs a server.
func (s Sheet) Server() {
	if graph := s.Get("graph"); s.Layer("graph") == settings.FromBuiltin && graph != "star" && graph != "complete" {
		s.Notes.Addf("%s needs a server, so it runs on -graph star, and not on the scenario's %s.", s.Get("algorithm"), graph)
		s.put("graph", "star")
	}
}

// Settle gives a count the value that a setting of another layer implies, unless the user asked for another just as firmly.
func (s Sheet) Settle(key string, implied int, by settings.Layer, reason string) error {
	count := strconv.Itoa(implied)
	if asked := s.Layer(key); s.has(key) && s.Get(key) != count && asked > settings.FromBuiltin && asked >= by {
		return fmt.Errorf("-%s is %s, but %s; leave -%s out", key, s.Get(key), reason, key)
	}
	return settings.Blame(key, s.Field(key).Set(count))
}
