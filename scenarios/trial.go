package scenarios

import (
	"context"

	"example.com/starling/actor"
	"example.com/starling/scenarios/internal/drive"
	"example.com/starling/scenarios/internal/measure"
	"example.com/starling/scenarios/internal/trial"
)

// TrialOptions let a caller follow, save and place a trial. The zero value just runs it.
type TrialOptions struct {
	// AtBarrier is called while the agents wait: before round 1, at every sample, and otherwise about
	// twice a second. It may sleep to pace the run. An error fails the trial.
	AtBarrier func(*Progress) error
	// Resume is a result of Progress.Save, to carry on from.
	Resume []byte
	// Start replaces Plan.StartSwarm.
	Start func(ctx context.Context, saved *actor.Saved) (Swarm, error)
}

// Progress is a trial at a barrier. It is read-only, and valid only during the call.
type Progress struct {
	Trial int
	*actor.Snapshot
	// Trace is the samples so far. The last may be from an earlier round.
	Trace []Sample
	// Stopping says that this is the last call of a trial that was cut short. After a failure, it shows the last good barrier.
	Stopping bool
	// Save returns all that TrialOptions.Resume needs to end with the same bits. It is nil once the trial is over.
	Save func() ([]byte, error)
}

// RunTrial runs one trial to its end. If ctx is cancelled, it stops at the next barrier and keeps the trace so far.
func (p *Plan) RunTrial(ctx context.Context, number int, options TrialOptions) *Trial {
	own := trial.Options{Resume: options.Resume}
	if options.AtBarrier != nil {
		own.AtBarrier = func(now *actor.Snapshot, trace []measure.Sample, stopping bool, save func() ([]byte, error)) error {
			return options.AtBarrier(&Progress{Trial: number, Snapshot: now, Trace: asSamples[Sample](trace), Stopping: stopping, Save: save})
		}
	}
	if options.Start != nil {
		own.Start = func(ctx context.Context, saved *actor.Saved) (drive.Swarm, error) { return options.Start(ctx, saved) }
	}
	return p.trialOf(number, trial.Run(ctx, p.run, number, own))
}
