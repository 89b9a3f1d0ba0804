package graphfile

import (
	"math"
	"slices"

	"example.com/starling/internal/input/textfile"
)

// Latencies is a square of times, with a row for each sender.
type Latencies struct {
	// Names is nil if the file has none.
	Names []string
	// Times is NaN where a link is unmeasured.
	Times [][]float64
	// Notes are whole sentences for the user on how the file was read.
	Notes []string
}

// ReadLatencies reads a matrix of any size. Beside positive entries, a 0 is unmeasured, as an empty cell is.
func ReadLatencies(f textfile.File) (_ *Latencies, err error) {
	defer textfile.Catch(&err)
	m := matrixReader{Source: textfile.DecodeRows(f, "the latencies as a row of numbers for each agent"), mayHaveGaps: true}
	notMatrix := m.Try(m.read)
	if from, to := endColumns(m.above); from >= 0 && to >= 0 {
		m.Fail("this is a list of links, and not a matrix; give it to -graph, and name its column with -latency edge:NAME")
	}
	textfile.Check(notMatrix)
	l := &Latencies{Names: m.names(), Times: make([][]float64, m.agents)}
	links, zero, unmeasured := m.agents*(m.agents-1), 0.0, 0
	if slices.ContainsFunc(m.entries, func(e Entry) bool { return e.Row != e.Col && e.Value > 0 }) {
		zero, unmeasured = math.NaN(), links
	}
	for row := range l.Times {
		l.Times[row] = slices.Repeat([]float64{zero}, m.agents)
	}
	for _, e := range m.entries {
		l.Times[e.Row][e.Col] = e.Value
		switch {
		case e.Row == e.Col:
		case e.Value < 0:
			m.Fail("the latency in row %d, column %d of the matrix is negative, %g; leave an unmeasured link empty", e.Row+1, e.Col+1, e.Value)
		case e.Value > 0:
			unmeasured--
		case zero == 0: // a gap, and no entry is positive
			unmeasured++
		}
	}
	if unmeasured > 0 {
		m.Note("the entry is empty or 0, and so unmeasured, for %d of the %d one-way links", unmeasured, links)
	}
	l.Notes = m.Notes
	return l, nil
}
