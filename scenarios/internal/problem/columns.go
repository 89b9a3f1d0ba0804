package problem

import (
	"fmt"
	"slices"
	"strings"

	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/scenarios/internal/expression"
	"example.com/starling/scenarios/internal/settings"
)

// RowFormula is the value of -cost or -curve, for the rows of a data file.
type RowFormula struct {
	Text  string
	Curve bool
	// Dim is 0 if it was not given.
	Dim int
}

func (f RowFormula) key() string {
	if f.Curve {
		return "curve"
	}
	return "cost"
}

// StandsAlone reports whether a cost has a meaning without any columns.
func StandsAlone(cost string) bool {
	_, err := expression.NewCost(cost)
	return err == nil
}

// readColumns compiles a formula against a file's header, and reads only the columns that it uses, in its order.
func readColumns(file textfile.File, o tablefile.Options, f RowFormula) (table *tablefile.Table, formula *expression.Formula, err error) {
	var refusal error
	o.Labels, o.Choose = tablefile.Numbers, func(headings []string) ([]int, error) {
		if formula, refusal = expression.NewCost(f.Text, headings...); refusal != nil {
			return nil, refusal
		}
		return formula.Columns, nil
	}
	if table, err = tablefile.Read(file, o); refusal != nil {
		return nil, nil, settings.Blame(f.key(), refusal)
	} else if err != nil {
		return nil, nil, err
	}
	for _, name := range formula.Hidden {
		note := fmt.Sprintf("In -%s, %s is the column of that name, and not the built-in %[2]s.", f.key(), name)
		if name == "x" {
			note = fmt.Sprintf("In -%s, x on its own is the column of that name; x[0], x[1]… are still the variables.", f.key())
		}
		table.Notes = append(table.Notes, note)
	}
	return table, formula, nil
}

// ColumnSource reads a data file for a formula over its columns.
func ColumnSource(file textfile.File, r DataRequest, f RowFormula) (Source, error) {
	if r.Stream {
		return Source{}, fmt.Errorf("-stream measures regret, which needs a built-in -model; with -%s, draw rows with -batch", f.key())
	}
	reading, err := r.reading("rows")
	if err != nil {
		return Source{}, err
	}
	reading.NoLabel = !f.Curve && !SortsByLabel(r.Partition)
	table, formula, err := readColumns(file, reading, f)
	switch {
	case err != nil:
		return Source{}, err
	case f.Curve && formula.Uses["k"]:
		return Source{}, settings.Blame("curve", fmt.Errorf("%s has no column k, and a curve cannot change with the round", file.Name))
	case f.Curve && slices.Contains(formula.Columns, table.LabelColumn.Column-1):
		return Source{}, fmt.Errorf("-curve uses %s, which is the label; name the column that it predicts with -label", table.Label)
	case formula.Uses["i"] && table.Test != nil:
		return Source{}, fmt.Errorf("-%s uses the agent's number i, and no agent holds the rows of -test; leave one of them out", f.key())
	}
	source := tableSource(table, reading.Group)
	source.Description = describeColumns(table, formula, f.Curve)
	source.Dim, err = formulaDim(f.key(), formula, f.Dim)
	source.Build = func(setup Setup) (*Problem, error) {
		owned, err := partition(table, r.Partition, setup.Agents, false, setup.Seed)
		if err != nil {
			return nil, err
		}
		rows := &formulaRows{setup: setup, formula: formula, curve: f.Curve, data: table, owned: owned, split: splitOf(owned, len(table.Labels), r)}
		p, err := rows.problem()
		return p, settings.Blame(f.key(), err)
	}
	return source, err
}

// SortsByLabel reports whether a value of -partition goes by the label.
func SortsByLabel(partition string) bool {
	return partition == "sorted" || strings.HasPrefix(partition, "dirichlet")
}

func describeColumns(t *tablefile.Table, formula *expression.Formula, curve bool) string {
	text := textfile.Plural(len(t.Labels), "row")
	if t.Test != nil {
		text += " and " + textfile.Plural(len(t.Test.Labels), "test row")
	}
	text += "; the formula uses " + textfile.Plural(len(formula.Columns), "column")
	if curve {
		text += ", and the label is " + t.Label
	}
	return text
}
