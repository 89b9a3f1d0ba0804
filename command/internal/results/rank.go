package results

import (
	"cmp"
	"math"
	"slices"

	"example.com/starling/internal/trait"
	"example.com/starling/scenarios"
)

// Standing is a cell's place in its group.
type Standing struct {
	// Rank counts from 1, and equal cells share one. It is 0 if the cell is incomplete or has no rival.
	Rank int
	// Tied holds for the best, and for a cell that the trials cannot tell from it. It is nil without two trials to pair.
	Tied *bool
	// Equal says that the cell shares the first place, trial for trial, and Wins that it is among the Winners.
	Equal, Wins bool
	// Needed is 0 unless the trials are too few to tell the cell from the best, or the best from some cell.
	// It is then about how many would, or more than mostNeeded.
	Needed int
}

// Group is the cells that are ranked against each other.
type Group struct {
	// Cells has the best first, and the unranked last.
	Cells []int
	// By names the figure that ranks them, and is empty if they are not ranked.
	By string
	// Winners are the best and its equals. There are none if even the best has an unsound trial.
	Winners []int
}

// Ranking orders a sweep's cells.
type Ranking struct {
	Groups []Group
	// Standings has an entry for each cell.
	Standings []Standing
	// Within are the axes on which the cells of a group agree.
	Within []int
	// Choices are the axes that compete. There are none if conditions are ranked too.
	Choices []int
}

// Any reports whether some cell has a rank.
func (r *Ranking) Any() bool {
	return slices.ContainsFunc(r.Groups, func(g Group) bool { return g.By != "" })
}

// Order lists all the cells, group by group.
func (r *Ranking) Order() (cells []int) {
	for _, g := range r.Groups {
		cells = append(cells, g.Cells...)
	}
	return cells
}

// Rank compares the cells within each problem.
func (s *Sweep) Rank() *Ranking {
	changing := trait.Problem
	if slices.ContainsFunc(s.Cells, func(c Cell) bool { return c.Result != nil && (c.Result.Spec.Stream || !math.IsNaN(c.Result.RegretMax)) }) {
		changing |= trait.Horizon
	}
	return s.rankWithin(s.AxesWhere(func(a Axis) bool { return a.Wide() && (a.Key == "scenario" || KeyOf(a.Key).Has(changing)) }), nil)
}

// RankChoices compares the choices within each condition, or is Rank if no choice is varied.
// Like Rank, it leaves out the cells that are not complete, and so serves while a sweep is running.
func (s *Sweep) RankChoices() *Ranking {
	isChoice := func(a Axis) bool {
		key := KeyOf(a.Key)
		return key.Has(trait.Choice) || key.Name == "" && a.Key != "scenario"
	}
	choices := s.AxesWhere(func(a Axis) bool { return a.Wide() && isChoice(a) })
	if choices == nil {
		return s.Rank()
	}
	return s.rankWithin(s.AxesWhere(func(a Axis) bool { return a.Wide() && !isChoice(a) }), choices)
}

func (s *Sweep) rankWithin(axes, choices []int) *Ranking {
	type problem struct {
		values string
		agents int // a graph file sets them too, which matters where graphs are ranked
	}
	ranking := &Ranking{Standings: make([]Standing, len(s.Cells)), Within: axes, Choices: choices}
	problems, cells := Gather(len(s.Cells), func(cell int) []problem {
		p := problem{values: s.LabelBy(cell, axes)}
		if r := s.Cells[cell].Result; r != nil && choices == nil {
			p.agents = r.Agents
		}
		return []problem{p}
	})
	for _, p := range problems {
		ranking.Groups = append(ranking.Groups, s.rankGroup(cells[p], ranking.Standings))
	}
	return ranking
}

// Complete reports whether a run ended with results, and was not cut short.
func Complete(status scenarios.Status) bool {
	return status != scenarios.Interrupted && status != scenarios.Failed && status != scenarios.TimedOut
}

func (c *Cell) complete() bool { return c.Result != nil && Complete(c.Result.Status) }

func (s *Sweep) rankGroup(cells []int, standings []Standing) Group {
	var rivals, rest []int
	var trials []*scenarios.Trial
	for _, n := range cells {
		if s.Cells[n].complete() {
			rivals, trials = append(rivals, n), append(trials, s.Cells[n].Result.Trials...)
		} else {
			rest = append(rest, n)
		}
	}
	if len(rivals) < 2 || !slices.ContainsFunc(trials, func(t *scenarios.Trial) bool { return !diverged(t) }) {
		return Group{Cells: cells}
	}
	by, final := criteria(trials)
	order := func(a, b int) int {
		first, second := s.Cells[a].Result.Trials, s.Cells[b].Result.Trials
		if c := cmp.Or(fewer(first, second, unsound), fewer(first, second, diverged), by.compare(first, second)); c != 0 || share(first, by.lacks) < 1 {
			return c
		}
		return final.compare(first, second) // neither ever reached the target
	}
	slices.SortStableFunc(rivals, order)
	// The best is picked after the fact, so any cell might have been tested against any other.
	level := falseAlarms / float64(len(rivals)*(len(rivals)-1))
	best, top, leader := s.Cells[rivals[0]].Result.Trials, &standings[rivals[0]], 0
	group := Group{Cells: append(rivals, rest...), By: by.name}
	for place, n := range rivals {
		if order(rivals[leader], n) != 0 {
			leader = place
		}
		own, standing := s.Cells[n].Result.Trials, &standings[n]
		lag := by.lag(own, best)
		same := leader == 0 && lag.mean == 0 && !(lag.deviation > 0)
		standing.Rank = leader + 1
		if standing.Wins = same && share(best, unsound) == 0; standing.Wins {
			group.Winners = append(group.Winners, n)
		}
		if same && place > 0 {
			standing.Equal, top.Equal = true, true
		}
		if lag.pairs > 1 {
			standing.Tied = new(leader == 0 || lag.chance() >= level)
			if *standing.Tied && !same {
				standing.Needed = lag.trialsToTell(level)
				top.Needed = max(top.Needed, standing.Needed)
			}
		}
	}
	return group
}
