// Package textfile reads text as people save it: packed, in any common encoding, with any delimiter
// and decimal mark. Formats are told apart by content. What can be read in only one way is read,
// a likely guess comes with a note, and the rest is refused. A refusal ends the reading at once: see Catch.
package textfile

import (
	"bytes"
	"cmp"
	"errors"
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
func Load(path string) (_ File, err error) {
	defer Catch(&err)
	info, err := os.Stat(path)
	checkAccess(path, err)
	if info.IsDir() {
		Refuse("%s is a folder; name a file in it", path)
	} else if info.Mode()&fs.ModeDevice != 0 {
		Refuse("%s is a device, which may never end; name a file", path)
	}
	checkSize(path+" is", info.Size(), limit.FileBytes)
	opened, err := os.Open(path)
	checkAccess(path, err)
	defer func() { _ = opened.Close() }()

	// A pipe has no size, so the limit applies while reading too.
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	size, err := content.ReadFrom(io.LimitReader(opened, limit.FileBytes+1))
	checkAccess(path, err)
	checkSize(path+" is", size, limit.FileBytes)
	return File{Name: path, Bytes: content.Bytes()}, nil
}

func checkAccess(path string, err error) {
	if errors.Is(err, fs.ErrNotExist) {
		Refuse("%s: %w; check the name and the folder", path, fs.ErrNotExist)
	} else if err != nil {
		Refuse("%s cannot be read: %w", path, cmp.Or(errors.Unwrap(err), err)) // the cause, without the path again
	}
}

func checkSize(subject string, size, mostBytes int64) {
	if size > mostBytes {
		Refuse("%s larger than the limit of %d GiB; use a part of it", subject, limit.FileBytes>>30)
	}
}
