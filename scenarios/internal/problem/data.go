package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/numeric"
	"example.com/starling/scenarios/internal/linear"
)

// fromData gives each agent the mean loss of its rows. It sets the dimension.
func fromData(setup Setup, data *tablefile.Table, loss linear.Loss, r DataRequest) (*Problem, error) {
	owned, err := partition(data, r.Partition, setup.Agents, loss.Classifies(), setup.Seed)
	if err != nil {
		return nil, err
	}
	dense := storeDensely(data, r.Standardize)
	if test := data.Test; test != nil && dense && len(test.Labels)*data.Features.Cols > max(limit.DenseCells, 2*len(test.Features.Value)) {
		return nil, fmt.Errorf("%d test rows of %d features are past the limit of %d cells; give -test fewer rows", len(test.Labels), data.Features.Cols, limit.DenseCells)
	}
	shared := &sharedRows{table: table{loss: loss}, split: splitOf(owned, len(data.Labels), r), stream: r.Stream}
	if loss == linear.Softmax {
		shared.classes = len(data.Classes)
	}
	rows := &fittedRows{sharedRows: shared, data: data, intercept: r.Intercept}
	rows.arrange(data, slices.Concat(owned...), r.Intercept, dense)
	columns := measureColumns(rows.features, data.Features.Cols)
	if r.Standardize {
		rows.standardized = columns
		standardize(rows.features, columns)
	}
	if test := data.Test; test != nil {
		rows.test = &table{loss: loss, classes: rows.classes}
		rows.test.arrange(test, numeric.Indices(len(test.Labels)), r.Intercept, dense)
		standardize(rows.test.features, rows.standardized)
	}
	setup.Dim = rows.dim()
	p := fromRows(setup, shared)
	switch p.fitted = rows; {
	case r.Standardize && !dense:
		p.Notes = []string{"The data are sparse, so -standardize scaled the columns without centring them."}
	case r.Standardize && !r.Intercept && !loss.Classifies():
		p.Notes = []string{"With centred columns and no -intercept, the model's mean prediction is 0 whatever the labels' mean."}
	case !r.Standardize && !setup.ScaleFree:
		p.Notes = scaleHint(columns, data)
	}
	rows.report(p)
	return p, nil
}

func fromRows(setup Setup, rows *sharedRows) *Problem {
	p := &Problem{Setup: setup, Varies: rows.stream, model: rows}
	p.open = func(_ *Costs, agent int) oracle.Cost {
		if rows.scatter(agent) > 0 {
			return rows.batchOf(agent)
		}
		return p.model.loss(agent)
	}
	p.Scale = p.withPenalty(rows.scale())
	return p
}

// storeDensely holds for rows that are at least half full, which is faster, and for encoded text that is to be centred.
func storeDensely(data *tablefile.Table, standardize bool) bool {
	cells := len(data.Labels) * data.Features.Cols
	return 2*len(data.Features.Value) >= cells || standardize && data.Columns != nil && cells <= limit.DenseCells
}

// arrange fills the table with a copy of the rows, in this order.
func (t *table) arrange(data *tablefile.Table, order []int, intercept, dense bool) {
	source, count := data.Features, len(data.Labels)
	m := &numeric.Rows{Cols: source.Cols, Start: make([]int, 1, count+1)}
	if t.features = m; intercept {
		m.Cols++
	}
	if dense {
		m.Value = make([]float64, 0, count*m.Cols)
	} else {
		m.Index, m.Value = make([]int32, 0, len(source.Value)+count), make([]float64, 0, len(source.Value)+count)
	}
	for _, r := range order {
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
		m.Start, t.labels = append(m.Start, len(m.Value)), append(t.labels, data.Labels[r])
	}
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
	used := slices.DeleteFunc(numeric.Indices(len(columns)), func(s int) bool { return columns[s].squares == 0 })
	if len(used) == 0 {
		return nil
	}
	bySize := func(a, b int) int { return cmp.Compare(size(a), size(b)) }
	smallest, largest := slices.MinFunc(used, bySize), slices.MaxFunc(used, bySize)
	if size(largest) <= tolerated*size(smallest) {
		return nil
	}
	return []string{fmt.Sprintf("The features are badly scaled: feature %s is %.0f times the size of feature %s, so convergence will be slow. Try -standardize -intercept, or -algorithm newton.",
		name(largest), size(largest)/size(smallest), name(smallest))}
}
