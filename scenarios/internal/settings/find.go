package settings

import (
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

//go:embed builtin/*.yaml
var builtinFiles embed.FS

// BuiltinNames lists the scenarios that ship with the program.
func BuiltinNames() (names []string) {
	entries, _ := builtinFiles.ReadDir("builtin")
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".yaml"))
	}
	return names
}

// Builtin is the content of a scenario that ships with the program. Its first line is a comment that sums it up.
func Builtin(name string) ([]byte, error) {
	content, err := builtinFiles.ReadFile("builtin/" + name + ".yaml")
	if err != nil {
		return nil, syntax.Unknown("scenario", name, BuiltinNames())
	}
	return content, nil
}

// Open reads the scenario file at path, or that of the run folder there.
func Open(path string) (textfile.File, error) {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		path = filepath.Join(path, "scenario.yaml")
	} else if err == nil && info.Size() > limit.ScenarioBytes {
		return textfile.File{}, tooLarge(path)
	}
	return textfile.Load(path)
}

func tooLarge(path string) error {
	return fmt.Errorf("%s is larger than the %d MiB allowed for a scenario file", path, limit.ScenarioBytes>>20)
}
