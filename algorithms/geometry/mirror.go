package geometry

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/starling/internal/numeric"
	"example.com/starling/internal/syntax"
)

// Mirror chooses the Bregman divergence D of a step. The zero value is Euclidean.
type Mirror struct {
	entropy bool
	p       float64 // of a p-norm; 0 for the others
}

// ParseMirror reads euclidean, entropy or pnorm:P.
func ParseMirror(text string) (Mirror, error) {
	name, numbers, err := syntax.Match("mirror map", text, "euclidean", "entropy", "pnorm:P")
	if name == "pnorm" {
		if numbers[0] <= 1 || numbers[0] > 2 {
			return Mirror{}, fmt.Errorf("in %q, P must be above 1 and at most 2, where ½‖x‖² in the p-norm is strongly convex", text)
		}
		return Mirror{p: numbers[0]}, nil
	}
	return Mirror{entropy: name == "entropy"}, err
}

// Check refuses a set over which Step would not be exact.
func (m Mirror) Check(set Set) error {
	if m.entropy && set.Shape != Simplex {
		return errors.New("the entropy mirror map works only on the simplex; use -set simplex, or -mirror euclidean")
	}
	if m.p != 0 && set.Shape != Everywhere {
		return errors.New("the p-norm mirror step is exact only without a set; use -set none, or -mirror euclidean")
	}
	return nil
}

// Step replaces x by the point v of the set that minimises step·(⟨g, v⟩ + l1‖v‖₁) + D(v, x).
func (m Mirror) Step(set *Set, x, g []float64, step, l1 float64) {
	if m.entropy {
		entropicStep(x, g, step)
		return
	}
	if m.p != 0 {
		normGradient(x, m.p)
	}
	numeric.AddScaled(x, -step, g)
	// On the simplex ‖v‖₁ is constant, and thresholding first would give another, wrong point.
	if l1 > 0 && set.Shape != Simplex {
		for i, v := range x {
			x[i] = math.Copysign(max(math.Abs(v)-step*l1, 0), v)
		}
	}
	if m.p != 0 {
		normGradient(x, m.p/(m.p-1))
	}
	set.Project(x)
}

// smallestWeight keeps a coordinate on the simplex from underflowing to 0, whence it never comes back.
const smallestWeight = 1e-300

func entropicStep(x, g []float64, step float64) {
	least, sum := slices.Min(g), 0.0
	for i, slope := range g {
		x[i] = max(x[i], smallestWeight) * math.Exp(-step*(slope-least))
		sum += x[i]
	}
	for i := range x {
		x[i] = max(x[i]/sum, smallestWeight)
	}
}

// normGradient replaces x by the gradient of ½‖x‖² in the p-norm. The dual exponent undoes it.
func normGradient(x []float64, p float64) {
	largest := 0.0
	for _, v := range x {
		largest = max(largest, math.Abs(v))
	}
	if largest == 0 {
		return
	}
	// Powers of |x|/largest cannot overflow, however large p is.
	sum := 0.0
	for i, v := range x {
		ratio := math.Abs(v) / largest
		power := math.Pow(ratio, p-1)
		sum += power * ratio
		x[i] = math.Copysign(power, v)
	}
	numeric.SetScaled(x, largest*math.Pow(sum, (2-p)/p), x)
}
