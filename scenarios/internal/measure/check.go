package measure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/actor"
	"example.com/starling/internal/phase"
	"example.com/starling/internal/syntax"
	"example.com/starling/internal/trust"
)

// The final check stands in for the gap when the optimum is unknown. docs/costs.md gives its rules and its record.
// A gain matters if it is this share of the run's whole descent, or lies this far away, relative to the variable's size.
const clearGain, clearMove = 0.01, 0.25

// NotAMinimum begins the warning of a check that found a lower point.
const NotAMinimum = "The answer is not a minimum. "

const flatCost = "The cost is flat at the width -%s, so the method sees no slope; print 17 digits if the values are rounded. "

func (o *Observer) needsCheck(status Status) bool {
	first, last := o.first(), o.Last()
	doubtful := math.IsNaN(last.Gap) || o.costs.UserCode && last.Gap > clearGain*first.Gap
	return doubtful && o.costs.Market == nil && !o.rules.Hasty && !o.costs.Varies && !math.IsNaN(last.Objective) && last.Round > 0 &&
		slices.Contains([]Status{Finished, SpentBudget, ReachedTime, Converged}, status)
}

// checkPoints is the most points at which the check may ask for the objective, in proportion to the run's own work.
func (o *Observer) checkPoints() float64 {
	const usual, share, unnoticed = 400, 0.25, 1e9 // the last in multiplications
	now, agents, scale := o.agents.Snapshot(), o.costs.Counted(), o.costs.Scale
	run := float64(now.Evaluations+now.GradientEvaluations) / agents
	if scale.Spared > 0 {
		run *= 1 - scale.Spared/scale.Work
	}
	points := 2 * run
	if !o.costs.UserCode {
		points = max(points, unnoticed/(agents*(scale.Work+scale.Loops)))
	}
	if o.solution != nil { // an oracle has shortcuts through the rows, and a point has none
		return min(points, usual)
	}
	return max(min(points, usual), share*run)
}

// newSearch stands at x. It stops asking once a fault other than the cost's is in err.
func (o *Observer) newSearch(ctx context.Context, x []float64, narrow float64, err *error) *search {
	points := o.checkPoints()
	s := &search{
		z: o.costs.Units.ToMethod(x), value: o.Last().Objective, set: o.costs.Set, narrow: narrow,
		smooth: func(z []float64) float64 { return o.costs.Counted() * o.costs.Penalty(z) },
		left:   func() float64 { return min(points, o.pointsAfforded()) },
	}
	s.objective = func(z []float64) float64 {
		if s.left() < 1 {
			return math.NaN()
		}
		points--
		z = slices.Clone(z)
		o.costs.Units.ToUser(z)
		value, fault := o.objective(ctx, z)
		if _, ofCost := errors.AsType[*actor.AgentError](fault); ctx.Err() != nil {
			points, *err = 0, ctx.Err()
		} else if fault != nil && !ofCost {
			points, *err = 0, fault
		}
		return value
	}
	return s
}

// check looks along each axis, and then runs the solver from the lowest point. It returns a warning, or nothing.
func (o *Observer) check(ctx context.Context, x []float64, hints Hints) (string, error) {
	defer phase.Begin(ctx, "checking the answer")()
	var err error
	narrow := max(hints.Width.Final, 1e-4*cmp.Or(hints.Width.Unit, 1)) // newton has no width
	warning := o.judge(o.newSearch(ctx, x, narrow, &err), hints)
	return warning, err
}

func (o *Observer) judge(s *search, hints Hints) string {
	var deviation float64
	if o.costs.UserCode {
		s.value, deviation = s.repeat(s.z, s.value)
	}
	start, first, end := s.z, o.first().Objective, s.value
	s.noise = max(3*deviation, 1e-15*math.Abs(end))
	s.clear = max(clearGain*math.Abs(first-end), 2*s.noise, 1e-9*math.Abs(end))

	lines, searched := make([]line, len(start)), 0
	for ; searched < len(start); searched++ {
		direction := make([]float64, len(start))
		direction[searched] = 1
		if lines[searched] = s.along(direction); s.left() < 1 {
			break
		}
	}
	if o.Halfway != nil { // the run's late drift follows a valley with a kink, in which the solver stalls
		drift := floats.SubTo(make([]float64, len(start)), start, o.costs.Units.ToMethod(o.Halfway))
		if norm := floats.Norm(drift, 2); norm > 0 {
			floats.Scale(1/norm, drift)
			s.along(drift)
		}
	}
	newton, stop := o.rules.Newton, trust.Running
	if !newton || s.value < end { // newton has been here already
		stop = s.descend(o.costs.Region())
	}
	doubt := s.noise
	if deviation > 0 && s.value < end { // the least of many noisy values flatters its point
		s.value, _ = s.repeat(s.z, math.NaN())
		doubt = 2 * deviation
	}
	gain, size := end-s.value, first-s.value
	if size < gain/2 { // the start was about the best, so the descent is no yardstick
		size = max(1, math.Abs(end)) / 10
	}
	axis, far := farthest(start, s.z)
	// The rounding of so large a value is as steep, over the oracle's width, as the way down.
	hidden := gain > 1e-6*size && far > 10*s.narrow && 0x1p-52*math.Abs(end)/s.narrow > gain/far/10
	for n, l := range lines {
		if l.gain > max(gain/4, lines[axis].gain) {
			axis = n
		}
	}
	cause := ""
	switch key := hints.Width.Key; {
	case newton:
	case hints.Width.Swamped(deviation / math.Sqrt(o.costs.Counted())):
		cause = fmt.Sprintf("The cost gives different values at the same x, and this noise swamps the differences that the oracle takes over -%s. ", key)
	case hidden:
		cause = fmt.Sprintf("The cost is so large that rounding hides its slope at this -%s. ", key)
	case lines[axis].flat:
		cause = fmt.Sprintf(flatCost, key)
	}
	switch idle := slices.IndexFunc(lines, func(l line) bool { return l.idle }); {
	case gain > doubt && (hidden || gain > clearGain*size && gain > 1e-9*math.Abs(end) || far > clearMove && gain > 1e-12*math.Abs(end)):
		warning := o.describe(start, s.z, axis, gain) + cause + o.remedy(s, start, end-gain/2)
		if stop == trust.Minimum && cause == "" && lines[axis].gain > size/10 && o.outOfScale(start[axis], s.z[axis]) {
			warning += " To keep this method, try -scale auto -step auto."
		}
		return warning
	case o.solution != nil:
	case searched < len(start) && !newton:
		return fmt.Sprintf("The final check could pay for %d of the %d variables, so x may be far from a minimum. It needs about 12 evaluations of each agent's cost for each: allow more -budget or -rounds.", searched, len(start))
	case 6*deviation > 10*clearGain*math.Abs(first-end):
		return "The final check cannot tell whether x is near a minimum. " + cause + "Average several simulations for each value."
	case idle >= 0:
		return fmt.Sprintf("Moving x[%d] changes nothing, so it may be stranded on a plateau. Try another -start, and print 17 digits if the values are rounded.", idle)
	case first == end && !slices.ContainsFunc(lines, func(l line) bool { return !l.flat }):
		return "The objective never changed. " + cause + "Try another -start."
	case stop == trust.Flat && !slices.ContainsFunc(lines, func(l line) bool { return l.flat }):
		return "The objective is level along some direction, so x is not pinned down, and may be stranded on a plateau. Another -start would tell."
	}
	return ""
}

// farthest is the variable that moved most for its size, and that share.
func farthest(from, to []float64) (axis int, far float64) {
	for n, v := range from {
		if moved := math.Abs(to[n]-v) / max(1, math.Abs(v)); moved > far {
			axis, far = n, moved
		}
	}
	return axis, far
}

// describe says which variable lowers the objective, and by how much.
func (o *Observer) describe(from, to []float64, axis int, gain float64) string {
	size, others := o.costs.Units.Size(axis), ", with the other variables,"
	if slices.Equal(from[:axis], to[:axis]) && slices.Equal(from[axis+1:], to[axis+1:]) {
		others = ""
	}
	return NotAMinimum + fmt.Sprintf("Moving x[%d] from %.6g to %.6g%s lowers the objective by %.3g, to %.6g. ", axis, from[axis]*size, to[axis]*size, others, gain, o.Last().Objective-gain)
}

// remedy names newton, which only goes down, and a start whose objective is below a level already.
func (o *Observer) remedy(s *search, from []float64, level float64) string {
	const mostVariables = 12
	flags := ""
	if o.suitsNewton() {
		flags = " -algorithm newton"
	}
	if len(from) <= mostVariables {
		flags += " -start " + syntax.Point(o.roundPoint(s, from, level))
	} else if flags == "" {
		flags = " more -rounds"
	}
	return "Try" + flags + "."
}

// suitsNewton reports whether the run could change to newton.
func (o *Observer) suitsNewton() bool {
	return o.solution == nil && !o.costs.Varies && !o.rules.Newton && o.run.Settings.Oracle.Clip == 0
}

// outOfScale reports whether a variable's way down is far from the size that the method assumes, and -scale could mend that.
func (o *Observer) outOfScale(from, to float64) bool {
	unlike := math.Abs(to-from) > 100 || max(math.Abs(from), math.Abs(to)) < 1e-3
	return unlike && o.suitsNewton() && o.costs.Units.Scale == nil && o.costs.Region().Project == nil && !(o.costs.L1 > 0 && o.run.Method.Needs.Proximal)
}

// roundPoint is the search's point in the user's units, with the fewest digits that keep it below a level.
func (o *Observer) roundPoint(s *search, from []float64, level float64) []float64 {
	x := make([]float64, len(from))
	for _, digits := range []int{3, 4, 6, 9, 12, 17} {
		for n, v := range s.z {
			if math.Abs(v) < math.Pow10(-digits)*math.Abs(from[n]) {
				v = 0
			}
			x[n], _ = strconv.ParseFloat(strconv.FormatFloat(v*o.costs.Units.Size(n), 'g', digits, 64), 64)
		}
		z := o.costs.Units.ToMethod(x)
		if s.set.Project(z); s.left() < 1 && digits >= 6 || s.objective(z) < level {
			break
		}
	}
	return x
}
