package study

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/command/internal/results"
	"example.com/starling/command/internal/watch"
	"example.com/starling/internal/trait"
	"example.com/starling/scenarios"
)

// frontier makes a sweep into a search for limits. The searched setting is its last axis, and its cells come in batches.
type frontier struct {
	key string
	span
	searches []*search
	// probes has an item for each cell. Those before recorded are known to their searches.
	probes   []probe
	recorded int
	// refusals are the values that the checks turned down.
	refusals []probe
}

// probe is what a cell is for.
type probe struct {
	Search  int     `json:"search"`
	Number  float64 `json:"number"`
	Stretch int     `json:"stretch"`
	// Refused says why it has no cell after all.
	Refused string `json:"refused,omitempty"`
}

// IsLimit reports whether the study searches for limits.
func (s *Study) IsLimit() bool { return s.frontier != nil }

// beginSearches turns each cell of the expanded sweep into a search, with no runs yet.
func (s *Study) beginSearches(ctx context.Context) error {
	key, value, _ := strings.Cut(s.Spec.Command.Over, "=")
	axis, err := parseAxis(key+"=0", s.Spec.Keys())
	if err != nil {
		return fmt.Errorf("-over: %w", err)
	}
	span, found := findSpan(value)
	if _, another := findSpan(span.with(0)); !found || another || numberIn(span.from) == numberIn(span.to) {
		return fmt.Errorf("-over: %q needs one range with two different ends, as in delay=0..64, step=0.001..1 or mode=bounded:0..16", s.Spec.Command.Over)
	}
	if s.Varies(axis.Key) {
		return fmt.Errorf("-over: %s is also in -vary; leave it out of one", axis.Key)
	}
	f := &frontier{key: axis.Key, span: span}
	for n, c := range s.Cells {
		h := &search{values: c.Values, runs: map[int]*attempt{}, refused: map[int]string{}, stretch: 1}
		if h.spec, err = s.specOf(n); err != nil {
			return s.inCell(n, err)
		}
		if h.rungs, err = f.rungs(ctx, h.spec); err != nil {
			return fmt.Errorf("-over: %w", err)
		}
		f.searches = append(f.searches, h)
	}
	s.frontier, s.Axes, s.Cells = f, append(s.Axes, results.Axis{Key: f.key}), nil
	return nil
}

// rungs are whole between whole ends, for a delay and for a setting that takes no fraction.
func (f *frontier) rungs(ctx context.Context, spec scenarios.Spec) ([]float64, error) {
	if f.operator != "" {
		return f.numbers()
	}
	from, to := numberIn(f.from), numberIn(f.to)
	if whole := from == math.Trunc(from) && to == math.Trunc(to); !whole || f.key == "delay" {
		return f.ladder(whole && !strings.Contains(f.from+f.to, ".")), nil
	}
	takes := func(fraction float64) bool {
		err := spec.Override(f.key, f.with(fraction))
		if err == nil {
			_, err = scenarios.PrepareContext(ctx, spec)
		}
		return err == nil
	}
	return f.ladder(!takes(min(from, to)+0.5) && !takes(max(from, to)-0.5)), nil
}

// extend adds the next batch of cells, once all the others are complete.
func (s *Study) extend(ctx context.Context) error {
	f := s.frontier
	f.record(s.Cells)
	for n := range s.cells {
		s.cells[n] = &cell{}
	}
	for n, h := range f.searches {
		before := len(s.cells)
		h.advance(func(rung, stretch int) bool {
			if h.refused[rung] != "" || ctx.Err() != nil {
				return false
			}
			spec, err := f.specAt(h, rung, stretch)
			if err == nil {
				err = s.addCell(ctx, spec)
			}
			if err == nil {
				s.addProbe(probe{n, h.rungs[rung], stretch, ""})
			} else if h.runs[rung] == nil { // a run that cannot be longer stands as it is
				s.addProbe(probe{n, h.rungs[rung], stretch, err.Error()})
			}
			return err == nil
		})
		if len(h.runs) == 0 && len(s.cells) == before {
			s.addProbe(probe{n, h.rungs[0], 1, ""})
			return cmp.Or(ctx.Err(), s.inCell(before, errors.New(h.refused[0])))
		}
	}
	return ctx.Err()
}

func (s *Study) addProbe(p probe) {
	f := s.frontier
	if h := f.searches[p.Search]; p.Refused != "" {
		f.refusals, h.refused[slices.Index(h.rungs, p.Number)] = append(f.refusals, p), p.Refused
		return
	}
	f.probes = append(f.probes, p)
	s.Cells = append(s.Cells, results.Cell{Values: append(slices.Clip(f.searches[p.Search].values), f.with(p.Number))})
}

// record tells the searches of their runs, up to the first that is not complete.
func (f *frontier) record(cells []results.Cell) {
	overHorizon := results.KeyOf(f.key).Has(trait.Horizon)
	for ; f.recorded < len(cells); f.recorded++ {
		r, p := cells[f.recorded].Result, f.probes[f.recorded]
		if r == nil || !results.Complete(r.Status) {
			return
		}
		h := f.searches[p.Search]
		h.record(slices.Index(h.rungs, p.Number), &attempt{Result: r, cell: f.recorded, stretch: p.Stretch}, overHorizon)
	}
}

func keysWith(traits trait.Set) (names []string) {
	for _, key := range scenarios.Keys() {
		if key.Has(traits) {
			names = append(names, key.Name)
		}
	}
	return names
}

// specAt is a search's run at a rung, so many times its own length.
func (f *frontier) specAt(h *search, rung, stretch int) (scenarios.Spec, error) {
	spec := h.spec
	spec.Trials = h.trials()
	if err := spec.Override(f.key, f.with(h.rungs[rung])); err != nil || stretch == 1 {
		return spec, err
	}
	like := h.nearest(rung)
	spec.Time, spec.Every = spec.Time*float64(stretch), spec.Every*stretch
	for _, key := range spec.Keys() {
		if spec.Get(key.Name) == "tune" && like == h.runs[rung] { // the longer run tests the value that was chosen
			_ = spec.Override(key.Name, like.Spec.Get(key.Name))
		}
	}
	err := spec.Override("rounds", strconv.Itoa(like.Spec.Rounds/like.stretch*stretch))
	return spec, err
}

// saveProbes comes after the cells' scenarios, so that a resume finds all that it lists.
func (s *Study) saveProbes() error {
	all := slices.Concat(s.frontier.probes, s.frontier.refusals)
	return results.WriteDurably(filepath.Join(s.Dir, results.SearchFile), func(w io.Writer) error { return results.WriteJSON(w, all) })
}

func (s *Study) loadProbes() error {
	var probes []probe
	path := filepath.Join(s.Dir, results.SearchFile)
	content, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(content, &probes)
	}
	if err != nil {
		return fmt.Errorf("cannot read %s: %w; start again with starling limit -scenario", path, err)
	}
	for _, p := range probes {
		if all := s.frontier.searches; p.Search < 0 || p.Search >= len(all) || p.Stretch < 1 || !slices.Contains(all[p.Search].rungs, p.Number) {
			return fmt.Errorf("%s does not fit %s; put that back as it was, or start again with starling limit -scenario", path, results.ScenarioFile)
		}
		s.addProbe(p)
	}
	return nil
}

// nextBatch adds cells and their folders, if the study is a search and its runs so far are complete. It reports whether it did.
func (s *Study) nextBatch(ctx context.Context) (bool, error) {
	before := len(s.cells)
	if !s.IsLimit() || s.Status() != scenarios.Finished {
		return false, nil
	}
	// An interruption leaves the batch to a resume; without it, the search would pass for finished.
	if err := s.extend(context.WithoutCancel(ctx)); err != nil || len(s.cells) == before {
		return false, err
	}
	return true, s.createCells(before)
}

// FindLimits runs a search in silence, in a folder that it then removes.
func FindLimits(ctx context.Context, spec scenarios.Spec) (_ *results.Limits, err error) {
	if spec.Command.Out, err = os.MkdirTemp("", "starling-limit-"); err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(spec.Command.Out) }()
	s, err := New(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	unwatched, err := watch.Start(ctx, watch.Options{Listen: "off"}, s.First)
	if err == nil {
		err = s.Create()
	}
	if err == nil {
		err = s.Run(ctx, Options{Watch: unwatched, Progress: func(string, float64) {}, Warn: func(string) {}})
	}
	if err == nil && s.Status() != scenarios.Finished {
		err = cmp.Or(ctx.Err(), fmt.Errorf("the search over %s %s", spec.Command.Over, s.Status()))
	}
	return s.Limits(), err
}

// Limits is the answer of a search, and nil for any other study. Until the search has finished, it gives the brackets so far.
func (s *Study) Limits() *results.Limits {
	f := s.frontier
	if f == nil {
		return nil
	}
	f.record(s.Cells)
	l := &results.Limits{Spec: s.Spec, Status: s.Status(), Over: s.Spec.Command.Over, Key: f.key, Vary: s.Axes[:len(s.Axes)-1], Runs: len(s.Cells)}
	others := slices.DeleteFunc(keysWith(trait.Method), func(key string) bool { return key == f.key })
	moving, _ := results.Gather(len(f.searches), func(n int) []string { return f.searches[n].movingDefaults(others) })
	for _, key := range moving {
		l.Warnings = append(l.Warnings, fmt.Sprintf("The default -%s moves with %s, so the limit is that of the defaults. Give -%[1]s to hold it fixed.", key, f.key))
	}
	for _, h := range f.searches {
		l.Limits = append(l.Limits, h.answer(func(rung int) string { return f.key + "=" + f.with(h.rungs[rung]) }))
	}
	return l
}
