package drive

import "context"

// leg advances the agents to a round or an earlier one. If they have run past the end of the trial, it takes them back there.
func (t *Trial) leg(ctx context.Context, to int) (err error) {
	const leastRounds, mostRepeated = 64, 32 // a save takes several rounds' time, so up to one in so many rounds may be run again
	from := t.Swarm.Snapshot().Round
	if !t.Observer.Skims() {
		if err = t.Swarm.Advance(ctx, to); err == nil {
			t.Observer.Skim()
		}
		return err
	}
	if !t.Observer.Young() && (t.fallback == nil || from-t.fallback.Round >= max(leastRounds, from/mostRepeated)) {
		if t.fallback, err = t.Swarm.Save(ctx); err != nil {
			return err
		}
	}
	if err = t.Swarm.Advance(ctx, to); ctx.Err() != nil {
		return err
	} else if err != nil { // the target may come before the fault
		to = from + 1
	} else if to = t.Observer.Skim(); to == t.Swarm.Snapshot().Round {
		return nil
	}
	swarm, err := t.Restart(t.fallback)
	if err != nil {
		return err
	}
	_ = t.Swarm.Close() // its last rounds are of no account
	t.Swarm, t.Observer.Wary = swarm, true
	for t.Observer.Watch(swarm); err == nil && swarm.Snapshot().Round < to; {
		err = swarm.Advance(ctx, to)
	}
	return err
}
