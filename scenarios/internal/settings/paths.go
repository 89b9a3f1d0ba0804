package settings

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/starling/internal/syntax"
	"example.com/starling/network"
)

// WeightRules are the values of the key weights that name no file.
var WeightRules = []string{"metropolis", "uniform", "optimal"}

// namesPath reports whether a key's value is a path, and not a name that the program knows.
func namesPath(key, text string) bool {
	switch key {
	case "data", "exec-dir", "out", "nats-creds", "nats-ca", "nats-cert", "nats-key":
		return text != ""
	case "graph":
		name, _, _ := strings.Cut(text, ":")
		return text != "" && !slices.ContainsFunc(network.Families(), func(f network.Family) bool { return f.Name == name })
	case "test":
		_, err := syntax.Number(text)
		return text != "" && err != nil
	case "weights":
		return text != "" && !slices.Contains(WeightRules, text)
	}
	return false
}

// samplesPrefix marks a law of time that is given by a file of measured times.
const samplesPrefix = "samples:"

// Samples is the file that a value such as samples:times.txt names.
func Samples(key, text string) (path string, ok bool) {
	path, ok = strings.CutPrefix(text, samplesPrefix)
	return path, ok && (key == "delay" || key == "compute")
}

// Path is the path in a key's value, which must hold one.
func Path(key, text string) string {
	if path, ok := Samples(key, text); ok {
		return path
	}
	return text
}

// IsPath tells a file, even a missing one, from a misspelt name.
func IsPath(text string) bool {
	name, _, _ := strings.Cut(text, ":")
	_, err := os.Stat(text)
	return err == nil || strings.ContainsAny(name, `./\`)
}

// NamesFile reports whether a key's value names a file. If not, it is a known name or a misspelt one.
func NamesFile(key, text string) bool { return namesPath(key, text) && IsPath(text) }

// rebase makes a path that is relative to dir relative to the working folder.
func rebase(key, text, dir string) string {
	if path, ok := Samples(key, text); ok {
		return samplesPrefix + rebase("data", path, dir)
	}
	if !namesPath(key, text) || filepath.IsAbs(text) {
		return text
	}
	if text = filepath.Join(dir, text); !namesPath(key, text) {
		return "./" + text
	}
	return text
}

// Absolute is a key's value with any path in it made absolute.
func Absolute(key, text string) string {
	if path, ok := Samples(key, text); ok {
		return samplesPrefix + Absolute("data", path)
	}
	if NamesFile(key, text) || namesPath(key, text) && (key == "data" || key == "test" || key == "exec-dir") {
		if absolute, err := filepath.Abs(text); err == nil {
			return absolute
		}
	}
	return text
}
