package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

var errHelp, errVersion = errors.New("help was asked for"), errors.New("the version was asked for")

// flags are the settings, the one that chooses the scenario beneath them, and those of a report's figure.
func flags(spec *scenarios.Spec) []scenarios.Key {
	scenario := scenarios.Key{Name: "scenario", Group: "Run", Argument: "NAME|FILE", Help: "a built-in scenario (see starling list) or a YAML file; flags override it"}
	return slices.DeleteFunc(slices.Concat([]scenarios.Key{scenario}, spec.Keys(), figureKeys()), func(k scenarios.Key) bool { return k.Group == "" })
}

// parse reads Go-style flags. Unlike package flag, it lets them follow other arguments, and suggests a name for a misspelt one.
func (in *invocation) parse(arguments []string) error {
	c, known, scenario := in.command, flags(&in.spec), ""
	repeated := map[string]bool{}
	var unknown []scenarios.Parameter // which the file of -method may yet declare
	for len(arguments) > 0 {
		argument := arguments[0]
		arguments = arguments[1:]
		if argument == "--" {
			in.arguments = append(in.arguments, arguments...)
			break
		}
		if !strings.HasPrefix(argument, "-") {
			in.arguments = append(in.arguments, argument)
			continue
		}
		name, text, hasText := strings.Cut(strings.TrimLeft(argument, "-"), "=")
		key, err := findFlag(known, c, name)
		hasNext := len(arguments) > 0 && !isFlag(known, arguments[0])
		switch {
		case errors.As(err, new(unknownFlag)) && (hasText || hasNext):
			if !hasText {
				text, arguments = arguments[0], arguments[1:]
			}
			unknown, repeated[name] = append(unknown, scenarios.Parameter{Name: name, Value: text}), true
			continue
		case err != nil:
			return err
		case hasText:
		case key.Argument == "":
			text = "true"
		case !hasNext:
			return fmt.Errorf("-%s needs a value: -%s %s", name, name, key.Argument)
		default:
			text, arguments = arguments[0], arguments[1:]
		}
		if repeated[name] && key.Separator() != "" {
			text = in.spec.Get(name) + key.Separator() + text
		}
		switch {
		case name == "scenario":
			scenario = text
		case key.Group == figureGroup:
			err = in.setFigure(name, text)
		default:
			repeated[name] = true
			err = in.spec.Override(name, text)
		}
		if err != nil {
			return err
		}
	}
	varied, over := in.spec.Command.Vary, in.spec.Command.Over // by flags
	if err := in.settle(scenario, unknown); err != nil {
		return err
	}
	if takesArguments := c.arguments != "" && !strings.Contains(c.arguments, "-") && c.name != ""; !takesArguments && len(in.arguments) > 0 {
		return fmt.Errorf("%q belongs to no flag; put quotes around a value with spaces, and write a switch as -json or -json=false", in.arguments[0])
	}
	for _, axis := range varied {
		if name, _, _ := strings.Cut(axis, "="); repeated[name] {
			in.warn(fmt.Sprintf("-%s has no effect: -vary replaces it.", name))
		}
	}
	if name, _, _ := strings.Cut(over, "="); repeated[name] {
		in.warn(fmt.Sprintf("-%s has no effect: -over replaces it.", name))
	}
	return nil
}

// settle loads the scenario and the method, either of which may depend on the other, and then sets the method's parameters.
func (in *invocation) settle(scenario string, parameters []scenarios.Parameter) error {
	loadScenario := func() error { return in.spec.Override("scenario", scenario) }
	for _, load := range []func() error{in.spec.LoadMethod, loadScenario, in.spec.LoadMethod} {
		if err := load(); err != nil {
			return err
		}
	}
	for _, p := range parameters {
		if _, err := findFlag(flags(&in.spec), in.command, syntax.Respelt(p.Name)); err != nil {
			return err
		}
		if err := in.spec.Override(p.Name, p.Value); err != nil {
			return err
		}
	}
	return nil
}

type unknownFlag struct{ error }

func isFlag(known []scenarios.Key, argument string) bool {
	return strings.HasPrefix(argument, "-") && slices.ContainsFunc(known, func(k scenarios.Key) bool { return k.Name == strings.TrimLeft(argument, "-") })
}

func findFlag(known []scenarios.Key, c command, name string) (scenarios.Key, error) {
	if name == "h" || name == "help" {
		return scenarios.Key{}, errHelp
	}
	var names []string
	for _, key := range known {
		switch {
		case key.Name == name && c.takes(key):
			return key, nil
		case key.Name == name && name == "vary" && c.name == "":
			return key, errors.New("-vary belongs to a sweep; write starling sweep, and then the flags")
		case key.Name == name && name == "over":
			return key, errors.New("-over belongs to a search; write starling limit, and then the flags")
		case key.Name == name && key.Group == figureGroup:
			return key, fmt.Errorf("-%s belongs to a figure; finish the run, and then write starling report DIR -%[1]s %s", name, key.Argument)
		case key.Name == name:
			return key, fmt.Errorf("starling %s does not take -%s; starling %s -help lists what it does take", c.name, name, c.name)
		}
		names = append(names, "-"+key.Name)
	}
	if name == "version" {
		return scenarios.Key{}, errVersion
	}
	return scenarios.Key{}, unknownFlag{syntax.Unknown("flag", "-"+name, append(names, "-version"))}
}
