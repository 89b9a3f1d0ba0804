package random

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNormalFollowsTheNormalDistribution(t *testing.T) {
	s := New(1, 0, Direction, 0)
	draws := make([]float64, 2_000_000)
	s.FillNormal(draws)
	n := float64(len(draws))
	for _, cut := range []float64{-4, -3.7, -3, -2, -1, -0.1, 0, 0.3, 1.5, 2.5, 3.7, 4} {
		below := 0.0
		for _, x := range draws {
			if x < cut {
				below++
			}
		}
		p := math.Erfc(-cut/math.Sqrt2) / 2
		if z := (below - n*p) / math.Sqrt(n*p*(1-p)); math.Abs(z) > 4 {
			t.Errorf("P(x < %v) = %v, want %v (z = %.1f)", cut, below/n, p, z)
		}
	}
}

func TestStreamIsTheStandardPCG(t *testing.T) {
	s := New(1, 2, Noise, 3)
	standard := rand.NewPCG(s.High, s.Low)
	for n := range 10_000 {
		if got, want := s.Uint64(), standard.Uint64(); got != want {
			t.Fatalf("draw %d is %x, want %x", n, got, want)
		}
	}
}

func TestEveryPartOfTheKeyGivesAnotherStream(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint64(6) {
		for trial := range 6 {
			for purpose := Data; purpose <= Method; purpose++ {
				for index := range 6 {
					s := New(seed, trial, purpose, index)
					first := s.Uint64()
					if seen[first] {
						t.Fatalf("stream (%d, %d, %d, %d) repeats another", seed, trial, purpose, index)
					}
					seen[first] = true
				}
			}
		}
	}
}
