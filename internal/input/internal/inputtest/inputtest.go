// Package inputtest holds what the readers' tests share.
package inputtest

import (
	"errors"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/starling/internal/input/textfile"
)

// File holds text under the name "f".
func File(text string) textfile.File { return textfile.File{Name: "f", Bytes: []byte(text)} }

// WantError checks for an error that holds each of the parts, which are separated by " … ".
func WantError(t *testing.T, err error, parts string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want %q", parts)
	}
	for part := range strings.SplitSeq(parts, " … ") {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("error %q lacks %q", err, part)
		}
	}
}

// WantNote checks for a note that holds part or, if that is "", for no notes.
func WantNote(t *testing.T, notes []string, part string) {
	t.Helper()
	if part == "" && len(notes) > 0 || part != "" && !slices.ContainsFunc(notes, func(n string) bool { return strings.Contains(n, part) }) {
		t.Errorf("notes are %q, want %q", notes, part)
	}
}

// SharedFile loads public data from beside the repository, or skips the test.
func SharedFile(t *testing.T, name string) textfile.File {
	t.Helper()
	f, err := textfile.Load("../../../../shared/data/" + name)
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the public data is not here")
	}
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// IsNotFinite reports whether value is NaN or infinite.
func IsNotFinite(value float64) bool { return math.IsNaN(value) || math.IsInf(value, 0) }

// CheckNamesFile checks that an error about a File starts with its name, and is short.
func CheckNamesFile(t *testing.T, err error) {
	t.Helper()
	if !strings.HasPrefix(err.Error(), "f") || len(err.Error()) > 4000 {
		t.Fatalf("the error does not name the file, or runs on: %v", err)
	}
}
