// Package roster divides a run's rounds where agents leave or join.
package roster

import "sort"

// Stage is a stretch of rounds in which nobody leaves or joins.
type Stage struct {
	From int
	// Away have left or have yet to join. Omitted are those and the liars, whose costs do not count. Both rise.
	Away, Omitted []int
}

// Stages divide a run's rounds, from round 1. With none, everyone takes part throughout.
type Stages []Stage

// At is the number of a round's stage. Round 0 goes with round 1.
func (s Stages) At(round int) int {
	return max(0, sort.Search(len(s), func(n int) bool { return s[n].From > round })-1)
}

// In is a round's stage.
func (s Stages) In(round int) Stage {
	if len(s) == 0 {
		return Stage{From: 1}
	}
	return s[s.At(round)]
}

// Until keeps the stages that begin by this round. There is at least one.
func (s Stages) Until(round int) Stages {
	if len(s) == 0 {
		return Stages{{From: 1}}
	}
	return s[:s.At(round)+1]
}
