package graphfile

import (
	"slices"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
)

// ReadWeights returns the nonzero entries of an agents×agents matrix, row by row. It checks the shape
// and that the entries are numbers. Rows and columns are in the agents' order, unless headings name the nodes.
func ReadWeights(f textfile.File, agents int, nodes []string) (_ []Entry, err error) {
	defer textfile.Catch(&err)
	w := matrixReader{Source: textfile.DecodeRows(f, "the weights as a row of numbers for each agent"), agents: agents}
	if agents < 1 { // which the reader of matrices takes for any size
		w.Fail("there are no agents to weigh")
	}
	w.read()
	w.seatByName(nodes)
	return w.entries, nil
}

// seatByName reorders the entries if the headings are the nodes' names. Numbers may count from anywhere, and are left alone.
func (w *matrixReader) seatByName(nodes []string) {
	headings, index := w.headings, NewNodeIndex(nodes)
	namesNode := func(heading string) bool { _, ok := index.Find(heading); return ok && !textfile.IsNumber(heading) }
	if !slices.ContainsFunc(headings, namesNode) {
		headings = w.rowNames
	}
	if !slices.ContainsFunc(headings, namesNode) {
		return
	}
	seats, taken := make([]int, w.agents), make([]bool, w.agents)
	for n, heading := range headings {
		agent, ok := index.Find(heading)
		if !ok {
			w.Fail("%w", syntax.Unknown("node", heading, nodes))
		}
		if taken[agent] {
			w.Fail("the heading %q comes twice; give each node one row and one column", heading)
		}
		seats[n], taken[agent] = agent, true
	}
	for n, e := range w.entries {
		w.entries[n] = Entry{seats[e.Row], seats[e.Col], e.Value}
	}
	slices.SortFunc(w.entries, byPlace)
}
