package network

import (
	"fmt"
	"testing"
)

func BenchmarkGenerate(b *testing.B) {
	for _, spec := range []string{"ring", "torus", "erdos-renyi:0.0002", "geometric:0.008", "regular:4", "small-world:4:0.1", "scale-free:2"} {
		b.Run(spec, func(b *testing.B) {
			for b.Loop() {
				generated(b, spec, 100_000)
			}
		})
	}
}

func BenchmarkRound(b *testing.B) {
	for _, switching := range []string{"halves", "bernoulli:0.5", "matching", "one-peer"} {
		b.Run(switching, func(b *testing.B) {
			m := mixingOf(b, generated(b, "torus", 1024), MixingOptions{Switching: switching})
			w := m.Round(0, 1, nil)
			b.ReportAllocs()
			for k := 1; b.Loop(); k++ {
				m.Round(0, k, w)
			}
		})
	}
}

func BenchmarkAutoEpsilon(b *testing.B) {
	for _, agents := range []int{4, 20, 1000, 1_000_000} {
		for _, c := range [][3]string{{"cycle"}, {"chord"}, {"grid"}, {"scale-free:2", "uniform"}, {"ring", "", "halves"}} {
			b.Run(fmt.Sprintf("%d/%s/%s%s", agents, c[0], c[1], c[2]), func(b *testing.B) {
				g := generated(b, c[0], agents)
				for b.Loop() {
					mixingOf(b, g, MixingOptions{Weights: c[1], Switching: c[2]}).AutoEpsilon()
				}
			})
		}
	}
}
