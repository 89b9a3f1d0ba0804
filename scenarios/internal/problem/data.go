package problem

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/linear"
)

// DataOptions say how a table becomes the agents' losses.
type DataOptions struct {
	Loss linear.Loss
	// Partition is the value of -partition. A table that has groups is split by them.
	Partition                      string
	Standardize, Intercept, Stream bool
	// WeighRows makes each row count the same, and not each agent.
	WeighRows bool
	Batch     int
}

// FromData gives each agent the mean loss of its rows. It sets the dimension.
func FromData(setup Setup, data *tablefile.Table, o DataOptions) (*Problem, error) {
	owned, err := partition(data, o.Partition, setup.Agents, o.Loss.Classifies(), setup.Seed)
	if err != nil {
		return nil, err
	}
	dense := storeDensely(data, o.Standardize)
	if test := data.Test; test != nil && dense && len(test.Labels)*data.Features.Cols > max(limit.DenseCells, 2*len(test.Features.Value)) {
		return nil, fmt.Errorf("%d test rows of %d features are past the limit of %d cells; give -test fewer rows", len(test.Labels), data.Features.Cols, limit.DenseCells)
	}
	rows := &fittedRows{sharedRows: arrange(data, owned, o.Intercept, dense), data: data, intercept: o.Intercept}
	rows.table.loss, rows.stream, rows.batch = o.Loss, o.Stream, o.Batch
	if o.Loss == linear.Softmax {
		rows.classes = len(data.Classes)
	}
	columns := measureColumns(rows.features, data.Features.Cols)
	var notes []string
	if o.Standardize {
		standardize(rows.features, columns)
		rows.standardized, notes = columns, centringNote(dense, o)
	} else if !setup.ScaleFree {
		notes = scaleHint(columns, data)
	}
	if test := data.Test; test != nil {
		rows.test = &arrange(test, [][]int{countUpTo(len(test.Labels))}, o.Intercept, dense).table
		rows.test.loss, rows.test.classes = o.Loss, rows.classes
		standardize(rows.test.features, rows.standardized)
	}
	if o.WeighRows {
		for _, own := range owned {
			rows.weights = append(rows.weights, float64(len(owned))*float64(len(own))/float64(len(data.Labels)))
		}
	}
	notes = append(notes, sharingNotes(rows.counts(), o.WeighRows)...)
	setup.Dim = rows.dim()
	p := fromRows(setup, rows.sharedRows)
	p.Notes, p.fitted = append(p.Notes, notes...), rows
	return p, nil
}

func fromRows(setup Setup, rows *sharedRows) *Problem {
	p := &Problem{Setup: setup, Varies: rows.stream, model: rows}
	p.Scale = p.withPenalty(rows.scale())
	return p
}

// storeDensely holds for rows that are at least half full, which is faster, and for encoded text that is to be centred.
func storeDensely(data *tablefile.Table, standardize bool) bool {
	cells := len(data.Labels) * data.Features.Cols
	return 2*len(data.Features.Value) >= cells || standardize && data.Columns != nil && cells <= limit.DenseCells
}

func sharingNotes(counts []int, weighRows bool) (notes syntax.Notes) {
	fewest, most := slices.Min(counts), slices.Max(counts)
	if most > 2*fewest && !weighRows {
		notes.Addf("The agents hold from %d to %d rows, yet each agent counts the same, so some rows weigh %.3g times as much as others. "+
			"-weigh rows gives the optimum of the pooled rows.", fewest, most, float64(most)/float64(fewest))
	}
	return notes
}

// arrange copies the rows agent by agent.
func arrange(data *tablefile.Table, owned [][]int, intercept, dense bool) *sharedRows {
	source, count := data.Features, len(data.Labels)
	m := &numeric.Rows{Cols: source.Cols, Start: make([]int, 1, count+1)}
	if intercept {
		m.Cols++
	}
	if dense {
		m.Value = make([]float64, 0, count*m.Cols)
	} else {
		m.Index, m.Value = make([]int32, 0, len(source.Value)+count), make([]float64, 0, len(source.Value)+count)
	}
	rows := &sharedRows{table: table{features: m}, first: []int{0}}
	for _, own := range owned {
		for _, r := range own {
			row, from := source.Row(r), len(m.Value)
			if dense {
				m.Value = m.Value[:from+source.Cols]
				row.AddTo(m.Value[from:], 1)
			} else {
				m.Index, m.Value = append(m.Index, row.Index...), append(m.Value, row.Value...)
			}
			if intercept {
				if m.Value = append(m.Value, 1); !dense {
					m.Index = append(m.Index, int32(source.Cols))
				}
			}
			m.Start, rows.labels = append(m.Start, len(m.Value)), append(rows.labels, data.Labels[r])
		}
		rows.first = append(rows.first, len(rows.labels))
	}
	return rows
}

type column struct {
	mean, deviation float64 // over all rows, dividing by their number
	stored          int
	squares         float64 // of the stored values
}

// measureColumns describes the first count columns.
func measureColumns(m *numeric.Rows, count int) []column {
	columns, rows := make([]column, count), float64(m.Len())
	eachValue(m, count, func(s int, v *float64) {
		columns[s].mean += *v / rows
		columns[s].squares += *v * *v
		if m.Index == nil || *v != 0 {
			columns[s].stored++
		}
	})
	eachValue(m, count, func(s int, v *float64) {
		if m.Index == nil || *v != 0 {
			columns[s].deviation += (*v - columns[s].mean) * (*v - columns[s].mean)
		}
	})
	for s := range columns {
		c := &columns[s]
		c.deviation = math.Sqrt((c.deviation + (rows-float64(c.stored))*c.mean*c.mean) / rows)
		if c.deviation <= 1e-12*math.Abs(c.mean) {
			c.deviation = 0 // only the mean's rounding
		}
	}
	return columns
}

func eachValue(m *numeric.Rows, columns int, visit func(column int, value *float64)) {
	for r := range m.Len() {
		row := m.Row(r)
		for n := range row.Value {
			if s := row.Column(n); s < columns {
				visit(s, &row.Value[n])
			}
		}
	}
}

// standardize gives each column deviation 1 and, unless that would fill a sparse matrix, mean 0.
func standardize(m *numeric.Rows, columns []column) {
	eachValue(m, len(columns), func(s int, v *float64) {
		switch c := &columns[s]; {
		case m.Index == nil && c.deviation == 0:
			*v = 0
		case m.Index == nil:
			*v = (*v - c.mean) / c.deviation
		case c.deviation > 0:
			*v /= c.deviation
		}
	})
}

func centringNote(dense bool, o DataOptions) []string {
	switch {
	case !dense:
		return []string{"The data are sparse, so -standardize scaled the columns without centring them."}
	case !o.Intercept && !o.Loss.Classifies():
		return []string{"With centred columns and no -intercept, the model's mean prediction is 0 whatever the labels' mean."}
	}
	return nil
}

func scaleHint(columns []column, data *tablefile.Table) []string {
	const tolerated = 100
	size := func(s int) float64 { return math.Sqrt(columns[s].squares / float64(columns[s].stored)) }
	name := func(s int) string {
		f, _ := data.Feature(s)
		if f.Heading == "" && f.Value == "" {
			return strconv.Itoa(f.Column)
		}
		return strconv.Quote(f.Name())
	}
	smallest, largest := -1, -1
	for s, c := range columns {
		if c.squares == 0 {
			continue
		}
		if smallest < 0 || size(s) < size(smallest) {
			smallest = s
		}
		if largest < 0 || size(s) > size(largest) {
			largest = s
		}
	}
	if largest < 0 || size(largest) <= tolerated*size(smallest) {
		return nil
	}
	return []string{fmt.Sprintf("The features are badly scaled: feature %s is %.0f times the size of feature %s, so convergence will be slow. Try -standardize -intercept, or -algorithm newton.",
		name(largest), size(largest)/size(smallest), name(smallest))}
}
