// Package reproduce redraws the papers' figures and judges their claims by the data.
package reproduce

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/syntax"
)

// MostTrials bounds the traces held in memory, and keeps the trials of one seed apart from the next seed's.
const MostTrials = 1000

// Options vary an experiment.
type Options struct {
	Seed uint64
	// Trials replaces the experiment's own number, unless it is 0.
	Trials int
	// Progress, if not nil, is told of each finished trial, by one goroutine at a time.
	Progress func(done, total int)
}

// experiment is the figures and claims that rest on one built-in scenario.
type experiment struct {
	name, paper string
	trials      int
	// freshData gives each trial its own seed, so that a verdict does not rest on one draw of the data.
	freshData bool
	// plan adds the runs to the lab, and returns what draws and judges them once they have finished.
	plan func(*lab) func(*sheet)
}

const (
	convexSumPaper   = `Pang and Hu, "A Gradient-Free Distributed Optimization Method for Convex Sum of Non-Convex Cost Functions", 2022`
	exactPaper       = `Pang and Hu, "Exact Convergence of Gradient-Free Distributed Optimization Method in a Multi-Agent System", 2018`
	mirrorPaper      = `Yu, Ho and Yuan, "Distributed Randomized Gradient-Free Mirror Descent Algorithm for Constrained Optimization", 2022`
	incrementalPaper = `Li et al., "Incremental Gradient-Free Method for Nonsmooth Distributed Optimization", 2017`
	onlinePaper      = `Yuan, Hong, Ho and Xu, "Distributed Mirror Descent for Online Composite Optimization", 2021`
)

var experiments = []experiment{
	{"privacy", convexSumPaper, 20, true, privacy},
	{"nonconvex-sum", convexSumPaper, 30, false, nonconvexSum},
	{"exact", exactPaper, 20, true, exact},
	{"nesterov", mirrorPaper, 30, false, nesterov},
	{"strongly-convex", mirrorPaper, 30, true, stronglyConvex},
	{"l1-regression", incrementalPaper, 20, true, l1Regression},
	{"online-regression", onlinePaper, 5, true, onlineRegression},
	{"asynchrony", "No paper: all these claims are ours", 10, false, asynchrony},
}

// Names lists the experiments.
func Names() []string {
	var names []string
	for _, e := range experiments {
		names = append(names, e.name)
	}
	return names
}

// Folder holds what the experiments so far have found.
type Folder struct {
	Dir string
	// Names are the experiments that it is for.
	Names  []string
	Claims []Claim

	page report.Report
}

// Open checks the request for one experiment or all, and makes its folder. It refuses one that holds results, verdicts, or their files.
func Open(out string, request []string, o Options) (f *Folder, err error) {
	f = &Folder{Names: Names()}
	switch {
	case len(request) != 1:
		return nil, fmt.Errorf("reproduce needs one name: all, %s", strings.Join(f.Names, ", "))
	case o.Trials < 0 || o.Trials > MostTrials:
		return nil, fmt.Errorf("-trials: reproduce takes from 1 to %d trials", MostTrials)
	case slices.Contains(f.Names, request[0]):
		f.Names = request
	case request[0] != "all":
		return nil, syntax.Unknown("experiment", request[0], append(f.Names, "all"))
	}
	if f.Dir, err = results.Create(out, "reproduce-"+request[0]); err != nil {
		return nil, err
	}
	prefixes := []string{verdictsCSV, verdictsTable}
	for _, name := range f.Names {
		prefixes = append(prefixes, name+"-")
	}
	f.page = report.Report{Title: "The papers' claims", Subtitle: "Brackets are 95% confidence intervals. " +
		"A claim holds if the whole interval supports it, does not hold if none of it does, and is otherwise within noise."}
	return f, results.CheckUnused(f.Dir, prefixes...)
}

// Run runs one of Names and returns its claims. It writes each figure as NAME-….{svg,png,pdf,csv}, the commands that repeat
// them as NAME-commands.txt, and the verdicts and the report so far. If a run fails or ctx ends first, it writes nothing.
func (f *Folder) Run(ctx context.Context, name string, o Options) ([]Claim, error) {
	s, err := experiments[slices.Index(Names(), name)].perform(ctx, o)
	if err != nil {
		return nil, err
	}
	f.Claims = append(f.Claims, s.claims...)
	return s.claims, cmp.Or(s.save(f.Dir, &f.page), writeVerdicts(f.Dir, f.Claims))
}

func (e experiment) perform(ctx context.Context, o Options) (*sheet, error) {
	l := &lab{name: e.name, scenario: e.name, seed: o.Seed, trials: cmp.Or(o.Trials, e.trials), freshData: e.freshData}
	conclude := e.plan(l)
	if err := l.runAll(ctx, o.Progress); err != nil {
		return nil, err
	}
	s := &sheet{lab: l, paper: e.paper}
	conclude(s)
	return s, nil
}
