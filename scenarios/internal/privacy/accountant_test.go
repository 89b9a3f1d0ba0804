package privacy

import (
	"math"
	"testing"
)

func TestEpsilonMatchesSciPy(t *testing.T) {
	// These are roots of Balle and Wang's formula, by brentq and log_ndtr.
	for _, c := range []struct{ answers, noise, delta, want float64 }{
		{1, 2, 1e-05, 4.37717809568},
		{2000, 100, 1e-05, 3.84861028254},
		{2000, 1, 1e-05, 4380.48657581},
		{50000, 0.5, 1e-09, 405363.605019},
		{10, 1000, 1e-05, 0.0163065764393},
		{100, 20, 0.1, 1.16033385279},
		{400, 20, 1e-100, 44.3161677084},
	} {
		if got := Epsilon(c.answers, c.noise, c.delta); !(math.Abs(got/c.want-1) < 1e-9) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// The definition needs no formula: δ is the mass by which one density exceeds e^ε times the other.
func TestEpsilonMeetsTheDefinition(t *testing.T) {
	const width = 1e-3
	density := func(x float64) float64 { return math.Exp(-x*x/2) / math.Sqrt(2*math.Pi) }
	for _, noise := range []float64{1, 6, 40} {
		for _, delta := range []float64{1e-2, 1e-5, 1e-9} {
			// Nine answers that each move by twice the clip move by 6 clips in all.
			apart, odds, excess := 6/noise, math.Exp(Epsilon(9, noise, delta)), 0.0
			for x := -10.0; x < 30; x += width {
				excess += width * max(0, density(x-apart)-odds*density(x))
			}
			if !(math.Abs(excess/delta-1) < 1e-4) {
				t.Errorf("noise %v: the excess is %v, want %v", noise, excess, delta)
			}
		}
	}
}

func TestEpsilonAtTheExtremes(t *testing.T) {
	if none, drowned, bare := Epsilon(0, 1, 1e-5), Epsilon(1, 1e100, 1e-5), Epsilon(1, 1e-320, 1e-5); none != 0 || drowned != 0 || bare < math.MaxFloat64 || math.IsNaN(bare) {
		t.Errorf("ε is %v with no answers, %v with vast noise and %v with next to none", none, drowned, bare)
	}
}
