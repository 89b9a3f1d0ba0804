package scenarios

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// YAML writes the spec as a scenario file, with absolute paths. It leaves out the fields that only Go
// can set, and AllowExec and all of Command but Vary, which belong to one invocation and may hold secrets.
func (s *Spec) YAML() []byte {
	scalar := func(text string) *yaml.Node {
		return &yaml.Node{Kind: yaml.ScalarNode, Value: strings.ToValidUTF8(text, "\uFFFD")}
	}
	add := func(mapping *yaml.Node, key, text string) {
		if text != "" {
			mapping.Content = append(mapping.Content, scalar(key), scalar(text))
		}
	}
	root, portable := &yaml.Node{Kind: yaml.MappingNode}, *s
	portable.Command, portable.AllowExec = CommandOptions{}, false
	add(root, "format", fileFormat)
	add(root, "scenario", s.base)
	for _, key := range keys {
		text, from := key.value(&portable).get(), s.layer(key.Name)
		if portable.isFile(key.Name) || text != "" && (key.Name == "data" || key.Name == "exec-dir") {
			if absolute, err := filepath.Abs(text); err == nil && s.ReadFile == nil {
				text = absolute
			}
		}
		if text == "" && s.origins[key.Name].layer > fromBuiltin && s.base != "" && s.Get(key.Name) == "" && key.Name != "vary" { // cleared on purpose
			root.Content = append(root.Content, scalar(key.Name), &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle})
		} else if from != fromBuiltin || key.Name == "name" {
			add(root, key.Name, text)
		}
	}
	if len(s.Command.Vary) > 0 {
		vary := &yaml.Node{Kind: yaml.SequenceNode}
		for _, item := range s.Command.Vary {
			vary.Content = append(vary.Content, scalar(item))
		}
		root.Content = append(root.Content, scalar("vary"), vary)
	}
	if len(s.Steps) > 0 {
		steps := &yaml.Node{Kind: yaml.MappingNode}
		for _, method := range slices.Sorted(maps.Keys(s.Steps)) {
			add(steps, method, s.Steps[method])
		}
		root.Content = append(root.Content, scalar("steps"), steps)
	}
	if len(s.Links) > 0 {
		links := &yaml.Node{Kind: yaml.SequenceNode}
		for _, link := range s.Links {
			item, fields := &yaml.Node{Kind: yaml.MappingNode, Style: yaml.FlowStyle}, link.fields()
			for _, key := range linkKeys {
				add(item, key, fields[key].get())
			}
			links.Content = append(links.Content, item)
		}
		root.Content = append(root.Content, scalar("links"), links)
	}
	content, _ := yaml.Marshal(root) // a tree of valid strings cannot fail
	return content
}
