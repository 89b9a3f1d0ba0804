package measure

import (
	"math"
	"slices"

	"example.com/starling/internal/trust"
)

// Trend says where the agents' errors were heading when a trial ended. It is empty if that cannot be told.
type Trend string

// The trends, from best to worst.
const (
	Settled Trend = "settled"
	Falling Trend = "falling"
	Stalled Trend = "stalled"
	Growing Trend = "growing"
)

// Verdict is what the course of a trial says of it.
type Verdict struct {
	Trend Trend
	// Apart says that the agents ended so far apart that the objective at their mean flatters them.
	Apart bool
}

const (
	// leastRounds is the shortest course that is judged.
	leastRounds = 40
	// near and far are shares of the error at the start.
	near, far = 0.01, 0.1
	// Below these shares of their size, changes may be rounding. That of the states passes through the oracle's differences.
	objectiveRounding, stateRounding = 1e-12, 1e-9
)

// Verdict judges a trial that has been concluded.
func (o *Observer) Verdict(status Status) Verdict {
	switch {
	case status == Diverged:
		return Verdict{Trend: Growing}
	case status == Failed:
		return Verdict{}
	case o.rules.Newton:
		return Verdict{Trend: o.newtonsTrend()}
	}
	apart := o.endedApart() || status == ReachedTarget && o.stillApart()
	return Verdict{o.trend(status, apart), apart}
}

func (o *Observer) trend(status Status, apart bool) Trend {
	if status == Converged {
		return Settled
	}
	if len(o.Course) == 0 || o.Last().Round-o.Course[0].Round < leastRounds {
		return ""
	}
	least := o.least()
	spread := o.quarters(func(l look) float64 { return l.Spread })
	swing := o.quarters(func(l look) float64 { return l.Swing })
	own := o.quarters(func(l look) float64 { return math.Sqrt(max(0, l.Objective-least) + o.costOf(l.Spread)) })
	spreadFloor := stateRounding * o.size()
	ownFloor := math.Sqrt(objectiveRounding*math.Abs(least) + o.costOf(spreadFloor))
	switch random := o.isRandom(); {
	case spread.grow(spreadFloor, random):
		return Growing
	case o.costs.Varies:
		return ""
	case own.grow(ownFloor, random), !random && swing.soar(spreadFloor):
		return Growing
	case math.IsNaN(own[1].mean + own[3].mean): // too few samples of a user's cost
		return ""
	case own[3].mean <= ownFloor:
		return Settled
	case own.fall(0.7), !apart && (own.fall(0.95) || status == ReachedTarget): // wide swings blur a small fall
		return Falling
	case apart || o.gapShare() > near:
		return Stalled
	}
	return Settled
}

// newtonsTrend goes by what newton says of itself, since it moves in bursts.
func (o *Observer) newtonsTrend() Trend {
	switch stop := o.stop(); {
	case stop == trust.Running || stop == trust.Unbounded:
		return Falling
	case stop == trust.NoStart:
		return ""
	case (stop == trust.Kink || stop == trust.Wall) && !(o.gapShare() <= near):
		return Stalled
	}
	return Settled
}

// level is the size of a series over a stretch of rounds. It is NaN if the stretch has no value.
type level struct{ mean, peak float64 }

// quarters are the levels in the four quarters of the course.
type quarters [4]level

func (o *Observer) quarters(of func(look) float64) (q quarters) {
	var counts [4]float64
	from, to := o.Course[0].Round, o.Last().Round
	for _, l := range o.Course {
		if value, n := of(l), min(3, int(4*(l.Round-from)/(to-from))); !math.IsNaN(value) {
			q[n] = level{q[n].mean + value, max(q[n].peak, value)}
			counts[n]++
		}
	}
	for n := range q {
		q[n].mean /= counts[n]
	}
	return q
}

// grow reports a rise that is not slowing down, as a rise to a new level would. One that chance
// could explain must also be large, and either pass the early peak or be tenfold.
func (q quarters) grow(floor float64, random bool) bool {
	before, middle, end := q[1].mean, q[2].mean, q[3].mean
	if !(end > floor && end-middle > 0.7*(middle-before)) {
		return false
	}
	if random {
		return end > 2*before && end > middle && (end > q[0].peak || end > 10*before && middle > 2*before)
	}
	return end > 1.05*middle && q[3].peak > 1.05*q[2].peak && (middle > before || end > 2*middle)
}

// soar reports a steep rise throughout, for a series that depends on just which rounds were looked at.
func (q quarters) soar(floor float64) bool {
	return q[1].mean > 0 && q[2].mean > 2*q[1].mean && q[3].mean > max(2*q[2].mean, floor)
}

// fall is not fooled by a cycle, whose mean depends on the rounds that were looked at, and whose peak stays.
func (q quarters) fall(factor float64) bool {
	const same = 1e-3
	return q[3].mean < factor*q[1].mean && math.Abs(q[3].peak-q[1].peak) > same*q[1].peak
}

// least is the optimum, or else the least objective seen.
func (o *Observer) least() float64 {
	switch {
	case o.solution != nil && !math.IsNaN(o.solution.Value): // whatever -optimum says
		return o.solution.Value
	case math.IsNaN(o.Optimum):
		return o.BestObjective
	}
	return o.Optimum
}

// size is that of the states, whose rounding no agreement can go below.
func (o *Observer) size() float64 {
	size := o.Widest
	for _, v := range o.mean {
		size += math.Abs(v)
	}
	return size
}

// costOf is about the most that the objective rises at this distance from its minimum.
func (o *Observer) costOf(distance float64) float64 {
	scale, agents := &o.costs.Scale, o.costs.Counted()
	if !scale.Smooth {
		return agents * scale.Slope * distance
	}
	return agents * scale.Curvature * distance * distance / 2
}

// task is the error that the run set out to remove. A start beside the optimum does not make every error large.
func (o *Observer) task() float64 {
	scale := &o.costs.Scale
	return max(o.first().Objective-o.least(), near*o.costs.Counted()*scale.Slope*scale.Distance)
}

// gapShare is the part of the task that is left, or NaN if the optimum is unknown.
func (o *Observer) gapShare() float64 {
	if math.IsNaN(o.Optimum) {
		return math.NaN()
	}
	return (o.Last().Objective - o.least()) / o.task()
}

// endedApart reports whether the objective at the agents' own estimates lies far above that at their mean.
func (o *Observer) endedApart() bool {
	const mostAsked = 16
	last, now := o.Last(), o.agents.Snapshot()
	much := max(last.Objective-o.least(), far*o.task())
	if o.costs.Varies || now.Token != nil || !(o.costOf(last.ConsensusError) > much) {
		return false
	}
	if o.solution == nil { // asking would cost the user evaluations
		return last.ConsensusError > o.Widest/4
	}
	estimates := slices.Collect(o.estimates)
	asked, excess := min(mostAsked, len(estimates)), 0.0
	for n := range asked {
		excess += o.solution.Objective(estimates[n*len(estimates)/asked]) - last.Objective
	}
	return excess/float64(asked) > much
}

// stillApart reports whether the consensus error ended near its peak, and so large that an agent's own gap may be ten times the target.
func (o *Observer) stillApart() bool {
	last, bend := o.Last(), o.costs.Counted()*o.costs.Scale.Curvature
	return last.ConsensusError > o.Widest/4 && bend*last.ConsensusError*last.ConsensusError/2 > 10**o.rules.Target
}
