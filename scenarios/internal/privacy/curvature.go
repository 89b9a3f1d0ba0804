package privacy

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/starling/scenarios/internal/privacy/eavesdropper"
	"example.com/starling/scenarios/internal/problem"
)

// Curvature is how the regression did, as relative errors of the mixed second derivatives.
type Curvature struct {
	Error float64
	// Noiseless is the error with the masked costs' exact gradients at the same points, in place of the oracle's answers.
	Noiseless float64
	// Shift is the error of one who knew the masked costs exactly. It is all that the masks can take credit for.
	Shift float64
	// Sample is the number of agents attacked, or 0 if that was all of them.
	Sample int
	// Obstacle says why Error is NaN.
	Obstacle string
}

// keepForRegression marks as many targets as the regression has time for, evenly spread, or says why it cannot work.
func (j *judge) keepForRegression(costs *problem.Problem, answers int) (obstacle string) {
	const usualWork, mostWork = 2e9, 1e10
	fewest := eavesdropper.FewestAnswers(j.dim)
	work := eavesdropper.Work(j.dim) * float64(max(answers, fewest))
	switch {
	case j.dim == 1:
		return "there are none in one dimension"
	case !costs.Scale.Smooth:
		return "a cost with kinks has none to judge it by"
	case costs.Varies:
		return "they change from round to round"
	case work > mostWork:
		return "it would take too long in so many dimensions"
	case answers < fewest:
		return fmt.Sprintf("it needs more than %d rounds", fewest)
	}
	targets := slices.DeleteFunc(slices.Clone(j.targets), func(t *target) bool { return t == nil })
	count := min(len(targets), max(1, int(usualWork/work)))
	for n := range count {
		targets[n*len(targets)/count].regressed = true
	}
	return ""
}

// curvature judges the regression by each agent's true derivatives at the mean of its points. secret is what was left of the masks.
func (j *judge) curvature(ctx context.Context, secret []*problem.Mask) (c Curvature, err error) {
	const rounding = 1e-10
	var truth, guess, noiseless, shift []float64
	d, spared := j.dim, false
	for agent, t := range j.targets {
		if ctx.Err() != nil {
			return c, ctx.Err()
		}
		if t == nil || !t.regressed {
			spared = spared || t != nil
			continue
		}
		kept := t.intact
		if len(kept.points)/d < eavesdropper.FewestAnswers(d) {
			kept.add(t.clipped) // better than nothing
		}
		rows, centre := len(kept.points)/d, make([]float64, d)
		for n := range rows {
			x := kept.points[n*d:][:d]
			floats.AddScaled(centre, 1/float64(rows), x)
			secret[agent].AddGradient(kept.gradients[n*d:][:d], x)
		}
		points := mat.NewDense(rows, d, kept.points)
		found := eavesdropper.Mixed(points, mat.NewDense(rows, d, kept.answers))
		if guess = append(guess, found...); relativeError(kept.answers, kept.gradients) > rounding {
			found = eavesdropper.Mixed(points, mat.NewDense(rows, d, kept.gradients))
		}
		noiseless = append(noiseless, found...)
		truth = append(truth, mixedAt(centre, func(g, x []float64) { t.cost.Gradient(1, g, x) })...)
		shift = append(shift, mixedAt(centre, secret[agent].AddGradient)...)
		c.Sample, j.evaluations = c.Sample+1, j.evaluations+float64(2*d)
	}
	if !spared {
		c.Sample = 0
	}
	c.Error, c.Noiseless, c.Shift = relativeError(guess, truth), relativeError(noiseless, truth), floats.Norm(shift, 2)/floats.Norm(truth, 2)
	if math.IsNaN(c.Error) {
		c.Obstacle = "the true ones are all 0 where the agents went"
	}
	return c, nil
}

// mixedAt lists the Hessian's entries below the diagonal, row by row. gradient is given zeros to write or add to.
func mixedAt(x []float64, gradient func(g, x []float64)) (mixed []float64) {
	x = slices.Clone(x)
	for s, v := range x {
		width := 1e-6 * max(1, math.Abs(v))
		above, below := make([]float64, len(x)), make([]float64, len(x))
		x[s] = v + width
		gradient(above, x)
		x[s] = v - width
		gradient(below, x)
		x[s] = v
		for t := range s {
			mixed = append(mixed, (above[t]-below[t])/(2*width))
		}
	}
	return mixed
}
