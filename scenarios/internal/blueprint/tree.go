package blueprint

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"example.com/starling/internal/limit"
	"example.com/starling/internal/tree"
	"example.com/starling/internal/trust"
	"example.com/starling/scenarios/internal/steps"
)

// spanTree gives newton its trees. A failed evaluation only steers it, unless the user asks otherwise.
func (b *Builder) spanTree() error {
	if !b.Method.Needs.Tree {
		return nil
	}
	var trees []*tree.Tree
	var wereAway []int
	for _, stage := range b.Setup.Stages {
		barred := slices.Compact(slices.Sorted(slices.Values(slices.Concat(stage.Away, wereAway)))) // a newcomer's point is old
		if len(barred) == b.Setup.Agents {
			barred = stage.Away
		}
		trees, wereAway = append(trees, tree.Span(b.Mixing.Graph().Without(stage.Away), barred...)), stage.Away
	}
	b.Settings.Tree = &tree.Search{Trees: trees, Region: b.Setup.Region()}
	b.Rules.Newton, b.Setup.ScaleFree, b.asked.OnFailure = true, true, cmp.Or(b.asked.OnFailure, "skip")
	return nil
}

// points is the most that one of newton's requests names.
func (r Run) points() int {
	_, points := trust.Sizes(r.Setup.Dim)
	return points
}

// checkTreeCosts refuses costs that newton cannot work on, and notes a clock that flatters it.
func (b *Builder) checkTreeCosts() error {
	switch {
	case b.Settings.Tree == nil:
	case b.Costs.Varies:
		return errors.New("newton compares values from different rounds, so the costs must not change with the round; leave out -stream and k, or use -algorithm odsg")
	case b.Timed() && b.Timing.Evaluations == 0:
		b.Notes.Addf("A step of newton makes up to %d evaluations, which -compute times as one. Add -compute-per evaluation to compare its time with other methods'.", b.points())
	}
	return nil
}

// defaultRounds is the same for all methods, so that they compare fairly. But newton ends by itself, and must have room to.
func (r Run) defaultRounds() int {
	const trips = 1000
	rounds := steps.DefaultRounds(r.Costs)
	if r.Settings.Tree == nil {
		return rounds
	}
	felt := r.Lasting(rounds).Felt
	hop := 1/(felt.Slowest*(1-min(felt.Loss, 0.9))) + felt.Delay
	if felt.OwnClocks && r.Timing.Evaluations > 0 {
		hop += float64(r.points()) / felt.Slowest
	}
	return max(rounds, int(min(trips*math.Ceil(hop*float64(r.Settings.Tree.Trees[0].Trip+1)), limit.Rounds)))
}
