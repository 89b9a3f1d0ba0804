package scenarios

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/starling/actor"
	"example.com/starling/algorithms"
	"example.com/starling/algorithms/oracle"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/problem"
)

func roundTo3(number float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 3, 64), 64)
	return rounded
}

// short writes a constant of a default schedule.
func short(number float64) string { return syntax.Format(roundTo3(number)) }

// unit is the size of one coordinate of x, as a power of ten and at most 1.
func (p *Plan) unit() float64 {
	size := p.problem.Scale.Distance / math.Sqrt(float64(p.spec.Dim))
	return min(1, math.Pow(10, math.Ceil(math.Log10(size))))
}

func (p *Plan) defaultMu() string {
	o := p.settings.Oracle
	switch {
	case p.method.Needs.Interior && o.Kind == oracle.OnePoint:
		return short(p.settings.Set.Inradius() / 4)
	case p.method.Needs.Interior:
		return short(p.settings.Set.Inradius()) + "/sqrt(T+1)"
	case o.Kind == oracle.OnePoint:
		return short(p.unit() / 4)
	}
	return short(max(1e-4*p.unit(), p.widthForNoise(o.Noise)))
}

func (p *Plan) widthForNoise(deviation float64) float64 {
	return p.unit() * min(0.5, math.Cbrt(deviation))
}

func (p *Plan) defaultBetas() (beta1, beta2 string) {
	if p.spec.Noise > 0 { // a vanishing difference would magnify the noise without bound
		return short(p.unit()) + "/sqrt(k)", short(p.widthForNoise(p.spec.Noise))
	}
	return short(p.unit()) + "/sqrt(k)", short(p.unit()) + "/k^1.6"
}

// oracleScale is the problem's scale as the method feels it: through the masks and the oracle's noise.
func (p *Plan) oracleScale(w oracle.Widths) (s problem.Scale, noisy bool) {
	s, o, d := p.problem.Scale, p.settings.Oracle, float64(p.spec.Dim)
	if mask := p.spec.Mask; mask > 0 {
		functions := 2 * float64(p.graph.Arcs()) / float64(p.graph.Agents())
		bend := 2 * mask * math.Sqrt(functions)
		s.Curvature, s.Trace = s.Curvature+bend, s.Trace+bend*math.Sqrt(d)
		s.Slope = math.Hypot(s.Slope, bend*math.Sqrt(d)/4)
		s.Height += bend * math.Sqrt(d) / 4
	}
	width := w.Mu
	switch o.Kind {
	case oracle.Gradient:
		return s, false
	case oracle.Coordinate:
		s.Slope = math.Hypot(s.Slope, o.Noise*math.Sqrt(d/2)/width)
		return s, o.Noise > 0
	case oracle.OnePoint:
		s.Slope = d * (s.Height + s.Slope*width + o.Noise) / width
		s.Curvature = max(s.Trace+2*s.Curvature, s.Slope/s.Distance*10)
		return s, true
	case oracle.TwoScale:
		width = max(w.Beta2, 1e-10)
	}
	// A random direction multiplies the gradient's square by d + 2, and feels the Hessian's whole trace.
	s.Slope = math.Hypot(s.Slope*math.Sqrt(d+2), o.Noise*math.Sqrt(2*d)/width)
	s.Curvature = s.Trace + 2*s.Curvature
	if o.Variance != 0 {
		s.Slope, s.Curvature, s.Convexity = s.Slope*o.Variance, s.Curvature*o.Variance, s.Convexity*o.Variance
	}
	return s, true
}

// defaultStep follows from the method's family and the problem's scale. docs/methods.md gives the rules.
func (p *Plan) defaultStep(w oracle.Widths) string {
	s, noisy := p.oracleScale(w)
	// The longest step that is stable, or for a kinked cost one that does not overshoot the whole distance.
	safe := s.Distance / s.Slope
	if s.Smooth {
		safe = 0.5 / s.Curvature
	} else if s.Curvature > 0 {
		safe = min(safe, 0.5/s.Curvature)
	}
	switch p.method.Steps {
	case algorithms.Online:
		return short(min(s.Distance/s.Slope, safe*math.Sqrt(float64(p.spec.Rounds)))) + "/sqrt(T)"
	case algorithms.Averaged:
		if s.Smooth {
			return fmt.Sprintf("%s/sqrt(k+24)", short(5*safe))
		}
		return short(safe) + "/sqrt(k)"
	case algorithms.Constant:
		safe = p.correctedStep(safe, s)
		if s.Smooth && !noisy && !p.problem.Varies && p.spec.L1 == 0 {
			return short(safe)
		}
	}
	shorter := 1.0
	if p.scalesSteps() && p.mode != actor.Sync {
		shorter = min(1, slices.Min(p.rates)) // a step is multiplied by the time since the last
	}
	if p.sizes.State == 0 {
		shorter = min(shorter, 1/p.lag()) // push-sum divides its step by a weight, much of which is in flight
	}
	safe *= shorter
	const longestPlateau = 2000
	drag := p.drag()
	if offset := 1 / (s.Convexity * safe); offset <= longestPlateau {
		return fmt.Sprintf("%s/(k+%s)", short(drag/s.Convexity), short(math.Ceil(drag*offset)))
	}
	if s.Smooth {
		return fmt.Sprintf("%s/(1+k/%s)^0.75", short(safe), short(500*drag))
	}
	// The slope is a bound, and the more dimensions there are, the less of a step leads downhill.
	d := float64(p.spec.Dim)
	if plateau := drag * min(max(1, d*d/16), d); plateau > 1 {
		return fmt.Sprintf("%s/(1+k/%s)^0.75", short(safe), short(plateau))
	}
	return short(safe) + "/k^0.75"
}

// correctedStep shortens a constant step for a slow or late network, whose corrections would overshoot.
// Near the optimum such a method is the surplus law with the step times the curvature in place of ε.
func (p *Plan) correctedStep(safe float64, s problem.Scale) float64 {
	var gain float64
	if p.mixesSymmetrically() {
		// The slowest mode decays like gap²/(αL), against ασ for the mean.
		gain = p.mixing.Gap() * math.Sqrt(s.Curvature/max(s.Convexity, s.Curvature/100))
	} else {
		gain = p.mixing.AutoEpsilon().Epsilon
	}
	if !(gain > 0) {
		gain = 0.5
	}
	return safe * 2 * p.bearableGain(min(gain, 0.5), true)
}
