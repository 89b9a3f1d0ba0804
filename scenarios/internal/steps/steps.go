// Package steps chooses the lengths that a method runs with: its step, its oracle's widths, ε and the number of rounds.
// The defaults follow from the problem's scale and the network; docs/methods.md gives the rules.
package steps

import (
	"math"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/problem"
	"example.com/starling/scenarios/internal/timing"
)

// Formulas holds the values of the flags of the same names. An empty one asks for the default.
type Formulas struct{ Step, Mu, Beta1, Beta2, Inexact, Epsilon string }

// Choice is the formulas with their defaults filled in, checked and compiled.
type Choice struct {
	Formulas  Formulas
	Schedules Schedules
	Epsilon   float64
	UsesMu    bool
	Width     Width
	// Notes are sentences for the user.
	Notes []string
}

// chooser is the run that the choice is for.
type chooser struct {
	actor.Config
	felt             timing.Felt
	costs            *problem.Problem
	graph            *network.Graph
	sizes            algorithms.Sizes
	notes, stepNotes syntax.Notes
}

func newChooser(run actor.Config, felt timing.Felt, costs *problem.Problem) *chooser {
	return &chooser{Config: run, felt: felt, costs: costs, graph: run.Mixing.Graph(), sizes: run.Method.Sizes(run.Settings.Dim)}
}

// Compile is the choice with new schedules, for formulas that have changed since Choose filled them in.
func Compile(run actor.Config, felt timing.Felt, costs *problem.Problem, choice Choice) (Choice, error) {
	err := newChooser(run, felt, costs).chooseSchedules(&choice)
	return choice, err
}

// Choose fills in the formulas for a run, of which it reads all but the schedule, costs and start.
func Choose(run actor.Config, felt timing.Felt, costs *problem.Problem, given Formulas) (Choice, error) {
	c, tunesStep := newChooser(run, felt, costs), given.Step == Tune
	for _, formula := range []*string{&given.Step, &given.Mu} {
		if *formula == Tune {
			*formula = ""
		}
	}
	choice := Choice{Formulas: given, UsesMu: c.usesMu()}
	if err := c.chooseEpsilon(&choice.Formulas); err != nil {
		return Choice{}, err
	}
	if err := c.chooseSchedules(&choice); err != nil {
		return Choice{}, err
	}
	if o := run.Settings.Oracle; o.Kind != oracle.Gradient && choice.Width.Swamped(o.Noise) {
		c.notes.Addf("-noise swamps a difference as narrow as -%s. Try -%[1]s %s.", choice.Width.Key, short(widthForNoise(c.unit(), o.Noise)))
	}
	if choice.Epsilon, choice.Notes = c.Settings.Epsilon, c.notes; !tunesStep {
		choice.Notes = append(choice.Notes, c.stepNotes...)
	}
	return choice, nil
}

// DefaultRounds does not depend on the method, so that methods compare fairly.
func DefaultRounds(costs *problem.Problem) int {
	const usual, forEachMaskedDim, most, least, affordableWork = 20_000, 25_000, 400_000, 1000, 2e9
	rounds := float64(usual)
	if costs.Mask > 0 { // masks raise the oracle's noise, more so as d grows
		rounds = min(forEachMaskedDim*float64(costs.Dim), most)
	}
	affordable := affordableWork / (float64(costs.Agents) * (costs.Scale.Work - costs.Scale.Spared + costs.MaskWork() + 100))
	if costs.Mask > 0 {
		affordable *= 2
	}
	if affordable < rounds {
		unit := math.Pow(10, math.Floor(math.Log10(affordable)))
		rounds = max(least, math.Floor(affordable/unit)*unit)
	}
	return int(rounds)
}

// short writes a constant of a default schedule.
func short(number float64) string { return syntax.Format(numeric.ThreeDigits(number)) }
