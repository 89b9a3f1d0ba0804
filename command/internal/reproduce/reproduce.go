// Package reproduce redraws the papers' figures and judges their claims by the data.
package reproduce

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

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

// Check refuses options that no experiment can run with.
func (o Options) Check() error {
	if o.Trials < 0 || o.Trials > MostTrials {
		return fmt.Errorf("-trials: reproduce takes from 1 to %d trials", MostTrials)
	}
	return nil
}

// experiment is the figures and claims that rest on one built-in scenario.
type experiment struct {
	name   string
	trials int
	// freshData gives each trial its own seed, so that a verdict does not rest on one draw of the data.
	freshData bool
	// plan adds the runs to the lab, and returns what draws and judges them once they have finished.
	plan func(*lab) func(*sheet)
}

var experiments = []experiment{
	{"privacy", 20, true, privacy},
	{"nonconvex-sum", 30, false, nonconvexSum},
	{"exact", 20, true, exact},
	{"nesterov", 30, false, nesterov},
	{"strongly-convex", 30, true, stronglyConvex},
	{"l1-regression", 20, true, l1Regression},
	{"online-regression", 5, true, onlineRegression},
	{"asynchrony", 10, false, asynchrony},
}

// Names lists the experiments.
func Names() []string {
	var names []string
	for _, e := range experiments {
		names = append(names, e.name)
	}
	return names
}

// CheckUnused refuses a folder that holds verdicts, or files of the named experiments.
func CheckUnused(dir string, names []string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return fmt.Errorf("cannot use the folder for the results: %w; choose another with -out", err)
	}
	for _, entry := range entries {
		file := strings.ToLower(entry.Name())
		if file == verdictsCSV || file == verdictsTable || slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(file, name+"-") }) {
			return fmt.Errorf("%s already holds %s, and results are never overwritten; choose another -out", dir, entry.Name())
		}
	}
	return nil
}

// Run runs an experiment and returns its claims. It writes each figure to dir as NAME-….{svg,png,pdf,csv},
// and the commands that repeat them as NAME-commands.txt. If a run fails or ctx ends first, it writes nothing.
func Run(ctx context.Context, name, dir string, o Options) ([]Claim, error) {
	n := slices.Index(Names(), name)
	if n < 0 {
		return nil, syntax.Unknown("experiment", name, Names())
	}
	if err := o.Check(); err != nil {
		return nil, err
	}
	s, err := experiments[n].perform(ctx, o)
	if err != nil {
		return nil, err
	}
	return s.claims, s.save(ctx, dir)
}

func (e experiment) perform(ctx context.Context, o Options) (*sheet, error) {
	l := &lab{name: e.name, scenario: e.name, seed: o.Seed, trials: cmp.Or(o.Trials, e.trials), freshData: e.freshData}
	conclude := e.plan(l)
	if err := l.runAll(ctx, o.Progress); err != nil {
		return nil, err
	}
	s := &sheet{lab: l}
	conclude(s)
	return s, nil
}
