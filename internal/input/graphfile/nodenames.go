package graphfile

import (
	"slices"
	"strings"

	"example.com/starling/internal/input/textfile"
)

// tidyNodeNames makes 7 and 7.0 one node of an edge list, and so too names that look the same.
func tidyNodeNames(b *graphBuilder) {
	names, allWhole := textfile.NormalizeIntegers(b.nodes.Names)
	if !allWhole {
		names = make([]string, len(names))
		for n, name := range b.nodes.Names {
			names[n] = textfile.TidyName(name)
		}
	}
	if !slices.Equal(names, b.nodes.Names) {
		merged := b.nodes.Respell(names)
		for n, link := range b.links {
			b.links[n] = [2]int{merged[link[0]], merged[link[1]]}
		}
	}
	if !allWhole {
		checkNodeNames(b.Source, b.nodes.Names)
	}
}

// checkNodeNames looks out for names that are not what they seem.
func checkNodeNames(s *textfile.Source, names []string) {
	words := slices.DeleteFunc(slices.Clone(names), textfile.IsNumber)
	if marked := slices.IndexFunc(names, hasDecimalMark); marked >= 0 && len(words) == 0 {
		s.Fail("a node is called %q, so this looks like data or weights; give -graph a link a line, between names or whole numbers without separators",
			names[max(marked, slices.IndexFunc(names, isFraction))])
	}
	if len(words) > 0 && 2*len(words) < len(names) {
		if missing := slices.IndexFunc(words, textfile.IsMissing); missing >= 0 {
			s.Fail("%q stands for a node among numbers; fill it in or delete the link", words[missing])
		}
		s.Note("most nodes are numbers, but %q was read as a node too", words[0])
	}
	spelling := make(map[string]string, len(words))
	for _, name := range words {
		key := textfile.FoldName(name)
		if other, seen := spelling[key]; seen {
			s.Fail("%q and %q may be one node or two; if one, spell it in one way; if two, rename one, or use DOT or GraphML, where letter case counts", other, name)
		}
		spelling[key] = name
	}
	for _, name := range words {
		key := textfile.FoldName(name)
		if bare := strings.Trim(key, `.,;:!?'"`); bare != key && spelling[bare] != "" {
			s.Note("%q and %q were read as two nodes; if they are one, spell it in one way", spelling[bare], name)
			break
		}
	}
}

// checkWholeNames refuses rows that blanks have cut within names. Then the words after the second
// come again as nodes, or every row starts with the two halves of one name.
func checkWholeNames(s *textfile.Source, sample []textfile.Record) {
	ends := map[string]bool{}
	for _, r := range sample {
		ends[r.Cell(0)], ends[r.Cell(1)] = true, true
	}
	for _, r := range sample {
		if len(r.Cells) > 2 && slices.ContainsFunc(r.Cells[2:], func(cell string) bool {
			return !textfile.IsNumber(cell) && (ends[cell] || len(ends) == 2 && len(sample) > 1)
		}) {
			s.FailAt(r.Line, 0,
				"the names in %q seem to have spaces in them; put quotes around each, or a comma or tab between them (if the rest are attributes, add the header source target …)",
				strings.Join(r.Cells, " "))
		}
	}
}

func hasDecimalMark(name string) bool {
	n, ok := textfile.ParseNumber(name)
	return ok && n.Mark != 0
}

func isFraction(name string) bool {
	_, isWhole := textfile.ParseInteger(name)
	return !isWhole && hasDecimalMark(name)
}
