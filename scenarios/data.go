package scenarios

import (
	"fmt"

	"example.com/starling/scenarios/internal/problem"
)

func (p *planner) readData() error {
	s := &p.spec
	file, err := p.readInput("data")
	if err != nil {
		return err
	}
	p.source, err = problem.DataSource(*file, problem.DataRequest{
		Model: s.Model, Label: s.Label, Ignore: s.Ignore, Partition: orDefault(&s.Partition, "shuffle"),
		Standardize: s.Standardize, Intercept: s.Intercept, Stream: s.Stream,
	})
	if err != nil {
		return err
	}
	s.Model, p.dataRead = p.source.Model, p.source.Description
	p.note(p.source.Table.Notes)
	if p.given.layer("intercept") > p.given.layer("dim") || p.given.layer("ignore") > p.given.layer("dim") {
		return nil
	}
	return p.settle("dim", &s.Dim, p.source.Dim, "data", fmt.Sprintf("%s gives %d features", file.Name, p.source.Dim))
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
	p.unless(s.Data != "", "it needs -data", "label", "ignore", "standardize", "intercept", "partition")
	p.unless(hasRows, "these costs are not fitted to rows of data", "model")
	p.unless(hasRows || s.Problem == "online-regression", "it needs -data", "stream")
	p.unless(s.Data != "", "", "data-sha256")
}
