package measure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/starling/actor"
	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// The final check stands in for the gap when the optimum is unknown. docs/costs.md gives its rules and its record.
const (
	// A gain matters if it is this share of the run's whole descent, or lies this far away, relative to the variable's size.
	clearGain, clearMove = 0.01, 0.2
	// The check takes at most this share of the run's evaluations, or else so many points.
	checkShare, leastPoints = 0.25, 400
)

// NotAMinimum begins the warning of a check that found a lower point.
const NotAMinimum = "The answer is not a minimum. "

func (o *Observer) needsCheck(status Status) bool {
	first, last := o.Trace[0], o.Last()
	doubtful := math.IsNaN(last.Gap) || o.costs.UserCode && last.Gap > clearGain*first.Gap
	return doubtful && !o.rules.Hasty && !o.costs.Varies && !math.IsNaN(last.Objective) && last.Round > 0 &&
		slices.Contains([]Status{Finished, SpentBudget, ReachedTime, Converged}, status)
}

// check searches along each axis and along the run's own late drift, which follows a valley. It returns a warning, or nothing.
func (o *Observer) check(ctx context.Context, x []float64, hints Hints) (warning string, err error) {
	now, units, first := o.agents.Snapshot(), &o.costs.Units, o.Trace[0].Objective
	points := float64(leastPoints)
	if o.solution == nil { // on data a point reads every row, and so may cost a thousand of the run's evaluations
		points = max(points, checkShare*float64(now.Evaluations+now.GradientEvaluations)/float64(o.costs.Agents))
	}
	s := search{
		z: units.ToMethod(x), value: o.Last().Objective, project: o.costs.Set.Project, narrow: max(hints.Width.Final, 1e-4*hints.Width.Unit),
		smooth: func(z []float64) float64 { return float64(o.costs.Agents) * o.costs.Penalty(z) },
		objective: func(z []float64) (float64, bool) {
			if points--; points < 0 || err != nil || !o.affordsPoint() {
				return math.NaN(), false
			}
			z = slices.Clone(z)
			units.ToUser(z)
			value, fault := o.objective(ctx, z)
			if _, ofCost := errors.AsType[*actor.AgentError](fault); !ofCost {
				err = fault
			}
			return value, true
		},
	}
	var deviation float64
	if o.costs.UserCode {
		s.value, deviation = s.repeat(s.z, s.value)
	}
	start, end := s.z, s.value
	s.noise = max(3*deviation, 1e-14*math.Abs(end))
	s.clear = max(clearGain*math.Abs(first-end), 2*s.noise, 1e-9*math.Abs(end))

	lines := make([]line, 0, len(x))
	for axis := 0; axis < len(x) && !s.cutShort; axis++ {
		direction := make([]float64, len(x))
		direction[axis] = 1
		lines = append(lines, s.along(direction))
	}
	searched := !s.cutShort
	if o.Halfway != nil {
		drift := floats.SubTo(make([]float64, len(x)), start, units.ToMethod(o.Halfway))
		if norm := floats.Norm(drift, 2); norm > 0 {
			floats.Scale(1/norm, drift)
			s.along(drift)
		}
	}
	lowest, doubt := s.value, s.noise
	if deviation > 0 && lowest < end { // the least of many noisy values flatters its point
		lowest, _ = s.repeat(s.z, math.NaN())
		doubt = 2 * deviation
	}
	gain, size := end-lowest, first-lowest
	if size < gain/2 { // the start was about the best, so the descent is no yardstick
		size = max(1, math.Abs(end)) / 10
	}
	farthest, far := 0, func(axis int) float64 { return math.Abs(s.z[axis]-start[axis]) / max(1, math.Abs(start[axis])) }
	for axis := range x {
		if far(axis) > far(farthest) {
			farthest = axis
		}
	}
	noisy := ""
	if hints.Width.Swamped(deviation / math.Sqrt(float64(o.costs.Agents))) {
		noisy = fmt.Sprintf("The cost gives different values at the same x, and this noise swamps the differences that the oracle takes. Try -%s 0.1, or the cube root of the noise's deviation.", hints.Width.Key)
	}
	switch idle := slices.IndexFunc(lines, func(l line) bool { return l.idle }); {
	case gain > doubt && (gain > clearGain*size && gain > 1e-9*math.Abs(end) || far(farthest) > clearMove && gain > 1e-12*math.Abs(end)):
		axis, finding := o.describe(&s, start, lines, farthest, gain)
		return finding + cmp.Or(noisy, o.remedy(&s, lines, axis, hints)), err
	case o.solution != nil:
	case !searched:
		return fmt.Sprintf("The final check could pay for %d of the %d variables, so x may be far from a minimum. It needs about 12 evaluations of each agent's cost for each: allow more -budget or -rounds.", max(0, len(lines)-1), len(x)), err
	case 6*deviation > 10*clearGain*math.Abs(first-end):
		return "The final check cannot tell whether x is near a minimum. " + cmp.Or(noisy, "The cost is too noisy: average several simulations for each value."), err
	case idle >= 0:
		return fmt.Sprintf("Moving x[%d] changes nothing, so it may be stranded on a plateau. ", idle) + flatAdvice(hints.Width.Key, "a larger one"), err
	case first == end && !slices.ContainsFunc(lines, func(l line) bool { return !l.flat }):
		return "The objective never changed. " + flatAdvice(hints.Width.Key, "a larger one"), err
	}
	return "", err
}

// repeat is the mean and deviation of the objective at z, of which one value may be known. Two equal values settle it.
func (s *search) repeat(z []float64, known float64) (mean, deviation float64) {
	const repeats = 8
	values := []float64{known}
	for range repeats {
		value, _ := s.objective(z)
		if values = append(values, value); value == known && len(values) == 2 {
			return known, 0
		}
	}
	if values = slices.DeleteFunc(values, math.IsNaN); len(values) < 2 {
		return known, 0
	}
	for _, v := range values {
		mean += v / float64(len(values))
	}
	floats.AddConst(-mean, values)
	return mean, math.Sqrt(numeric.Squares(values) / float64(len(values)-1))
}

func flatAdvice(key, wider string) string {
	return fmt.Sprintf("The cost is flat at the width -%s, so the method sees no slope: try %s or another -start, and print 17 digits if the values are rounded.", key, wider)
}

// describe says which variable lowers the objective, and by how much.
func (o *Observer) describe(s *search, start []float64, lines []line, axis int, gain float64) (int, string) {
	for n, l := range lines {
		if l.gain > gain/4 && l.gain > lines[min(axis, len(lines)-1)].gain {
			axis = n
		}
	}
	size, others := o.costs.Units.Size(axis), ", with the other variables,"
	found := lines[min(axis, len(lines)-1)]
	if found.gain > 0.99*gain || floats.Distance(s.z, start, 1) < 1.001*math.Abs(s.z[axis]-start[axis]) {
		others = ""
	}
	return axis, NotAMinimum + fmt.Sprintf("Moving x[%d] from %.6g to %.6g%s lowers the objective by %.3g, to %.6g. ", axis, start[axis]*size, s.z[axis]*size, others, gain, o.Last().Objective-gain)
}

func (o *Observer) remedy(s *search, lines []line, axis int, hints Hints) string {
	if found := lines[min(axis, len(lines)-1)]; found.flat {
		return flatAdvice(hints.Width.Key, fmt.Sprintf("-%s %.1g", hints.Width.Key, found.moved))
	}
	if scale := o.betterScale(lines, math.Abs(o.Trace[0].Objective-s.value)); scale != nil && o.solution == nil {
		return fmt.Sprintf("The variables are far from the size that the method assumes: try -scale %s.", syntax.Point(scale))
	}
	return fmt.Sprintf("Try more -rounds, a nearer -start, another -step than %s, or -step tune.", hints.Step)
}

// betterScale is the power of ten over which each variable changes the objective by height. It is nil if all are near their present sizes.
func (o *Observer) betterScale(lines []line, height float64) []float64 {
	scale, differs := make([]float64, o.costs.Dim), false
	for axis := range scale {
		scale[axis] = o.costs.Units.Size(axis)
		if axis < len(lines) && lines[axis].rise > 0 && height > 0 {
			if reach := lines[axis].width * math.Sqrt(height/lines[axis].rise); reach > 30 || reach < 1.0/30 {
				scale[axis], differs = math.Pow10(int(math.Round(math.Log10(reach*scale[axis])-0.2))), true
			}
		}
	}
	if !differs {
		return nil
	}
	return scale
}
