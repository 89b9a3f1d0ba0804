package timing

import (
	"errors"
	"fmt"

	"example.com/starling/actor"
	"example.com/starling/internal/roster"
	"example.com/starling/internal/syntax"
	"example.com/starling/network"
	"example.com/starling/scenarios/internal/settings"
)

// ReadStages divides the run where agents leave or join, and refuses what cannot go with that.
func ReadStages(run *actor.Config, masked bool) (stages roster.Stages, err error) {
	agents := run.Mixing.Graph().Agents()
	stages = run.Faults.Stages()
	for _, stage := range stages {
		if len(stage.Omitted) == agents {
			return nil, settings.Blame("leave", fmt.Errorf("nobody is left in round %d; keep at least one agent in every round", stage.From))
		}
	}
	switch rule := run.Mixing.Rule(); {
	case len(run.Faults.Leaves) == 0:
	case rule != "metropolis" && rule != "uniform":
		err = errors.New("the weights are worked out again without the leaver, which takes -weights metropolis or uniform")
	case masked:
		err = errors.New("the masks of those who stay would no longer cancel, so it cannot go with -mask")
	}
	return stages, settings.Blame("leave", err)
}

// Parted notes the first stage whose agents are not connected, though the whole graph is.
func Parted(graph *network.Graph, stages roster.Stages) (notes syntax.Notes) {
	for _, stage := range stages {
		if len(stage.Away) > 0 && graph.Without(stage.Away).Components()-len(stage.Away) > graph.Components() {
			notes.Addf("From round %d the agents present are not connected, so they cannot agree while that lasts. Use a graph with more links, or another -leave.", stage.From)
			break
		}
	}
	return notes
}
