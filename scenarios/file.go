package scenarios

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"example.com/starling/internal/input"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
)

// fileFormat is the version of scenario files that this program writes, and the newest that it reads.
const fileFormat = "1"

//go:embed builtin/*.yaml
var builtinFiles embed.FS

// Builtin is a scenario that ships with the program.
type Builtin struct{ Name, Summary string }

// Builtins lists the scenarios that Load knows by name.
func Builtins() []Builtin {
	var list []Builtin
	entries, _ := builtinFiles.ReadDir("builtin")
	for _, entry := range entries {
		content, _ := builtinFiles.ReadFile("builtin/" + entry.Name())
		firstLine, _, _ := strings.Cut(string(content), "\n")
		list = append(list, Builtin{strings.TrimSuffix(entry.Name(), ".yaml"), strings.TrimPrefix(firstLine, "# ")})
	}
	return list
}

// Load reads a built-in scenario, or else a scenario file, or a run folder's. An empty name gives the defaults.
func Load(nameOrPath string) (Spec, error) {
	if nameOrPath == "" {
		return defaults(), nil
	}
	if spec, err := loadBuiltin(nameOrPath); err == nil {
		return spec, nil
	} else if _, statErr := os.Stat(nameOrPath); statErr != nil && !looksLikePath(nameOrPath) {
		return Spec{}, err
	}
	path := nameOrPath
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		path = filepath.Join(path, "scenario.yaml")
	} else if err == nil && info.Size() > limit.ScenarioBytes {
		return Spec{}, fmt.Errorf("%s is larger than the %d MiB allowed for a scenario file", path, limit.ScenarioBytes>>20)
	}
	file, err := input.Load(path)
	if err != nil {
		return Spec{}, err
	}
	return Parse(file.Bytes, path)
}

func defaults() Spec {
	var spec Spec
	_ = spec.assign("seed", "1", unset)
	return spec
}

func loadBuiltin(name string) (Spec, error) {
	content, err := builtinFiles.ReadFile("builtin/" + name + ".yaml")
	if err != nil {
		var names []string
		for _, builtin := range Builtins() {
			names = append(names, builtin.Name)
		}
		return Spec{}, syntax.Unknown("scenario", name, names)
	}
	spec, err := (&fileReader{path: name, layer: fromBuiltin}).read(content)
	spec.base = name
	return spec, err
}

// Parse reads the content of the scenario file at path. Paths in it are relative to the file's folder.
func Parse(content []byte, path string) (Spec, error) {
	if len(content) > limit.ScenarioBytes {
		return Spec{}, fmt.Errorf("%s is larger than the %d MiB allowed for a scenario file", path, limit.ScenarioBytes>>20)
	}
	return (&fileReader{path: path, layer: fromFile}).read(content)
}

type fileReader struct {
	path  string
	layer layer
	spec  Spec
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

func (r *fileReader) read(content []byte) (Spec, error) {
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(content))
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return Spec{}, fmt.Errorf("%s is empty; write a setting on each line, such as \"scenario: privacy\"", r.path)
	} else if err != nil && strings.Contains(err.Error(), "UTF-8") {
		line := 1 + slices.IndexFunc(bytes.Split(content, []byte("\n")), func(line []byte) bool { return !utf8.Valid(line) })
		return Spec{}, r.errorAt(line, errors.New("the text is not UTF-8; save the file as UTF-8"))
	} else if err != nil {
		return Spec{}, fmt.Errorf("%s is not valid YAML: %s; put quotes around a value that holds a colon and a space", r.path, strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if err := decoder.Decode(&second); !errors.Is(err, io.EOF) && (err != nil || second.Content[0].Tag != "!!null") {
		return Spec{}, fmt.Errorf("%s holds more than one YAML document; keep one scenario to a file", r.path)
	}
	entries, err := r.entries(document.Content[0])
	if err != nil {
		return Spec{}, err
	}
	r.spec = defaults()
	// The format decides how to read the rest, and a base scenario lies beneath it.
	rank := map[string]int{"format": -2, "scenario": -1}
	slices.SortStableFunc(entries, func(a, b entry) int { return rank[a.key] - rank[b.key] })
	for _, e := range entries {
		if err := r.apply(e); err != nil {
			return Spec{}, err
		}
	}
	if r.spec.layer("name") != r.layer {
		_ = r.spec.assign("name", strings.TrimSuffix(filepath.Base(r.path), filepath.Ext(r.path)), r.layer)
	}
	if r.spec.Exec != "" && r.spec.ExecDir == "" {
		_ = r.spec.assign("exec-dir", filepath.Dir(r.path), r.layer)
	}
	return r.spec, nil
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
		return r.readSteps(e)
	case "allow-exec":
		return r.errorAt(e.line, errors.New("a file cannot allow its own command; remove this line and pass -allow-exec"))
	case "format", "scenario":
	default:
		if findKey(e.key) == nil {
			return r.errorAt(e.line, syntax.Unknown("key", e.key, append(keyNames(), "format", "scenario", "links", "steps")))
		}
	}
	text, err := r.text(e)
	if err != nil {
		return err
	}
	switch {
	case e.key == "format" && text != fileFormat:
		err = fmt.Errorf("this starling reads format %s, not %q; use a newer starling", fileFormat, text)
	case e.key == "format":
	case e.key == "scenario":
		r.spec, err = loadBuiltin(text)
	default:
		if namesPath(e.key, text) && !filepath.IsAbs(text) {
			if text = filepath.Join(filepath.Dir(r.path), text); !namesPath(e.key, text) {
				text = "./" + text
			}
		}
		err = r.spec.assign(e.key, text, r.layer)
	}
	if err != nil {
		return r.errorAt(e.line, fmt.Errorf("%s: %w", e.key, err))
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

func (r *fileReader) readSteps(e entry) error {
	steps, err := r.entries(e.value)
	if err != nil {
		return err
	}
	merged := map[string]string{}
	maps.Copy(merged, r.spec.Steps)
	for _, step := range steps {
		if merged[step.key], err = r.text(step); err != nil {
			return err
		}
	}
	r.spec.Steps = merged
	return nil
}

func (r *fileReader) readLinks(e entry) error {
	if e.value.Kind != yaml.SequenceNode {
		return r.errorAt(e.line, errors.New("links needs a list, with items such as \"- {from: 0, to: 1, delay: 5, loss: 0.1}\""))
	}
	r.spec.Links = nil
	for _, item := range e.value.Content {
		entries, err := r.entries(item)
		if err != nil {
			return err
		}
		var link LinkFaults
		fields := link.fields()
		for _, field := range entries {
			if fields[field.key] == nil {
				return r.errorAt(field.line, syntax.Unknown("key", field.key, linkKeys))
			}
			text, err := r.text(field)
			if err != nil {
				return err
			}
			if err := fields[field.key].set(text); err != nil {
				return r.errorAt(field.line, err)
			}
		}
		if link.From == "" || link.To == "" {
			return r.errorAt(item.Line, errors.New("a link needs both from and to"))
		}
		r.spec.Links = append(r.spec.Links, link)
	}
	return nil
}

var linkKeys = []string{"from", "to", "delay", "loss", "one-way"}

func (l *LinkFaults) fields() map[string]value {
	return map[string]value{"from": text(&l.From), "to": text(&l.To), "delay": text(&l.Delay), "loss": text(&l.Loss), "one-way": onOff(&l.OneWay)}
}
