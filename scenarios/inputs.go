package scenarios

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/starling/internal/input"
	"example.com/starling/network"
)

var weightRules = []string{"metropolis", "uniform", "optimal"}

// namesPath reports whether a key's value is a path, and not a name that the program knows.
func namesPath(key, text string) bool {
	switch key {
	case "data", "exec-dir", "out", "nats-creds", "nats-ca", "nats-cert", "nats-key":
		return text != ""
	case "graph":
		name, _, _ := strings.Cut(text, ":")
		return text != "" && !slices.ContainsFunc(network.Families(), func(f network.Family) bool { return f.Name == name })
	case "weights":
		return text != "" && !slices.Contains(weightRules, text)
	}
	return false
}

// looksLikePath tells a missing file from a misspelt name.
func looksLikePath(text string) bool {
	name, _, _ := strings.Cut(text, ":")
	return strings.ContainsAny(name, `./\`)
}

// isFile reports whether a key names a file. If not, it is a known name or a misspelt one.
func (s *Spec) isFile(key string) bool {
	text := s.Get(key)
	if !namesPath(key, text) {
		return false
	}
	_, err := os.Stat(text)
	return err == nil || looksLikePath(text)
}

// readInput reads the file that a key names, checks any recorded hash, and records the path and hash.
func (p *Plan) readInput(key string) (input.File, error) {
	s, hashKey := &p.spec, key+"-sha256"
	file := input.File{Name: s.Get(key)}
	var err error
	if s.ReadFile != nil {
		file.Bytes, err = s.ReadFile(file.Name)
	} else {
		file, err = input.Load(file.Name)
	}
	if err != nil {
		return input.File{}, flagError(key, err)
	}
	sum := sha256.Sum256(file.Bytes)
	hash := hex.EncodeToString(sum[:])
	if recorded := s.Get(hashKey); recorded != "" && recorded != hash && p.given.layer(hashKey) >= p.given.layer(key) {
		return input.File{}, fmt.Errorf("%s has changed since this scenario recorded its hash; restore the file, or start a new run with -%s to use it as it is now",
			file.Name, key)
	}
	path := file.Name
	if s.ReadFile == nil {
		if path, err = filepath.Abs(path); err != nil {
			return input.File{}, flagError(key, err)
		}
	}
	p.resolve(key, path)
	p.resolve(hashKey, hash)
	return file, nil
}
