package network

import "math"

// circulantDeltas returns the eigenvalues of I − R in closed form, if R looks the same from every
// agent of a circle or a torus. It leaves out the one at 0, and some conjugates.
func circulantDeltas(g *Graph, w *Weights) (deltas []complex128, ok bool) {
	agents, columns := g.Agents(), g.torusColumns
	if columns == 0 || agents%columns != 0 {
		columns = agents
	}
	rows := agents / columns
	// offset is where agent j lies as seen from agent i.
	offset := func(i, j int) int {
		return (j/columns-i/columns+rows)%rows*columns + (j%columns-i%columns+columns)%columns
	}
	weightAt := make([]float64, agents)
	_, offsets := g.In(0)
	for arc, j := range offsets {
		weightAt[j] = w.Row[arc]
	}
	for i := range agents {
		first, senders := g.In(i)
		if len(senders) != len(offsets) {
			return nil, false
		}
		for n, j := range senders {
			if w.Row[first+n] != weightAt[offset(i, int(j))] {
				return nil, false
			}
		}
	}

	// chords[t] is 1 − exp(2πi·t/N), from half angles so that the small ones keep their digits.
	chords := make([]complex128, agents)
	for t := 1; t <= agents/2; t++ {
		sin, cos := math.Sincos(math.Pi * float64(t) / float64(agents))
		chords[t], chords[agents-t] = complex(2*sin*sin, -2*sin*cos), complex(2*sin*sin, 2*sin*cos)
	}
	for down := range rows {
		for across := 0; across <= columns/2; across++ {
			var delta complex128
			for _, j := range offsets {
				turns := down*(int(j)/columns)*columns + across*(int(j)%columns)*rows
				delta += complex(weightAt[j], 0) * chords[turns%agents]
			}
			deltas = append(deltas, delta)
		}
	}
	return deltas[1:], true
}
