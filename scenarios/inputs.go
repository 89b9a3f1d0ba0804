package scenarios

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/starling/internal/input/textfile"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/footprint"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/process"
	"example.com/starling/scenarios/internal/settings"
	"example.com/starling/scenarios/internal/topology"
)

// Inputs lists the paths of the files whose hashes the spec records. In a resolved spec, those are all that it reads.
func (s *Spec) Inputs() (paths []string) {
	for _, key := range keys {
		if path, ok := key.path.In(s.Get(key.Name)); ok && key.hash != nil && *key.hash(s) != "" {
			paths = append(paths, path)
		}
	}
	for _, link := range s.Links {
		if path, ok := settings.Samples.In(link.Delay); ok && link.DelaySHA256 != "" {
			paths = append(paths, path)
		}
	}
	return paths
}

func (s *Spec) inputs(notes *syntax.Notes) settings.Inputs {
	return settings.Inputs{Supply: s.ReadFile, Home: s.home, Notes: notes}
}

// readInput reads the file that a key names, and records its path and hash. It is nil if the value names none.
func (s *Spec) readInput(key *Key, notes *syntax.Notes) (*textfile.File, error) {
	if s.layer(key.Name+"-sha256") < s.layer(key.Name) { // the hash is that of a file which was overridden
		*key.hash(s) = ""
	}
	return s.inputs(notes).Read(key.Name, key.path, key.value(s), key.hash(s))
}

func (p *planner) readFiles() (err error) {
	if p.testShare, err = problem.ReadTestShare(p.spec.Test); err != nil { // before a mistyped share is taken for a missing file
		return err
	}
	for _, key := range p.spec.programKeys() {
		if key.hash != nil && err == nil {
			p.files[key.Name], err = p.spec.readInput(&key, &p.Notes)
		}
	}
	return err
}

func (p *planner) readCosts() error {
	s, err := &p.spec, problem.CheckModel(p.given.Model)
	switch {
	case err != nil:
	case s.Data != "":
		err = p.readData(p.files["data"])
	case s.Cost != "":
		p.Source, err = problem.FormulaSource(s.Cost, s.Dim)
	case s.Exec != "" && !p.given.mayRun("exec"):
		err = fmt.Errorf("the scenario runs the command %q; if you trust it, add -allow-exec", s.Exec)
	case s.Exec != "":
		s.ExecDir = process.Folder(s.Exec, s.ExecDir, s.inputs(&p.Notes))
		p.Source, err = problem.CommandSource(s.Exec, s.ExecDir, s.ExecTimeout, s.Dim, s.Command.NATS == "")
	case len(s.Costs) > 0:
		p.Source, err = problem.FunctionSource(s.Costs, s.Dim)
	default:
		if orDefault(&s.Dim, 2); s.Problem == "synthetic" {
			orDefault(&s.Model, "logistic")
		} else if s.Problem == "online-regression" {
			orDefault(&s.Support, s.Dim/2)
		}
		p.Source, err = problem.BuiltinSource(problem.BuiltinRequest{Name: s.Problem, Model: s.Model, Dim: s.Dim, Rows: s.Rows, Support: s.Support, Stream: s.Stream})
	}
	if err == nil && s.Demand != nil && s.Data == "" {
		p.Source = p.Source.Sharing(s.demand(nil))
	}
	if s.Dim = p.Source.Dim; p.Method.Needs.Compress {
		orDefault(&s.Compress, fmt.Sprint("top:", (s.Dim+3)/4))
	}
	return err
}

func (s *Spec) demand(data *textfile.File) problem.DemandRequest {
	return problem.DemandRequest{Demand: *s.Demand, Lower: s.Lower, Upper: s.Upper, Data: data}
}

func (p *planner) readData(file *textfile.File) (err error) {
	s := &p.spec
	request := problem.DataRequest{
		Model: s.Model, Label: s.Label, Ignore: s.Ignore, Categorical: s.Categorical, Missing: s.Missing, Partition: s.Partition,
		Standardize: s.Standardize, Intercept: s.Intercept, Stream: s.Stream, Weigh: s.Weigh, Batch: s.Batch, Seed: s.Seed,
		TestFile: p.files["test"], TestShare: p.testShare,
	}
	switch {
	case s.Demand != nil:
		p.Source, err = problem.RowsSharing(s.demand(file), s.Cost)
		s.Partition = ""
	case s.hasOwnCost():
		p.Source, err = problem.ColumnSource(*file, request, problem.RowFormula{Text: s.Cost + s.Curve, Curve: s.Curve != "", Dim: s.Dim})
	default:
		p.Source, err = problem.DataSource(*file, request)
	}
	if err != nil {
		return err
	}
	if s.TestSHA256 == s.DataSHA256 {
		p.Notes.Addf("The test file is the same as the data file, so the test says nothing of new rows.")
	}
	p.Note(p.Source.Table.Notes)
	if s.Model = p.Source.Model; s.hasOwnCost() {
		return nil
	}
	return p.sheet.Features(p.Source.Dim, file.Name)
}

func (p *planner) readGraph() (err error) {
	const defaultAgents = 4
	s, implied, layer := &p.spec, p.Source.Agents, p.sheet.Layer
	if implied > 0 {
		by := settings.Unset
		if s.Data != "" {
			by = layer("partition")
		}
		if err := p.sheet.Settle("agents", implied, by, p.Source.Reason); err != nil {
			return err
		}
	}
	if p.Method.Needs.Server {
		p.sheet.Server()
	}
	request := topology.Request{
		Contacts: p.files["contacts"], Slot: s.Slot, File: p.files["graph"], Directed: s.Directed, Seed: s.Seed, LargestComponent: s.LargestComponent,
		Latency: topology.Latency{Source: s.Latency, Scale: s.LatencyScale, File: p.files["latency"]},
	}
	if s.Network != nil && layer("graph") != settings.FromCaller {
		request.Built = s.Network
	} else if request.Contacts == nil && request.File == nil {
		request.Family, request.Agents = orDefault(&s.Graph, topology.DefaultFamily(p.Method.Needs)), orDefault(&s.Agents, defaultAgents)
		if err := footprint.CheckAgents(s.Agents, s.Dim); err != nil {
			return err
		}
	}
	if p.Topology, err = topology.Build(request); err != nil {
		return err
	}
	p.Note(p.Topology.Notes)
	s.Slot = p.Topology.Slot
	switch count := p.Topology.Graph.Agents(); {
	case implied > 0 && implied != count:
		return fmt.Errorf("the graph has %d agents, but %s; make the two agree", count, p.Source.Reason)
	case request.Family == "":
		return p.sheet.Settle("agents", count, layer("graph"), fmt.Sprintf("the graph has %d nodes", count))
	case p.Topology.Latency != nil:
		return p.sheet.Settle("agents", count, layer("latency"), fmt.Sprintf("-latency gives %d agents", count))
	}
	return nil // -agents stays the size to draw, so that the resolved spec draws the same graph
}

func (p *planner) readWeights() (err error) {
	s := &p.spec
	p.Mixing, err = p.Topology.Weigh(network.MixingOptions{Weights: s.Weights, Switching: s.Switching, Seed: s.Seed}, p.files["weights"])
	if err == nil && s.Export {
		p.WarnOfExport(s.Problem)
	}
	return err
}

// readLaws reads each file of measured times.
func (p *planner) readLaws() error {
	s := &p.spec
	defer clear(p.files) // all have been parsed
	if err := cmp.Or(p.Laws.Read(s.Delay, p.files["delay"], &p.Notes), p.Laws.Read(s.Compute, p.files["compute"], &p.Notes)); err != nil {
		return err
	}
	s.Links = slices.Clone(s.Links)
	for n := range s.Links {
		link := &s.Links[n]
		file, err := s.inputs(&p.Notes).Read("delay", settings.Samples, settings.Text(&link.Delay), &link.DelaySHA256)
		if err = cmp.Or(err, p.Laws.Read(link.Delay, file, &p.Notes)); err != nil {
			return fmt.Errorf("links: from %s to %s: %w", link.From, link.To, err)
		}
	}
	return nil
}
