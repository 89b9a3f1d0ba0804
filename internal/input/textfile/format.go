package textfile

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

// GraphFormat is a way to write a graph.
type GraphFormat int

// EdgeList stands for any text that is in none of the other formats.
const (
	EdgeList GraphFormat = iota
	GraphML
	GML
	DOT
)

// DetectGraphFormat goes by how the text starts.
func DetectGraphFormat(text string) GraphFormat {
	head := text[:min(len(text), 64<<10)]
	switch {
	case xmlStart.MatchString(head):
		return GraphML
	case !strings.Contains(strings.ToLower(head), "graph"):
		return EdgeList
	case gmlStart.MatchString(head):
		return GML
	case dotStart.MatchString(head):
		return DOT
	}
	return EdgeList
}

var otherFormats = []struct {
	name  string
	start *regexp.Regexp
}{
	{"a web page (download the raw file instead)", regexp.MustCompile(`^<(!doctype )?html`)},
	{"XML", regexp.MustCompile(`^<(\?xml|graphml)`)},
	{"JSON or a printed array", regexp.MustCompile(`^(\{\s*"|\[\s*[\[{])`)},
	{"a Matrix Market file", regexp.MustCompile(`^%%matrixmarket`)},
	{"a Pajek file", regexp.MustCompile(`^\*(vertices|network)`)},
}

// DecodeRows is Decode for a reader that takes only rows of cells. wanted is as for RefuseOtherFormats.
func DecodeRows(f File, wanted string) *Source {
	s := Decode(f)
	s.RefuseOtherFormats(wanted)
	return s
}

// RefuseOtherFormats refuses formats such as JSON and HTML, which could pass for rows of cells.
// wanted says what to give instead.
func (s *Source) RefuseOtherFormats(wanted string) {
	head := strings.ToLower(strings.TrimSpace(s.Text[:min(len(s.Text), 1024)]))
	for _, format := range otherFormats {
		if format.start.MatchString(head) {
			Refuse("%s is %s; give %s", s.name, format.name, wanted)
		}
	}
}
