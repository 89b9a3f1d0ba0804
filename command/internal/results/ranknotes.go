package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/scenarios"
)

// String is the rank as tables show it.
func (s Standing) String() string {
	if s.Rank == 0 {
		return "-"
	}
	text := strconv.Itoa(s.Rank)
	if s.Equal {
		text += " ="
	}
	if s.Needed > 0 {
		text += " ?"
	}
	return text
}

func trialsNeeded(needed int) string {
	if needed > mostNeeded {
		return fmt.Sprint("over ", mostNeeded)
	}
	return fmt.Sprint("about ", needed)
}

// Verdict is who wins under one condition, in words.
type Verdict struct{ Condition, Winner, Remark string }

// Verdicts has an entry for each condition, if both choices and conditions vary. With no conditions, Legend names the winner.
func (s *Sweep) Verdicts(r *Ranking) []Verdict {
	if r.Within == nil {
		return nil
	}
	return s.verdicts(r)
}

// verdicts has an entry for each group, if choices are ranked.
func (s *Sweep) verdicts(r *Ranking) (verdicts []Verdict) {
	if r.Choices == nil || !r.Any() {
		return nil
	}
	for _, g := range r.Groups {
		condition, winner := s.LabelBy(g.Cells[0], r.Within), s.some(g.Winners, r.Choices, " = ")
		verdicts = append(verdicts, Verdict{condition, cmp.Or(winner, "none"), s.remark(r, g)})
	}
	return verdicts
}

// some names the first few cells.
func (s *Sweep) some(cells, axes []int, separator string) string {
	return firstFew(cells, func(n int) string { return s.LabelBy(n, axes) }, separator)
}

// undecided are the cells that the trials are too few to tell from the best.
func (r *Ranking) undecided(g Group) []int {
	return slices.DeleteFunc(slices.Clone(g.Cells[1:]), func(n int) bool { return r.Standings[n].Needed == 0 })
}

// remark qualifies a group's winner, or says why there is none.
func (s *Sweep) remark(r *Ranking, g Group) string {
	var remarks []string
	done := CountIf(g.Cells, func(n int) bool { return s.Cells[n].complete() })
	if done < len(g.Cells) {
		remarks = append(remarks, fmt.Sprintf("only %d of %d choices are complete", done, len(g.Cells)))
	}
	if g.Winners == nil {
		if done > 1 {
			remarks = append(remarks, "each has a trial that diverged, grew or ended far apart")
		}
		return strings.Join(remarks, "; ")
	}
	if shortfall := Shortfall(s.Cells[g.Cells[0]].Result); shortfall != "" {
		remarks = append(remarks, "target: "+shortfall)
	}
	if rivals := r.undecided(g); len(rivals) > 0 {
		remarks = append(remarks, fmt.Sprintf("too few trials to tell it from %s; %s would", s.some(rivals, r.Choices, ", "), trialsNeeded(r.Standings[g.Cells[0]].Needed)))
	}
	return strings.Join(remarks, "; ")
}

// Legend says how to read the ranks.
func (s *Sweep) Legend(r *Ranking) []string {
	if !r.Any() {
		return nil
	}
	var by, apart []string
	for _, g := range r.Groups {
		if g.By != "" && !slices.Contains(by, g.By) {
			by = append(by, g.By)
		}
	}
	for _, axis := range r.Within {
		apart = append(apart, s.Axes[axis].Key)
	}
	order := "Ranked by the " + strings.Join(by, ", or else the ")
	if len(apart) > 0 {
		order += ", among the cells with the same " + strings.Join(apart, " and ")
	} else if len(r.Groups) > 1 && s.Status() == scenarios.Finished {
		order += ", among the cells with as many agents"
	}
	sentences := []string{order + "."}
	if r.Choices == nil {
		sentences = append(sentences, "Only conditions vary, so the ranks run from easy to hard.")
	} else if r.Within == nil {
		v := s.verdicts(r)[0]
		sentences = append(sentences, strings.TrimSuffix("Winner: "+v.Winner+"; "+v.Remark, "; ")+".")
	}
	if slices.ContainsFunc(s.Cells, func(c Cell) bool { return c.complete() && share(c.Result.Trials, unsound) > 0 }) {
		sentences = append(sentences, "Cells that diverged, are growing or have their agents far apart come last, whatever their figures.")
	}
	if slices.ContainsFunc(r.Standings, func(s Standing) bool { return s.Equal }) {
		sentences = append(sentences, "= marks cells that share the first place, with the same figure in every trial.")
	}
	if needed := slices.MaxFunc(r.Standings, func(a, b Standing) int { return a.Needed - b.Needed }).Needed; needed > 0 {
		sentences = append(sentences, "? is no tie: the trials are too few to tell these cells from the best at 95% confidence. If the differences hold, "+
			trialsNeeded(needed)+" -trials would tell them all.")
	}
	if slices.ContainsFunc(r.Standings, func(s Standing) bool { return s.Rank > 0 && s.Tied == nil }) {
		sentences = append(sentences, "With one trial, nothing can be told from chance; add -trials 10.")
	}
	return sentences
}

// Caveats say what makes a comparison of methods unfair.
func (s *Sweep) Caveats(r *Ranking) (sentences []string) {
	const sameEffort = 1.05 // a budget is spent in whole rounds
	var onDefaults, mixed bool
	least, most := 1.0, 1.0 // of the group in which they are furthest apart
	for _, g := range r.Groups {
		cells := slices.DeleteFunc(slices.Clone(g.Cells), func(n int) bool { return r.Standings[n].Rank == 0 })
		if !slices.ContainsFunc(cells, func(n int) bool {
			own, best := &s.Cells[n].Result.Spec, &s.Cells[cells[0]].Result.Spec
			return own.Algorithm != best.Algorithm || own.Oracle != best.Oracle
		}) {
			continue
		}
		onDefaults = onDefaults || slices.ContainsFunc(cells, s.hasDefaultStep)
		low, high, values, gradients := math.Inf(1), 0.0, false, false
		for _, n := range cells {
			if o := s.Cells[n].Result; o.Status != scenarios.Diverged {
				low, high = min(low, o.Evaluations+o.GradientEvaluations), max(high, o.Evaluations+o.GradientEvaluations)
				values, gradients = values || o.Evaluations > 0, gradients || o.GradientEvaluations > 0
			}
		}
		if mixed = mixed || values && gradients; high/low > most/least {
			least, most = low, high
		}
	}
	if onDefaults {
		sentences = append(sentences, "This compares methods on their default steps, which may decide the order; -step tune gives each its best.")
	}
	if most > sameEffort*least {
		sentences = append(sentences, fmt.Sprintf("The methods spent different numbers of evaluations, from %.0f to %.0f; -budget, with enough -rounds, allows each the same.", least, most))
	}
	if mixed {
		sentences = append(sentences, "Some methods evaluate gradients and others only values, so their evaluations are not alike.")
	}
	return sentences
}

// hasDefaultStep asks the sweep's own spec, since a cell's has every default filled in.
func (s *Sweep) hasDefaultStep(cell int) bool {
	own := s.Spec
	for n, axis := range s.Axes {
		if axis.Key == "step" || axis.Key == "scenario" {
			_ = own.Override(axis.Key, s.Cells[cell].Values[n]) // a scenario file may have gone since
		}
	}
	return own.Step == "" && s.Cells[cell].Result.Spec.Step != ""
}
