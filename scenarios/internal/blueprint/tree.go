package blueprint

import (
	"errors"
	"math"
	"slices"

	"example.com/starling/internal/limit"
	"example.com/starling/internal/syntax"
	"example.com/starling/internal/tree"
	"example.com/starling/internal/trust"
	"example.com/starling/scenarios/internal/steps"
)

// spanTree gives newton its trees. A failed evaluation only steers it, unless the user asks otherwise.
func (d *drafter) spanTree() error {
	if !d.Method.Needs.Tree {
		return nil
	}
	var trees []*tree.Tree
	var wereAway []int
	for _, stage := range d.Setup.Stages {
		barred := slices.Compact(slices.Sorted(slices.Values(slices.Concat(stage.Away, wereAway)))) // a newcomer's point is old
		if len(barred) == d.Setup.Agents {
			barred = stage.Away
		}
		trees, wereAway = append(trees, tree.Span(d.Mixing.Graph().Without(stage.Away), barred...)), stage.Away
	}
	d.Settings.Tree = &tree.Search{Trees: trees, Region: d.Setup.Region()}
	if d.Setup.ScaleFree = true; d.asked.OnFailure == "" {
		d.asked.OnFailure = "skip"
	}
	return nil
}

// points is the most that one of newton's requests names.
func (r Run) points() int {
	_, points := trust.Sizes(r.Setup.Dim)
	return points
}

// CheckCosts refuses costs that the method cannot work on, and notes a clock that flatters it.
func (r Run) CheckCosts() (notes syntax.Notes, err error) {
	switch {
	case !r.Method.Needs.Tree:
	case r.Costs.Varies:
		err = errors.New("newton compares values from different rounds, so the costs must not change with the round; leave out -stream and k, or use -algorithm odsg")
	case r.Timed() && r.Timing.Evaluations == 0:
		notes.Addf("A step of newton makes up to %d evaluations, which -compute times as one. Add -compute-per evaluation to compare its time with other methods'.", r.points())
	}
	return notes, err
}

// DefaultRounds is the same for all methods, so that they compare fairly. But newton ends by itself, and must have room to.
func (r Run) DefaultRounds() int {
	const trips = 1000
	rounds := steps.DefaultRounds(r.Costs)
	if !r.Method.Needs.Tree {
		return rounds
	}
	felt := r.Lasting(rounds).Felt
	hop := 1/(felt.Slowest*(1-min(felt.Loss, 0.9))) + felt.Delay
	if felt.OwnClocks && r.Timing.Evaluations > 0 {
		hop += float64(r.points()) / felt.Slowest
	}
	return max(rounds, int(min(trips*math.Ceil(hop*float64(r.Settings.Tree.Trees[0].Trip+1)), limit.Rounds)))
}
