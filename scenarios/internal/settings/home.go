package settings

import (
	"iter"
	"os"
	"path/filepath"
	"strings"
)

// Home is the folder of a scenario file that a run wrote. Its paths are absolute, so that the folder can move alone.
// If it moves with its inputs, they are looked for around it. The zero Home finds nothing.
type Home string

// HomeOf is the home of the scenario file at path, if that has the name which a run gives it.
func HomeOf(path string) Home {
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil || filepath.Base(path) != "scenario.yaml" {
		return ""
	}
	return Home(dir)
}

// Files yields the files that a recorded path may have become, the closest match first.
func (h Home) Files(path string) iter.Seq[string] { return h.around(path, false) }

// Folders is Files for a recorded folder.
func (h Home) Folders(path string) iter.Seq[string] { return h.around(path, true) }

// around puts ever shorter ends of path, which may come from another system, in the home and the folders above it.
func (h Home) around(path string, folders bool) iter.Seq[string] {
	const above = 4 // from cells/N to the sweep, runs and the project
	parts := strings.FieldsFunc(path, func(c rune) bool { return c == '/' || c == '\\' })
	return func(yield func(string) bool) {
		for first := 0; first <= len(parts) && h != ""; first++ {
			dir := string(h)
			for range above + 1 {
				place := filepath.Join(dir, filepath.Join(parts[first:]...))
				if info, err := os.Stat(place); err == nil && (folders && info.IsDir() || !folders && info.Mode().IsRegular()) && !yield(place) {
					return
				}
				dir = filepath.Dir(dir)
			}
		}
	}
}
