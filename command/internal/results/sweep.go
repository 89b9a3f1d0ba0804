package results

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/starling/internal/trait"
	"example.com/starling/scenarios"
)

// Sweep is a run for every combination of some settings' values.
type Sweep struct {
	// Spec is what the cells have in common, not resolved.
	Spec scenarios.Spec
	Axes []Axis
	// Cells are in the order of the combinations, the last axis changing fastest.
	Cells []Cell
	// TimedOut says that -timeout stopped it.
	TimedOut bool
}

// Axis is one varied setting.
type Axis struct {
	Key    string   `json:"key"`
	Values []string `json:"values"`
}

// Keys names the settings of some axes.
func Keys(axes []Axis) (keys []string) {
	for _, axis := range axes {
		keys = append(keys, axis.Key)
	}
	return keys
}

// Wide reports whether the axis has several values.
func (a Axis) Wide() bool { return len(a.Values) > 1 }

// KeyOf is the row of the table of settings that has a name. It is zero for a parameter of a user's own method.
func KeyOf(name string) scenarios.Key {
	for _, key := range scenarios.Keys() {
		if key.Name == name {
			return key
		}
	}
	return scenarios.Key{}
}

// Cell is one combination.
type Cell struct {
	// Values has one value for each axis.
	Values []string
	// Result is nil if the sweep stopped before the cell began.
	Result *scenarios.Result
}

// MostTimelines is the largest number of runs whose report shows their timelines.
const MostTimelines = 12

// Keep sets a cell's result, once that is on disk. It lets go of what is large and not in the report.
func (s *Sweep) Keep(cell int, r *scenarios.Result) {
	s.Cells[cell].Result = r
	for _, trial := range r.Trials {
		trial.Estimates = nil
		if len(s.Axes) > 0 {
			trial.Activity = nil
		}
		if len(s.Cells) > MostTimelines {
			trial.Timeline = nil
		}
	}
}

// Label names a cell, as in "delay=2 algorithm=dgd".
func (s *Sweep) Label(cell int) string {
	return s.LabelBy(cell, s.AxesWhere(func(Axis) bool { return true }))
}

// AxesWhere lists some of the axes.
func (s *Sweep) AxesWhere(holds func(Axis) bool) (axes []int) {
	for n, axis := range s.Axes {
		if holds(axis) {
			axes = append(axes, n)
		}
	}
	return axes
}

// LabelBy names a cell by some of its axes.
func (s *Sweep) LabelBy(cell int, axes []int) string {
	words := make([]string, len(axes))
	for n, axis := range axes {
		words[n] = s.Axes[axis].Key + "=" + s.Cells[cell].Values[axis]
	}
	return strings.Join(words, " ")
}

// Varies reports whether a setting is an axis.
func (s *Sweep) Varies(key string) bool { return slices.Contains(Keys(s.Axes), key) }

// AboutPrivacy reports whether a sweep varies a defence.
func (s *Sweep) AboutPrivacy() bool {
	return slices.ContainsFunc(s.Axes, func(a Axis) bool { return KeyOf(a.Key).Has(trait.Privacy) })
}

// Gather sorts runs by the keys that each has, such as its warnings. It lists the keys as they first appear,
// and each run once under a key.
func Gather[Key comparable](runs int, keysOf func(run int) []Key) (keys []Key, having map[Key][]int) {
	having = map[Key][]int{}
	for run := range runs {
		for _, key := range keysOf(run) {
			if having[key] == nil {
				keys = append(keys, key)
			}
			if n := len(having[key]); n == 0 || having[key][n-1] != run {
				having[key] = append(having[key], run)
			}
		}
	}
	return keys, having
}

// Attribute lists each sentence once, with the names of the runs that have it unless that is all of them.
func Attribute(runs int, name func(run int) string, sentencesOf func(run int) []string) []string {
	sentences, having := Gather(runs, sentencesOf)
	for n, sentence := range sentences {
		if len(having[sentence]) < runs {
			sentences[n] += " (" + firstFew(having[sentence], name, "; ") + ")"
		}
	}
	return sentences
}

func firstFew(runs []int, name func(run int) string, separator string) string {
	const most = 3
	var names []string
	for _, n := range runs[:min(len(runs), most)] {
		names = append(names, name(n))
	}
	if len(runs) > most {
		names = append(names, fmt.Sprint(len(runs)-most, " more"))
	}
	return strings.Join(names, separator)
}

// Status is finished unless a cell failed or is incomplete. A diverged cell is a result like any other.
func (s *Sweep) Status() scenarios.Status {
	status := scenarios.Finished
	for _, cell := range s.Cells {
		if cell.Result == nil || cell.Result.Status == scenarios.Interrupted || cell.Result.Status == scenarios.TimedOut {
			status = map[bool]scenarios.Status{false: scenarios.Interrupted, true: scenarios.TimedOut}[s.TimedOut]
		} else if cell.Result.Status == scenarios.Failed {
			return scenarios.Failed
		}
	}
	return status
}

// CellDir is the run folder of a sweep's cell, relative to the sweep's.
func CellDir(cell int) string { return filepath.Join(CellsDir, strconv.Itoa(cell)) }
