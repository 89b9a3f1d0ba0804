package network

import (
	"math"
	"math/cmplx"

	"example.com/starling/network/internal/eigen"
)

// mode is an eigenvalue λ of a weight matrix, held as δ = 1 − λ. On a long cycle |λ| is within
// 1e-12 of 1, and λ itself would lose the digits that matter.
type mode struct {
	delta     complex128
	size, gap float64 // |δ| and 1 − |λ|
}

func newMode(delta complex128) mode {
	if gap := eigen.Gap(delta); gap <= 0 { // only rounding puts a mode of mixing weights there
		delta += (1 - delta) * complex(1e-16+1e-13*cmplx.Abs(delta)-gap, 0)
	}
	return mode{delta: delta, size: cmplx.Abs(delta), gap: eigen.Gap(delta)}
}

// surplusGap is the gap of the block [[λ, ε], [1−λ, λ−ε]], whose eigenvalues 1 − ν solve (δ − ν)² = εν.
func (m mode) surplusGap(epsilon float64) float64 {
	e := complex(epsilon, 0)
	middle, root := m.delta+e/2, cmplx.Sqrt(e*(e/4+m.delta))
	far := middle + root
	if other := middle - root; cmplx.Abs(other) > cmplx.Abs(far) {
		far = other
	}
	return min(eigen.Gap(far), eigen.Gap(m.delta*m.delta/far))
}

// spectrum holds the eigenvalues of R and C that decide how they mix, without the one at 1.
type spectrum struct {
	modes []mode
	// possible are modes that a bounded search could not rule out.
	possible []mode
}

func spectrumOf(deltas ...complex128) *spectrum {
	s := &spectrum{modes: make([]mode, len(deltas))}
	for n, delta := range deltas {
		s.modes[n] = newMode(delta)
	}
	return s
}

// gap is 1 − |second eigenvalue|.
func (s *spectrum) gap() float64 {
	gap := 1.0
	for _, m := range s.modes {
		gap = min(gap, m.gap)
	}
	return max(gap, 0)
}

// scaled is the spectrum of weights that move only this fraction as much in a round.
func (s *spectrum) scaled(fraction float64) *spectrum {
	scale := func(modes []mode) []mode {
		scaled := make([]mode, len(modes))
		for n, m := range modes {
			scaled[n] = newMode(m.delta * complex(fraction, 0))
		}
		return scaled
	}
	return &spectrum{modes: scale(s.modes), possible: scale(s.possible)}
}

// judge is exact if R = C: the surplus matrix then falls into a block for each eigenvalue.
func (s *spectrum) judge(epsilon float64) verdict {
	atOne := min(epsilon, 2-epsilon) // the block of λ = 1 has eigenvalues 1 and 1 − ε
	gap := blockGap(s.modes, epsilon, atOne)
	return verdict{gap: gap, sure: gap < 0 || blockGap(s.possible, epsilon, atOne) >= 0}
}

// blockGap is the least of the modes' surplus gaps and ceiling.
func blockGap(modes []mode, epsilon, ceiling float64) float64 {
	gap := ceiling
	for _, m := range modes {
		// ε moves λ by at most ε + √(ε|δ|), which spares most modes the complex root.
		if m.gap-epsilon-math.Sqrt(epsilon*m.size) < gap {
			gap = min(gap, m.surplusGap(epsilon))
		}
	}
	return gap
}
