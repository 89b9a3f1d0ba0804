package settings

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
)

// Inputs reads the files that settings name.
type Inputs struct {
	// Supply, if not nil, takes the place of the disk.
	Supply func(path string) ([]byte, error)
	Home   Home
	Notes  *syntax.Notes
}

// Read reads the file in a key's value, if it names one, and follows one that moved with its run. A recorded hash must match.
// It leaves the value and the hash as the run should record them.
func (in Inputs) Read(key string, form *Path, value Value, hash *string) (*textfile.File, error) {
	path, ok := form.In(value.Get())
	if !ok {
		*hash = ""
		return nil, nil
	}
	recorded := *hash
	file, err := in.load(key, path, hash)
	if in.Supply != nil {
		return file, err
	}
	_, missing := os.Stat(path)
	if err == nil || recorded == "" && missing == nil {
		return file, cmp.Or(err, value.Set(form.Absolute(value.Get())))
	}
	for moved := range in.Home.Files(path) {
		if file, fault := in.load(key, moved, hash); fault == nil {
			if recorded == "" {
				in.Notes.Addf("%s is missing, so the run reads %s.", path, moved)
			}
			return file, value.Set(form.prefix + moved)
		}
	}
	if missing != nil && recorded != "" && in.Home != "" {
		err = Blame(key, fmt.Errorf("%s does not exist; if the run has moved, put that file, unchanged, in its folder or beside it", path))
	}
	return nil, err
}

// load sets the hash, or holds the file against one that is set.
func (in Inputs) load(key, path string, hash *string) (_ *textfile.File, err error) {
	file := textfile.File{Name: path}
	if in.Supply != nil {
		file.Bytes, err = in.Supply(path)
	} else {
		file, err = textfile.Load(path)
	}
	if err != nil {
		return nil, Blame(key, err)
	}
	found := fmt.Sprintf("%x", sha256.Sum256(file.Bytes))
	if *hash = cmp.Or(*hash, found); *hash != found {
		return nil, fmt.Errorf("%s has changed since this scenario recorded its hash; restore the file, or start a new run with -%s to use it as it is now", path, key)
	}
	return &file, nil
}
