package input

import (
	"regexp"
	"strings"
)

const (
	gapPattern   = `(?:\s|#[^\n]*\n|//[^\n]*\n|/\*(?s:.*?)\*/)*`
	quotePattern = `"(?:[^"\\]|\\.)*"`
)

var (
	// An edge list may start with <, as in <a> <b>.
	xmlStart = regexp.MustCompile(`^\s*<(\?xml|!--|!DOCTYPE graphml|(\w+:)?graphml)`)
	// Keys such as Creator may come before the graph.
	gmlStart = regexp.MustCompile(`(?i)^` + gapPattern + `(?:\w+\s+(?:"[^"]*"|[\d.]+)` + gapPattern + `)*graph\s*\[`)
	// The braces of "graph b {}" and "graph b {'weight': 1}" are NetworkX's.
	dotStart = regexp.MustCompile(`(?i)^` + gapPattern + `(?:strict\s+)?(?:di)?graph\b` + gapPattern +
		`(?:[^\s{"]+|` + quotePattern + `)?` + gapPattern + `\{[^'}]`)
)

type graphFormat int

const (
	edgeListFormat graphFormat = iota
	graphMLFormat
	gmlFormat
	dotFormat
)

var graphReaders = [...]func(*graphBuilder) error{
	edgeListFormat: readEdgeList,
	graphMLFormat:  readGraphML,
	gmlFormat:      readGML,
	dotFormat:      readDOT,
}

// detectGraphFormat goes by how the text starts.
func detectGraphFormat(text string) graphFormat {
	head := text[:min(len(text), 64<<10)]
	switch {
	case xmlStart.MatchString(head):
		return graphMLFormat
	case !strings.Contains(strings.ToLower(head), "graph"):
		return edgeListFormat
	case gmlStart.MatchString(head):
		return gmlFormat
	case dotStart.MatchString(head):
		return dotFormat
	}
	return edgeListFormat
}
