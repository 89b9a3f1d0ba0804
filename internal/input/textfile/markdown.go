package textfile

import (
	"regexp"
	"strings"
)

var (
	fenceLine = regexp.MustCompile("^(```+|~~~) *[\\w-]*$")
	// ruleLine lies under the header of a Markdown table.
	ruleLine = regexp.MustCompile(`(?m)^[ \t]*\|?(?: *(?:-{3,}|:-+:?|-+:) *\|)+(?: *(?:-{3,}|:-+:?|-+:))?[ \t]*$`)
)

// StripMarkdown keeps only what lies inside a fence, and drops a table's rule and left border. Lines keep their numbers.
func (s *Source) StripMarkdown() {
	s.unfence()
	head := s.Text[:min(len(s.Text), 64<<10)]
	if !strings.Contains(head, "|") {
		return
	}
	if at := ruleLine.FindStringIndex(head); at != nil {
		hasBorder := strings.HasPrefix(Trim(head[at[0]:at[1]]), "|")
		if s.Text = s.Text[:at[0]] + s.Text[at[1]:]; hasBorder { // so that the columns count from the first cell
			s.RewriteLines(func(line string) string { return strings.TrimPrefix(strings.TrimLeft(line, " "), "|") })
		}
	}
}

func (s *Source) unfence() {
	if !strings.Contains(s.Text, "```") && !strings.Contains(s.Text, "~~~") {
		return
	}
	type fence struct{ line, start, end int }
	var fences []fence
	var at fence
	quotes := 0 // a quoted cell may hold a fence
	for line := range strings.Lines(s.Text) {
		at = fence{at.line + 1, at.end, at.end + len(line)}
		if quotes += strings.Count(line, `"`); quotes%2 == 0 && fenceLine.MatchString(Trim(line)) {
			fences = append(fences, at)
		}
	}
	if len(fences) > 2 {
		s.FailAt(fences[2].line, 0, "a second Markdown fence opens here, after that of line %d; keep only the one with the data", fences[0].line)
	}
	if len(fences) < 2 || fences[1].line-fences[0].line < 3 { // one line between them is a title
		return
	}
	opening, closing := fences[0], fences[1]
	if Trim(s.Text[:opening.start]) != "" || Trim(s.Text[closing.end:]) != "" {
		s.Note("only lines %d to %d, inside the Markdown fence, were read", opening.line+1, closing.line-1)
	}
	s.Text = strings.Repeat("\n", opening.line) + s.Text[opening.end:closing.start]
}
