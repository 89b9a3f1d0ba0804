package scenarios

import (
	"errors"
	"fmt"
	"slices"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/settings"
)

// Coefficient is one term of a fitted model, in the data file's own units: a field for each column of model.csv.
// They are Feature, Class, Weight, Column (−1 for the intercept), Value and Fill (NaN for none).
type Coefficient problem.Coefficient

func (p *planner) readData() error {
	s := &p.spec
	if s.Batch > 0 && s.Stream {
		return errors.New("-batch draws rows at random, and -stream takes one a round in order; keep one of the two")
	}
	file, err := p.readInput("data")
	if err != nil {
		return err
	}
	request := problem.DataRequest{
		Model: s.Model, Label: s.Label, Ignore: s.Ignore, Categorical: s.Categorical, Missing: s.Missing, Partition: orDefault(&s.Partition, "shuffle"),
		Standardize: s.Standardize, Intercept: s.Intercept, Stream: s.Stream, Weigh: s.Weigh, Batch: s.Batch, Seed: s.Seed,
	}
	if request.TestFile, request.TestShare, err = p.readTest(); err != nil {
		return err
	}
	if p.source, err = problem.DataSource(*file, request); err != nil {
		return err
	}
	s.Model, p.dataRead = p.source.Model, p.source.Description
	p.note(p.source.Table.Notes)
	// A recorded dimension gives way to any setting that changes the features. The seed does so by drawing the test rows.
	reshaping := []string{"intercept", "ignore", "categorical", "label", "model", "missing", "test", "seed", "partition"}
	if slices.ContainsFunc(reshaping, func(key string) bool { return p.given.layer(key) > p.given.layer("dim") }) {
		return nil
	}
	reason := fmt.Sprintf("%s gives %d features", file.Name, p.source.Dim)
	if s.Model == "softmax" {
		reason += " over all its classes"
	}
	return p.settle("dim", &s.Dim, p.source.Dim, "data", reason)
}

// readTest returns the file or else the share that -test gives.
func (p *planner) readTest() (file *textfile.File, share float64, err error) {
	s := &p.spec
	if share, err = syntax.Number(s.Test); s.Test != "" && err != nil {
		if textfile.IsNumber(s.Test) || textfile.HasUnitSign(s.Test) {
			return nil, 0, settings.Blame("test", fmt.Errorf("write a fraction such as 0.2, or for a file of this name, ./%s", s.Test))
		}
		if file, err = p.readInput("test"); err == nil && s.TestSHA256 == s.DataSHA256 {
			p.warnings.Addf("The test file is the same as the data file, so the test says nothing of new rows.")
		}
		return file, 0, err
	}
	if s.TestSHA256 = ""; s.Test != "" && !(share > 0 && share < 1) {
		return nil, 0, settings.Blame("test", fmt.Errorf("the fraction must lie between 0 and 1, as 0.2 does; for a file of this name, write ./%s", s.Test))
	}
	return nil, share, nil
}

// seatGroups gives each group of rows to the node of the same name, or else names the agents after the groups.
func (p *planner) seatGroups() error {
	table := p.source.Table
	if table == nil || table.Groups == nil {
		return nil
	}
	if !p.spec.namesFile("graph") {
		p.topology.Nodes = table.GroupNames
		return nil
	}
	seats, notes, err := p.topology.Seat(table.GroupNames)
	if err != nil {
		return err
	}
	for row, group := range table.Groups {
		table.Groups[row] = seats[group]
	}
	p.note(notes)
	return nil
}

func (p *planner) dropUnusedData() {
	s := &p.spec
	hasRows := s.Data != "" || s.Problem == "synthetic"
	p.unless(s.Data != "", "it needs -data", "label", "ignore", "standardize", "intercept", "partition", "categorical", "missing", "test", "weigh", "batch")
	p.unless(p.costs.Scale.Scatter > 0, "no agent has more rows than that", "batch")
	p.unless(hasRows, "these costs are not fitted to rows of data", "model")
	p.unless(hasRows || s.Problem == "online-regression", "it needs -data", "stream")
	p.unless(s.Data != "", "", "data-sha256", "test-sha256")
}

// describeFit adds what only a data file has.
func (p *Plan) describeFit(r *Result) {
	r.Rows = p.costs.RowCounts()
	for _, c := range p.costs.Coefficients(r.X) {
		r.Model = append(r.Model, Coefficient(c))
	}
}
