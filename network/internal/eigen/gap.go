package eigen

import "math"

// Gap returns 1 − |1 − δ| without cancellation, and 0 for a value on the unit circle.
func Gap(delta complex128) float64 {
	re, im := real(delta), imag(delta)
	gap := (re*(2-re) - im*im) / (1 + math.Hypot(1-re, im))
	if math.Abs(gap) < 1e-14*(math.Abs(re)+math.Abs(im)) {
		return 0
	}
	return gap
}
