package results

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/starling/internal/version"
	"example.com/starling/scenarios"
)

// sweepSummary is what is read back of a sweep's summary.
type sweepSummary struct {
	Vary  []Axis
	Cells []struct {
		Values  []string
		Summary *struct{}
	}
}

// ranks has each cell's standing among all of its problem, and among the choices of its condition.
func (s *Sweep) ranks() (ranks []object) {
	choices := s.RankChoices()
	for cell, overall := range s.Rank().Standings {
		own := choices.Standings[cell]
		competes := own.Rank > 0 && choices.Choices != nil
		ranks = append(ranks, object{
			{"rank", known(overall.Rank, overall.Rank > 0)}, {"tied_with_best", overall.Tied},
			{"condition_rank", known(own.Rank, competes)}, {"winner", known(own.Wins, competes)},
			{"trials_to_tell", known(own.Needed, competes && own.Needed > 0)},
		})
	}
	return ranks
}

// winners names cells by their numbers.
func (s *Sweep) winners(r *Ranking) []object {
	winners := []object{}
	for n, v := range s.verdicts(r) {
		g, condition := r.Groups[n], map[string]string{}
		for _, axis := range r.Within {
			condition[s.Axes[axis].Key] = s.Cells[g.Cells[0]].Values[axis]
		}
		winners = append(winners, object{
			{"condition", condition}, {"cells", append([]int{}, g.Winners...)}, {"undecided", r.undecided(g)},
			{"winner", v.Winner}, {"remark", v.Remark},
		})
	}
	return winners
}

// WriteSweepSummary writes the content of a sweep's summary.json.
func WriteSweepSummary(w io.Writer, s *Sweep) error {
	var cells []object
	for n, ranks := range s.ranks() {
		summary := member{name: "summary"}
		if r := s.Cells[n].Result; r != nil {
			summary.value = runSummary(r)
		}
		cell := object{{"cell", n}, {"values", s.Cells[n].Values}, {"folder", filepath.ToSlash(CellDir(n))}, summary}
		cells = append(cells, append(cell, ranks...))
	}
	return WriteJSON(w, object{
		{"format", format}, {"status", s.Status()}, {"name", s.Spec.Name}, {"vary", s.Axes},
		{"cells", cells}, {"version", version.Text()}, {"winners", s.winners(s.RankChoices())},
	})
}

// WriteSweep writes sweep.csv and the summary. Each cell's own folder is written by WriteRun.
func WriteSweep(dir string, s *Sweep) error {
	return writeStudy(dir, SweepFile, func(w io.Writer) error { return WriteSweepSummary(w, s) }, func(add func(...any)) {
		ranks := s.ranks()
		header, _ := s.row(0, new(scenarios.Result), new(scenarios.Trial), ranks[0]).split()
		add(header...)
		for n, cell := range s.Cells {
			for t := 0; cell.Result != nil && t < len(cell.Result.Trials); t++ {
				_, row := s.row(n, cell.Result, cell.Result.Trials[t], ranks[n]).split()
				add(row...)
			}
		}
	})
}

// writeStudy writes a table, and then the summary that says that the folder is complete.
func writeStudy(dir, file string, summary func(io.Writer) error, table Table) error {
	if err := WriteFile(filepath.Join(dir, file), table.Write); err != nil {
		return err
	}
	return WriteFile(filepath.Join(dir, SummaryFile), summary)
}

// sweepLayout is the columns of sweep.csv after the axes, as released. The table's newer numbers follow them.
var sweepLayout = strings.Fields(`trial status rounds_done evaluations objective gap consensus_error gradient_evaluations
	observer_evaluations messages_sent messages_delivered messages_dropped messages_in_flight mean_delay mean_staleness
	lost_surplus regret_max regret_min optimum accuracy rmse eavesdropper_error seconds cell step_used time bits waiting
	test_accuracy test_rmse rank tied_with_best tuning_evaluations eavesdropper_curvature_error dp_epsilon`)

// row is a trial's in sweep.csv.
func (s *Sweep) row(cell int, r *scenarios.Result, t *scenarios.Trial, ranks object) (row object) {
	own := object{{"trial", t.Number}, {"status", t.Status}, {"cell", cell}, {"step_used", r.Spec.Step}, {"tuning_evaluations", r.TuningEvaluations}}
	onlyInSummary := []string{"eavesdropper_error_unmasked", "best_objective", "failed_evaluations"}
	for _, f := range OutcomeFields {
		if f.Number && !slices.Contains(onlyInSummary, f.Name) {
			own = append(own, member{finalName(f.Name), f.Pointer(&t.Outcome)})
		}
	}
	own = slices.Concat(own, object{{"trend", t.Trend}}, ranks)
	for n, name := range Keys(s.Axes) {
		if own.index(name) >= 0 {
			name += "_setting"
		}
		row = append(row, member{name, s.Cells[cell].Values[n]})
	}
	return append(row, own.leading(sweepLayout...)...)
}

// Read reads a sweep's folder, with its cells. A run's is a sweep with no axes.
func Read(dir string) (*Sweep, error) {
	if info, err := os.Stat(filepath.Join(dir, CellsDir)); err != nil || !info.IsDir() {
		r, err := ReadRun(dir)
		if err != nil {
			return nil, err
		}
		return &Sweep{Spec: r.Spec, Cells: []Cell{{Result: r}}}, nil
	}
	var summary sweepSummary
	spec, err := readSummary(dir, &summary)
	if err != nil {
		return nil, err
	} else if len(summary.Vary) == 0 {
		return nil, fmt.Errorf("%s is damaged: it names no varied setting", filepath.Join(dir, SummaryFile))
	}
	s := &Sweep{Spec: spec, Axes: summary.Vary, Cells: make([]Cell, len(summary.Cells))}
	for n, stored := range summary.Cells {
		if len(stored.Values) != len(s.Axes) {
			return nil, fmt.Errorf("%s is damaged: cell %d does not have one value for each varied setting", filepath.Join(dir, SummaryFile), n)
		}
		s.Cells[n].Values = stored.Values
		if stored.Summary != nil {
			r, err := ReadRun(filepath.Join(dir, CellDir(n)))
			if err != nil {
				return nil, err
			}
			s.Keep(n, r)
		}
	}
	return s, nil
}
