// Package settings reads and writes settings as text and as scenario files, and keeps track of where each came from.
// It knows their syntax, and not what they mean.
package settings

import (
	"fmt"
	"maps"
	"strings"
)

// Layer ranks the sources of a setting. A higher one overrides a lower one that it contradicts.
type Layer int

// The layers.
const (
	Unset Layer = iota
	FromBuiltin
	FromFile
	FromCaller // a flag, or Go code
)

// Origin says where a key's value came from, as of the text that it then had.
type Origin struct {
	Layer Layer
	Text  string
}

// Origins holds an origin by key. Copies share it, so it is never changed in place.
type Origins map[string]Origin

// With returns the origins with one more.
func (o Origins) With(key string, origin Origin) Origins {
	more := Origins{}
	maps.Copy(more, o)
	more[key] = origin
	return more
}

// Layer is that of a key whose value is now text. A value that has changed since was set in Go.
func (o Origins) Layer(key, text string) Layer {
	if origin, ok := o[key]; ok && origin.Text == text {
		return origin.Layer
	}
	if text == "" {
		return Unset
	}
	return FromCaller
}

// FileVaries reports whether a scenario file's sweep or search chooses the values of a key.
func (o Origins) FileVaries(key string) bool {
	for _, axes := range []Origin{o["vary"], o["over"]} {
		for axis := range strings.Lines(axes.Text) {
			varied, _, _ := strings.Cut(axis, "=")
			if axes.Layer == FromFile && strings.TrimLeft(strings.TrimSpace(varied), "-") == key {
				return true
			}
		}
	}
	return false
}

// Error is a fault in the value of one key.
type Error struct {
	Key string
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("-%s: %v", e.Key, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Blame names the key whose value caused err. It keeps nil as it is.
func Blame(key string, err error) error {
	if err == nil {
		return nil
	}
	return &Error{key, err}
}
