package solver

import "math"

// Every loss is a function of one argument t = slope·(a·x) + offset:
// log(1 + eᵗ), t²/2, |t| or max(0, t). Softmax has several; see softmax.go.

func (l Loss) argument(label float64) (slope, offset float64) {
	switch l {
	case Logistic:
		return -label, 0
	case Hinge:
		return -label, 1
	case Softmax:
		return 1, 0
	default:
		return 1, -label
	}
}

func (l Loss) smooth() bool { return l == LeastSquares || l.saturates() }

// saturates says that the loss falls towards 0 for ever as its arguments fall.
func (l Loss) saturates() bool { return l == Logistic || l == Softmax }

func (l Loss) value(t float64) float64 {
	switch l {
	case Logistic:
		return max(t, 0) + math.Log1p(math.Exp(-math.Abs(t)))
	case LeastSquares:
		return t * t / 2
	case Absolute:
		return math.Abs(t)
	default:
		return max(t, 0)
	}
}

// derivatives is for the smooth losses.
func (l Loss) derivatives(t float64) (first, second float64) {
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

func (l Loss) subgradient(t float64) float64 {
	if l.smooth() {
		first, _ := l.derivatives(t)
		return first
	}
	low, high := l.slopes()
	if t > 0 {
		return high
	}
	return low
}

// slopes is the range of the derivative, which is where the conjugate is finite.
func (l Loss) slopes() (low, high float64) {
	switch l {
	case LeastSquares:
		return math.Inf(-1), math.Inf(1)
	case Absolute:
		return -1, 1
	default:
		return 0, 1
	}
}

// conjugate is the largest s·t − value(t), for s within slopes.
func (l Loss) conjugate(s float64) float64 {
	switch {
	case l == LeastSquares:
		return s * s / 2
	case l == Logistic && s > 0 && s < 1:
		return s*math.Log(s) + (1-s)*math.Log1p(-s)
	default:
		return 0
	}
}
