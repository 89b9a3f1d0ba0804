package settings

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"example.com/starling/internal/limit"
)

const nullTag, mergeTag = "!!null", "!!merge"

// entry is one "key: value" of a mapping. Its value is never an alias.
type entry struct {
	key       string
	line      int
	value     *yaml.Node
	commented bool
}

// isNull leaves out an empty value before a comment, which is more likely text that starts with #.
func (e entry) isNull() bool {
	return e.value.Tag == nullTag && (e.value.Value != "" || !e.commented)
}

// allowanceFor lets every line use aliases, but not aliases of aliases grow exponentially.
func allowanceFor(content []byte) int { return 4<<20 + 32*len(content) }

// resolve follows an alias, and charges the node to the allowance.
func (r *fileReader) resolve(node *yaml.Node) (*yaml.Node, error) {
	const overhead = 8
	line := node.Line
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if r.allowance -= overhead + len(node.Value); r.allowance < 0 {
		return nil, r.errorAt(line, errors.New("the aliases make the file too large; use fewer, or write the values out"))
	}
	return node, nil
}

// entries lists a mapping's own entries, and then those that it merges with <<.
func (r *fileReader) entries(mapping *yaml.Node) ([]entry, error) { return r.entriesAt(mapping, 0) }

func (r *fileReader) entriesAt(node *yaml.Node, depth int) ([]entry, error) {
	if depth > limit.Nesting {
		return nil, r.errorAt(node.Line, fmt.Errorf("<< merges a mapping into itself, or more than %d deep; write its keys out", limit.Nesting))
	}
	entries, sources, err := r.ownEntries(node)
	if err != nil || len(sources) == 0 {
		return entries, err
	}
	for _, source := range sources {
		merged, err := r.entriesAt(source, depth+1)
		if err != nil {
			return nil, err
		}
		entries = append(entries, merged...)
	}
	// The first of each key wins.
	seen := map[string]bool{}
	return slices.DeleteFunc(entries, func(e entry) bool {
		repeated := seen[e.key]
		seen[e.key] = true
		return repeated
	}), nil
}

// ownEntries also returns the mappings to merge.
func (r *fileReader) ownEntries(node *yaml.Node) (entries []entry, sources []*yaml.Node, err error) {
	mapping, err := r.resolve(node)
	if err != nil {
		return nil, nil, err
	}
	if mapping.Kind != yaml.MappingNode {
		return nil, nil, r.errorAt(node.Line, errors.New("expected \"key: value\" lines here, with a space after each colon"))
	}
	lines := map[string]int{}
	for pair := range slices.Chunk(mapping.Content, 2) {
		key, err := r.resolve(pair[0])
		if err != nil {
			return nil, nil, err
		}
		e := entry{key: strings.ToLower(key.Value), line: pair[0].Line, commented: pair[0].LineComment+pair[1].LineComment != ""}
		if e.value, err = r.resolve(pair[1]); err != nil {
			return nil, nil, err
		}
		if earlier, repeated := lines[e.key]; repeated {
			return nil, nil, r.errorAt(e.line, fmt.Errorf("%q is already set on line %d; keep one", e.key, earlier))
		}
		lines[e.key] = e.line
		switch {
		case key.Tag != mergeTag:
			entries = append(entries, e)
		case e.value.Kind == yaml.SequenceNode:
			sources = e.value.Content
		default:
			sources = pair[1:]
		}
	}
	return entries, sources, nil
}
