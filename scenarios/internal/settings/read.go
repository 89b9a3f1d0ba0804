package settings

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

// fileFormat is the version of scenario files that this program writes, and the newest that it reads.
const fileFormat = "1"

// FileKeys are the keys of a file that are not settings.
var FileKeys = []string{"format", "scenario", "links", "steps", "parameters"}

// File is the content of a scenario file.
type File struct {
	// Base names the built-in scenario that lies beneath, if any.
	Base    Entry
	Entries []Entry
	// Parameters are those of a user's methods. Under this key, a program without those methods can read them too.
	Parameters []Entry
	// Steps is a default step by method.
	Steps map[string]string
	// Links is nil if the file has no such key.
	Links []Link
}

// Entry is one setting, with its value as a flag would take it.
type Entry struct {
	Key, Text string
	Line      int
}

// Blame names the entry of the file at path whose value caused err.
func (e Entry) Blame(path string, err error) error {
	return fmt.Errorf("%s, line %d: %s: %w", path, e.Line, e.Key, err)
}

// Link is an item of the key links.
type Link struct {
	From, To    string
	Delay, Loss string
	OneWay      bool
	DelaySHA256 string
}

// Read reads the content of the scenario file at path, which may set the given keys.
// Paths in it are relative to the file's folder, and come back relative to the working one.
func Read(content []byte, path string, keys []string) (File, error) {
	if len(content) > limit.ScenarioBytes {
		return File{}, tooLarge(path)
	}
	r := fileReader{path: path, keys: keys}
	err := r.read(content)
	return r.file, err
}

type fileReader struct {
	path string
	keys []string
	file File
}

// entry is one "key: value" of a mapping.
type entry struct {
	key   string
	line  int
	value *yaml.Node
}

func (r *fileReader) errorAt(line int, err error) error {
	return fmt.Errorf("%s, line %d: %w", r.path, line, err)
}

func (r *fileReader) read(content []byte) error {
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(content))
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return fmt.Errorf("%s is empty; write a setting on each line, such as \"scenario: privacy\"", r.path)
	} else if err != nil && strings.Contains(err.Error(), "UTF-8") {
		line := 1 + slices.IndexFunc(bytes.Split(content, []byte("\n")), func(line []byte) bool { return !utf8.Valid(line) })
		return r.errorAt(line, errors.New("the text is not UTF-8; save the file as UTF-8"))
	} else if err != nil {
		return fmt.Errorf("%s is not valid YAML: %s; put quotes around a value that holds a colon and a space", r.path, strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if err := decoder.Decode(&second); !errors.Is(err, io.EOF) && (err != nil || second.Content[0].Tag != "!!null") {
		return fmt.Errorf("%s holds more than one YAML document; keep one scenario to a file", r.path)
	}
	entries, err := r.entries(document.Content[0])
	if err != nil {
		return err
	}
	// The format decides how to read the rest.
	rank := map[string]int{"format": -1}
	slices.SortStableFunc(entries, func(a, b entry) int { return rank[a.key] - rank[b.key] })
	for _, e := range entries {
		if err := r.apply(e); err != nil {
			return err
		}
	}
	return nil
}

func (r *fileReader) entries(mapping *yaml.Node) ([]entry, error) {
	if mapping.Kind != yaml.MappingNode {
		return nil, r.errorAt(mapping.Line, errors.New("expected \"key: value\" lines here, with a space after each colon"))
	}
	var entries []entry
	lines := map[string]int{}
	for pair := range slices.Chunk(mapping.Content, 2) {
		e := entry{key: strings.ToLower(pair[0].Value), line: pair[0].Line, value: pair[1]}
		if e.value.Kind == yaml.AliasNode {
			e.value = e.value.Alias
		}
		if earlier, repeated := lines[e.key]; repeated {
			return nil, r.errorAt(e.line, fmt.Errorf("%q is already set on line %d; keep one", e.key, earlier))
		}
		lines[e.key], entries = e.line, append(entries, e)
	}
	return entries, nil
}

func (r *fileReader) apply(e entry) error {
	switch e.key {
	case "links":
		return r.readLinks(e)
	case "steps":
		steps, err := r.mapping(e)
		r.file.Steps = map[string]string{}
		for _, step := range steps {
			r.file.Steps[step.Key] = step.Text
		}
		return err
	case "parameters":
		var err error
		r.file.Parameters, err = r.mapping(e)
		return err
	case "allow-exec":
		return r.errorAt(e.line, errors.New("a file cannot allow its own command; remove this line and pass -allow-exec"))
	case "format", "scenario":
	default:
		if !slices.Contains(r.keys, e.key) {
			return r.errorAt(e.line, syntax.Unknown("key", e.key, slices.Concat(r.keys, FileKeys)))
		}
	}
	text, err := r.text(e)
	if err != nil {
		return err
	}
	read := Entry{e.key, text, e.line}
	switch {
	case e.key == "format" && text != fileFormat:
		return read.Blame(r.path, fmt.Errorf("this starling reads format %s, not %q; use a newer starling", fileFormat, text))
	case e.key == "format":
	case e.key == "scenario":
		r.file.Base = read
	default:
		read.Text = rebase(e.key, text, filepath.Dir(r.path))
		r.file.Entries = append(r.file.Entries, read)
	}
	return nil
}

// text is a value as its flag would take it. A YAML list stands for repeats, or for parts joined by colons.
func (r *fileReader) text(e entry) (string, error) {
	separator, takesList := map[string]string{"ignore": ",", "crash": ",", "vary": "\n", "rates": ":", "start": ":", "split": ":"}[e.key]
	items := []*yaml.Node{e.value}
	if takesList && e.value.Kind == yaml.SequenceNode {
		items = e.value.Content
	}
	var texts []string
	for _, item := range items {
		if item.Kind != yaml.ScalarNode || item.Value == "" && item.Style == 0 {
			return "", r.errorAt(e.line, fmt.Errorf("%s needs one value, as its flag does; put quotes around text with brackets or a leading #", e.key))
		}
		if item.LineComment != "" && strings.Count(item.Value, "(") > strings.Count(item.Value, ")") {
			return "", r.errorAt(e.line, fmt.Errorf("%s: YAML takes the # for the start of a comment; put quotes around the value", e.key))
		}
		texts = append(texts, item.Value)
	}
	return strings.Join(texts, separator), nil
}

func (r *fileReader) mapping(e entry) (read []Entry, err error) {
	entries, err := r.entries(e.value)
	for _, item := range entries {
		text, err := r.text(item)
		if err != nil {
			return nil, err
		}
		read = append(read, Entry{item.key, text, item.line})
	}
	return read, err
}

func (r *fileReader) readLinks(e entry) error {
	if e.value.Kind != yaml.SequenceNode {
		return r.errorAt(e.line, errors.New("links needs a list, with items such as \"- {from: 0, to: 1, delay: 5, loss: 0.1}\""))
	}
	r.file.Links = []Link{}
	for _, item := range e.value.Content {
		entries, err := r.entries(item)
		if err != nil {
			return err
		}
		var link Link
		fields := link.fields()
		for _, field := range entries {
			if fields[field.key] == nil {
				return r.errorAt(field.line, syntax.Unknown("key", field.key, linkKeys))
			}
			text, err := r.text(field)
			if err != nil {
				return err
			}
			if err := fields[field.key].Set(rebase(field.key, text, filepath.Dir(r.path))); err != nil {
				return r.errorAt(field.line, err)
			}
		}
		if link.From == "" || link.To == "" {
			return r.errorAt(item.Line, errors.New("a link needs both from and to"))
		}
		r.file.Links = append(r.file.Links, link)
	}
	return nil
}

var linkKeys = []string{"from", "to", "delay", "loss", "one-way", "delay-sha256"}

func (l *Link) fields() map[string]Value {
	return map[string]Value{"from": Text(&l.From), "to": Text(&l.To), "delay": Text(&l.Delay), "loss": Text(&l.Loss), "one-way": Switch(&l.OneWay), "delay-sha256": Text(&l.DelaySHA256)}
}
