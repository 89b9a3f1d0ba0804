package settings

import (
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// YAML writes the file. An entry with no text clears the base scenario's value.
func (f *File) YAML() []byte {
	root := &yaml.Node{Kind: yaml.MappingNode}
	addText(root, "format", fileFormat)
	addText(root, "scenario", f.Base.Text)
	for _, e := range f.Entries {
		switch {
		case e.Text == "":
			add(root, e.Key, &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle})
		case e.Key == "vary":
			vary := &yaml.Node{Kind: yaml.SequenceNode}
			for item := range strings.SplitSeq(e.Text, "\n") {
				vary.Content = append(vary.Content, scalar(item))
			}
			add(root, e.Key, vary)
		default:
			addText(root, e.Key, e.Text)
		}
	}
	parameters, steps, links := &yaml.Node{Kind: yaml.MappingNode}, &yaml.Node{Kind: yaml.MappingNode}, &yaml.Node{Kind: yaml.SequenceNode}
	for _, e := range f.Parameters {
		addText(parameters, e.Key, e.Text)
	}
	for _, method := range slices.Sorted(maps.Keys(f.Steps)) {
		addText(steps, method, f.Steps[method])
	}
	for _, link := range f.Links {
		item, fields := &yaml.Node{Kind: yaml.MappingNode, Style: yaml.FlowStyle}, link.fields()
		for _, key := range linkKeys {
			addText(item, key, fields[key].Get())
		}
		links.Content = append(links.Content, item)
	}
	add(root, "parameters", parameters)
	add(root, "steps", steps)
	add(root, "links", links)
	content, _ := yaml.Marshal(root) // a tree of valid strings cannot fail
	return content
}

func scalar(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: strings.ToValidUTF8(text, "\uFFFD")}
	if node.ShortTag() == nullTag {
		node.Style = yaml.DoubleQuotedStyle // or it would read back as absent
	}
	return node
}

// add leaves out an empty list or mapping.
func add(mapping *yaml.Node, key string, value *yaml.Node) {
	if value.Kind == yaml.ScalarNode || len(value.Content) > 0 {
		mapping.Content = append(mapping.Content, scalar(key), value)
	}
}

func addText(mapping *yaml.Node, key, text string) {
	if text != "" {
		add(mapping, key, scalar(text))
	}
}
