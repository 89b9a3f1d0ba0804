package network

import (
	"math"
	"testing"
)

func entriesOf(rows [][]float64) (entries []Entry) {
	for i, row := range rows {
		for j, value := range row {
			entries = append(entries, Entry{i, j, value})
		}
	}
	return entries
}

// mixingOfMatrix puts a matrix on the graph of its own entries.
func mixingOfMatrix(t *testing.T, rows [][]float64) *Mixing {
	t.Helper()
	var links [][2]int
	for _, e := range entriesOf(rows) {
		if e.Value != 0 {
			links = append(links, [2]int{e.Col, e.Row})
		}
	}
	return mixingOf(t, graphOf(t, len(rows), true, links), MixingOptions{Matrix: entriesOf(rows)})
}

func TestFaultyMatricesAreRefused(t *testing.T) {
	for _, c := range []struct {
		spec string
		rows [][]float64
		want []string
	}{
		{"path", [][]float64{{.5, .4, .1}, {.4, .2, .4}, {.1, .4, .5}}, []string{"row 0, column 2", "no link from agent 2 to agent 0"}},
		{"path", [][]float64{{.5, .5, 0}, {.5, .5, 0}, {0, .5, .5}}, []string{"row 1, column 2", "is 0, but"}},
		{"path", [][]float64{{-.5, 1.5}, {.5, .5}}, []string{"row 0, column 0", "negative"}},
		{"path", [][]float64{{math.NaN(), 1}, {.5, .5}}, []string{"finite"}},
		{"path", [][]float64{{.5, .5, .5}, {.5, .5}}, []string{"2 agents"}},
		{"path", [][]float64{{.5, .5}, {.7, .5}}, []string{"row 1", "sums to 1.2"}},
		{"ring", [][]float64{{.333, .333, .333}, {.333, .333, .333}, {.333, .333, .333}}, []string{"row 0", "0.999", "1/3"}},
		{"cycle", [][]float64{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}, []string{"periodic", "3 rounds"}},
		{"path", [][]float64{{0, 1, 0}, {.5, 0, .5}, {0, 1, 0}}, []string{"periodic", "2 rounds"}},
	} {
		_, err := NewMixing(generated(t, c.spec, len(c.rows)), MixingOptions{Matrix: entriesOf(c.rows)})
		wantError(t, err, c.want...)
	}
	_, err := NewMixing(generated(t, "ring", 1), MixingOptions{Matrix: []Entry{{0, 0, .5}, {0, 0, .5}}})
	wantError(t, err, "twice")
}

func TestOneSidedMatrixIsPairedWithUniformWeights(t *testing.T) {
	for name, c := range map[string]struct {
		rows        [][]float64
		row, column float64 // on the arc from 1 to 0
	}{
		"rows":    {[][]float64{{.9, .1}, {1.000001, 0}}, .1, .5},
		"columns": {[][]float64{{.9, .299999}, {.1, .7}}, .5, .299999},
	} {
		m := mixingOfMatrix(t, c.rows)
		if w := m.Round(0, 1, nil); w.Row[0] != c.row || w.Column[0] != c.column || !conserving(m.Graph(), w) || min(w.RowSelf[1], w.ColumnSelf[1]) < 0 {
			t.Errorf("%s: %+v", name, w)
		}
		wantError(t, m.CheckDoublyStochastic(), "sums to")
	}
}

func TestRoundedDoublyStochasticMatrixIsMadeExact(t *testing.T) {
	for seed := range 100 {
		r := seeded(seed)
		agents, symmetric := 3+r.IntN(20), seed%2 == 0
		// A mixture of permutations, one of them a full cycle.
		rows := make([][]float64, agents)
		for i := range rows {
			rows[i] = make([]float64, agents)
		}
		add := func(i, j int, share float64) {
			if symmetric {
				share /= 2
				rows[j][i] += share
			}
			rows[i][j] += share
		}
		a, b := 0.1+r.Float64()/3, 0.1+r.Float64()/3
		addCircle(agents, func(i, j int) { add(i, j, a) })
		for i, j := range r.Perm(agents) {
			add(i, j, b)
			add(i, (i+2)%agents, 1-a-b)
		}
		for _, e := range entriesOf(rows) {
			rows[e.Row][e.Col] = math.Round(e.Value*1e6) / 1e6
		}

		m := mixingOfMatrix(t, rows)
		w := m.Round(0, 1, nil)
		if !conserving(m.Graph(), w) || m.CheckDoublyStochastic() != nil || symmetric && m.CheckSymmetric() != nil {
			t.Fatalf("seed %d: not repaired: %v", seed, m.CheckSymmetric())
		}
		for _, e := range entriesOf(rows) {
			got := w.RowSelf[e.Row]
			if arc, ok := m.Graph().Arc(e.Col, e.Row); ok {
				got = w.Row[arc]
			} else if e.Row != e.Col {
				continue
			}
			if got < 0 || math.Abs(got-e.Value) > 2e-5 {
				t.Fatalf("seed %d: %+v became %g", seed, e, got)
			}
		}
	}
}
