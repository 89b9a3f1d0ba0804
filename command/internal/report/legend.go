package report

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/internal/syntax"
	"example.com/starling/internal/trait"
)

var (
	namedValue = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9-]+(:.*)?$`)
	// vagueValues could belong to many keys.
	vagueValues = []string{"true", "false", "on", "off", "none", "auto", "tune", "inf", "all"}
)

// speaksForItself holds for dgd or top:4, but not for 0.2, nor for a distribution, which could be that of anything.
func (s setting) speaksForItself() bool {
	return namedValue.MatchString(s.value) && !slices.Contains(vagueValues, s.value) && !strings.Contains(results.KeyOf(s.key).Argument, "exponential:")
}

// legendName leaves out each key that its value makes plain.
func legendName(settings []setting) string {
	words := make([]string, len(settings))
	for n, s := range settings {
		shared := slices.ContainsFunc(settings, func(other setting) bool { return other.key != s.key && other.value == s.value })
		if words[n] = s.value; shared || !s.speaksForItself() {
			words[n] = s.key + "=" + cmp.Or(s.value, "unset")
		}
	}
	return strings.Join(words, " ")
}

// legendNames are the settings that differ, if those are short and tell all the runs apart; else nil.
// An algorithm stands for its step and its other settings where it can, since their defaults follow it.
func legendNames(differing [][]setting) []string {
	const longest, algorithm = 60, "algorithm"
	ofMethod := func(key string) bool { // a user's parameter is in no group
		return results.KeyOf(key).Has(trait.Method) || results.KeyOf(key).Name == "" && key != linksKey
	}
	for _, brief := range []bool{slices.ContainsFunc(differing[0], func(s setting) bool { return s.key == algorithm }), false} {
		var names []string
		for _, settings := range differing {
			name := legendName(slices.DeleteFunc(slices.Clone(settings), func(s setting) bool {
				return brief && s.key != algorithm && ofMethod(s.key)
			}))
			if name == "" || len(name) > longest || slices.Contains(names, name) {
				break
			}
			names = append(names, name)
		}
		if len(names) == len(differing) {
			return names
		}
	}
	return nil
}

// shortValue cuts a file's path down to its name, and as many folders as tell it from the axis's other values.
func shortValue(axis results.Axis, value string) string {
	parts := strings.Split(filepath.ToSlash(value), "/")
	if _, err := syntax.Number(parts[len(parts)-1]); err == nil || !strings.Contains(results.KeyOf(axis.Key).Argument, "FILE") {
		return value // such as 1/4 or 1/k
	}
	for from := len(parts) - 1; from > 0; from-- {
		short := strings.Join(parts[from:], "/")
		if !slices.ContainsFunc(axis.Values, func(other string) bool {
			return other != value && strings.HasSuffix("/"+filepath.ToSlash(other), "/"+short)
		}) {
			return short
		}
	}
	return value
}
