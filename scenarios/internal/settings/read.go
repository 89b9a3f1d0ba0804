package settings

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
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

// Form is how a file gives a key's value.
type Form struct {
	Name string
	// Join, if not empty, lets the value be a list, and joins its items.
	Join string
	Path *Path
}

// Read reads the content of the scenario file at path, which may set the given keys.
// Paths in it are relative to the file's folder, and come back relative to the working one.
func Read(content []byte, path string, keys []Form) (File, error) {
	if len(content) > limit.ScenarioBytes {
		return File{}, tooLarge(path)
	}
	r := fileReader{path: path, keys: keys, allowance: allowanceFor(content)}
	err := r.read(content)
	return r.file, err
}

type fileReader struct {
	path string
	keys []Form
	file File
	// allowance is how many more bytes the file may stand for, with its aliases written out.
	allowance int
	err       error // the first fault, after which what is read does not count
}

func (r *fileReader) fail(line int, err error) {
	if r.err == nil && err != nil {
		r.err = fmt.Errorf("%s, line %d: %w", r.path, line, err)
	}
}

// newerYAML is a directive that the library refuses, though it reads such files.
var newerYAML = regexp.MustCompile(`^(\x{feff}?(?:\s|[#%].*\n)*%YAML[ \t]+)1\.2`)

func (r *fileReader) read(content []byte) error {
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(newerYAML.ReplaceAll(content, []byte("${1}1.1"))))
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return fmt.Errorf("%s is empty; write a setting on each line, such as \"scenario: privacy\"", r.path)
	} else if err != nil && strings.Contains(err.Error(), "UTF-8") {
		line := 1 + slices.IndexFunc(bytes.Split(content, []byte("\n")), func(line []byte) bool { return !utf8.Valid(line) })
		return fmt.Errorf("%s, line %d: the text is not UTF-8; save the file as UTF-8", r.path, line)
	} else if err != nil && strings.Contains(err.Error(), "unknown anchor") {
		return fmt.Errorf("%s: %s; mark an earlier value with & and that name, or put quotes around text with a leading *", r.path, strings.TrimPrefix(err.Error(), "yaml: "))
	} else if err != nil {
		return fmt.Errorf("%s is not valid YAML: %s; put quotes around a value that holds a colon and a space", r.path, strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if err := decoder.Decode(&second); !errors.Is(err, io.EOF) && (err != nil || second.Content[0].Tag != nullTag) {
		return fmt.Errorf("%s holds more than one YAML document; keep one scenario to a file", r.path)
	}
	entries := r.entries(document.Content[0], 0)
	// The format decides how to read the rest.
	rank := map[string]int{"format": -1}
	slices.SortStableFunc(entries, func(a, b entry) int { return rank[a.key] - rank[b.key] })
	for n := 0; n < len(entries) && r.err == nil; n++ {
		r.apply(entries[n])
	}
	return r.err
}

func (r *fileReader) apply(e entry) {
	var known []string
	for _, key := range r.keys {
		known = append(known, key.Name)
	}
	if known = append(known, FileKeys...); !slices.Contains(known, e.key) {
		e.key = syntax.Respelt(e.key)
	}
	switch n := slices.Index(known, e.key); {
	case n < 0:
		r.fail(e.line, syntax.Unknown("key", e.key, known))
	case e.isNull():
	case e.key == "format":
		if text := r.text(e, ""); text != fileFormat {
			r.fail(e.line, fmt.Errorf("format: this starling reads format %s, not %q; use a newer starling", fileFormat, text))
		}
	case e.key == "scenario":
		r.file.Base = Entry{e.key, r.text(e, ""), e.line}
	case e.key == "links":
		r.readLinks(e)
	case e.key == "steps":
		r.file.Steps = map[string]string{}
		for _, step := range r.mapping(e) {
			r.file.Steps[step.Key] = step.Text
		}
	case e.key == "parameters":
		r.file.Parameters = r.mapping(e)
	case e.key == "allow-exec":
		r.fail(e.line, errors.New("a file cannot allow its own command; remove this line and pass -allow-exec"))
	default:
		text := r.keys[n].Path.rebase(r.text(e, r.keys[n].Join), filepath.Dir(r.path))
		r.file.Entries = append(r.file.Entries, Entry{e.key, text, e.line})
	}
}

// text is a value as its flag would take it.
func (r *fileReader) text(e entry, separator string) string {
	items := []*yaml.Node{e.value}
	if separator != "" && e.value.Kind == yaml.SequenceNode {
		items = e.value.Content
	}
	var texts []string
	for _, item := range items {
		switch item = r.resolve(item); {
		case r.err != nil:
			return ""
		case item.Kind != yaml.ScalarNode || item.Value == "" && item.Style == 0:
			r.fail(e.line, fmt.Errorf("%s needs one value, as its flag does; put quotes around text with brackets or a leading #", e.key))
		case item.Tag == nullTag:
			r.fail(e.line, fmt.Errorf("%s: an item of a list cannot be null; give it a value, or put quotes around it", e.key))
		case item.LineComment != "" && strings.Count(item.Value, "(") > strings.Count(item.Value, ")"):
			r.fail(e.line, fmt.Errorf("%s: YAML takes the # for the start of a comment; put quotes around the value", e.key))
		}
		texts = append(texts, item.Value)
	}
	return strings.Join(texts, separator)
}

func (r *fileReader) mapping(e entry) (read []Entry) {
	for _, item := range slices.DeleteFunc(r.entries(e.value, 0), entry.isNull) {
		read = append(read, Entry{item.key, r.text(item, ""), item.line})
	}
	return read
}

func (r *fileReader) readLinks(e entry) {
	if e.value.Kind != yaml.SequenceNode {
		r.fail(e.line, errors.New("links needs a list, with items such as \"- {from: 0, to: 1, delay: 5, loss: 0.1}\""))
	}
	r.file.Links = []Link{}
	for _, item := range e.value.Content {
		var link Link
		fields := link.fields()
		for _, field := range r.entries(item, 0) {
			if value, known := fields[field.key]; !known {
				r.fail(field.line, syntax.Unknown("key", field.key, linkKeys))
			} else if !field.isNull() {
				r.fail(field.line, value.Set(r.text(field, "")))
			}
		}
		if link.From == "" || link.To == "" {
			r.fail(item.Line, errors.New("a link needs both from and to"))
		}
		link.Delay = Samples.rebase(link.Delay, filepath.Dir(r.path))
		r.file.Links = append(r.file.Links, link)
	}
}

var linkKeys = []string{"from", "to", "delay", "loss", "one-way", "delay-sha256"}

func (l *Link) fields() map[string]Value {
	return map[string]Value{"from": Text(&l.From), "to": Text(&l.To), "delay": Text(&l.Delay), "loss": Text(&l.Loss), "one-way": Switch(&l.OneWay), "delay-sha256": Text(&l.DelaySHA256)}
}
