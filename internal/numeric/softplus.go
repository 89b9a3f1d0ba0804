package numeric

import "math"

// These are the constants of softplus. The assembly reads them in this order.
const (
	leastExponent = -350 // lower, and the squares below would be subnormal, which is slow
	rounder       = 0x1.8p52 + 1023
	ln2High       = 0x1.62e42feep-1
	ln2Low        = math.Ln2 - ln2High
)

var (
	// pade is the numerator of the [6/6] Padé approximant of exp.
	pade = [...]float64{1, 1.0 / 2, 5.0 / 44, 1.0 / 66, 1.0 / 792, 1.0 / 15840, 1.0 / 665280}
	// atanh is 2 atanh(s)/s as a polynomial in s², interpolated at the Chebyshev points of [0, 1/9].
	atanh = [...]float64{
		2, 0.6666666666668257, 0.399999999952876, 0.2857142911165716, 0.22222190861346283,
		0.1818285980047391, 0.15363676248891633, 0.13591305485579894, 0.09880789048764786, 0.17780763826113302,
	}
)

// softplusPlain is the twin of the assembly: max(t, 0) + ln(1 + e) with e = exp(−|t|), in one division and no branch.
func softplusPlain(values []float64) {
	for n, t := range values {
		// e = 2ᵏ exp r, with k whole and |r| ≤ ½ ln 2. Adding rounder leaves 2ᵏ's exponent in the lowest bits.
		u := max(-math.Abs(t), leastExponent)
		shifted := u*math.Log2E + rounder
		k, power := shifted-rounder, math.Float64frombits(math.Float64bits(shifted)<<52)
		r := u - k*ln2High - k*ln2Low
		// exp r = (even + odd)/(even − odd).
		q := r * r
		even, odd := pade[0]+q*(pade[2]+q*(pade[4]+q*pade[6])), r*(pade[1]+q*(pade[3]+q*pade[5]))
		// ln(1 + e) = 2 atanh s, with s = e/(2 + e) ≤ ⅓.
		above := power * (even + odd)
		s := above / (2*(even-odd) + above)
		w, c := s*s, &atanh
		v := w * w
		values[n] = max(t, 0) + s*(c[0]+v*(c[2]+v*(c[4]+v*(c[6]+v*c[8])))+w*(c[1]+v*(c[3]+v*(c[5]+v*(c[7]+v*c[9])))))
	}
}

// Softplus replaces each t by ln(1 + eᵗ), to within a few units in the last place, or 1e-152 if that is more.
func Softplus(t []float64) {
	var padded [8]float64
	switch {
	case !Vectorised:
		softplusPlain(t)
	case len(t) >= len(padded):
		softplusVector(t)
	default:
		copy(padded[:], t)
		softplusVector(padded[:])
		copy(t, padded[:])
	}
}
