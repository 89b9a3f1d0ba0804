package problem

import (
	"math"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios/internal/solver"
)

// Loss is the price of predicting z = a·x for a row with label y.
type Loss int

// The losses.
const (
	Logistic     Loss = iota // log(1 + exp(−y z))
	LeastSquares             // ½(z − y)²
	Absolute                 // |z − y|
	Hinge                    // max(0, 1 − y z)
	Softmax                  // ln Σ exp z_c − z_y, with one z for each class
)

// ParseLoss reads the value of -model.
func ParseLoss(name string) (Loss, error) {
	names := []string{Logistic: "logistic", LeastSquares: "least-squares", Absolute: "absolute", Hinge: "hinge", Softmax: "softmax"}
	for loss, known := range names {
		if name == known {
			return Loss(loss), nil
		}
	}
	return 0, syntax.Unknown("model", name, names)
}

// Classifies reports whether the labels are classes: 0, 1, 2… for Softmax, and else −1 and +1.
func (l Loss) Classifies() bool { return l == Logistic || l == Hinge || l == Softmax }

func (l Loss) forSolver() solver.Loss {
	return [...]solver.Loss{Logistic: solver.Logistic, LeastSquares: solver.LeastSquares, Absolute: solver.Absolute, Hinge: solver.Hinge, Softmax: solver.Softmax}[l]
}

func (l Loss) value(z, y float64) float64 {
	switch l {
	case Logistic:
		return max(-y*z, 0) + math.Log1p(math.Exp(-math.Abs(z)))
	case LeastSquares:
		return (z - y) * (z - y) / 2
	case Absolute:
		return math.Abs(z - y)
	}
	return max(0, 1-y*z)
}

// Each loss but Softmax is a function of one argument t, which is linear in z: ln(1 + eᵗ), t²/2, |t| or max(0, t).

// tilt is how fast the argument grows with z.
func (l Loss) tilt(y float64) float64 {
	if l.Classifies() {
		return -y
	}
	return 1
}

// arguments replaces each z by its t.
func (l Loss) arguments(z, labels []float64) {
	z = z[:len(labels)]
	if !l.Classifies() {
		numeric.AddScaled(z, -1, labels)
		return
	}
	margin := 0.0
	if l == Hinge {
		margin = 1
	}
	for n, y := range labels {
		z[n] = margin - y*z[n]
	}
}

// apply replaces each t by its loss.
func (l Loss) apply(arguments []float64) {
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

// slope is a derivative in z: the one nearest 0 at a kink.
func (l Loss) slope(z, y float64) float64 {
	switch l {
	case Logistic:
		return -y / (1 + math.Exp(y*z))
	case LeastSquares:
		return z - y
	case Absolute:
		return sign(z - y)
	}
	return -y * max(0, sign(1-y*z))
}

// sign keeps 0 and NaN as they are.
func sign(v float64) float64 {
	switch {
	case v > 0:
		return 1
	case v < 0:
		return -1
	}
	return v
}
