package network

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"example.com/starling/internal/roster"
)

// Lies reports whether the agent is one of the Liars.
func (f *Faults) Lies(agent int) bool { return among(f.Liars, agent) }

func among(rising []int, agent int) bool {
	_, found := slices.BinarySearch(rising, agent)
	return found
}

// Away reports whether the agent has left, or has yet to join, in the round. The graph is then without it.
func (f *Faults) Away(agent, round int) bool {
	return slices.ContainsFunc(f.Leaves[agent], func(w Window) bool { return w.holds(round) })
}

// Down reports whether the agent is crashed in the round.
func (f *Faults) Down(agent, round int) bool { return f.downUntil(agent, round) >= round }

// downUntil is a round up to which the agent stays crashed, and an earlier round than this if it is up.
func (f *Faults) downUntil(agent, round int) int {
	for _, window := range f.Crashes[agent] {
		if window.holds(round) {
			return min(window.To, cmp.Or(f.Heal, Forever))
		}
	}
	if f.active(round) && !f.Availability.up(agent, round) {
		return round
	}
	return round - 1
}

// Back is the first time from this one on at which the agent is up. It is infinite if there is none.
func (f *Faults) Back(agent int, time float64) float64 {
	for f.Down(agent, f.Round(time)) {
		last := f.downUntil(agent, f.Round(time))
		if last == Forever {
			return math.Inf(1)
		}
		time = f.End(last)
	}
	return time
}

// AnyOutage reports whether a stretch of rounds that some agent misses meets a condition. It takes no account of Heal.
func (f *Faults) AnyOutage(meets func(Window) bool) bool {
	for _, windows := range f.Crashes {
		if slices.ContainsFunc(windows, meets) {
			return true
		}
	}
	return false
}

// Stages divides the rounds where agents leave or join. Its result is for the project's own use, and not promised.
func (f *Faults) Stages() (stages roster.Stages) {
	starts := []int{1}
	for _, windows := range f.Leaves {
		for _, w := range windows {
			if starts = append(starts, w.From); w.To != Forever {
				starts = append(starts, w.To+1)
			}
		}
	}
	leavers := slices.Sorted(maps.Keys(f.Leaves))
	for _, from := range distinct(starts) {
		var away []int
		for _, agent := range leavers {
			if f.Away(agent, from) {
				away = append(away, agent)
			}
		}
		stages = append(stages, roster.Stage{From: from, Away: away, Omitted: distinct(slices.Concat(away, f.Liars))})
	}
	return slices.CompactFunc(stages, func(a, b roster.Stage) bool { return slices.Equal(a.Away, b.Away) })
}

func distinct(values []int) []int { return slices.Compact(slices.Sorted(slices.Values(values))) }
