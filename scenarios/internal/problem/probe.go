package problem

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/starling/algorithms/geometry"
	"example.com/starling/algorithms/oracle"
)

// probeWidth is that of the differences which measure slope and curvature.
const probeWidth = 0.5

// unitScale assumes a cost like ‖x − c‖², with c of order 1.
func (p *Problem) unitScale() Scale {
	d := float64(p.Dim)
	return p.withPenalty(Scale{Smooth: true, Curvature: 2, Trace: 2 * d, Slope: 2 * math.Sqrt(d), Height: d, Distance: math.Sqrt(d), Work: 5000})
}

// Probe says how a black box is to be measured.
type Probe struct {
	// Start is in the method's units, and nil for the origin.
	Start []float64
	// Sizes asks for Problem.Sizes in place of the scale, and None for neither.
	Sizes, None bool
	// Calls is the most that a simulator may be asked. Cancelling Context kills it.
	Calls   int
	Context context.Context
}

// prober measures a few agents' black boxes.
type prober struct {
	problem *Problem
	losses  []oracle.Cost
	// calls is the most evaluations to spend, and fault is why the last failure came about.
	calls, evaluations, failures int
	fault                        any
	Scale
}

// probedAxes is the most axes along which slope and curvature are measured.
const probedAxes = 32

// probeScale measures a black box, as p.Probe asks.
func (p *Problem) probeScale() (scale Scale) {
	if p.Probe.None {
		return p.unitScale()
	}
	b := prober{problem: p, calls: math.MaxInt, Scale: Scale{Distance: math.Sqrt(float64(p.Dim)), Work: 200}}
	probed, leastCalls := min(16, p.Agents), 2*min(probedAxes, p.Dim)+1
	if p.Probe.Sizes {
		probed, leastCalls, b.calls = min(4, p.Agents), 20*p.Dim, 200_000
	}
	if p.simulated {
		b.calls = p.Probe.Calls
		probed = min(probed, 4, max(1, b.calls/(2*leastCalls)))
	}
	costs := p.Open(cmp.Or(p.Probe.Context, context.Background()), 0, false)
	defer func() { _ = costs.Close() }() // the run finds the same fault, and reports it
	for n := range probed {
		b.losses = append(b.losses, bare(p.open(costs, n*(p.Agents-1)/max(1, probed-1))))
	}
	x := make([]float64, p.Dim)
	copy(x, p.Probe.Start)
	if p.Set.Project(x); p.Probe.Sizes {
		p.Sizes = b.sizes(x)
	} else {
		if b.calls < leastCalls {
			b.calls = 0
		}
		if scale = b.scale(x); p.simulated && b.failures >= tries {
			p.Notes = append(p.Notes, fmt.Sprintf("The probe for the default step ended early: %v", b.fault))
		}
	}
	scale.Evaluations, scale.Failures = b.evaluations, b.failures
	for _, extra := range costs.extra {
		scale.Evaluations += int(extra)
	}
	if p.simulated { // a stored scenario is not probed again, and must count the same
		scale.Work, scale.Failures = p.unitScale().Work, 0
	}
	return scale
}

// scale measures at x, and again where the cost stops falling on the way downhill.
func (b *prober) scale(x []float64) Scale {
	p := b.problem
	gradient := b.measure(x)
	if size := b.Curvature + b.Slope; !(size > 0) || math.IsInf(size, 0) {
		return p.unitScale()
	}
	if valley := b.descend(x, gradient); floats.Distance(valley, x, 2) > b.Distance {
		b.Distance, x = floats.Distance(valley, x, 2), valley
		near := b.Scale
		if b.measure(x); !(b.Curvature+b.Slope < math.MaxFloat64) {
			b.Scale = near
		}
	}
	// If the slope runs out sooner than this curvature explains, the cost has a kink or a bend elsewhere.
	if b.Smooth = b.Curvature > floats.Norm(gradient, 2)/(4*b.Distance); b.Smooth {
		b.Convexity = b.convexity(x)
	}
	b.Axial, b.Curvature = b.Curvature, min(b.Trace, 2*b.Curvature) // the axes miss what lies between them
	b.Slope = max(b.Slope, b.Curvature*probeWidth)
	return p.withPenalty(b.Scale)
}

// tries is how often a point is asked before it counts as failed.
const tries = 3

// value is NaN where the loss keeps failing. If that matters, the run itself reports it, with its agent and round.
func (b *prober) value(loss oracle.Cost, x []float64) float64 {
	for n := 0; n < tries && !b.spent(); n++ {
		b.evaluations++
		value, fault := attempt(func() float64 { return loss.Value(1, x) })
		if fault != nil {
			b.fault, b.failures = fault, b.failures+1
		} else if !math.IsNaN(value) {
			return value
		}
	}
	return math.NaN()
}

// spent says that no more may be asked. A simulator gets few tries in all, since each may take a whole -exec-timeout.
func (b *prober) spent() bool {
	return b.evaluations >= b.calls || b.problem.simulated && b.failures >= tries
}

func (b *prober) mean(x []float64) (mean float64) {
	for _, loss := range b.losses {
		mean += b.value(loss, x) / float64(len(b.losses))
	}
	return mean
}

// measure raises the scale to what differences along the first axes show at x. It returns the mean gradient.
func (b *prober) measure(x []float64) (gradient []float64) {
	along := min(probedAxes, len(x))
	gradient, perAxis := make([]float64, len(x)), float64(len(x))/float64(along)
	for _, loss := range b.losses {
		here, trace, squares := b.value(loss, x), 0.0, 0.0
		for axis, centre := range x[:along] {
			front, back := slices.Clone(x), slices.Clone(x)
			front[axis], back[axis] = centre+probeWidth, centre-probeWidth
			width, middle := probeWidth*b.problem.Set.Enclose(front, back), here
			if front[axis] != centre+probeWidth || back[axis] != centre-probeWidth {
				between := floats.AddTo(make([]float64, len(x)), front, back)
				floats.Scale(0.5, between)
				middle = b.value(loss, between)
			}
			ahead, behind := b.value(loss, front), b.value(loss, back)
			bend, slope := math.Abs(ahead+behind-2*middle)/(width*width), (ahead-behind)/(2*width)
			b.Curvature, trace, squares = max(b.Curvature, bend), trace+bend, squares+slope*slope
			gradient[axis] += slope / float64(len(b.losses))
		}
		b.Trace, b.Slope, b.Height = max(b.Trace, trace*perAxis), max(b.Slope, math.Sqrt(squares*perAxis)), max(b.Height, math.Abs(here))
	}
	return gradient
}

// descend doubles its stride down the gradient, and returns the lowest point. If the cost falls for ever, that is from.
func (b *prober) descend(from, gradient []float64) []float64 {
	const doublings = 40
	p, norm := b.problem, floats.Norm(gradient, 2)
	lowest, least := from, b.mean(from)+p.Penalty(from)
	for n := 0; n < doublings && norm > 0; n++ {
		next := floats.AddScaledTo(make([]float64, len(from)), from, -math.Ldexp(1, n)/norm, gradient)
		p.Set.Project(next)
		value := b.mean(next) + p.Penalty(next)
		if !(value < least) {
			return lowest
		}
		lowest, least = next, value
	}
	return from
}

// convexity is half of the least eigenvalue of the mean Hessian at x, by narrow or by wide differences.
// It is 0 if the cost grows faster than a quadratic, since one point then tells little of the others.
func (b *prober) convexity(x []float64) float64 {
	const mostDim = 8
	if len(x) > mostDim || b.problem.Varies || b.problem.Set.Shape != geometry.Everywhere {
		return 0
	}
	narrow, wide := b.eigenvalues(x, probeWidth), b.eigenvalues(x, 4*b.Distance)
	if narrow == nil || wide == nil || slices.Max(wide) > 1.1*slices.Max(narrow) {
		return 0
	}
	return max(0, min(narrow[0], wide[0])/2)
}

// eigenvalues rise. They are nil if the cost is not finite at some point within the width.
func (b *prober) eigenvalues(x []float64, width float64) []float64 {
	hessian := mat.NewSymDense(len(x), nil)
	for i := range x {
		for j := range i + 1 {
			at := func(alongI, alongJ float64) float64 {
				moved := slices.Clone(x)
				moved[i] += alongI * width / 2
				moved[j] += alongJ * width / 2
				return b.mean(moved)
			}
			bend := (at(1, 1) + at(-1, -1) - at(1, -1) - at(-1, 1)) / (width * width)
			if !(math.Abs(bend) < math.MaxFloat64) {
				return nil
			}
			hessian.SetSym(i, j, bend)
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(hessian, false) {
		return nil
	}
	return eigen.Values(nil)
}
