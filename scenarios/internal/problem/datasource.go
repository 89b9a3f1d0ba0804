package problem

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/settings"
)

// CheckModel refuses an unknown value of -model.
func CheckModel(name string) error {
	_, err := ParseLoss(cmp.Or(name, "logistic"))
	return settings.Blame("model", err)
}

// DataRequest says how a data file is read and shared out. An empty Model is chosen from the labels.
type DataRequest struct {
	Model, Label, Partition        string
	Ignore                         []string
	Standardize, Intercept, Stream bool
}

// DataSource reads a data file.
func DataSource(file textfile.File, r DataRequest) (Source, error) {
	source := Source{Model: cmp.Or(r.Model, "logistic")}
	loss, err := ParseLoss(source.Model)
	if err != nil {
		return Source{}, settings.Blame("model", err)
	}
	options := tablefile.Options{Label: r.Label, Ignore: r.Ignore, Classes: loss.Classifies()}
	if column, ok := strings.CutPrefix(r.Partition, "column:"); ok && column != "" {
		options.Group = column
	} else if _, _, err := syntax.Match("partition", r.Partition, "shuffle", "round-robin", "sorted", "dirichlet:A", "column:NAME"); err != nil {
		return Source{}, settings.Blame("partition", err)
	}
	table, err := tablefile.Read(file, options)
	if errors.Is(err, tablefile.ErrNotTwoClasses) {
		if r.Model != "" {
			return Source{}, fmt.Errorf("%w. To fit numbers, use -model least-squares or -model absolute", err)
		}
		source.Model, loss, options.Classes = "least-squares", LeastSquares, false
		table, err = tablefile.Read(file, options)
	}
	if err != nil {
		return Source{}, err
	}
	source.Table, source.Description, source.Dim = table, describeData(table), table.Features.Cols
	if r.Intercept {
		source.Dim++
	}
	if source.Agents = len(table.GroupNames); source.Agents > 0 {
		source.Reason = fmt.Sprintf("the column %q has %d different values, one for each agent", options.Group, source.Agents)
	}
	source.Build = func(setup Setup) (*Problem, error) {
		return FromData(setup, table, DataOptions{Loss: loss, Partition: r.Partition, Standardize: r.Standardize, Intercept: r.Intercept, Stream: r.Stream})
	}
	return source, nil
}

func describeData(t *tablefile.Table) string {
	text := fmt.Sprintf("%d rows × %d features", len(t.Labels), t.Features.Cols)
	if t.Label != "" {
		text += "; the label is " + t.Label
	}
	if t.Classes[1] != "" {
		text += fmt.Sprintf("; class %.40q is +1", t.Classes[1])
	}
	return text
}
