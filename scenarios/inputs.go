package scenarios

import (
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/timing"
)

// readInput reads the file that a key names, checks any recorded hash, and records the path and hash.
func (p *planner) readInput(key string) (*textfile.File, error) {
	text, hashKey, hash := p.spec.Get(key), key+"-sha256", ""
	if p.given.layer(hashKey) >= p.given.layer(key) {
		hash = p.spec.Get(hashKey)
	}
	file, err := p.readFile(key, &text, &hash)
	p.spec.put(key, text)
	p.spec.put(hashKey, hash)
	return file, err
}

func (p *planner) readFile(key string, text, hash *string) (*textfile.File, error) {
	recorded, path := *hash, settings.Path(key, *text)
	read := func(path string) (file textfile.File, err error) {
		if file.Name = path; p.spec.ReadFile != nil {
			file.Bytes, err = p.spec.ReadFile(path)
		} else {
			file, err = textfile.Load(path)
		}
		if *hash = fmt.Sprintf("%x", sha256.Sum256(file.Bytes)); err == nil && recorded != "" && recorded != *hash {
			return file, fmt.Errorf("%s has changed since this scenario recorded its hash; restore the file, or start a new run with -%s to use it as it is now", path, key)
		}
		return file, settings.Blame(key, err)
	}
	file, err := read(path)
	if _, missing := os.Stat(path); err != nil && p.spec.ReadFile == nil && (recorded != "" || missing != nil) {
		for moved := range p.spec.home.Files(path) {
			if found, fault := read(moved); fault == nil {
				if file, err, *text = found, nil, strings.TrimSuffix(*text, path)+moved; recorded == "" {
					p.warnings.Addf("%s is missing, so the run reads %s.", path, moved)
				}
				break
			}
		}
		if err != nil && missing != nil && recorded != "" && p.spec.home != "" {
			err = settings.Blame(key, fmt.Errorf("%s does not exist; if the run has moved, put that file, unchanged, in its folder or beside it", path))
		}
	}
	if p.spec.ReadFile == nil {
		*text = settings.Absolute(key, *text)
	}
	return &file, err
}

// Inputs lists the paths of the files whose hashes the spec records. In a resolved spec, those are all that it reads.
func (s *Spec) Inputs() (paths []string) {
	for _, hashKey := range keyNames(keys) {
		if key, ok := strings.CutSuffix(hashKey, "-sha256"); ok && s.Get(hashKey) != "" {
			paths = append(paths, settings.Path(key, s.Get(key)))
		}
	}
	for _, link := range s.Links {
		if link.DelaySHA256 != "" {
			paths = append(paths, settings.Path("delay", link.Delay))
		}
	}
	return paths
}

// readLaws reads each file of measured times.
func (p *planner) readLaws() (timing.Laws, error) {
	s, laws := &p.spec, timing.Laws{}
	add := func(value string, file *textfile.File, err error) error {
		if _, known := laws[value]; err != nil || known {
			return err
		}
		notes, err := laws.Read(value, *file)
		p.note(notes)
		return err
	}
	for _, key := range []string{"delay", "compute"} {
		if path, ok := settings.Samples(key, s.Get(key)); !ok || path == "" {
			s.put(key+"-sha256", "")
			continue
		}
		file, err := p.readInput(key)
		if err := add(s.Get(key), file, err); err != nil {
			return nil, err
		}
	}
	s.Links = slices.Clone(s.Links)
	for n := range s.Links {
		link := &s.Links[n]
		if path, ok := settings.Samples("delay", link.Delay); !ok || path == "" {
			link.DelaySHA256 = ""
			continue
		}
		file, err := p.readFile("delay", &link.Delay, &link.DelaySHA256)
		if err := add(link.Delay, file, err); err != nil {
			return nil, fmt.Errorf("links: from %s to %s: %w", link.From, link.To, err)
		}
	}
	return laws, nil
}
