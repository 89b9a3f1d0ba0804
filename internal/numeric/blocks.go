package numeric

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// These work item by item on slices of one length, and give the bits of Go's own operators.
var (
	Add = itemwise(addVector, floats.AddTo)
	Sub = itemwise(subVector, floats.SubTo)
	Mul = itemwise(mulVector, floats.MulTo)
	Div = itemwise(divVector, floats.DivTo)
)

// eights is how many of the items the assembly takes.
func eights(items []float64) int {
	if !Vectorised {
		return 0
	}
	return len(items) &^ 7
}

func itemwise(vector func(dst, a, b []float64), plain func(dst, a, b []float64) []float64) func(dst, a, b []float64) {
	return func(dst, a, b []float64) {
		done := eights(dst)
		if done > 0 {
			vector(dst[:done], a[:done], b[:done])
		}
		if done < len(dst) {
			plain(dst[done:], a[done:], b[done:])
		}
	}
}

// Exps sets dst to the exponentials of values, to within a few units in the last place.
func Exps(dst, values []float64) {
	done := eights(dst)
	if done > 0 {
		expVector(dst[:done], values[:done])
	}
	for n := done; n < len(dst); n++ {
		dst[n] = math.Exp(values[n])
	}
}

// Logs is Exps for the natural logarithm, and needs two different slices.
func Logs(dst, values []float64) {
	done := eights(dst)
	if done > 0 && !logVector(dst[:done], values[:done]) {
		done = 0
	}
	for n := done; n < len(dst); n++ {
		dst[n] = math.Log(values[n])
	}
}

// SquaresApart is ‖a − b‖².
func SquaresApart(a, b []float64) (sum float64) {
	done := eights(a) &^ 15
	if done > 0 {
		var sums [4]float64
		apartVector(a[:done], b[:done], &sums)
		sum = Sum(sums[:])
	}
	for n := done; n < len(a); n++ {
		sum += (a[n] - b[n]) * (a[n] - b[n])
	}
	return sum
}
