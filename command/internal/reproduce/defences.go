package reproduce

import (
	"fmt"
	"slices"

	"example.com/starling/internal/syntax"
	"example.com/starling/scenarios"
)

var curvatureError = measure{"relative error of the recovered mixed second derivatives", func(t *scenarios.Trial) float64 { return t.EavesdropperCurvatureError }}

// hidden judges the claim that an attack's mean error is above 0.5.
func hidden(errors readings) finding {
	mean := ratio(errors, slices.Repeat(readings{1}, len(errors)))
	return finding{mean.String(), mean.above(0.5)}
}

// masksAgainstNoise tests section I-A of Pang and Hu's paper on convex sums, which says that masks keep both the optimum and
// the costs' secrecy, and has no experiment on it. The gradients are exact, so that no defence is credited with an oracle's noise.
func masksAgainstNoise(l *lab) func(*sheet) {
	flags := func(noise float64) string {
		// The noisier the answers, the more of them it takes to outweigh the start.
		return fmt.Sprintf("-model least-squares -dim 3 -oracle gradient -rounds 2000 -step 2/(k+%.0f)", 30+2*noise*noise)
	}
	bare := l.add("no protection", flags(0)+" -mask 0")
	separable, coupled := l.add("separable masks", flags(0)), l.add("coupled masks", flags(0)+" -mask-kind coupled")
	var noisy []*run
	for _, z := range []float64{0.0001, 0.01, 1, 10, 100} {
		noisy = append(noisy, l.add("Z = "+syntax.Format(z), flags(z)+" -mask 0 -clip 1 -dp-noise "+syntax.Format(z)))
	}

	return func(s *sheet) {
		for _, r := range noisy {
			r.name += fmt.Sprintf(", ε = %.2g", r.trials[0].DPEpsilon)
		}
		s.figure("defences", "What each defence costs, and what it hides",
			"rgf-dgd on least squares with exact gradients, d = 3, 2,000 rounds, step 2/(k + 30 + 2Z²). Noise has -clip 1 and δ = 1e-5. Further left, more leaks; an error of 1 is no better than guessing zero. "+
				"This is one attack, and what defeats it may still give the mean gradients away.").
			scatter(curvatureError, final(gap), append([]*run{bare, separable, coupled}, noisy...)...)

		gaps, slight, private := final(gap).read, noisy[1], noisy[4]
		s.claim("Sec. I-A", "Masks keep the accuracy that noise gives up: they end below noise with a useful guarantee, "+private.name,
			lower(gaps(separable), gaps(private)).labelled("separable"), lower(gaps(coupled), gaps(private)).labelled("coupled"))
		s.claim("Sec. I-A", "Separable masks keep the costs from being learnt: the regression's error is above 0.5", hidden(curvatureError.read(separable)))
		s.claim("ours", "Coupled masks keep that error above 0.5, and the averaging eavesdropper's too",
			hidden(curvatureError.read(coupled)).labelled("regression"), hidden(eavesdropperError.read(coupled)).labelled("averaging"))
		s.claim("ours", "So does slight noise, with no useful guarantee, "+slight.name,
			hidden(curvatureError.read(slight)).labelled("regression"), hidden(eavesdropperError.read(slight)).labelled("averaging"))
		s.claim("ours", "Coupled masks end below that slight noise", lower(gaps(coupled), gaps(slight)))
	}
}
