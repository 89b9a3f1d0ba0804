package tuning

import (
	"fmt"
	"math"
	"slices"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// Axis is one setting to tune. The key "step" also has a shape.
type Axis struct {
	Key string
	// Start is the default. The search keeps from Min to Max, by ratios if Min is above 0.
	Start, Min, Max float64
	Whole           bool
}

// moved is a value so many doublings away, or on an axis that holds 0, so many eighths of its range.
func (a *Axis) moved(value, doublings float64) float64 {
	next := value * math.Exp2(doublings)
	if a.Min <= 0 {
		next = value + doublings*(a.Max-a.Min)/8
	}
	if a.Whole {
		next = value + math.Copysign(max(1, math.Round(math.Abs(next-value))), doublings)
	}
	return min(max(next, a.Min), a.Max)
}

// The shapes of a step.
const (
	constant = "constant"
	root     = "1/sqrt(k)"
	plateau  = "1/k after a plateau"
)

// point is a value on each axis. The step's is its mean over the run: steps of one mean go about
// equally far whatever their shape, so that size and shape can be searched one at a time.
type point struct {
	values []float64
	shape  string
	// plateau is the share of the run after which a step of that shape has halved.
	plateau float64
}

// step writes the formula of this mean for a run whose k goes up to last, and returns its first value.
func (p *point) step(mean, last float64) (formula string, first float64) {
	switch p.shape {
	case root:
		size := numeric.ThreeDigits(mean * math.Sqrt(last) / 2)
		return syntax.Format(size) + "/sqrt(k)", size
	case plateau:
		half := numeric.ThreeDigits(p.plateau * last)
		size := numeric.ThreeDigits(mean * last / (half * math.Log1p(last/(half+0.5))))
		return fmt.Sprintf("%s/(1+k/%s)", syntax.Format(size), syntax.Format(half)), size / (1 + 1/half)
	}
	return syntax.Format(numeric.ThreeDigits(mean)), numeric.ThreeDigits(mean)
}

// These are directions beside the axes. Both change the plateau: the first keeps the mean step, and the second the last.
const plateauAxis, tiltAxis = -1, -2

func (s *search) moved(p point, axis int, doublings float64) point {
	p.values = slices.Clone(p.values)
	if axis < 0 {
		meanOverLast := func() float64 { return (1 + p.plateau) * math.Log1p(1/p.plateau) }
		last := p.values[0] / meanOverLast()
		if p.plateau = min(max(p.plateau*math.Exp2(2*doublings), 1/s.lastK), 4); axis == tiltAxis {
			p.values[0] = last * meanOverLast()
		}
		return p
	}
	p.values[axis] = s.Axes[axis].moved(p.values[axis], doublings)
	return p
}

// settle writes a point as settings.
func (s *search) settle(p point) (texts []string, size float64) {
	size = math.NaN()
	for n, axis := range s.Axes {
		text := syntax.Format(min(max(numeric.ThreeDigits(p.values[n]), axis.Min), axis.Max))
		if axis.Key == "step" {
			text, size = p.step(p.values[n], s.lastK)
		}
		texts = append(texts, text)
	}
	return texts, size
}
