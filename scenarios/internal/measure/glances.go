package measure

import (
	"time"

	"example.com/starling/actor"
)

// Skims reports whether the agents may run past the target, since Skim can look for it afterwards.
// To go back takes a copy of their state, so very many never do.
func (o *Observer) Skims() bool {
	const mostNumbers, distant = 1 << 18, 30
	if o.run.Glance == nil || o.Wary || !o.aims() || o.costs.Agents*o.costs.Dim > mostNumbers || len(o.Course) == 0 {
		return false
	}
	return !o.isCautious() || o.Course[len(o.Course)-1].Objective-o.Optimum > distant**o.rules.Target
}

// isCautious reports whether going back would take longer than barriers in the last rounds before the target.
func (o *Observer) isCautious() bool {
	const longStep = 5 * time.Microsecond
	return o.Young() || o.run.StepTime >= longStep
}

// Young reports whether the trial has made so few steps that it may as well be run again from its start.
func (o *Observer) Young() bool {
	const steps = 4096
	return o.agents.Snapshot().Round*o.costs.Agents < steps
}

// foresees reports whether the looks before the next sample can be glances. A budget or a fault's edge would have a say in them.
func (o *Observer) foresees() bool {
	return o.run.Glance != nil && o.rules.Budget == 0 && len(o.Course) > 0 && !o.faultsChange(o.Course[len(o.Course)-1].Time, o.run.Faults.End(1<<40))
}

// Wants is the agents' Config.Glance.
func (o *Observer) Wants(round int) bool {
	if round == o.wanted {
		o.wanted = o.lookAfter(round)
		return true
	}
	return o.aims()
}

// Skim goes through the glances before the barrier. It returns the first round that needs a Review, at the latest the barrier's.
func (o *Observer) Skim() int {
	barrier := o.agents.Snapshot()
	if len(barrier.Glances) == 0 {
		return barrier.Round
	}
	defer o.Watch(o.agents)
	then := &earlier{snapshot: *barrier}
	o.Watch(then)
	for _, g := range barrier.Glances {
		then.snapshot.Round, then.snapshot.Time, then.snapshot.Estimates = g.Round, g.Time, g.Estimates
		if !o.aims() {
			o.glance()
		} else if o.outOfTime() || !o.passes() {
			return g.Round
		}
	}
	return barrier.Round
}

// earlier stands in for the agents in a round that they have left behind. Only its time and estimates are that round's.
type earlier struct {
	Agents
	snapshot actor.Snapshot
}

func (e *earlier) Snapshot() *actor.Snapshot { return &e.snapshot }
