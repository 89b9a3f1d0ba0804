// Package study takes a run or a sweep from its spec to its folder, and carries on one that was stopped.
package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"example.com/starling/command/internal/checkpoint"
	"example.com/starling/command/internal/results"
	"example.com/starling/internal/limit"
	"example.com/starling/scenarios"
)

// Study is a sweep, or a single run as a sweep with no axes and one cell.
type Study struct {
	// Dir is the folder, once there is one.
	Dir string
	results.Sweep
	// First is the plan of the first cell that is still to run, or nil if none is.
	First *scenarios.Plan
	// Parallel is how many trials may run at once.
	Parallel int
	// Earlier has the results that were in the folder when it was opened, complete or not.
	Earlier []*scenarios.Result

	cells    []*cell
	frontier *frontier // nil unless it searches for limits
	samples  int
	damage   []string // a sentence for each checkpoint that was passed over
	unlock   func()
}

// New checks a run, or every cell of a sweep, before any trial is run or anything written.
func New(ctx context.Context, spec scenarios.Spec) (*Study, error) {
	s := &Study{Sweep: results.Sweep{Spec: spec}}
	if err := s.expand(ctx); err != nil {
		return nil, err
	}
	if s.IsLimit() {
		return s, s.extend(ctx)
	}
	for n := range s.Cells {
		own, err := s.specOf(n)
		if err == nil {
			err = s.addCell(ctx, own)
		}
		if err != nil {
			return nil, s.inCell(n, err)
		}
	}
	return s, nil
}

// IsSweep reports whether any setting varies.
func (s *Study) IsSweep() bool { return len(s.Axes) > 0 }

func (s *Study) inCell(n int, err error) error {
	if err == nil || !s.IsSweep() {
		return err
	}
	return fmt.Errorf("with %s: %w", s.Label(n), err)
}

// addCell checks a cell, and keeps only the first plan, since each holds a copy of its data.
func (s *Study) addCell(ctx context.Context, spec scenarios.Spec) error {
	plan, err := scenarios.PrepareContext(ctx, spec)
	if err != nil {
		return err
	}
	c := &cell{number: len(s.cells), spec: plan.Spec(), warnings: plan.Warnings(), price: plan.TuningPrice()}
	c.trials, c.found = make([]*scenarios.Trial, c.spec.Trials), make([]checkpoint.Found, c.spec.Trials)
	samples := s.samples + len(c.trials)*plan.Samples()
	if samples > limit.Samples {
		return fmt.Errorf("the sweep's traces would pass the limit of %d rows; use a larger -every, or fewer values or -trials", limit.Samples)
	}
	if s.samples = samples; s.First == nil {
		s.First, s.Parallel, c.plan = plan, plan.Parallel(), plan
	}
	s.Parallel, s.cells = min(s.Parallel, plan.Parallel()), append(s.cells, c)
	return nil
}

// RunsCommand reports whether carrying the study on needs -allow-exec.
func (s *Study) RunsCommand() bool {
	return s.Spec.Method != "" || slices.ContainsFunc(s.cells, func(c *cell) bool { return c.spec.Exec+c.spec.Method != "" })
}

// Methods are the cells' algorithms, each once.
func (s *Study) Methods() []string {
	methods, _ := results.Gather(len(s.cells), func(cell int) []string {
		if complete := s.Cells[cell].Result; complete != nil {
			return []string{complete.Spec.Algorithm}
		}
		return []string{s.cells[cell].spec.Algorithm}
	})
	return methods
}

// Jobs is the number of trials that are still to run, or to be read from their checkpoints.
func (s *Study) Jobs() (count int) {
	for _, c := range s.cells {
		count += len(c.trials)
	}
	return count
}

// Warnings are the sentences to read before the run. One that holds for only some cells names them.
func (s *Study) Warnings() []string {
	return append(results.Attribute(len(s.cells), s.Label, func(n int) []string { return s.cells[n].warnings }), s.damage...)
}

// LateWarnings are the sentences that the run itself gave rise to.
func (s *Study) LateWarnings() []string {
	if s.IsLimit() {
		return s.Limits().Warnings // runs beyond the edge are meant to go wrong
	}
	return results.Attribute(len(s.cells), s.Label, func(n int) []string {
		if s.Cells[n].Result == nil {
			return nil
		}
		return without(s.Cells[n].Result.Warnings, s.cells[n].warnings)
	})
}

func (s *Study) cellDir(n int) string {
	if !s.IsSweep() {
		return s.Dir
	}
	return filepath.Join(s.Dir, results.CellDir(n))
}

// Create makes the folder and writes the scenarios, from which the study can be resumed. The caller must Close it.
func (s *Study) Create() (err error) {
	name := s.Spec.Name
	if s.IsLimit() {
		name += "-limit"
	} else if s.IsSweep() {
		name += "-sweep"
	}
	if s.Dir, err = results.Create(s.Spec.Command.Out, name); err != nil {
		return err
	}
	if s.unlock, err = lock(s.Dir); err != nil {
		return err
	}
	// Another run may have come and gone between the first look and the lock.
	if err := results.CheckUnused(s.Dir); err != nil {
		return err
	}
	if err := s.createCells(0); err != nil || !s.IsSweep() {
		return err
	}
	return writeScenario(s.Dir, &s.Spec)
}

func (s *Study) createCells(from int) error {
	for n := from; n < len(s.cells); n++ {
		c := s.cells[n]
		c.store = checkpoint.NewStore(s.cellDir(n), c.spec)
		if err := writeScenario(s.cellDir(n), &c.spec); err != nil {
			return err
		}
	}
	if s.IsLimit() {
		return s.saveProbes()
	}
	return nil
}

func writeScenario(dir string, spec *scenarios.Spec) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return results.WriteFile(filepath.Join(dir, results.ScenarioFile), results.Bytes(spec.YAML()))
}

var nameEntry = regexp.MustCompile(`(?m)^name:`)

// Open reads the study in dir, to carry it on. invocation gives what no folder holds: the Go fields,
// AllowExec and Command, and it may change Timeout and OnFailure. The caller must Close the study.
func Open(dir string, invocation scenarios.Spec) (_ *Study, err error) {
	s := &Study{Dir: dir}
	if s.Spec, err = load(dir, invocation); err != nil {
		return nil, err
	}
	if s.unlock, err = lock(dir); err != nil {
		return nil, err
	}
	if err = s.expand(context.Background()); err == nil && s.IsLimit() {
		err = s.loadProbes()
	}
	for n := 0; n < len(s.Cells) && err == nil; n++ {
		err = s.reopen(n, invocation)
	}
	if err == nil {
		_, err = s.nextBatch(context.Background())
	}
	if err != nil {
		s.Close()
	}
	return s, err
}

func load(dir string, invocation scenarios.Spec) (scenarios.Spec, error) {
	path := filepath.Join(dir, results.ScenarioFile)
	if _, err := os.Stat(path); err != nil {
		return scenarios.Spec{}, fmt.Errorf("%s has no %s, so no run began there; give the folder that the run named", dir, results.ScenarioFile)
	}
	spec, err := scenarios.Load(path)
	if stored, _ := os.ReadFile(path); !nameEntry.Match(stored) {
		spec.Name = "" // Load has named it after the file
	}
	invocation.Command.Vary, invocation.Command.Over = spec.Command.Vary, spec.Command.Over
	spec.Command, spec.AllowExec = invocation.Command, invocation.AllowExec
	spec.Costs, spec.Methods, spec.Network = invocation.Costs, invocation.Methods, invocation.Network
	spec.Lies, spec.Defences = invocation.Lies, invocation.Defences
	spec.Timeout, spec.OnFailure = cmp.Or(invocation.Timeout, spec.Timeout), cmp.Or(invocation.OnFailure, spec.OnFailure)
	return spec, err
}

// reopen adds a cell as its folder has it. It refuses a checkpoint that does not belong, before anything runs.
func (s *Study) reopen(n int, invocation scenarios.Spec) error {
	dir := s.cellDir(n)
	if r, err := results.ReadRun(dir); errors.Is(err, results.ErrFormat) {
		return err
	} else if err == nil {
		if s.Earlier = append(s.Earlier, r); results.Complete(r.Status) {
			s.Keep(n, r)
			s.cells = append(s.cells, &cell{})
			_ = checkpoint.Remove(dir) // a kill just after the summary leaves them
			return nil
		}
	}
	spec, err := load(dir, invocation)
	if err == nil {
		err = s.addCell(context.Background(), spec)
	}
	if err != nil {
		return s.inCell(n, err)
	}
	c := s.cells[n]
	c.store = checkpoint.NewStore(dir, c.spec)
	for trial := 0; trial < len(c.found) && err == nil; trial++ {
		c.found[trial], err = c.store.Load(trial)
		s.damage = append(s.damage, c.found[trial].Damaged...)
	}
	if err == nil && c.price == 0 {
		c.tuning, err = results.ReadTuning(dir)
	}
	if err == nil && invocation.OnFailure != "" {
		err = writeScenario(dir, &c.spec)
	}
	return s.inCell(n, err)
}

// Close lets another process use the folder.
func (s *Study) Close() {
	if s.unlock != nil {
		s.unlock()
	}
}
