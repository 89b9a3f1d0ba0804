// Package numeric holds vector loops, data rows and statistics whose bits do not depend on memory alignment.
package numeric

import (
	"runtime"

	"gonum.org/v1/gonum/floats"
)

// long is the length from which gonum's kernels win. On shorter vectors the call costs more than it saves.
// Each loop here runs over the length of its first argument, and dst may be the same slice as an operand.
const long = 24

// SetScaled sets dst to a·x.
func SetScaled(dst []float64, a float64, x []float64) {
	if x = x[:len(dst)]; len(dst) >= long {
		floats.ScaleTo(dst, a, x)
		return
	}
	for i, v := range x {
		dst[i] = a * v
	}
}

// AddScaled adds a·x to dst.
func AddScaled(dst []float64, a float64, x []float64) { AddScaledTo(dst, dst, a, x) }

// AddScaledTo sets dst to y + a·x. Here and in Sum3 each product is rounded before it is added, on any
// processor, so that every way to mix the same messages gives the same bits.
func AddScaledTo(dst, y []float64, a float64, x []float64) {
	if x, y = x[:len(dst)], y[:len(dst)]; len(dst) >= long && runtime.GOARCH == "amd64" { // elsewhere gonum's loop fuses
		floats.AddScaledTo(dst, y, a, x)
		return
	}
	for i, v := range x {
		dst[i] = y[i] + float64(a*v)
	}
}

// Sum3 sets dst to a·x + b·y + c·z.
func Sum3(dst []float64, a float64, x []float64, b float64, y []float64, c float64, z []float64) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	done := 0
	if len(dst) >= long && Vectorised {
		done = len(dst) &^ 3
		sum3Vector(dst[:done], x, y, z, a, b, c)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = float64(a*x[i]) + float64(b*y[i]) + float64(c*z[i])
	}
}

// Squares is ‖x‖².
func Squares(x []float64) (sum float64) {
	if len(x) >= long {
		return floats.Dot(x, x)
	}
	for _, v := range x {
		sum += v * v
	}
	return sum
}

// Sum adds in order. The order of floats.Sum, and so its last bit, depends on where x lies in memory.
func Sum(x []float64) (sum float64) {
	for _, v := range x {
		sum += v
	}
	return sum
}

// Indices is 0, 1, … count − 1.
func Indices(count int) []int {
	indices := make([]int, count)
	for n := range indices {
		indices[n] = n
	}
	return indices
}
