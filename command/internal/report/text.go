package report

import (
	"strings"

	"example.com/starling/command/internal/results"
)

// Text is the tables of a sweep for a terminal, with tabs between their columns. limits is nil unless it is a search.
func Text(s *results.Sweep, limits *results.Limits) string {
	if limits != nil {
		return limitsTable(limits).text()
	}
	g := newGrid("", s)
	text := g.rankedTable(g.ranking.Order(), true).text() + lines(g.Caveats(g.ranking)...)
	if winners := g.winnersTable(); len(winners.Rows) > 0 {
		text += "\n" + winners.text()
	}
	return text
}

// narrowed leaves out the figures that tell least, and a digit of each error.
func (g *grid) narrowed(figures []figure) (kept []figure) {
	for _, f := range figures {
		if f.Figure.Scientific {
			f.digits = 3
		}
		unused := f.Name == "evaluations" && !measureOf(f.Name).positiveIn(g.runs)
		if !unused && f.Name != "round" && (g.AboutPrivacy() || !strings.HasPrefix(f.Name, "eavesdropper")) {
			kept = append(kept, f)
		}
	}
	return kept
}

// lines leaves out a text that is blank.
func lines(texts ...string) string {
	var all strings.Builder
	for _, text := range texts {
		if strings.TrimSpace(text) != "" {
			all.WriteString(strings.TrimSuffix(text, "\n") + "\n")
		}
	}
	return all.String()
}

// text breaks the heading of each figure in two, and shortens the longest status, to keep the table narrow.
func (t table) text() string {
	var upper, lower []string
	for _, heading := range t.Header {
		words, half := strings.Fields(heading.Text), 0
		if heading.Number {
			half = len(words) / 2
		}
		upper, lower = append(upper, strings.Join(words[:half], " ")), append(lower, strings.Join(words[half:], " "))
	}
	rows := []string{strings.Join(upper, "\t"), strings.Join(lower, "\t")}
	for _, cells := range t.Shown() {
		texts := make([]string, len(cells))
		for n, c := range cells {
			texts[n] = strings.Replace(c.String(), "reached the time", "time", 1)
		}
		rows = append(rows, strings.Join(texts, "\t"))
	}
	return lines(append(rows, t.Omission(), t.Note)...)
}
