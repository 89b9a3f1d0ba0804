// Package linear holds the losses of linear models: what the agents evaluate, and what the solver of their optimum needs to know.
package linear

import (
	"math"
	"slices"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// Loss is the price of predicting z = a·x for a row with label y.
// Each but Softmax is a function of one argument t, which is linear in z.
type Loss int

// The losses.
const (
	Logistic     Loss = iota // ln(1 + eᵗ), with t = −y z
	LeastSquares             // t²/2, with t = z − y
	Absolute                 // |t|, with t = z − y
	Hinge                    // max(0, t), with t = 1 − y z
	Softmax                  // ln Σ exp z_c − z_y, with one z for each class
)

// ParseLoss reads the value of -model.
func ParseLoss(name string) (Loss, error) {
	names := []string{Logistic: "logistic", LeastSquares: "least-squares", Absolute: "absolute", Hinge: "hinge", Softmax: "softmax"}
	if loss := slices.Index(names, name); loss >= 0 {
		return Loss(loss), nil
	}
	return 0, syntax.Unknown("model", name, names)
}

// Classifies reports whether the labels are classes: 0, 1, 2… for Softmax, and else −1 and +1.
func (l Loss) Classifies() bool { return l == Hinge || l.Saturates() }

// Smooth reports whether the loss has no kink.
func (l Loss) Smooth() bool { return l == LeastSquares || l.Saturates() }

// Saturates says that the loss falls towards 0 for ever as its arguments fall.
func (l Loss) Saturates() bool { return l == Logistic || l == Softmax }

// Argument gives t = tilt·z + offset for a label.
func (l Loss) Argument(y float64) (tilt, offset float64) {
	switch l {
	case Logistic:
		return -y, 0
	case Hinge:
		return -y, 1
	case Softmax:
		return 1, 0
	}
	return 1, -y
}

// Value is the loss at the argument t.
func (l Loss) Value(t float64) float64 {
	switch l {
	case Logistic:
		return max(t, 0) + math.Log1p(math.Exp(-math.Abs(t)))
	case LeastSquares:
		return t * t / 2
	case Absolute:
		return math.Abs(t)
	}
	return max(t, 0)
}

// Arguments replaces each z by its t.
func (l Loss) Arguments(z, labels []float64) {
	z = z[:len(labels)]
	if !l.Classifies() {
		numeric.AddScaled(z, -1, labels)
		return
	}
	_, margin := l.Argument(1)
	for n, y := range labels {
		z[n] = margin - y*z[n]
	}
}

// Apply replaces each t by its loss.
func (l Loss) Apply(arguments []float64) {
	switch l {
	case Logistic:
		numeric.Softplus(arguments)
	case LeastSquares:
		for n, t := range arguments {
			arguments[n] = t * t / 2
		}
	case Absolute:
		for n, t := range arguments {
			arguments[n] = math.Abs(t)
		}
	default:
		for n, t := range arguments {
			arguments[n] = max(0, t)
		}
	}
}

// Slope is a derivative in z: the one nearest 0 at a kink.
func (l Loss) Slope(z, y float64) float64 {
	switch l {
	case Logistic:
		return -y / (1 + math.Exp(y*z))
	case LeastSquares:
		return z - y
	case Absolute:
		return Sign(z - y)
	}
	return -y * max(0, Sign(1-y*z))
}

// Sign keeps 0 and NaN as they are.
func Sign(v float64) float64 {
	switch {
	case v > 0:
		return 1
	case v < 0:
		return -1
	}
	return v
}

// Derivatives are those of a smooth loss in t.
func (l Loss) Derivatives(t float64) (first, second float64) {
	if l == LeastSquares {
		return t, 1
	}
	tail := math.Exp(-math.Abs(t))
	likely := 1 / (1 + tail)
	if t < 0 {
		return tail * likely, tail * likely * likely
	}
	return likely, tail * likely * likely
}

// Subgradient is a derivative in t: the lowest at a kink.
func (l Loss) Subgradient(t float64) float64 {
	if l.Smooth() {
		first, _ := l.Derivatives(t)
		return first
	}
	low, high := l.Slopes()
	if t > 0 {
		return high
	}
	return low
}

// Slopes is the range of the derivative in t, which is where the conjugate is finite.
func (l Loss) Slopes() (low, high float64) {
	switch l {
	case LeastSquares:
		return math.Inf(-1), math.Inf(1)
	case Absolute:
		return -1, 1
	}
	return 0, 1
}

// Conjugate is the largest s·t − Value(t), for s within Slopes.
func (l Loss) Conjugate(s float64) float64 {
	switch {
	case l == LeastSquares:
		return s * s / 2
	case l == Logistic && s > 0 && s < 1:
		return s*math.Log(s) + (1-s)*math.Log1p(-s)
	}
	return 0
}
