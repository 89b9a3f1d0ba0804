package scenarios

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
)

// Keys lists the settings, with the parameters of the spec's Methods at the end of their group.
func (s *Spec) Keys() []Key {
	var own []Key
	for _, m := range s.Methods {
		for _, p := range m.Parameters {
			if findKey(p.Name) == nil && !slices.ContainsFunc(own, func(k Key) bool { return k.Name == p.Name }) {
				own = append(own, parameterKey(p.Name, fmt.Sprintf("%s: %s", m.Name, cmp.Or(p.Help, "a parameter"))))
			}
		}
	}
	return slices.Insert(Keys(), slices.IndexFunc(keys, func(k Key) bool { return k.Group == "Problem" }), own...)
}

func parameterKey(name, help string) Key {
	return Key{name, "Method", "NUMBER", help, func(s *Spec) value { return parameterValue{&s.Parameters, name} }}
}

// key finds a setting: one of the program's, or a parameter that is set or that one of the spec's Methods declares.
func (s *Spec) key(name string) *Key {
	if key := findKey(name); key != nil {
		return key
	}
	if (parameterValue{&s.Parameters, name}).Get() != "" || slices.Contains(keyNames(s.Keys()), name) {
		return new(parameterKey(name, ""))
	}
	return nil
}

type parameterValue struct {
	all  *[]Parameter
	name string
}

func (v parameterValue) Get() string {
	for _, p := range *v.all {
		if p.Name == v.name {
			return p.Value
		}
	}
	return ""
}

// Set leaves the old slice alone, since copies of a Spec share it.
func (v parameterValue) Set(text string) error {
	*v.all = slices.DeleteFunc(slices.Clone(*v.all), func(p Parameter) bool { return p.Name == v.name })
	if text != "" && text != "auto" {
		*v.all = append(*v.all, Parameter{v.name, text})
	}
	slices.SortFunc(*v.all, func(a, b Parameter) int { return cmp.Compare(a.Name, b.Name) })
	return nil
}

// builtinParameters are the keys that any method may declare as a parameter.
var builtinParameters = []string{"rho", "gamma", "local"}

var parameterName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

// checkParameters refuses a declared name that cannot be a flag, and a value for one that is not declared.
func (s *Spec) checkParameters() error {
	declared, taken := []string{}, slices.Concat(keyNames(keys), settings.FileKeys, []string{"h", "help", "version"})
	for _, m := range s.Methods {
		for _, p := range m.Parameters {
			if !parameterName.MatchString(p.Name) || slices.Contains(taken, p.Name) && !slices.Contains(builtinParameters, p.Name) {
				return fmt.Errorf("the method %s has a parameter %q; its name must be made of small letters, digits and hyphens, and be no other flag's", m.Name, p.Name)
			}
			declared = append(declared, p.Name)
		}
	}
	for _, p := range s.Parameters {
		if findKey(p.Name) != nil {
			return fmt.Errorf("parameters: %s has a key and a field of its own; set that", p.Name)
		}
		if !slices.Contains(declared, p.Name) {
			return fmt.Errorf("parameters: %w; a parameter needs the program whose method declares it", syntax.Unknown("parameter", p.Name, declared))
		}
	}
	return nil
}
