// Package reproduce redraws the papers' figures and judges their claims by the data.
package reproduce

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"example.com/starling/command/internal/report"
	"example.com/starling/command/internal/results"
)

// MostTrials bounds the traces held in memory, and keeps the trials of one seed apart from the next seed's.
const MostTrials = 1000

// Options vary an experiment. The caller must Check them.
type Options struct {
	Seed uint64
	// Trials replaces the experiment's own number, unless it is 0.
	Trials int
	// Progress, if not nil, is told of each finished trial, by one goroutine at a time.
	Progress func(done, total int)
}

// Check refuses options that no experiment can run with.
func (o Options) Check() error {
	if o.Trials < 0 || o.Trials > MostTrials {
		return fmt.Errorf("-trials: reproduce takes from 1 to %d trials", MostTrials)
	}
	return nil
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
	Claims []Claim

	dir  string
	page report.Report
}

// Open refuses a folder that holds results, verdicts, or files of the named experiments.
func Open(dir string, names []string) (*Folder, error) {
	prefixes := []string{verdictsCSV, verdictsTable}
	for _, name := range names {
		prefixes = append(prefixes, name+"-")
	}
	page := report.Report{Title: "The papers' claims", Subtitle: "Brackets are 95% confidence intervals. " +
		"A claim holds if the whole interval supports it, does not hold if none of it does, and is otherwise within noise."}
	return &Folder{dir: dir, page: page}, results.CheckUnused(dir, prefixes...)
}

// Run runs one of Names and returns its claims. It writes each figure as NAME-….{svg,png,pdf,csv}, the commands that repeat
// them as NAME-commands.txt, and the verdicts and the report so far. If a run fails or ctx ends first, it writes nothing.
func (f *Folder) Run(ctx context.Context, name string, o Options) ([]Claim, error) {
	s, err := experiments[slices.Index(Names(), name)].perform(ctx, o)
	if err != nil {
		return nil, err
	}
	f.Claims = append(f.Claims, s.claims...)
	return s.claims, cmp.Or(s.save(f.dir, &f.page), writeVerdicts(f.dir, f.Claims))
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
