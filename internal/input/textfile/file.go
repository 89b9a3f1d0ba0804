// Package textfile reads text as people save it: packed, in any common encoding, with any delimiter
// and decimal mark. Formats are told apart by content. What can be read in only one way is read,
// a likely guess comes with a note, and the rest is refused. A refusal ends the reading at once: see Catch.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"example.com/starling/internal/limit"
)

// File is an input's name as the user gave it (for messages) and its stored bytes.
type File struct {
	Name  string
	Bytes []byte
}

// Load reads a file or a pipe. It refuses folders, devices and anything past limit.FileBytes.
func Load(path string) (File, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return File{}, unreadable(path, err)
	case info.IsDir():
		return File{}, fmt.Errorf("%s is a folder; name a file in it", path)
	case info.Mode()&fs.ModeDevice != 0:
		return File{}, fmt.Errorf("%s is a device, which may never end; name a file", path)
	case info.Size() > limit.FileBytes:
		return File{}, tooLarge(path, "is")
	}
	opened, err := os.Open(path)
	if err != nil {
		return File{}, unreadable(path, err)
	}
	defer func() { _ = opened.Close() }()

	// A pipe has no size, so the limit applies while reading too.
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := content.ReadFrom(io.LimitReader(opened, limit.FileBytes+1)); err != nil {
		return File{}, unreadable(path, err)
	}
	if content.Len() > limit.FileBytes {
		return File{}, tooLarge(path, "is")
	}
	return File{Name: path, Bytes: content.Bytes()}, nil
}

func unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: %w; check the name and the folder", path, fs.ErrNotExist)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s cannot be read: %w", path, err)
}

func tooLarge(name, verb string) error {
	return fmt.Errorf("%s %s larger than the limit of %d GiB; use a part of it", name, verb, limit.FileBytes>>30)
}
