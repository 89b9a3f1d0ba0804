package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/starling/internal/input/tablefile"
	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/linear"
	"example.com/starling/scenarios/internal/settings"
)

// CheckModel refuses an unknown value of -model.
func CheckModel(name string) error {
	_, err := linear.ParseLoss(cmp.Or(name, "logistic"))
	return settings.Blame("model", err)
}

// DataRequest says how a data file is read and shared out. An empty Model is chosen from the labels, and any other has passed CheckModel.
type DataRequest struct {
	Model, Label, Partition, Missing, Weigh string
	Ignore, Categorical                     []string
	Standardize, Intercept, Stream          bool
	Batch                                   int
	// The test rows are those of TestFile, or else a TestShare of the rows, drawn by Seed.
	TestFile  *textfile.File
	TestShare float64
	Seed      uint64
}

// ReadTestShare reads the value of -test. It is 0 for a file, or none.
func ReadTestShare(text string) (float64, error) {
	switch share, err := syntax.Number(text); {
	case err == nil && share > 0 && share < 1:
		return share, nil
	case err == nil:
		return 0, settings.Blame("test", fmt.Errorf("the fraction must lie between 0 and 1, as 0.2 does; for a file of this name, write ./%s", text))
	case text != "" && (textfile.IsNumber(text) || textfile.HasUnitSign(text)):
		return 0, settings.Blame("test", fmt.Errorf("write a fraction such as 0.2, or for a file of this name, ./%s", text))
	}
	return 0, nil
}

// DataSource reads a data file.
func DataSource(file textfile.File, r DataRequest) (Source, error) {
	if r.Batch > 0 && r.Stream {
		return Source{}, errors.New("-batch draws rows at random, and -stream takes one a round in order; keep one of the two")
	}
	reading, err := r.reading("agents")
	if err != nil {
		return Source{}, err
	}
	table, err := tablefile.Read(file, reading)
	if errors.Is(err, tablefile.ErrNotTwoClasses) && reading.Labels == tablefile.TwoClasses {
		return Source{}, fmt.Errorf("%w. For more classes, use -model softmax; to fit numbers, use -model least-squares or -model absolute", err)
	} else if err != nil {
		return Source{}, err
	}
	usual := [...]string{tablefile.Numbers: "least-squares", tablefile.TwoClasses: "logistic", tablefile.Classes: "softmax"}[table.Kind]
	source := tableSource(table, reading.Group)
	source.Model, source.Description, source.Dim = cmp.Or(r.Model, usual), describeData(table), table.Features.Cols
	if r.Model == "" && table.Kind == tablefile.Numbers {
		table.Notes = append(table.Notes, classesHint(table.Labels)...)
	}
	if r.Intercept {
		source.Dim++
	}
	if table.Kind == tablefile.Classes {
		if source.Dim *= len(table.Classes); source.Dim > limit.Dim {
			return Source{}, fmt.Errorf("%s has %d classes and %d features, which is past the limit of %d dimensions; use fewer of either",
				file.Name, len(table.Classes), table.Features.Cols, limit.Dim)
		}
	}
	loss, err := linear.ParseLoss(source.Model)
	source.Build = func(setup Setup) (*Problem, error) { return fromData(setup, table, loss, r) }
	return source, err
}

// tableSource has an agent for each of the table's groups, if it has any.
func tableSource(table *tablefile.Table, group string) Source {
	agents := len(table.GroupNames)
	return Source{Table: table, Agents: agents, Reason: fmt.Sprintf("the column %q has %d different values, one for each agent", group, agents)}
}

// reading checks the request, and fills in Weigh.
func (r *DataRequest) reading(usualWeigh string) (o tablefile.Options, err error) {
	o = tablefile.Options{Label: r.Label, Ignore: r.Ignore, Categorical: r.Categorical, TestFile: r.TestFile, TestShare: r.TestShare, Seed: r.Seed}
	switch loss, _ := linear.ParseLoss(r.Model); {
	case r.Model == "":
		o.Labels = tablefile.AnyLabels
	case loss == linear.Softmax:
		o.Labels = tablefile.Classes
	case loss.Classifies():
		o.Labels = tablefile.TwoClasses
	}
	policies := []string{tablefile.Refuse: "refuse", tablefile.Drop: "drop", tablefile.Mean: "mean"}
	policy, _, err := syntax.Match("rule for gaps", cmp.Or(r.Missing, "refuse"), policies...)
	if err != nil {
		return o, settings.Blame("missing", err)
	}
	o.Missing = tablefile.Missing(slices.Index(policies, policy))
	if column, ok := strings.CutPrefix(r.Partition, "column:"); ok && column != "" {
		o.Group = column
	} else if _, _, err := syntax.Match("partition", r.Partition, partitionForms...); err != nil {
		return o, settings.Blame("partition", err)
	}
	r.Weigh, _, err = syntax.Match("weighing", cmp.Or(r.Weigh, usualWeigh), "agents", "rows")
	return o, settings.Blame("weigh", err)
}

// classesHint speaks up if the labels are a few whole numbers that recur.
func classesHint(labels []float64) []string {
	const few = 30
	var values []float64
	for _, label := range labels {
		if !slices.Contains(values, label) {
			values = append(values, label)
		}
		if label != math.Trunc(label) || len(values) > few {
			return nil
		}
	}
	if len(values) < 3 || 2*len(values) > len(labels) {
		return nil
	}
	return []string{fmt.Sprintf("The labels are only %d different whole numbers, and were fitted as quantities. "+
		"If they are classes, use -model softmax; if not, -model least-squares says so.", len(values))}
}

func describeData(t *tablefile.Table) string {
	text := fmt.Sprintf("%d rows × %d features", len(t.Labels), t.Features.Cols)
	if t.Test != nil {
		text += ", and " + textfile.Plural(len(t.Test.Labels), "test row")
	}
	if t.Label != "" {
		text += "; the label is " + t.Label
	}
	switch t.Kind {
	case tablefile.TwoClasses:
		text += fmt.Sprintf("; class %.40q is +1", t.Classes[1])
	case tablefile.Classes:
		text += fmt.Sprintf("; %d classes", len(t.Classes))
	}
	return text
}
